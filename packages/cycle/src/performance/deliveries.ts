import { at, groupBy, lookupBy, remembered } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';
import type { ManagedLane, Snapshot } from '../agreement/snapshot.js';
import { firmPeriodsIn } from '../books/closing.js';
import {
  type LaneOrder,
  ORDER_TOLERANCE,
  type OrderStep,
  parcelsOf,
  standingSteps,
  stateOf,
} from '../execution/order-state.js';
import type { Position } from '../execution/position.js';
import { lineKey } from '../views/line.js';
import type { Delivery } from './settlement.js';

export interface SoldOrder extends LaneOrder {
  lineKey: string;
  seller: string;
  buyer: string;
  unitValue: number;
}

const byStock = remembered((stocks: Position['stocks']) => lookupBy(stocks, ({ site, item }) => keyOf(site, item)));

/** The buyer's stock at the end of the firm periods, in the case's units. */
export function levelOf({ to, item }: ManagedLane, { stocks }: Pick<Position, 'stocks'>): number {
  return byStock(stocks).get(keyOf(to, item))?.quantity ?? 0;
}

/** How much more turns out to have left before a cycle than was known when its plan counted on the rest. */
function leftSinceCounted({ steps }: LaneOrder, counted: OrderStep | undefined, first: string): number {
  if (!counted) return 0;
  const leftBy = (known: readonly OrderStep[]): number =>
    sumOf(parcelsOf({ steps: known }), ({ period, quantity, lost }) => (period < first ? quantity - lost : 0));
  return Math.max(0, leftBy(steps) - leftBy(steps.slice(0, steps.indexOf(counted))));
}

/**
 * What sellers had to dispatch in a cycle's firm periods, and what of it they did not, or lost on the way. That is
 * the orders of those periods, and the rests of earlier ones that the cycle's plan counted on.
 */
export function deliveriesOwed<Order extends SoldOrder>(
  snapshot: Snapshot,
  position: Pick<Position, 'stocks'>,
  orders: readonly Order[],
): (Delivery & { order: Order })[] {
  const firm = firmPeriodsIn(snapshot);
  const [first, last] = [at(firm, 0), at(firm, firm.length - 1)];
  const wellStocked = new Set(
    snapshot.managedLanes
      .filter((lane) => levelOf(lane, position) > at(lane.low, firm.length - 1) + ORDER_TOLERANCE)
      .map((lane) => lineKey('INBOUND', lane)),
  );
  return orders
    .filter(({ seller, buyer }) => seller !== buyer)
    .flatMap((order) => {
      const countedOn = standingSteps(order, 'COUNTED_ON').filter(({ period }) => firm.includes(period));
      const duties = firm.includes(order.period) ? [order] : countedOn;
      if (duties.length === 0) return [];
      const parcels = parcelsOf(order).filter(({ period }) => period >= first);
      const early = leftSinceCounted(order, countedOn[0], first);
      let [owed, missing] = [0, 0];
      for (const [period, parts] of groupBy<string, { period: string; quantity: number }>(
        duties,
        (duty) => duty.period,
      )) {
        const quantity = sumOf(parts, (part) => part.quantity);
        owed += quantity;
        const sent = sumOf(parcels, (parcel) => (parcel.period <= period ? parcel.quantity - parcel.lost : 0));
        const short = Math.min(quantity, owed - sent - early);
        if (short > ORDER_TOLERANCE) missing += short;
      }
      // A cancellation excuses its own rest: not what was never confirmed, left late, or was lost.
      const { cancelledIn, cancelled: rest } = stateOf(order);
      const lost = sumOf(parcels, (parcel) => (parcel.period <= last ? parcel.lost : 0));
      let cancelled =
        cancelledIn !== undefined && cancelledIn <= last ? Math.max(0, Math.min(rest, missing - lost)) : 0;
      // On a lane that the seller manages, the buyer has lacked nothing if its stock ends above the low level.
      if (order.duePeriod <= last && wellStocked.has(order.lineKey)) [missing, cancelled] = [0, 0];
      const { seller, buyer, unitValue } = order;
      return {
        order,
        seller,
        buyer,
        value: owed * unitValue,
        missing: missing * unitValue,
        cancelled: cancelled * unitValue,
      };
    });
}
