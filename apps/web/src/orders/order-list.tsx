import { at } from '@chainplan/lists';
import { Anchor, Badge, Button, Checkbox, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction, useNamedAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { OrderDownload, OrdersDownload } from '../documents/downloads';
import { ExportMenu, fileOfSheets } from '../files/export-menu';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { readNumber } from '../language/read-number';
import { itemOf, placeOf } from '../lines/view';
import { useSession } from '../session/session';
import { DataTable, Section } from '../ui/layout';
import { Refused } from '../ui/states';
import { OrderDialog } from './order-dialog';
import { orderSheet } from './order-sheet';
import { isAskedToCancel, type Order, SOME, statusLooks, underWayOf } from './orders';

const CONFIRM = graphql(`
  mutation Confirm($id: ID!, $orders: [ConfirmationInput!]!) {
    confirmOrders(cycleId: $id, orders: $orders) {
      id
    }
  }
`);
const DISPATCH = graphql(`
  mutation Dispatch($id: ID!, $orders: [StepInput!]!, $requestId: String) {
    dispatchOrders(cycleId: $id, orders: $orders, requestId: $requestId) {
      id
    }
  }
`);
const RECEIVE = graphql(`
  mutation Receive($id: ID!, $orders: [StepInput!]!, $requestId: String) {
    receiveOrders(cycleId: $id, orders: $orders, requestId: $requestId) {
      id
    }
  }
`);

type Step = 'confirm' | 'dispatch' | 'receive';

/** The company's next step on an order, and how much is open for it. Nothing leaves before the cycle that reaches its period. */
function nextStep(order: Order, lastPeriod: string): { step: Step; open: number } | undefined {
  const { isSeller, isBuyer, quantity, confirmed, toDispatch, period } = order;
  if (isBuyer && underWayOf(order) > SOME) return { step: 'receive', open: underWayOf(order) };
  if (!isSeller || order.status === 'CLOSED_SHORT' || order.status === 'CANCELLED') return undefined;
  if (confirmed === null || confirmed === undefined) return { step: 'confirm', open: quantity };
  return toDispatch > SOME && period <= lastPeriod ? { step: 'dispatch', open: toDispatch } : undefined;
}

/** All orders that are ticked take their next step together: in full, or in the quantity typed. */
export function OrderList({ title, orders }: { title: string; orders: Order[] }): ReactNode {
  const { t, quantity, amount, period, language } = useWords();
  const { id, me, number: cycleNumber, currency, periods, firmPeriods } = useCycle();
  const isPlanner = useSession().is('PLANNER');
  const [ticks, setTicks] = useState<Record<string, boolean>>({});
  const [opened, setOpened] = useState<string>();
  const [typed, setTyped] = useState<Record<string, string>>({});
  const actions = {
    confirm: useAction(CONFIRM, { inline: true }),
    dispatch: useNamedAction(DISPATCH),
    receive: useNamedAction(RECEIVE),
  };
  const [reopened, setReopened] = useState<string[]>([]);
  const [when, setWhen] = useState('');
  const lastFirm = at(periods, firmPeriods - 1);
  const lastPeriod = me.closed ? (periods[firmPeriods] ?? lastFirm) : lastFirm;
  const isPlanned = ({ period, history }: Order): boolean =>
    periods.includes(period) || history.some((step) => step.kind === 'COUNTED_ON' && periods.includes(step.period));
  // One press must not send what is promised for later or in no plan, nor receive goods that may never have come.
  const isTicked = (order: Order): boolean =>
    ticks[order.id] ??
    (next(order)?.step === 'receive'
      ? order.duePeriod >= at(periods, 0)
      : !me.closed && order.promisedPeriod <= lastFirm && isPlanned(order));
  const next = (order: Order): ReturnType<typeof nextStep> =>
    isPlanner ? nextStep(reopened.includes(order.id) ? { ...order, confirmed: null } : order, lastPeriod) : undefined;
  const forget = (sent: Order[]): void => {
    const isKept = (id: string): boolean => !sent.some((order) => order.id === id);
    setTyped((all) => Object.fromEntries(Object.entries(all).filter(([id]) => isKept(id))));
    setReopened((ids) => ids.filter(isKept));
  };
  // The next step can show before the last has ended, and ending it clears what was typed.
  const busy = Object.values(actions).some(({ isPending }) => isPending);
  const isUnreadable = ({ id }: Order): boolean => !!typed[id] && readNumber(typed[id], language) === undefined;
  if (orders.length === 0) return null;

  const verbs = {
    confirm: t('Confirm'),
    dispatch: t('Dispatch'),
    receive: t('Receive'),
  };
  const buttons = (Object.keys(actions) as Step[]).map((step) => {
    const ticked = orders.filter((order) => next(order)?.step === step && isTicked(order));
    const inputs = ticked.map((order) => ({
      orderId: order.id,
      ...(step !== 'confirm' && when && { period: when }),
      quantity: readNumber(typed[order.id] ?? '', language) ?? null,
    }));
    const send = (): void => actions[step].mutate({ id, orders: inputs }, { onSuccess: () => forget(ticked) });
    return (
      ticked.length > 0 && (
        <Button
          key={step}
          loading={actions[step].isPending}
          disabled={busy || ticked.some(isUnreadable)}
          onClick={send}
        >{`${verbs[step]} (${ticked.length})`}</Button>
      )
    );
  });
  const statuses = statusLooks(t);
  const isConfirmable = ({ status }: Order): boolean => status !== 'CLOSED_SHORT' && status !== 'CANCELLED';
  const rows = orders.map((order) => {
    const [open, { id, number, line }] = [next(order)?.open, order];
    return [
      open !== undefined && (
        <Checkbox
          aria-label={number}
          checked={isTicked(order)}
          onChange={({ target }) => setTicks({ ...ticks, [id]: target.checked })}
        />
      ),
      <div key={id} id={`order-${id}`} className="two-lines">
        {itemOf(line)}
        <small>
          {[
            placeOf(line),
            number,
            order.erpNumber,
            order.cycleNumber < cycleNumber && t('from cycle {number}', { number: order.cycleNumber }),
          ]
            .filter(Boolean)
            .join(' · ')}
          {line.partner && <OrderDownload id={id} number={number} />}
        </small>
      </div>,
      <Stack key="status" gap={2} align="flex-start">
        <Badge color={statuses[order.status].colour} miw="max-content">
          {statuses[order.status].name}
        </Badge>
        {isPlanner &&
          order.isSeller &&
          !me.closed &&
          order.confirmed !== null &&
          order.dispatched < order.quantity &&
          isConfirmable(order) &&
          !reopened.includes(id) && (
            <Anchor component="button" size="xs" onClick={() => setReopened([...reopened, id])}>
              {t('Confirm anew')}
            </Anchor>
          )}
        <Anchor component="button" size="xs" ta="left" aria-describedby={`order-${id}`} onClick={() => setOpened(id)}>
          {isAskedToCancel(order)
            ? t('Asked to cancel')
            : order.isSeller && order.toTakeBack > SOME
              ? t('Goods are returned')
              : t('Steps and problems')}
        </Anchor>
      </Stack>,
      <div key="due">
        {period(order.duePeriod)}
        {order.promisedPeriod !== order.period && order.toDispatch > SOME && (
          <Text size="xs" c="dimmed">
            {t('rest leaves in {period}', { period: period(order.promisedPeriod) })}
          </Text>
        )}
      </div>,
      ...[order.quantity, order.confirmed, order.dispatched, order.received].map((each) =>
        typeof each === 'number' ? quantity(each) : '–',
      ),
      amount(order.value),
      open !== undefined && (
        <TextInput
          size="xs"
          w={80}
          ml="auto"
          inputMode="decimal"
          aria-label={t('Quantity for {number}', { number })}
          placeholder={quantity(open)}
          value={typed[id] ?? ''}
          error={isUnreadable(order)}
          disabled={busy}
          onChange={({ target }) => setTyped({ ...typed, [id]: target.value })}
        />
      ),
    ];
  });
  const head = [
    '',
    t('Order'),
    t('Status'),
    t('Due'),
    t('Ordered'),
    t('Confirmed'),
    t('Dispatched'),
    t('Received'),
    <div key="value">
      {t('Value')}
      <Text size="xs" c="dimmed">
        {currency}
      </Text>
    </div>,
    buttons.some(Boolean) ? t('Only a part') : '',
  ];
  const earlier = orders.flatMap((order) => [
    order.period,
    order.duePeriod,
    ...order.history.map((step) => step.period),
  ]);
  const moments = [
    ...new Set([...earlier.filter((each) => each < lastFirm), ...periods.slice(0, firmPeriods + 1)]),
  ].sort();
  const chosen = orders.find((order) => order.id === opened);
  const late = orders.some((order) => ['dispatch', 'receive'].includes(next(order)?.step ?? '')) && (
    <NativeSelect
      aria-label={t('When it happened')}
      data={[{ value: '', label: t('When due') }, ...moments.map((value) => ({ value, label: period(value) }))]}
      value={when}
      onChange={({ target }) => setWhen(target.value)}
    />
  );
  const withPartners = orders.filter(({ line }) => line.partner).map((order) => order.id);
  return (
    <Section
      title={title}
      actions={
        <>
          <ExportMenu
            file={fileOfSheets(title, () => [
              orderSheet(title, orders, ({ status }) => statuses[status].name, currency, t),
            ])}
          />
          {withPartners.length > 0 && <OrdersDownload label={t('Download as UBL')} orderIds={withPartners} />}
          {late}
          {buttons}
        </>
      }
    >
      <Refused error={actions.confirm.error ?? actions.dispatch.error ?? actions.receive.error} />
      <DataTable label={title} head={head} rows={rows} textColumns={3} />
      {chosen && <OrderDialog order={chosen} moments={moments} onClose={() => setOpened(undefined)} />}
    </Section>
  );
}
