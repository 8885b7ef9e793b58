import { at, groupBy, Lookup, type Some, zip } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import { Expression, LinearModel, nearestPowerOfTen, type Solution, sum } from '@chainplan/solver';
import { keyOf } from '@chainplan/tables';
import type { Requirement } from './breach.js';
import { ceilingsOf, inWholeLots } from './ceilings.js';
import {
  arrivalOf,
  type Award,
  countsFor,
  edgeTolerance,
  type Need,
  type NeedInPeriod,
  type Offer,
  QUALITY_LIMITS,
  type Quote,
  type Schedule,
  type Supplier,
  type SupplierInPeriod,
  type Tender,
} from './tender.js';

export const GOALS = ['cost', 'defects', 'lateness'] as const;
export type Goal = (typeof GOALS)[number];

/** A whole-number decision: to order from a supplier, to reach a tier, or how many lots. */
export interface Choice {
  /** Names it alike in every formulation of a tender. */
  key: string;
  period: number;
  /** Undefined when it concerns all of a supplier's items. */
  item?: string | undefined;
}

export interface Leeway {
  /** Only the tagged rows hold the limits, so that missing them can explain an impossible tender. */
  mayBreak?: boolean;
  /** Offers from which nothing is ordered. */
  leavesOut?: (offer: Offer) => boolean;
  /** Fixes a choice at a number, or lets it be a fraction. By default, all are whole and free. */
  treat?: (choice: Choice) => number | 'fraction' | 'whole';
}

/** Units of a quote, as the model has them. */
interface Ordered {
  quote: Quote;
  units: Expression;
}

/** A smaller quantity is a solver's noise, and no order. */
const NEGLIGIBLE = 1e-7;

const usePerUnit = ({ offer }: Quote): number => offer.capacityUse / (offer.lotSize || 1);

/** Solvers prove wrong answers in quantities beyond the first, so those are counted in units that bring them to the second. */
const [LARGE, USUAL] = [1e6, 1e4];

/** For each item, the unit in which the solver counts it. Nothing where the user's units will do for all. */
function scalesOf({ needs }: Tender): Map<string, number> {
  const sizes = new Map<string, number>();
  for (const { id, byPeriod } of needs)
    for (const { demand, safetyStock } of byPeriod) sizes.set(id, Math.max(sizes.get(id) ?? 0, demand, safetyStock));
  if (![...sizes.values()].some((size) => size > LARGE)) return new Map();
  return new Map([...sizes].map(([id, size]) => [id, size > LARGE ? nearestPowerOfTen(size / USUAL) : 1]));
}

/** A tender as a model without an objective. A row that stands for one of the tender's limits is tagged with it. */
export class Formulation {
  readonly model = new LinearModel<Requirement | null>();
  readonly goals: Record<Goal, Expression>;
  /** What each need is still owed at the end. */
  readonly backlogs = new Map<Need, Expression>();
  readonly choices = new Map<string, Expression>();
  /** Quantities that must be whole, and that the model lets be fractions: see `solveInWholeUnits`. */
  readonly pieces = new Set<Expression>();
  private readonly costs: Expression[] = [];
  private readonly ceilings: Lookup<Quote, number>;
  private readonly scales: Map<string, number>;
  private readonly units = new Lookup<Quote, Expression>();
  private readonly parts = new Lookup<Need, (Ordered & { need: Need })[]>();

  constructor(
    readonly tender: Tender,
    private readonly leeway: Leeway = {},
  ) {
    this.scales = scalesOf(tender);
    this.ceilings = ceilingsOf(tender, !leeway.mayBreak);
    for (const offer of tender.offers)
      if (leeway.leavesOut?.(offer)) for (const quote of offer.quotes) this.ceilings.set(quote, 0);
    for (const need of tender.needs) this.parts.set(need, []);
    for (const period of tender.periods.keys())
      for (const supplier of tender.suppliers) this.supply(supplier, at(supplier.byPeriod, period));
    for (const { perUnit, capacity, requirement } of tender.shared)
      this.model.atMost(
        sum(Array.from(perUnit, ([quote, use]) => this.units.of(quote).times(use))),
        capacity,
        requirement,
      );
    for (const need of tender.needs) {
      this.stockBalance(need);
      for (const when of need.byPeriod) this.qualityLimits(need, when);
    }
    const overOffers = (rate: (offer: Offer) => number): Expression =>
      sum(tender.offers.map((offer) => sum(offer.quotes.map((quote) => this.units.of(quote))).times(rate(offer))));
    this.goals = {
      cost: sum(this.costs),
      defects: overOffers(({ defectRate }) => defectRate),
      lateness: overOffers(({ onTimeRate }) => 1 - onTimeRate),
    };
  }

  awardsIn({ value }: Solution): Award[] {
    return [...this.parts.values()]
      .flat()
      .map(({ units, ...part }) => ({ ...part, quantity: (part.need.whole ? Math.round : tidy)(value(units)) }))
      .filter(({ quantity }) => quantity > NEGLIGIBLE);
  }

  /** A supplier's offers share its capacity, and any order costs its order cost. */
  private supply(supplier: Supplier, { period, label, quotes, capacity, orderCost }: SupplierInPeriod): void {
    const open = orderCost === 0 ? Expression.of(1) : this.choice(supplier, period, undefined, 'order');
    this.costs.push(open.times(orderCost));
    for (const [schedule, priced] of groupBy(quotes, ({ offer }) => offer.schedule)) {
      const orders = schedule
        ? this.inTiers(schedule, priced, capacity, open)
        : priced.map((quote) => this.upTo(quote, this.ceilings.of(quote), open));
      for (const ordered of orders) this.order(ordered);
    }
    const load = sum(quotes.map((quote) => this.units.of(quote).times(usePerUnit(quote))));
    const mostLoad = sumOf(quotes, (quote) => this.ceilings.of(quote) * usePerUnit(quote));
    if (capacity < mostLoad)
      this.model.atMost(load, open.times(capacity), { rule: 'supplierCapacity', supplier: supplier.id, period: label });
  }

  /** Whole lots where there is a lot size, within the offer's capacity, divided among the needs that it serves. */
  private order({ quote, units }: Ordered): void {
    const { model } = this;
    const { lotSize, isByThePiece, needs, supplier, item } = quote.offer;
    const ceiling = this.ceilings.of(quote);
    this.units.set(quote, units);
    if (ceiling === 0) return;
    if (isByThePiece) this.pieces.add(units);
    else if (lotSize > 0)
      model.equal(units, this.choice(supplier, quote.period, item, 'lots', ceiling / lotSize).times(lotSize), null);
    const parts = needs.map((need) => ({ quote, need, units: needs.length === 1 ? units : this.unitsOf(item) }));
    if (needs.length > 1) model.equal(sum(parts.map((part) => part.units)), units, null);
    for (const part of parts) this.parts.of(part.need).push(part);
    for (const part of parts) if (part.need.whole) this.pieces.add(part.units);
    this.place({ quote, units });
    if (this.leeway.mayBreak)
      model.atMost(units, quote.capacity, { rule: 'offerCapacity', supplier: supplier.id, item, period: quote.label });
    this.costs.push(units.times(quote.price));
  }

  /** An order costs its own order cost, and is at least the minimum. */
  private place({ quote, units }: Ordered): void {
    const { offer, period, orderCost } = quote;
    if (orderCost === 0 && offer.minimum <= offer.lotSize) return;
    const placed = this.choice(offer.supplier, period, offer.item, 'order');
    this.model.atMost(units, placed.times(this.ceilings.of(quote)), null);
    this.model.atLeast(units, placed.times(offer.minimum), null);
    this.costs.push(placed.times(orderCost));
  }

  /**
   * What counts towards a schedule lies in one tier, and earns that tier's discount. Returns the units of its quotes.
   * Each quote has its own units in each tier, which bounds the cost far more closely than one amount for all would.
   */
  private inTiers(
    { supplier, item, tiers, incremental }: Schedule,
    quotes: Some<Quote>,
    capacity: number,
    open: Expression,
  ): Ordered[] {
    const { model } = this;
    const [{ offer, period, price }] = quotes;
    const most = this.mostCounted(quotes, capacity);
    const [worth, lot] = item === undefined ? [1, 0] : [price, offer.lotSize];
    const inLots = (edge: number): number => inWholeLots(offer, edge - edgeTolerance(edge));
    const reachable = at(tiers, period).filter(({ from }) => from - edgeTolerance(from) <= most);
    const higher = reachable.slice(1).map(({ from }) => this.choice(supplier, period, item, `from ${from}`));
    const lowest = open.minus(sum(higher));
    if (higher.length > 0) model.atLeast(lowest, 0, null);
    const rises = reachable.slice(1).every(({ rate }, below) => rate >= at(reachable, below).rate);

    let earnedBelow = 0;
    const inAnyTier = zip(reachable, [lowest, ...higher]).flatMap(([{ from, rate }, chosen], i) => {
      const next = reachable[i + 1];
      // At its start a tier applies even if it is worse, so the better one before it must end just short of there.
      const margin = next && !incremental && next.rate < rate ? 100 * edgeTolerance(next.from) : 0;
      const end = next ? Math.max(0, margin > 0 && lot > 0 ? inLots(next.from) - lot : next.from - margin) : Infinity;
      const orders = quotes.map((quote) =>
        this.upTo(
          quote,
          Math.min(this.ceilings.of(quote), countsFor(quote) > 0 ? end / countsFor(quote) : Infinity),
          chosen,
        ),
      );
      const amount = sum(orders.map(({ quote, units }) => units.times(countsFor(quote))));
      // Where rates rise, a tier that is too low gives less, and so does an incremental one that is too high.
      const start = lot > 0 ? inLots(from) : from;
      if (i > 0 && !(rises && incremental)) model.atLeast(amount, chosen.times(Math.min(start, most)), null);
      if (item === undefined && higher.length > 0 && capacity < Infinity)
        model.atMost(
          sum(orders.map(({ quote, units }) => units.times(usePerUnit(quote)))),
          chosen.times(capacity),
          null,
        );
      if (next && !rises) model.atMost(amount, chosen.times(end), null);
      const earned = amount.times(rate).plus(chosen.times(incremental ? earnedBelow - rate * from : 0));
      this.costs.push(earned.times(-worth));
      earnedBelow += rate * ((next?.from ?? from) - from);
      return orders;
    });
    return Array.from(
      groupBy(inAnyTier, ({ quote }) => quote),
      ([quote, orders]) => ({ quote, units: sum(orders.map(({ units }) => units)) }),
    );
  }

  /** The most that these quotes can count towards their tiers, within a supplier's capacity. */
  private mostCounted(quotes: Quote[], capacity: number): number {
    const usePerCount = (quote: Quote): number => usePerUnit(quote) / countsFor(quote);
    const counting = quotes.filter((quote) => countsFor(quote) > 0).sort((a, b) => usePerCount(a) - usePerCount(b));
    let left = capacity;
    return sumOf(counting, (quote) => {
      const units = Math.min(this.ceilings.of(quote), usePerUnit(quote) > 0 ? left / usePerUnit(quote) : Infinity);
      left = Math.max(0, left - units * usePerUnit(quote));
      return units * countsFor(quote);
    });
  }

  /** Units that are 0 unless `allowed` is 1. */
  private upTo(quote: Quote, most: number, allowed: Expression): Ordered {
    if (most <= 0 || (allowed.isConstant && allowed.constant <= 0)) return { quote, units: Expression.zero };
    const units = this.unitsOf(quote.offer.item, most);
    if (!allowed.isConstant) this.model.atMost(units, allowed.times(most), null);
    return { quote, units };
  }

  private unitsOf(item: string, upper = Infinity): Expression {
    return this.model.variable({ upper, scale: this.scales.get(item) });
  }

  private choice(
    { buyer, id }: Supplier,
    period: number,
    item: string | undefined,
    what: string,
    upper = 1,
  ): Expression {
    const key = keyOf(buyer, id, period, item, what);
    const treated = this.leeway.treat?.({ key, period, item }) ?? 'whole';
    const choice =
      typeof treated === 'number'
        ? Expression.of(treated)
        : this.model.variable({ upper, integer: treated === 'whole' });
    this.choices.set(key, choice);
    return choice;
  }

  /** Closing stock stays between the safety stock and the maximum, or is owed where backorders are allowed. */
  private stockBalance(need: Need): void {
    const { model } = this;
    let opening = Expression.of(need.initial);
    for (const { period, label, receipts, demand, maxStock, safetyStock, mayBackorder } of need.byPeriod) {
      const held = this.unitsOf(need.id);
      const owed = mayBackorder || this.leeway.mayBreak ? this.unitsOf(need.id) : Expression.zero;
      const closing = held.minus(owed);
      const arrivals = this.parts.of(need).flatMap(({ quote, units }) => (arrivalOf(quote) === period ? units : []));
      const where = { item: need.id, period: label };
      model.equal(closing, opening.plus(sum(arrivals)).plus(receipts - demand), null);
      model.atMost(held, maxStock, { rule: 'maxStock', ...where });
      if (!mayBackorder)
        model.atLeast(closing, safetyStock, { rule: safetyStock > 0 ? 'safetyStock' : 'demand', ...where });
      this.costs.push(held.times(need.holdingCost), owed.times(need.backorderCost ?? 0));
      this.backlogs.set(need, owed);
      opening = closing;
    }
  }

  /** The mean defect and on-time rates of a period's orders keep their limits, or pay for each unit beyond. */
  private qualityLimits(need: Need, { period, label }: NeedInPeriod): void {
    const ordered = this.parts.of(need).filter(({ quote }) => quote.period === period);
    for (const { rule, excess, penalty } of QUALITY_LIMITS) {
      if (ordered.every(({ quote }) => excess(quote.offer, need) <= 0)) continue;
      const beyond = penalty(need) === undefined ? Expression.zero : this.unitsOf(need.id);
      const load = sum(ordered.map(({ quote, units }) => units.times(excess(quote.offer, need))));
      this.model.atMost(load, beyond, { rule, item: need.id, period: label });
      this.costs.push(beyond.times(penalty(need) ?? 0));
    }
  }
}
