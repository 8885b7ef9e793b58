import { at, groupBy, hasSome, pickerBy, remembered, type Some } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';
import { type Commitment, partDue } from '../agreement/commitments.js';
import { ItemCodes } from '../agreement/item-codes.js';
import { agreedItems, type Terms } from '../agreement/terms.js';
import { ORDER_TOLERANCE } from '../execution/order-state.js';
import { type Money, writeMoney } from '../money.js';
import { toPayable } from '../payable.js';
import type { PlanLine, PlanView } from '../views/view.js';
import { type OrderOnLine, type PlanStart, under, type Uptake, uptakeOf, usedOf, withinPlan } from './uptake.js';

/** How one end counts what falls under a commitment: in its own unit if all those items share one, or else the chain's. */
interface Measure {
  unit: string | null;
  /** Those units in one of the chain's. */
  factor: number;
}

/** How much of a commitment is used, as one of its ends sees it. Quantities are in its measure. */
export interface OwnUse extends Uptake, Pick<Commitment, 'id' | 'first' | 'last' | 'least'> {
  isSeller: boolean;
  partner: string;
  /** The item, or the family. Null for all that the seller ships. */
  subject: string | null;
  unit: string | null;
  most: number | null;
  /** What the plan ships beyond the orders, expected over the scenarios. */
  planned: number;
  /** Of the least, after all that. */
  left: number;
  /** The part of that which is due within the horizon, expected over the scenarios. */
  shortfall: number;
  shortfallPrice: number | null;
  shortfallPayment: Money;
  /** The scenarios plan different quantities. */
  isMean: boolean;
  /** Part of the least falls to periods for which the plan ships nothing. */
  goesOn: boolean;
  /** The seller's own extra shifts in the span. */
  shifts: { site: string; resource: string; count: number }[];
}

/** The orders that are known, and the plan for the rest. */
export interface Progress extends PlanStart {
  /** Those of earlier cycles. */
  earlier: readonly OrderOnLine[];
  /** The part of the commitment's `refused` that is of those cycles. */
  refusedEarlier?: number;
  /** Once the firm periods are being carried out: this cycle's orders, and the first period in which goods can leave. */
  running?: { orders: readonly OrderOnLine[]; now: string };
}

const codesOf = remembered((terms: Terms, code: string) => new ItemCodes(terms, code));

function measureOf(terms: Terms, code: string, lines: Some<PlanLine>): Measure {
  const codes = codesOf(terms, code);
  const own = lines.map(({ item, unit }) => ({ unit, factor: codes.factorOf(item) }));
  if (new Set(own.map(({ unit, factor }) => keyOf(unit, factor))).size === 1) return at(own, 0);
  const [agreed, items] = [agreedItems(terms), new Set(lines.map(({ item }) => item))];
  const traded = codes.traded.filter(({ ownItem }) => items.has(ownItem));
  const [unit = null, ...others] = new Set(traded.map(({ item }) => agreed.of(item).unit));
  return { unit: others.length > 0 ? null : unit, factor: 1 };
}

/** It reads only the terms, the orders between the two ends, and the member's own view. Nothing if no lane counts. */
export function ownUseOf(
  terms: Terms,
  code: string,
  commitment: Commitment,
  view: PlanView,
  progress: Progress,
): OwnUse | undefined {
  const { id, seller, buyer, item, family, first, last, least, most, shortfallPrice } = commitment;
  const lines = under(commitment, view.lines);
  if (!hasSome(lines)) return undefined;
  const earlier = under(commitment, progress.earlier);
  const running = progress.running && { ...progress.running, orders: under(commitment, progress.running.orders) };
  const uptake = uptakeOf(commitment, [...earlier, ...(running?.orders ?? [])], running?.now ?? progress.from);
  const { taken, onOrder, excused } = uptake;
  const outcomes = plannedBeyondOrders(terms, code, commitment, { ...view, lines }, { ...progress, earlier, running });
  const before = usedOf({ ...commitment, refused: progress.refusedEarlier }, earlier, progress);
  const later = Math.max(0, least - before.ofLeast) * (1 - partDue(commitment, terms));
  const missing = (of: number): number =>
    sumOf(outcomes, ({ probability, quantity }) => {
      const short = of - taken - onOrder - excused - quantity;
      return short > ORDER_TOLERANCE ? probability * short : 0;
    });
  const { unit, factor } = measureOf(terms, code, lines);
  const own = (quantity: number): number => tidy(quantity * factor);
  return {
    ...{ id, first, last, unit, isSeller: code === seller, partner: code === seller ? buyer : seller },
    subject: item === undefined ? (family ?? null) : lines[0].itemName,
    ...{ least: own(least), most: most === undefined ? null : own(most) },
    ...{ taken: own(taken), onOrder: own(onOrder), excused: own(excused) },
    planned: own(sumOf(outcomes, ({ probability, quantity }) => probability * quantity)),
    left: own(missing(least)),
    shortfall: own(missing(least - later)),
    shortfallPrice: shortfallPrice === undefined ? null : tidy(shortfallPrice / factor),
    shortfallPayment: writeMoney(toPayable(missing(least - later) * (shortfallPrice ?? 0), terms.currency)),
    isMean: new Set(outcomes.map(({ quantity }) => tidy(quantity))).size > 1,
    goesOn: later > 0,
    shifts: code === seller ? shiftsFor(commitment, lines, view) : [],
  };
}

/** By scenario, in the chain's units. */
function plannedBeyondOrders(
  terms: Terms,
  code: string,
  commitment: Commitment,
  { periods, lines }: PlanView,
  { earlier, running, ...start }: Progress,
): { probability: number; quantity: number }[] {
  const codes = codesOf(terms, code);
  const from = running ? terms.periods[terms.firmPeriods] : start.from;
  if (from === undefined) return [{ probability: 1, quantity: 0 }];
  const orders = running ? [...earlier, ...running.orders].filter(({ period }) => period >= from) : earlier;
  const ordered = withinPlan(commitment, orders, { ...start, from });
  const { scenarios } = terms.tables;
  const weight = sumOf(scenarios, ({ probability }) => probability);
  return (hasSome(scenarios) ? scenarios : [{ id: null, probability: 1 }]).map(({ id, probability }) => {
    const shipped = sumOf(lines, (line) => {
      const { quantities } = line.scenarios.find(({ scenario }) => scenario === id) ?? line;
      return inSpan(commitment, periods, quantities, from) / codes.factorOf(line.item);
    });
    return { probability: probability / (weight || 1), quantity: Math.max(0, shipped - ordered) };
  });
}

function inSpan({ first, last }: Commitment, periods: string[], quantities: number[], from = first): number {
  return sumOf(periods.entries(), ([t, period]) =>
    period >= from && period >= first && period <= last ? at(quantities, t) : 0,
  );
}

const plantOf = remembered((lines: readonly PlanLine[]) => {
  const { PRODUCTION: operations = [], SHIFTS: shifts = [] } = Object.fromEntries(groupBy(lines, ({ kind }) => kind));
  const inUse = new Set(operations.map(({ site, resource }) => keyOf(site, resource)));
  return { shifts, inUse, makersOf: pickerBy(operations, ({ item }) => item) };
});

/** At the sites that make the goods: on the resources that do, and on those that make nothing themselves, as crews. */
function shiftsFor(commitment: Commitment, lanes: readonly PlanLine[], { periods, lines }: PlanView): OwnUse['shifts'] {
  const { shifts, inUse, makersOf } = plantOf(lines);
  const making = makersOf(lanes.map(({ item }) => item));
  return shifts.flatMap(({ site, resource, quantities }) => {
    if (site === null || resource === null) return [];
    const isOn = (line: PlanLine): boolean => line.site === site && line.resource === resource;
    const serves =
      making.some(isOn) || (!inUse.has(keyOf(site, resource)) && making.some((line) => line.site === site));
    const count = inSpan(commitment, periods, quantities);
    return serves && count > 0 ? { site, resource, count } : [];
  });
}
