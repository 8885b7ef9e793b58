import { Anchor, Badge, Button, Checkbox, NativeSelect, Stack, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { allPages } from '../api/client';
import { type Reading, useAction, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { OrderDownload, OrdersDownload } from '../documents/downloads';
import { ExportMenu, fileOfSheets } from '../files/export-menu';
import { graphql } from '../generated';
import type { OrdersQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { readNumber } from '../language/read-number';
import { itemOf, placeOf } from '../lines/view';
import { useSession } from '../session/session';
import { DataTable, Section } from '../ui/layout';
import { Refused } from '../ui/states';
import { orderSheet } from './order-sheet';

const ORDERS = graphql(`
  query Orders($id: ID!, $after: String) {
    orders(cycleId: $id, first: 1000, after: $after) {
      nodes {
        id
        number
        erpNumber
        kind
        status
        isSeller
        isBuyer
        duePeriod
        quantity
        confirmed
        dispatched
        received
        value
        line {
          ...LineWords
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);
const CONFIRM = graphql(`
  mutation Confirm($id: ID!, $orders: [ConfirmationInput!]!) {
    confirmOrders(cycleId: $id, orders: $orders) {
      id
    }
  }
`);
const DISPATCH = graphql(`
  mutation Dispatch($id: ID!, $orders: [StepInput!]!) {
    dispatchOrders(cycleId: $id, orders: $orders) {
      id
    }
  }
`);
const RECEIVE = graphql(`
  mutation Receive($id: ID!, $orders: [StepInput!]!) {
    receiveOrders(cycleId: $id, orders: $orders) {
      id
    }
  }
`);

export type Order = OrdersQuery['orders']['nodes'][number];
type Step = 'confirm' | 'dispatch' | 'receive';

export function useOrders(): Reading<Order[]> {
  const { id } = useCycle();
  return useLoad(['orders', id], (api) => allPages(async (after) => (await api.send(ORDERS, { id, after })).orders));
}

/** The company's next step on an order, and how much is open for it. */
function nextStep(
  { isSeller, isBuyer, quantity, confirmed, dispatched, received }: Order,
  mayShip: boolean,
): { step: Step; open: number } | undefined {
  if (isBuyer && dispatched - received > 1e-6) return { step: 'receive', open: dispatched - received };
  if (!isSeller || !mayShip) return undefined;
  if (confirmed === null || confirmed === undefined) return { step: 'confirm', open: quantity };
  return confirmed - dispatched > 1e-6 ? { step: 'dispatch', open: confirmed - dispatched } : undefined;
}

/** All orders that are ticked take their next step together: in full, or in the quantity typed. */
export function OrderList({ title, orders }: { title: string; orders: Order[] }): ReactNode {
  const { t, quantity, money, period, language } = useWords();
  const { id, me, stage, currency, periods, firmPeriods } = useCycle();
  const isPlanner = useSession().is('PLANNER');
  const [left, setLeft] = useState<string[]>([]);
  const [typed, setTyped] = useState<Record<string, string>>({});
  const actions = {
    confirm: useAction(CONFIRM, { inline: true }),
    dispatch: useAction(DISPATCH, { inline: true }),
    receive: useAction(RECEIVE, { inline: true }),
  };
  const [reopened, setReopened] = useState<string[]>([]);
  const [when, setWhen] = useState('');
  const mayShip = isPlanner && stage === 'EXECUTION' && !me.closed;
  const next = (order: Order): ReturnType<typeof nextStep> =>
    isPlanner ? nextStep(reopened.includes(order.id) ? { ...order, confirmed: null } : order, mayShip) : undefined;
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
    const ticked = orders.filter((order) => next(order)?.step === step && !left.includes(order.id));
    const inputs = ticked.map((order) => ({
      orderId: order.id,
      ...(step !== 'confirm' && when && { period: when }),
      quantity: typed[order.id] ? readNumber(typed[order.id]!, language) : null,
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
  const statuses = {
    ISSUED: [t('To confirm'), 'orange'],
    DECLINED: [t('Declined'), 'red'],
    CONFIRMED: [t('Confirmed##order list'), 'indigo'],
    UNDER_WAY: [t('Under way'), 'indigo'],
    PARTLY_DONE: [t('In part'), 'orange'],
    COMPLETE: [t('Complete'), 'teal'],
  } as const;
  const rows = orders.map((order) => {
    const [open, { id, number, line }] = [next(order)?.open, order];
    return [
      open !== undefined && (
        <Checkbox
          aria-label={number}
          checked={!left.includes(id)}
          onChange={({ target }) => setLeft(target.checked ? left.filter((other) => other !== id) : [...left, id])}
        />
      ),
      <div key={id} className="two-lines">
        {itemOf(line)}
        <small>
          {[placeOf(line), number, order.erpNumber].filter(Boolean).join(' · ')}
          {line.partner && <OrderDownload id={id} number={number} />}
        </small>
      </div>,
      <Stack key="status" gap={2} align="flex-start">
        <Badge color={statuses[order.status][1]} miw="max-content">
          {statuses[order.status][0]}
        </Badge>
        {mayShip &&
          order.isSeller &&
          order.confirmed !== null &&
          order.dispatched < order.quantity &&
          !reopened.includes(id) && (
            <Anchor component="button" size="xs" onClick={() => setReopened([...reopened, id])}>
              {t('Confirm anew')}
            </Anchor>
          )}
      </Stack>,
      period(order.duePeriod),
      ...[order.quantity, order.confirmed, order.dispatched, order.received].map((each) =>
        typeof each === 'number' ? quantity(each) : '–',
      ),
      money(order.value, currency),
      open !== undefined && (
        <TextInput
          size="xs"
          w={96}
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
    t('Value'),
    buttons.some(Boolean) ? t('Only a part') : '',
  ];
  const moments = [
    { value: '', label: t('When due') },
    ...periods.slice(0, firmPeriods + 1).map((value) => ({ value, label: period(value) })),
  ];
  const late = orders.some((order) => next(order) && next(order)!.step !== 'confirm') && (
    <NativeSelect
      aria-label={t('When it happened')}
      data={moments}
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
              orderSheet(title, orders, ({ status }) => statuses[status][0], currency, t),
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
    </Section>
  );
}
