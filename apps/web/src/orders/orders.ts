import type { Api } from '../api/client';
import { useLoad } from '../api/hooks';
import { type Ask, type CountedPage, everyRow, type Paged, usePaged } from '../api/paged';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { OrderList, OrdersQuery, OrderStatus } from '../generated/graphql';
import type { Translate } from '../language/catalogues';

const ORDERS = graphql(`
  query Orders(
    $id: ID!
    $list: OrderList!
    $onlyOpen: Boolean
    $numbers: [String!]
    $search: String
    $first: Int!
    $skip: Int
    $after: String
  ) {
    orderList(
      cycleId: $id
      list: $list
      onlyOpen: $onlyOpen
      numbers: $numbers
      search: $search
      first: $first
      skip: $skip
      after: $after
    ) {
      nodes {
        id
        number
        cycleNumber
        erpNumber
        kind
        status
        isSeller
        isBuyer
        period
        duePeriod
        startDate
        dueDate
        promisedPeriod
        quantity
        confirmed
        dispatched
        received
        lost
        returned
        toDispatch
        toTakeBack
        unitValue
        invoiceValue
        line {
          ...LineWords
        }
        history {
          id
          kind
          period
          booked
          quantity
          reference
          reason
          isMine
          provisional
          isReversed
        }
      }
      totalCount
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export type Order = OrdersQuery['orderList']['nodes'][number];

/** A smaller quantity is the noise of a conversion between units. */
export const SOME = 1e-6;

export const ORDERS_AT_ONCE = 20;

export async function readOrders(
  api: Api,
  id: string,
  list: OrderList,
  asked: Ask & { onlyOpen?: boolean; numbers?: string[] },
): Promise<CountedPage<Order>> {
  return (await api.send(ORDERS, { id, list, ...asked })).orderList;
}

export function useOrders(list: OrderList, size: number, onlyOpen = false): Paged<Order> {
  const { id } = useCycle();
  return usePaged(['orders', id, list], (api, ask) => readOrders(api, id, list, ask), { size, filter: { onlyOpen } });
}

/**
 * A page of a list, and after it those of the `held` orders that are on other pages, as they stand now. Until those
 * are read, they stand as they were handed in, and it is not current. A step that is about to let them go pauses that.
 */
export function useWithOthers(
  list: OrderList,
  page: readonly Order[],
  held: readonly Order[],
  isPaused: boolean,
): { orders: Order[]; isCurrent: boolean } {
  const { id } = useCycle();
  const others = new Map(held.map((order) => [order.number, order]));
  for (const { number } of page) others.delete(number);
  const numbers = [...others.keys()].sort();
  const { data } = useLoad(
    ['held orders', id, list, numbers],
    (api) => everyRow((ask) => readOrders(api, id, list, { ...ask, numbers })),
    { enabled: numbers.length > 0 && !isPaused },
  );
  return { orders: [...page, ...(data ?? others.values())], isCurrent: numbers.length === 0 || !!data };
}

export function underWayOf({ dispatched, received, lost }: Order): number {
  return dispatched - received - lost;
}

/** A purchase from outside the chain that names its supplier, or is on its way for a time. */
export function isFromSupplier({ kind, line, period, duePeriod, history }: Order): boolean {
  return kind === 'OUTSIDE_PURCHASE' && (!!line.supplier || duePeriod > period || history.length > 0);
}

/** Whether the other end wants the rest cancelled, and waits for this company. */
export function isAskedToCancel({ history, toDispatch }: Order): boolean {
  const wishes = history.filter(({ kind, isReversed }) => kind === 'CANCEL' && !isReversed);
  return toDispatch > SOME && wishes.length > 0 && !wishes.some(({ isMine }) => isMine);
}

export const statusLooks = (t: Translate): Record<OrderStatus, { name: string; colour: string }> => ({
  ISSUED: { name: t('To confirm'), colour: 'orange' },
  DECLINED: { name: t('Declined'), colour: 'red' },
  CONFIRMED: { name: t('Confirmed##order list'), colour: 'indigo' },
  UNDER_WAY: { name: t('Under way'), colour: 'indigo' },
  PARTLY_DONE: { name: t('In part'), colour: 'orange' },
  COMPLETE: { name: t('Complete'), colour: 'teal' },
  CLOSED_SHORT: { name: t('Closed short'), colour: 'gray' },
  CANCELLED: { name: t('Cancelled##order list'), colour: 'gray' },
});
