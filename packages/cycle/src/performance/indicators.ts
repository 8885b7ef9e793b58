import { at, Lookup, zip } from '@chainplan/lists';
import { sumOf, total } from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { type LineKind } from '../views/line.js';
import { backorderedLines } from '../views/lines.js';
import { salesIn } from '../views/sales.js';
import type { PlanLine, PlanView } from '../views/view.js';
import { lateOrdersValue } from './late-orders.js';
import { type Consignment, onTimeInFull } from './punctuality.js';
import type { Carried } from './settlement.js';

export const INDICATORS = ['FILL_RATE', 'ON_TIME_IN_FULL', 'FORECAST_ERROR', 'FORECAST_BIAS', 'STOCK_TURNS'] as const;
export type IndicatorName = (typeof INDICATORS)[number];

/** A figure is null where it has no meaning, such as a forecast error without customers. */
export interface Indicator {
  name: IndicatorName;
  planned: number | null;
  actual: number | null;
}

export interface MemberResults {
  planned: PlanView;
  actual: PlanView;
}

export interface Results {
  snapshot: Snapshot;
  members: ReadonlyMap<string, MemberResults>;
  consignments: readonly Consignment[];
  periodsPerYear: number;
  /** With the carriers' codes. */
  carried?: readonly Carried[];
}

/** The indicators of one member over the firm periods, or of the whole chain. Items add up by their selling prices. */
export function indicatorsOf(results: Results, member?: string): Indicator[] {
  const { firmPeriods = 1, periods } = results.snapshot.chainCase;
  const members = [...results.members]
    .filter(([code]) => member === undefined || code === member)
    .map(([, own]) => own);
  const linesOf = (plan: keyof MemberResults, ...kinds: LineKind[]): PlanLine[] =>
    members.flatMap((own) => own[plan].lines.filter(({ kind }) => kinds.includes(kind)));
  const valueOf = (lines: PlanLine[]): number => sumOf(lines, (line) => total(valuesOf(line).slice(0, firmPeriods)));
  // The chain's customers are those outside it; a member's are its partners too.
  const sold: LineKind[] = member === undefined ? ['SALE'] : ['SALE', 'OUTBOUND'];
  const ordered = member === undefined ? 0 : valueOf(linesOf('planned', 'OUTBOUND'));
  const fillRate = (plan: keyof MemberResults): number | null => {
    const late = sumOf(members, (own) => lateOrdersValue(results.snapshot, own.planned, own[plan]));
    const rate = ratio(valueOf(linesOf(plan, ...sold)), valueOf(linesOf(plan, 'SALE', 'UNMET')) + ordered + late);
    const loads = results.carried?.find(({ carrier }) => carrier === member);
    // A carrier that sells no goods is wanted for its room.
    if (rate === null && loads) return ratio(loads.planned - (plan === 'actual' ? loads.missing : 0), loads.planned);
    return rate && Math.min(1, rate);
  };

  const outbound = new Set(linesOf('planned', 'OUTBOUND').map(({ key }) => key));
  const orders = results.consignments.filter((order) => outbound.has(order.lineKey));
  const onTime = onTimeInFull(orders, at(periods, firmPeriods - 1));

  const demandIn = (plan: keyof MemberResults): Lookup<string, number> =>
    demandByMarket(
      results.snapshot,
      members.map((own) => own[plan]),
    );
  const demand = demandIn('actual');
  const errors = [...demandIn('planned')].map(([key, value]) => value - demand.of(key));
  const demanded = total(demand.values());

  const turns = (plan: keyof MemberResults): number | null => {
    const held = sumOf(members, (own) => stockValue(own[plan], firmPeriods));
    return ratio(valueOf(linesOf(plan, ...sold)) * results.periodsPerYear, held);
  };
  return [
    { name: 'FILL_RATE', planned: fillRate('planned'), actual: fillRate('actual') },
    { name: 'ON_TIME_IN_FULL', planned: orders.length > 0 ? 1 : null, actual: onTime },
    { name: 'FORECAST_ERROR', planned: null, actual: ratio(sumOf(errors, Math.abs), demanded) },
    { name: 'FORECAST_BIAS', planned: null, actual: ratio(total(errors), demanded) },
    { name: 'STOCK_TURNS', planned: turns('planned'), actual: turns('actual') },
  ];
}

export function valuesOf({ quantities, unitValues }: PlanLine): number[] {
  return zip(quantities, unitValues).map(([quantity, value]) => quantity * value);
}

function ratio(part: number, whole: number): number | null {
  return whole > 0 ? part / whole : null;
}

/** The value of the demand that was new in each market and firm period: sold or unmet, less backorders from before. */
function demandByMarket(snapshot: Snapshot, views: PlanView[]): Lookup<string, number> {
  const backordered = backorderedLines(snapshot);
  const demand = new Lookup<string, number>();
  for (const { lines } of views) {
    for (const unmet of lines.filter(({ kind }) => kind === 'UNMET')) {
      const sales = salesIn(lines, unmet);
      unmet.quantities.slice(0, snapshot.chainCase.firmPeriods).forEach((open, period) => {
        const earlier = backordered.has(unmet.key) ? (unmet.quantities[period - 1] ?? 0) : 0;
        const quantity = sumOf(sales, ({ quantities }) => at(quantities, period)) + open - earlier;
        const key = keyOf(unmet.key, period);
        demand.set(key, (demand.get(key) ?? 0) + quantity * at(unmet.unitValues, period));
      });
    }
  }
  return demand;
}

/** The closing stocks of what a member sells, at its mean selling price, added up over the periods. */
function stockValue({ lines }: PlanView, periods: number): number {
  const prices = new Map<string, number[]>();
  for (const { kind, item, unitValues } of lines)
    if (kind === 'SALE' || kind === 'OUTBOUND')
      prices.set(item, [...(prices.get(item) ?? []), ...unitValues.slice(0, periods)]);
  return sumOf(lines, ({ kind, item, quantities }) => {
    const seen = kind === 'STOCK' && prices.get(item);
    return seen ? (total(quantities.slice(0, periods)) * total(seen)) / seen.length : 0;
  });
}
