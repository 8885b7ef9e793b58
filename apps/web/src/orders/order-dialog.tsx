import { Anchor, NativeSelect, Stack, Text, TextInput, Title } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction, useNamedAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { FurtherStep, OrderEventKind } from '../generated/graphql';
import type { Translate } from '../language/catalogues';
import { useWords } from '../language/preferences';
import { itemOf, placeOf } from '../lines/view';
import { useSession } from '../session/session';
import { Dialog, type Entries, Form, NumberField } from '../ui/form';
import { DataTable } from '../ui/layout';
import { isAskedToCancel, isFromSupplier, type Order, SOME, underWayOf } from './orders';

const STEP = graphql(`
  mutation TakeOrderStep($id: ID!, $step: FurtherStepInput!, $requestId: String) {
    takeOrderStep(cycleId: $id, step: $step, requestId: $requestId) {
      id
    }
  }
`);
const RECEIVE = graphql(`
  mutation ReceiveUndispatched($id: ID!, $orders: [StepInput!]!, $requestId: String) {
    receiveOrders(cycleId: $id, orders: $orders, requestId: $requestId) {
      id
    }
  }
`);
const REVERSE = graphql(`
  mutation ReverseStep($stepId: ID!, $reason: String!) {
    reverseOrderStep(stepId: $stepId, reason: $reason) {
      id
    }
  }
`);

interface Choice {
  kind: FurtherStep | 'UNDISPATCHED';
  name: string;
  effect: string;
  /** The most goods that it can move. Without this, it is about the whole rest. */
  most?: number;
}

/** What the company can do with an order beside sending and receiving it. What the other end waits for comes first. */
function choicesFor(order: Order, t: Translate): Choice[] {
  const { isSeller, isBuyer, toDispatch, toTakeBack, received, returned, history } = order;
  const [hasRest, isTransfer] = [toDispatch > SOME, isSeller && isBuyer];
  const hasAsked = history.some(({ kind, isMine, isReversed }) => kind === 'CANCEL' && isMine && !isReversed);
  const choices: (Choice | false)[] = [
    isAskedToCancel(order) && {
      kind: 'CANCEL',
      name: t('Agree to cancel the rest'),
      effect: t(
        'Your partner has asked for this. The rest will not come, and costs no charge unless it is late already.',
      ),
    },
    isSeller &&
      toTakeBack > SOME && {
        ...{ kind: 'TAKE_BACK', most: toTakeBack },
        name: t('Take returned goods back'),
        effect: t('They enter your stock, and the buyer is credited.'),
      },
    isSeller &&
      hasRest && {
        kind: 'PROMISE',
        name: t('Promise the rest for later'),
        effect: t('No plan counts on it before then. It is still short in its own period.'),
      },
    isBuyer &&
      !isSeller &&
      hasRest && {
        ...{ kind: 'UNDISPATCHED', most: toDispatch + underWayOf(order) },
        name: t('Receive without a dispatch'),
        effect: t('They enter your stock. Their dispatch is recorded when the seller closes.'),
      },
    underWayOf(order) > SOME && {
      ...{ kind: 'LOSS', most: underWayOf(order) },
      name: t('Record goods as lost'),
      effect: t('The buyer does not pay for them, and they count as not dispatched.'),
    },
    isBuyer &&
      received - returned > SOME && {
        ...{ kind: 'RETURN', most: received - returned },
        name: t('Return goods'),
        effect: t('They leave your stock. You are credited when the seller takes them back.'),
      },
    hasRest &&
      !isTransfer &&
      !hasAsked &&
      !isAskedToCancel(order) && {
        kind: 'CANCEL',
        name: t('Ask to cancel the rest'),
        effect: t('It takes both of you. The rest then costs no charge, unless it is late already.'),
      },
    hasRest && {
      kind: 'CLOSE_SHORT',
      name: t('Close it short'),
      effect: t(
        'The rest will not come, and the seller pays the charge for it. A buyer can do this once the rest is late.',
      ),
    },
  ];
  return choices.filter((choice) => choice !== false);
}

function choicesWithSupplier(order: Order, t: Translate): Choice[] {
  if (underWayOf(order) <= SOME) return [];
  return [
    {
      kind: 'PROMISE',
      name: t('Expect the rest in another period'),
      effect: t('It stays in transit, and no plan counts on it before then.'),
    },
    {
      ...{ kind: 'LOSS', most: underWayOf(order) },
      name: t('Record goods as not coming'),
      effect: t('No plan counts on them any more, and you do not pay for them.'),
    },
  ];
}

/** One order's steps so far, and those that are for a day when it does not go to plan. */
export function OrderDialog({
  order,
  moments,
  onClose,
}: {
  order: Order;
  moments: string[];
  onClose: () => void;
}): ReactNode {
  const { t, date } = useWords();
  const isPlanner = useSession().is('PLANNER');
  const [reversing, setReversing] = useState<string>();
  const choices = isPlanner ? (isFromSupplier(order) ? choicesWithSupplier : choicesFor)(order, t) : [];
  return (
    <Dialog wide title={t('Order {number}', { number: order.number })} onClose={onClose}>
      <Stack>
        <Text size="sm">{`${itemOf(order.line)}: ${placeOf(order.line)}`}</Text>
        <Text size="sm">
          {t('Starts on {start}, and is due on {due}.', { start: date(order.startDate), due: date(order.dueDate) })}
        </Text>
        <History order={order} onReverse={isPlanner ? setReversing : undefined} />
        {reversing ? (
          <Reversal key={reversing} order={order} stepId={reversing} onDone={() => setReversing(undefined)} />
        ) : (
          <FurtherStepForm key={order.history.length} order={order} choices={choices} moments={moments} />
        )}
      </Stack>
    </Dialog>
  );
}

const eventNames = (order: Order, t: Translate): Record<OrderEventKind, string> => ({
  DISPATCH: t('Dispatched'),
  RECEIPT: t('Received'),
  PROMISE: t('Promised'),
  CLOSE_SHORT: t('Closed short'),
  CANCEL: t('Agreed to cancel'),
  LOSS: isFromSupplier(order) ? t('Not coming') : t('Lost##goods'),
  RETURN: t('Returned'),
  TAKE_BACK: t('Taken back'),
  CHANGE: t('Changed by agreement'),
  COUNTED_ON: t('Counted on by a later plan'),
  REVERSAL: t('Reversal'),
});

function History({ order, onReverse }: { order: Order; onReverse?: (stepId: string) => void }): ReactNode {
  const { t, quantity, period } = useWords();
  const [{ history }, names] = [order, eventNames(order, t)];
  if (history.length === 0) return <Text size="sm">{t('No goods have moved yet.')}</Text>;
  const rows = history.map((step) => {
    const isLate = step.booked > step.period && step.kind !== 'PROMISE' && step.kind !== 'CHANGE';
    const notes = [
      step.reference,
      step.reason,
      step.provisional && t('provisional'),
      isLate && t('booked in {period}', { period: period(step.booked) }),
    ];
    return [
      <div key={step.id} className="two-lines">
        {step.isReversed ? <del>{names[step.kind]}</del> : names[step.kind]}
        <small>{notes.filter(Boolean).join(' · ')}</small>
      </div>,
      period(step.period),
      quantity(step.quantity),
      step.isReversed
        ? t('Reversed')
        : onReverse &&
          step.isMine &&
          step.kind !== 'REVERSAL' && (
            <Anchor component="button" size="sm" onClick={() => onReverse(step.id)}>
              {t('Reverse')}
            </Anchor>
          ),
    ];
  });
  return (
    <DataTable label={t('Steps')} head={[t('Step'), t('Period'), t('Quantity'), '']} rows={rows} textColumns={2} />
  );
}

function Reversal({ order, stepId, onDone }: { order: Order; stepId: string; onDone: () => void }): ReactNode {
  const { t, quantity } = useWords();
  const reverse = useAction(REVERSE, { inline: true });
  const step = order.history.find(({ id }) => id === stepId);
  return (
    <Form
      submit={t('Reverse this step')}
      state={reverse}
      onSubmit={({ text }) => reverse.mutate({ stepId, reason: text('reason') }, { onSuccess: onDone })}
    >
      <Title order={3}>{step && `${eventNames(order, t)[step.kind]}: ${quantity(step.quantity)}`}</Title>
      <TextInput
        name="reason"
        required
        autoFocus
        label={t('Reason')}
        description={
          !isFromSupplier(order) &&
          t('Your partner sees it. What this changes in a signed settlement is paid in the next.')
        }
      />
      <Anchor component="button" type="button" size="sm" ta="left" onClick={onDone}>
        {t('Leave it as it is')}
      </Anchor>
    </Form>
  );
}

function FurtherStepForm({
  order,
  choices,
  moments,
}: {
  order: Order;
  choices: Choice[];
  moments: string[];
}): ReactNode {
  const { t, period } = useWords();
  const { id, periods } = useCycle();
  const [step, receive] = [useNamedAction(STEP), useNamedAction(RECEIVE)];
  const [kind, setKind] = useState<string>();
  const choice = choices.find((each) => each.kind === kind) ?? choices[0];
  if (!choice) return null;
  const send = ({ text, number }: Entries): void => {
    const given = {
      orderId: order.id,
      period: text('period') || null,
      quantity: choice.most === undefined ? null : number('quantity'),
    };
    if (choice.kind === 'UNDISPATCHED') receive.mutate({ id, orders: [{ ...given, undispatched: true }] });
    else step.mutate({ id, step: { ...given, kind: choice.kind, reason: text('reason') || null } });
  };
  const isOutside = isFromSupplier(order);
  const named = (values: string[]): { value: string; label: string }[] =>
    values.map((value) => ({ value, label: period(value) }));
  return (
    <Form submit={choice.name} state={choice.kind === 'UNDISPATCHED' ? receive : step} onSubmit={send}>
      <NativeSelect
        label={t('It does not go to plan')}
        description={choice.effect}
        inputWrapperOrder={['label', 'input', 'description']}
        value={choice.kind}
        data={choices.map(({ kind: value, name: label }) => ({ value, label }))}
        onChange={({ target }) => setKind(target.value)}
      />
      {choice.most !== undefined && (
        <Stack key={choice.kind} gap="sm">
          <NumberField name="quantity" required initial={choice.most} label={itemOf(order.line)} />
          {!isOutside && (
            <NativeSelect
              name="period"
              label={t('When it happened')}
              data={[
                { value: '', label: t('In the first open period') },
                ...named(moments.filter((each) => each >= order.period)),
              ]}
            />
          )}
        </Stack>
      )}
      {choice.kind === 'PROMISE' && (
        <NativeSelect
          name="period"
          label={isOutside ? t('Arrives in') : t('Leaves in')}
          defaultValue={isOutside ? periods.find((each) => each > order.duePeriod) : undefined}
          data={named(periods.filter((each) => each > order.period))}
        />
      )}
      {choice.kind !== 'UNDISPATCHED' && (
        <TextInput name="reason" label={t('Reason')} description={!isOutside && t('Your partner sees it.')} />
      )}
    </Form>
  );
}
