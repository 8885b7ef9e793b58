import { sumOf, tidy } from '@chainplan/planning';
import { Expression, LinearModel, nearestPowerOfTen, type Solution, sum } from '@chainplan/solver';
import { keyOf } from '@chainplan/tables';
import type { Place } from './breach.js';
import { ceilingsOf, inWholeLots } from './ceilings.js';
import {
  type Award,
  countsFor,
  edgeTolerance,
  mayBackorder,
  type Need,
  type Offer,
  QUALITY_LIMITS,
  type Schedule,
  type Supplier,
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

/** A smaller quantity is a solver's noise, and no order. */
const NEGLIGIBLE = 1e-7;

const usePerUnit = ({ capacityUse, lotSize }: Offer): number => capacityUse / (lotSize || 1);

/** Solvers prove wrong answers in quantities beyond the first, so those are counted in units that bring them to the second. */
const [LARGE, USUAL] = [1e6, 1e4];

/** For each item, the unit in which the solver counts it. Nothing where the user's units will do for all. */
function scalesOf({ needs }: Tender): Map<string, number> {
  const sizes = new Map<string, number>();
  for (const { id, demand, safetyStock } of needs)
    sizes.set(id, Math.max(sizes.get(id) ?? 0, ...demand, ...safetyStock));
  if (![...sizes.values()].some((size) => size > LARGE)) return new Map();
  return new Map([...sizes].map(([id, size]) => [id, size > LARGE ? nearestPowerOfTen(size / USUAL) : 1]));
}

/** A tender as a model without an objective. A row that stands for one of the tender's limits is tagged with its place. */
export class Formulation {
  readonly model = new LinearModel<Place | null>();
  readonly goals: Record<Goal, Expression>;
  /** What each need is still owed at the end. */
  readonly backlogs = new Map<Need, Expression>();
  readonly choices = new Map<string, Expression>();
  private readonly costs: Expression[] = [];
  private readonly ceilings: Map<Offer, number[]>;
  private readonly scales: Map<string, number>;
  private readonly units = new Map<Offer, Expression[]>();
  private readonly parts = new Map<Need, (Omit<Award, 'quantity'> & { units: Expression })[]>();

  constructor(
    readonly tender: Tender,
    private readonly leeway: Leeway = {},
  ) {
    this.scales = scalesOf(tender);
    this.ceilings = ceilingsOf(tender, !leeway.mayBreak);
    for (const offer of tender.offers) if (leeway.leavesOut?.(offer)) this.ceilings.get(offer)!.fill(0);
    for (const need of tender.needs) this.parts.set(need, []);
    for (const offer of tender.offers) this.units.set(offer, []);
    for (const period of tender.periods.keys()) for (const supplier of tender.suppliers) this.supply(supplier, period);
    for (const need of tender.needs) {
      this.stockBalance(need);
      tender.periods.forEach((_, t) => this.qualityLimits(need, t));
    }
    const overOffers = (rate: (offer: Offer) => number): Expression =>
      sum(tender.offers.map((offer) => sum(this.units.get(offer)!).times(rate(offer))));
    this.goals = {
      cost: sum(this.costs),
      defects: overOffers(({ defectRate }) => defectRate),
      lateness: overOffers(({ onTimeRate }) => 1 - onTimeRate),
    };
  }

  awardsIn({ value }: Solution): Award[] {
    return [...this.parts.values()]
      .flat()
      .map(({ units, ...part }) => ({ ...part, quantity: tidy(value(units)) }))
      .filter(({ quantity }) => quantity > NEGLIGIBLE);
  }

  /** A supplier's offers share its capacity, and any order costs its order cost. */
  private supply(supplier: Supplier, period: number): void {
    const { id, offers, capacity, orderCost } = supplier;
    const { model } = this;
    const open = orderCost[period] === 0 ? Expression.of(1) : this.choice(supplier, period, undefined, 'order');
    this.costs.push(open.times(orderCost[period]!));
    for (const schedule of new Set(offers.map(({ schedule }) => schedule))) {
      const priced = offers.filter((offer) => offer.schedule === schedule);
      const units = schedule
        ? this.inTiers(schedule, period, open)
        : priced.map((offer) => this.upTo(offer, this.ceiling(offer, period), open));
      priced.forEach((offer, i) => this.order(offer, period, units[i]!));
    }
    const load = sum(offers.map((offer) => this.units.get(offer)![period]!.times(usePerUnit(offer))));
    const mostLoad = sumOf(offers, (offer) => this.ceiling(offer, period) * usePerUnit(offer));
    if (capacity[period]! < mostLoad)
      model.atMost(load, open.times(capacity[period]!), this.at('supplierCapacity', period, { supplier: id }));
  }

  /** Whole lots where there is a lot size, within the offer's capacity, divided among the needs that it serves. */
  private order(offer: Offer, period: number, units: Expression): void {
    const { model } = this;
    const { lotSize, needs, supplier, item } = offer;
    this.units.get(offer)![period] = units;
    if (this.ceiling(offer, period) === 0) return;
    if (lotSize > 0)
      model.equal(
        units,
        this.choice(supplier, period, item, 'lots', this.ceiling(offer, period) / lotSize).times(lotSize),
        null,
      );
    const parts = needs.length === 1 ? [units] : needs.map(() => this.unitsOf(item));
    if (needs.length > 1) model.equal(sum(parts), units, null);
    needs.forEach((need, i) => this.parts.get(need)!.push({ offer, need, period, units: parts[i]! }));
    if (this.leeway.mayBreak)
      model.atMost(units, offer.capacity[period]!, this.at('offerCapacity', period, { supplier: supplier.id, item }));
    this.costs.push(units.times(offer.price[period]!));
  }

  /**
   * What counts towards a schedule lies in one tier, and earns that tier's discount. Returns the units of its offers.
   * Each offer has its own units in each tier, which bounds the cost far more closely than one amount for all would.
   */
  private inTiers(
    { supplier, item, offers, tiers, incremental }: Schedule,
    period: number,
    open: Expression,
  ): Expression[] {
    const { model } = this;
    const capacity = supplier.capacity[period]!;
    const most = this.mostCounted(offers, period, capacity);
    const worth = item === undefined ? 1 : offers[0]!.price[period]!;
    const lot = item === undefined ? 0 : offers[0]!.lotSize;
    const inLots = (edge: number): number => inWholeLots(offers[0]!, edge - edgeTolerance(edge));
    const reachable = tiers.filter(({ from }) => from - edgeTolerance(from) <= most);
    const higher = reachable.slice(1).map(({ from }) => this.choice(supplier, period, item, `from ${from}`));
    const chosen = [open.minus(sum(higher)), ...higher];
    if (higher.length > 0) model.atLeast(chosen[0]!, 0, null);
    const rises = reachable.every(({ rate }, i) => i === 0 || rate >= reachable[i - 1]!.rate);

    let earnedBelow = 0;
    const byTier = reachable.map(({ from, rate }, i) => {
      const next = reachable[i + 1];
      // At its start a tier applies even if it is worse, so the better one before it must end just short of there.
      const margin = next && !incremental && next.rate < rate ? 100 * edgeTolerance(next.from) : 0;
      const end = next ? Math.max(0, margin > 0 && lot > 0 ? inLots(next.from) - lot : next.from - margin) : Infinity;
      const units = offers.map((offer) =>
        this.upTo(
          offer,
          Math.min(
            this.ceiling(offer, period),
            countsFor(offer, period) > 0 ? end / countsFor(offer, period) : Infinity,
          ),
          chosen[i]!,
        ),
      );
      const amount = sum(offers.map((offer, o) => units[o]!.times(countsFor(offer, period))));
      // Where rates rise, a tier that is too low gives less, and so does an incremental one that is too high.
      const start = lot > 0 ? inLots(from) : from;
      if (i > 0 && !(rises && incremental)) model.atLeast(amount, chosen[i]!.times(Math.min(start, most)), null);
      if (item === undefined && higher.length > 0 && capacity < Infinity)
        model.atMost(
          sum(offers.map((offer, o) => units[o]!.times(usePerUnit(offer)))),
          chosen[i]!.times(capacity),
          null,
        );
      if (next && !rises) model.atMost(amount, chosen[i]!.times(end), null);
      const earned = amount.times(rate).plus(chosen[i]!.times(incremental ? earnedBelow - rate * from : 0));
      this.costs.push(earned.times(-worth));
      earnedBelow += rate * ((next?.from ?? from) - from);
      return units;
    });
    return offers.map((_, o) => sum(byTier.map((units) => units[o]!)));
  }

  /** The most that these offers can count towards their tiers, within a supplier's capacity. */
  private mostCounted(offers: Offer[], period: number, capacity: number): number {
    const usePerCount = (offer: Offer): number => usePerUnit(offer) / countsFor(offer, period);
    const counting = offers
      .filter((offer) => countsFor(offer, period) > 0)
      .sort((a, b) => usePerCount(a) - usePerCount(b));
    let left = capacity;
    return sumOf(counting, (offer) => {
      const units = Math.min(this.ceiling(offer, period), usePerUnit(offer) > 0 ? left / usePerUnit(offer) : Infinity);
      left = Math.max(0, left - units * usePerUnit(offer));
      return units * countsFor(offer, period);
    });
  }

  /** Units that are 0 unless `allowed` is 1. */
  private upTo({ item }: Offer, most: number, allowed: Expression): Expression {
    if (most <= 0 || (allowed.isConstant && allowed.constant <= 0)) return Expression.zero;
    const units = this.unitsOf(item, most);
    if (!allowed.isConstant) this.model.atMost(units, allowed.times(most), null);
    return units;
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

  private ceiling(offer: Offer, period: number): number {
    return this.ceilings.get(offer)![period]!;
  }

  /** Closing stock stays between the safety stock and the maximum, or is owed where backorders are allowed. */
  private stockBalance(need: Need): void {
    const { model } = this;
    let opening = Expression.of(need.initial);
    for (const t of this.tender.periods.keys()) {
      const [held, least] = [this.unitsOf(need.id), need.safetyStock[t]!];
      const owed = mayBackorder(need, t) || this.leeway.mayBreak ? this.unitsOf(need.id) : Expression.zero;
      const closing = held.minus(owed);
      const arrivals = this.parts
        .get(need)!
        .flatMap(({ offer, period, units }) => (period + offer.leadTime === t ? units : []));
      model.equal(closing, opening.plus(sum(arrivals)).plus(need.receipts[t]! - need.demand[t]!), null);
      model.atMost(held, need.maxStock[t]!, this.at('maxStock', t, { item: need.id }));
      if (!mayBackorder(need, t))
        model.atLeast(closing, least, this.at(least > 0 ? 'safetyStock' : 'demand', t, { item: need.id }));
      this.costs.push(held.times(need.holdingCost), owed.times(need.backorderCost ?? 0));
      this.backlogs.set(need, owed);
      opening = closing;
    }
  }

  /** The mean defect and on-time rates of a period's orders keep their limits, or pay for each unit beyond. */
  private qualityLimits(need: Need, period: number): void {
    const ordered = this.parts.get(need)!.filter((part) => part.period === period);
    for (const { rule, excess, penalty } of QUALITY_LIMITS) {
      if (ordered.every(({ offer }) => excess(offer, need) <= 0)) continue;
      const beyond = penalty(need) === undefined ? Expression.zero : this.unitsOf(need.id);
      const load = sum(ordered.map(({ offer, units }) => units.times(excess(offer, need))));
      this.model.atMost(load, beyond, this.at(rule, period, { item: need.id }));
      this.costs.push(beyond.times(penalty(need) ?? 0));
    }
  }

  private at(rule: Place['rule'], period: number, who: Pick<Place, 'item' | 'supplier'>): Place {
    return { rule, ...who, period: this.tender.periods[period]! };
  }
}
