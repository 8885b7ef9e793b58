import { allPages } from '../api/client';
import { type Reading, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { OrdersQuery, OrderStatus } from '../generated/graphql';
import type { Translate } from '../language/catalogues';

const ORDERS = graphql(`
  query Orders($id: ID!, $after: String) {
    orders(cycleId: $id, first: 1000, after: $after) {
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
        value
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
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export type Order = OrdersQuery['orders']['nodes'][number];

/** A smaller quantity is the noise of a conversion between units. */
export const SOME = 1e-6;

export function useOrders(): Reading<Order[]> {
  const { id } = useCycle();
  return useLoad(['orders', id], (api) => allPages(async (after) => (await api.send(ORDERS, { id, after })).orders));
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
