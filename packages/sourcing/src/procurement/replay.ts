import { sumOf, tidy, total } from '@chainplan/planning';
import { type Breach, breachAt, type Place } from './breach.js';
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
  private readonly units = new Map<Offer, number[]>();
  /** The part of the list price that is taken off, by period. */
  private readonly rebates = new Map<Schedule | undefined, number[]>();

  constructor(
    readonly tender: Tender,
    readonly awards: readonly Award[],
  ) {
    for (const offer of tender.offers)
      this.units.set(
        offer,
        tender.periods.map(() => 0),
      );
    for (const { offer, period, quantity } of awards) this.units.get(offer)![period]! += quantity;
    for (const offer of tender.offers) this.buy(offer);
    for (const supplier of tender.suppliers) this.supply(supplier);
    for (const schedule of tender.schedules) this.discount(schedule);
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
    return sumOf(this.awards, ({ offer, quantity }) => quantity * offer.defectRate);
  }

  get lateness(): number {
    return sumOf(this.awards, ({ offer, quantity }) => quantity * (1 - offer.onTimeRate));
  }

  /** All of them, or those that fall on one buyer: its own stock, and whatever is ordered on its terms. */
  costs(buyer?: number): TenderCosts {
    const own = this.entries.filter((entry) => buyer === undefined || entry.buyer === buyer);
    const sums = COST_LINES.map((name) => [name, tidy(sumOf(own, ({ line, amount }) => (line === name ? amount : 0)))]);
    return Object.fromEntries(sums) as TenderCosts;
  }

  ordered(offer: Offer, period: number): number {
    return this.units.get(offer)![period]!;
  }

  /** After discounts. */
  paid(offer: Offer, period: number): number {
    return this.ordered(offer, period) * offer.price[period]! * (1 - (this.rebates.get(offer.schedule)?.[period] ?? 0));
  }

  private buy(offer: Offer): void {
    const { supplier, item, lotSize } = offer;
    this.tender.periods.forEach((period, t, { length }) => {
      const [units, at] = [this.ordered(offer, t), { supplier: supplier.id, item, period }];
      this.charge(supplier, 'purchases', units * offer.price[t]!);
      this.limit({ ...at, rule: 'notNegative' }, -units, 0);
      this.limit({ ...at, rule: 'offerCapacity' }, units - offer.capacity[t]!, units);
      if (lotSize > 0)
        this.limit({ ...at, rule: 'lotSize' }, Math.abs(units - Math.round(units / lotSize) * lotSize), units);
      if (t + offer.leadTime >= length) this.limit({ ...at, rule: 'leadTime' }, units, 0);
    });
  }

  private supply(supplier: Supplier): void {
    this.tender.periods.forEach((period, t) => {
      const load = sumOf(
        supplier.offers,
        (offer) => (offer.capacityUse * this.ordered(offer, t)) / (offer.lotSize || 1),
      );
      this.limit({ rule: 'supplierCapacity', supplier: supplier.id, period }, load - supplier.capacity[t]!, load);
      if (supplier.offers.some((offer) => this.ordered(offer, t) > 0))
        this.charge(supplier, 'ordering', supplier.orderCost[t]!);
    });
  }

  private discount(schedule: Schedule): void {
    const { supplier, item = null, offers, tiers, incremental } = schedule;
    const rebates = this.tender.periods.map((period, t) => {
      const amount = sumOf(offers, (offer) => this.ordered(offer, t) * countsFor(offer, t));
      if (amount <= 0) return 0;
      const reached = tiers.findLastIndex(({ from }) => amount >= from - edgeTolerance(from));
      const inside = (i: number): number =>
        Math.max(0, Math.min(amount, tiers[i + 1]?.from ?? amount) - tiers[i]!.from);
      const rebate = incremental
        ? sumOf(tiers.keys(), (i) => tiers[i]!.rate * inside(i)) / amount
        : tiers[reached]!.rate;
      const discount = tidy(rebate * sumOf(offers, (offer) => this.ordered(offer, t) * offer.price[t]!));
      const above = tiers[reached + 1];
      const next = above ? { ...above, distance: tidy(above.from - amount) } : null;
      this.charge(supplier, 'discounts', -discount);
      this.tiers.push({
        supplier: supplier.id,
        item,
        period,
        amount: tidy(amount),
        ...tiers[reached]!,
        discount,
        next,
      });
      return rebate;
    });
    this.rebates.set(schedule, rebates);
  }

  private store(need: Need, awards: Award[]): void {
    let [level, turnover] = [need.initial, need.initial];
    this.tender.periods.forEach((period, t) => {
      const arrivals = sumOf(awards, (award) => (award.period + award.offer.leadTime === t ? award.quantity : 0));
      level += need.receipts[t]! + arrivals - need.demand[t]!;
      turnover += arrivals + need.demand[t]!;
      const [quantity, backorder] = [tidy(Math.max(0, level)), tidy(Math.max(0, -level))];
      const [at, least] = [{ item: need.id, period }, need.safetyStock[t]!];
      this.limit({ ...at, rule: 'maxStock' }, level - need.maxStock[t]!, turnover);
      if (!mayBackorder(need, t))
        this.limit({ ...at, rule: least > 0 ? 'safetyStock' : 'demand' }, least - level, turnover);
      this.charge(need, 'holding', quantity * need.holdingCost);
      this.charge(need, 'backorders', backorder * (need.backorderCost ?? 0));
      if (quantity + backorder > 1e-6) this.stocks.push({ ...at, quantity, backorder });
    });
  }

  private inspect(need: Need, awards: Award[]): void {
    this.tender.periods.forEach((period, t) => {
      const ordered = awards.filter((award) => award.period === t);
      for (const { rule, line, excess, penalty } of QUALITY_LIMITS) {
        const beyond = sumOf(ordered, ({ offer, quantity }) => quantity * excess(offer, need));
        if (penalty(need) !== undefined) this.charge(need, line, Math.max(0, beyond) * penalty(need)!);
        else
          this.limit(
            { rule, item: need.id, period },
            beyond,
            sumOf(ordered, ({ quantity }) => quantity),
          );
      }
    });
  }

  private charge({ buyer }: { buyer: number }, line: keyof TenderCosts, amount: number): void {
    if (amount !== 0) this.entries.push({ buyer, line, amount });
  }

  /** A miss counts only beyond the rounding that figures of this `size` carry. */
  private limit(place: Place, miss: number, size: number): void {
    if (miss > 1e-5 + 1e-9 * size) this.breaches.push(breachAt(place, miss));
  }
}
