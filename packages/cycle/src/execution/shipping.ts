import { at } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { type LaneOrder, parcelsOf, standingSteps, stateOf } from './order-state.js';

export type RunningOrder = LaneOrder & { lineKey: string; hasSellerClosed: boolean };

/** What an order puts on its lane in one period of a running cycle. */
export interface Shipping {
  sent: number;
  /** With what is still to leave then. */
  standing: number;
  /** What has left, and what an earlier cycle has ordered, which a change leaves alone. */
  done: number;
}

export function shippingOf(order: RunningOrder, period: string, firm: readonly string[]): Shipping {
  const [first, last] = [at(firm, 0), at(firm, firm.length - 1)];
  const sent = sumOf(parcelsOf(order), (parcel) => (parcel.period === period ? parcel.quantity : 0));
  // An order for a later period stands in its members' plans already.
  if (order.period > last) return { sent, standing: 0, done: 0 };
  const { toDispatch, promised, dispatched } = stateOf(order);
  const leaves = promised < first ? first : promised;
  if (leaves !== period || (order.hasSellerClosed && period <= last)) return { sent, standing: sent, done: sent };
  if (order.period >= first) return { sent, standing: sent + toDispatch, done: sent };
  const countedOn = sumOf(standingSteps(order, 'COUNTED_ON'), (step) => (step.period >= first ? step.quantity : 0));
  const sentEarlier = sumOf(parcelsOf(order), (parcel) => (parcel.period < first ? parcel.quantity : 0));
  const rest = Math.min(toDispatch, Math.max(0, countedOn - (dispatched - sentEarlier)));
  return { sent, standing: sent + rest, done: sent + rest };
}
