import { pickerBy, remembered } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';
import type { Commitment, Used } from '../agreement/commitments.js';
import { chainItemId, ownerOf } from '../agreement/ids.js';
import { type LaneOrder, parcelsOf, standingSteps, stateOf } from '../execution/order-state.js';

export type OrderOnLine = LaneOrder & { lineKey: string };

/** What the orders have made of a commitment, in the chain's units. */
export interface Uptake {
  /** Dispatched in the span, and neither lost nor taken back. */
  taken: number;
  /** Still to leave in the span. */
  onOrder: number;
  /** Ordered or asked for in the span, and not delivered in it through no wish of the buyer's. It pays no shortfall for that. */
  excused: number;
}

type OnLine = { lineKey: string } | { key: string };

const byTrade = remembered((rows: readonly OnLine[]) =>
  pickerBy(rows, (row) => {
    const [family, from = '', to = '', item] = JSON.parse('lineKey' in row ? row.lineKey : row.key) as string[];
    return family === 'lane' && keyOf(ownerOf(from), ownerOf(to), item);
  }),
);

/** The orders or lines that are on a commitment's lanes. A list is gone through once, for all commitments. */
export function under<Row extends OnLine>({ seller, buyer, items }: Commitment, rows: readonly Row[]): Row[] {
  return byTrade(rows)(items.map((item) => keyOf(seller, buyer, chainItemId(item)))) as Row[];
}

function inSpan({ first, last }: Commitment, period: string): boolean {
  return period >= first && period <= last;
}

/** `now` is the first period in which goods can still leave. Without it, the span is over. */
export function uptakeOf(commitment: Commitment, orders: readonly OrderOnLine[], now?: string): Uptake {
  const each = under(commitment, orders).map((order) => ofOrder(commitment, order, now));
  const all = (part: keyof Uptake): number => tidy(sumOf(each, (uptake) => uptake[part]));
  return { taken: all('taken'), onOrder: all('onOrder'), excused: tidy(all('excused') + (commitment.refused ?? 0)) };
}

function ofOrder(commitment: Commitment, order: LaneOrder, now?: string): Uptake {
  const { toDispatch, promised, takenBack } = stateOf(order);
  const arrived = sumOf(parcelsOf(order), ({ period, quantity, lost }) =>
    inSpan(commitment, period) ? quantity - lost : 0,
  );
  const taken = Math.max(0, arrived - takenBack);
  const onOrder = now && inSpan(commitment, promised > now ? promised : now) ? toDispatch : 0;
  const asked = Math.max(arrived, orderedFor(commitment, order) - calledOff(order));
  return { taken, onOrder, excused: Math.max(0, asked - taken - onOrder) };
}

/** Of an order from before the span, that is the rest on which a plan has counted in place of a new order. */
function orderedFor(commitment: Commitment, order: LaneOrder): number {
  if (inSpan(commitment, order.period)) return order.quantity;
  const counted = standingSteps(order, 'COUNTED_ON').filter(({ period }) => inSpan(commitment, period));
  // Plan after plan may count on the same rest.
  const before = sumOf(parcelsOf(order), ({ period, quantity, lost }) =>
    period < commitment.first ? quantity - lost : 0,
  );
  return Math.min(
    order.quantity - before,
    sumOf(counted, ({ quantity }) => quantity),
  );
}

/** A cancellation is the buyer's doing if it asked first, and before the goods were late. */
function calledOff(order: LaneOrder): number {
  const [wish] = standingSteps(order, 'CANCEL');
  return wish?.by === 'BUYER' && wish.period <= order.period ? stateOf(order).cancelled : 0;
}

/** A plan's first period, and whether it counts on every rest of an order, or only on those that are promised. */
export interface PlanStart {
  from: string;
  countsOnRests: boolean;
}

/** The part of these orders that is among a plan's own shipments. */
export function withinPlan(commitment: Commitment, orders: readonly OrderOnLine[], start: PlanStart): number {
  const { from, countsOnRests } = start;
  return sumOf(under(commitment, orders), (order) => {
    const left = sumOf(parcelsOf(order), ({ period, quantity }) =>
      period >= from && inSpan(commitment, period) ? quantity : 0,
    );
    const isExpected = countsOnRests || order.period >= from || standingSteps(order, 'PROMISE').length > 0;
    return left + (isExpected ? ofOrder(commitment, order, from).onOrder : 0);
  });
}

/** What the orders use of a commitment beside a plan's own shipments. */
export function usedOf(commitment: Commitment, orders: readonly OrderOnLine[], start: PlanStart): Used {
  const { taken, onOrder, excused } = uptakeOf(commitment, orders, start.from);
  const ofMost = tidy(taken + onOrder - withinPlan(commitment, orders, start));
  return { ofLeast: tidy(ofMost + excused), ofMost };
}

/** The same for several, by their keys. */
export function usedBeside(
  commitments: readonly Commitment[],
  orders: readonly OrderOnLine[],
  start: PlanStart,
): Record<string, Used> {
  return Object.fromEntries(commitments.map((commitment) => [commitment.key, usedOf(commitment, orders, start)]));
}
