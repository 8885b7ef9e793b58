import { at, Lookup } from '@chainplan/lists';
import { sumOf, tidy, total } from '@chainplan/planning';
import { type Breach, breachAt, type Requirement } from './breach.js';
import {
  arrivalOf,
  type Award,
  countsFor,
  edgeTolerance,
  type Need,
  QUALITY_LIMITS,
  type Quote,
  quoteOf,
  type Schedule,
  type Supplier,
  type Tender,
} from './tender.js';

/** Purchases are at list prices, and discounts are negative. */
const COST_LINES = [
  'purchases',
  'discounts',
  'ordering',
  'holding',
  'backorders',
  'defectPenalties',
  'latePenalties',
] as const;
export type TenderCosts = Record<(typeof COST_LINES)[number], number>;

export interface TierReached {
  supplier: string;
  /** Null when the tiers count money. */
  item: string | null;
  period: string;
  /** The units, or the money at list prices, that count. */
  amount: number;
  from: number;
  rate: number;
  discount: number;
  next: { from: number; rate: number; distance: number } | null;
}

export interface Stock {
  item: string;
  period: string;
  quantity: number;
  backorder: number;
}

/** Awards played through a tender without a solver: what they cost, and which limits they break. */
export class Replay {
  readonly breaches: Breach[] = [];
  readonly tiers: TierReached[] = [];
  readonly stocks: Stock[] = [];
  private readonly entries: { buyer: number; line: keyof TenderCosts; amount: number }[] = [];
  private readonly units = new Lookup<Quote, number>();
  /** The part of the list price that is taken off, where there is a discount. */
  private readonly rebates = new Map<Quote, number>();

  constructor(
    readonly tender: Tender,
    readonly awards: readonly Award[],
  ) {
    const quotes = tender.offers.flatMap(({ quotes }) => quotes);
    for (const quote of quotes) this.units.set(quote, 0);
    for (const { quote, quantity } of awards) this.units.set(quote, this.ordered(quote) + quantity);
    for (const quote of quotes) this.buy(quote);
    for (const award of awards) if (award.need.whole) this.count(award);
    for (const supplier of tender.suppliers) this.supply(supplier);
    for (const { perUnit, capacity, requirement } of tender.shared) {
      const load = sumOf([...perUnit], ([quote, use]) => use * this.ordered(quote));
      this.limit(requirement, load - capacity, load);
    }
    for (const schedule of tender.schedules)
      for (const [period, label] of tender.periods.entries()) this.discount(schedule, period, label);
    for (const need of tender.needs) {
      const own = awards.filter((award) => award.need === need);
      this.store(need, own);
      this.inspect(need, own);
    }
  }

  get cost(): number {
    return total(Object.values(this.costs()));
  }

  get defects(): number {
    return sumOf(this.awards, ({ quote, quantity }) => quantity * quote.offer.defectRate);
  }

  get lateness(): number {
    return sumOf(this.awards, ({ quote, quantity }) => quantity * (1 - quote.offer.onTimeRate));
  }

  /** All of them, or those that fall on one buyer: its own stock, and whatever is ordered on its terms. */
  costs(buyer?: number): TenderCosts {
    const own = this.entries.filter((entry) => buyer === undefined || entry.buyer === buyer);
    const sums = COST_LINES.map((name) => [name, tidy(sumOf(own, ({ line, amount }) => (line === name ? amount : 0)))]);
    return Object.fromEntries(sums) as TenderCosts;
  }

  ordered(quote: Quote): number {
    return this.units.of(quote);
  }

  /** After discounts. */
  paid(quote: Quote): number {
    return this.ordered(quote) * quote.price * (1 - (this.rebates.get(quote) ?? 0));
  }

  private buy(quote: Quote): void {
    const { supplier, item, lotSize, minimum, isByThePiece } = quote.offer;
    const [units, where] = [this.ordered(quote), { supplier: supplier.id, item, period: quote.label }];
    this.charge(supplier, 'purchases', units * quote.price);
    this.limit({ ...where, rule: 'notNegative' }, -units, 0);
    this.limit({ ...where, rule: 'offerCapacity' }, units - quote.capacity, units);
    if (units > 0) {
      this.charge(supplier, 'ordering', quote.orderCost);
      this.limit({ ...where, rule: 'minimum' }, minimum - units, units);
    }
    // Where every buyer's part is counted, so is their sum.
    if (lotSize > 0 && !(isByThePiece && quote.offer.needs.every(({ whole }) => whole)))
      this.limit({ ...where, rule: 'lotSize' }, Math.abs(units - Math.round(units / lotSize) * lotSize), units);
    if (arrivalOf(quote) >= this.tender.periods.length) this.limit({ ...where, rule: 'leadTime' }, units, 0);
  }

  private count({ quote: { offer, label }, quantity }: Award): void {
    const where = { supplier: offer.supplier.id, item: offer.item, period: label };
    this.limit({ ...where, rule: 'whole' }, Math.abs(quantity - Math.round(quantity)), 0);
  }

  private supply(supplier: Supplier): void {
    for (const { label, quotes, capacity, orderCost } of supplier.byPeriod) {
      const load = sumOf(
        quotes,
        (quote) => (quote.offer.capacityUse * this.ordered(quote)) / (quote.offer.lotSize || 1),
      );
      this.limit({ rule: 'supplierCapacity', supplier: supplier.id, period: label }, load - capacity, load);
      if (quotes.some((quote) => this.ordered(quote) > 0)) this.charge(supplier, 'ordering', orderCost);
    }
  }

  private discount(schedule: Schedule, period: number, label: string): void {
    const { supplier, item, offers, incremental } = schedule;
    const tiers = at(schedule.tiers, period);
    const quotes = offers.map((offer) => quoteOf(offer, period));
    const amount = sumOf(quotes, (quote) => this.ordered(quote) * countsFor(quote));
    if (amount <= 0) return;
    const rank = tiers.findLastIndex(({ from }) => amount >= from - edgeTolerance(from));
    const [reached, above] = [at(tiers, rank), tiers[rank + 1]];
    const rebate = incremental
      ? sumOf(
          tiers.entries(),
          ([i, { from, rate }]) => rate * Math.max(0, Math.min(amount, tiers[i + 1]?.from ?? amount) - from),
        ) / amount
      : reached.rate;
    const discount = tidy(rebate * sumOf(quotes, (quote) => this.ordered(quote) * quote.price));
    const next = above ? { ...above, distance: tidy(above.from - amount) } : null;
    this.charge(supplier, 'discounts', -discount);
    this.tiers.push({
      supplier: supplier.id,
      item: item ?? null,
      period: label,
      amount: tidy(amount),
      ...reached,
      discount,
      next,
    });
    for (const quote of quotes) this.rebates.set(quote, rebate);
  }

  private store(need: Need, awards: Award[]): void {
    let [level, turnover] = [need.initial, need.initial];
    for (const { period, label, receipts, demand, maxStock, safetyStock, mayBackorder } of need.byPeriod) {
      const arrivals = arrivalsIn(period, awards);
      level += receipts + arrivals - demand;
      turnover += arrivals + demand;
      const [quantity, backorder] = [tidy(Math.max(0, level)), tidy(Math.max(0, -level))];
      const where = { item: need.id, period: label };
      this.limit({ ...where, rule: 'maxStock' }, level - maxStock, turnover);
      if (!mayBackorder)
        this.limit({ ...where, rule: safetyStock > 0 ? 'safetyStock' : 'demand' }, safetyStock - level, turnover);
      this.charge(need, 'holding', quantity * need.holdingCost);
      this.charge(need, 'backorders', backorder * (need.backorderCost ?? 0));
      if (quantity + backorder > 1e-6) this.stocks.push({ ...where, quantity, backorder });
    }
  }

  private inspect(need: Need, awards: Award[]): void {
    for (const { period, label } of need.byPeriod) {
      const ordered = awards.filter(({ quote }) => quote.period === period);
      const units = sumOf(ordered, ({ quantity }) => quantity);
      for (const { rule, line, excess, penalty } of QUALITY_LIMITS) {
        const beyond = sumOf(ordered, ({ quote, quantity }) => quantity * excess(quote.offer, need));
        const perUnit = penalty(need);
        if (perUnit !== undefined) this.charge(need, line, Math.max(0, beyond) * perUnit);
        else this.limit({ rule, item: need.id, period: label }, beyond, units);
      }
    }
  }

  private charge({ buyer }: { buyer: number }, line: keyof TenderCosts, amount: number): void {
    if (amount !== 0) this.entries.push({ buyer, line, amount });
  }

  /** A miss counts only beyond the rounding that figures of this `size` carry. */
  private limit(requirement: Requirement, miss: number, size: number): void {
    if (miss > 1e-5 + 1e-9 * size) this.breaches.push(breachAt(requirement, miss));
  }
}

export function arrivalsIn(period: number, awards: readonly Award[]): number {
  return sumOf(awards, ({ quote, quantity }) => (arrivalOf(quote) === period ? quantity : 0));
}
