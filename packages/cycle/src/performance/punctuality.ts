import { sumOf } from '@chainplan/planning';
import { type LaneOrder, ORDER_TOLERANCE, parcelsOf, standingSteps, stateOf } from '../execution/order-state.js';

export interface Portion {
  period: string;
  /** In the case's units. */
  quantity: number;
}

/** What became of an order on a lane. */
export interface Consignment extends Portion {
  lineKey: string;
  duePeriod: string;
  dispatches: Portion[];
  receipts: Portion[];
}

/** Goods that were lost count as never sent, and a rest that both ends cancelled in time as never ordered. */
export function consignmentOf(order: LaneOrder & { lineKey: string }): Consignment {
  const { lineKey, period, duePeriod } = order;
  const { cancelledIn, dispatched } = stateOf(order);
  return {
    ...{ lineKey, period, duePeriod },
    quantity:
      cancelledIn !== undefined && cancelledIn <= period ? Math.min(order.quantity, dispatched) : order.quantity,
    dispatches: parcelsOf(order).map((parcel) => ({ period: parcel.period, quantity: parcel.quantity - parcel.lost })),
    receipts: standingSteps(order, 'RECEIPT'),
  };
}

/**
 * The part of an order that did not leave in its period, or did not arrive when due. One that is not due by
 * `lastFirm` is judged by its dispatch alone. Null while all has left in time and its buyer has said nothing.
 */
export function missedPart(order: Consignment, lastFirm: string): number | null {
  const { quantity, period, duePeriod, dispatches, receipts } = order;
  if (quantity <= ORDER_TOLERANCE) return null;
  const missedBy = (portions: Portion[], latest: string): number => {
    const missing = quantity - sumOf(portions, (portion) => (portion.period <= latest ? portion.quantity : 0));
    return missing > ORDER_TOLERANCE ? missing / quantity : 0;
  };
  const unsent = missedBy(dispatches, period);
  if (duePeriod > lastFirm) return unsent;
  return receipts.length > 0 ? Math.max(unsent, missedBy(receipts, duePeriod)) : unsent || null;
}

/** Of the orders that can be judged, the part that missed nothing. */
export function onTimeInFull(orders: readonly Consignment[], lastFirm: string): number | null {
  const judged = orders.flatMap((order) => missedPart(order, lastFirm) ?? []);
  return judged.length > 0 ? judged.filter((missed) => missed === 0).length / judged.length : null;
}
