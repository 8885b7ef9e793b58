import { type FilledRow, fillRow, keyOf, type ProcurementCase, procurementLayout } from '@chainplan/tables';

const { tables } = procurementLayout;

/** One buyer's need of an item. In a pooled tender several buyers need the same item. */
export interface Need extends FilledRow<typeof tables.items> {
  buyer: number;
  offers: Offer[];
}

export interface Supplier extends FilledRow<typeof tables.suppliers> {
  /** The buyer whose terms these are. */
  buyer: number;
  offers: Offer[];
}

export interface Offer extends Omit<FilledRow<typeof tables.offers>, 'supplier' | 'lotPrice'> {
  supplier: Supplier;
  /** The needs that it can serve. */
  needs: Need[];
  schedule?: Schedule;
}

export interface Tier {
  from: number;
  rate: number;
}

/** Tiers on a period's units of one offer, or on its money over all of a supplier's offers. */
export interface Schedule {
  supplier: Supplier;
  /** Undefined when it counts money. */
  item: string | undefined;
  offers: Offer[];
  incremental: boolean;
  /** Rising, from 0. */
  tiers: Tier[];
}

/** Procurement cases with their defaults put in, their rows linked, and every price per unit. */
export interface Tender {
  periods: readonly string[];
  needs: Need[];
  suppliers: Supplier[];
  offers: Offer[];
  schedules: Schedule[];
}

/** Units ordered in a period for one need. */
export interface Award {
  offer: Offer;
  need: Need;
  period: number;
  quantity: number;
}

export function buildTender(tenderCase: ProcurementCase, buyer = 0): Tender {
  const { periods } = tenderCase;
  const needs = new Map<string, Need>(
    tenderCase.items.map((row) => [row.id, { ...fillRow(tables.items, row, periods.length), buyer, offers: [] }]),
  );
  const suppliers = new Map<string, Supplier>(
    tenderCase.suppliers.map((row) => [
      row.id,
      { ...fillRow(tables.suppliers, row, periods.length), buyer, offers: [] },
    ]),
  );
  const offers = tenderCase.offers.map((row) => {
    const { lotPrice, ...filled } = fillRow(tables.offers, row, periods.length);
    const price = row.lotPrice === undefined ? filled.price : lotPrice.map((money) => money / filled.lotSize);
    const offer: Offer = { ...filled, price, supplier: suppliers.get(row.supplier)!, needs: [needs.get(row.item)!] };
    for (const holder of [offer.supplier, ...offer.needs]) holder.offers.push(offer);
    return offer;
  });
  const schedules = new Map<string, Schedule>();
  for (const { supplier: id, item, from, rate, type } of tenderCase.discounts.toSorted((a, b) => a.from - b.from)) {
    const [key, supplier] = [keyOf(id, item), suppliers.get(id)!];
    if (!schedules.has(key)) {
      const counted = supplier.offers.filter((offer) => item === undefined || offer.item === item);
      const tiers = from > 0 ? [{ from: 0, rate: 0 }] : [];
      schedules.set(key, { supplier, item, offers: counted, incremental: type === 'incremental', tiers });
      for (const offer of counted) offer.schedule = schedules.get(key);
    }
    schedules.get(key)!.tiers.push({ from, rate });
  }
  return {
    periods,
    offers,
    needs: [...needs.values()],
    suppliers: [...suppliers.values()],
    schedules: [...schedules.values()].filter(({ offers }) => offers.length > 0),
  };
}

/** One tender for several buyers, in which each one's offers for the `pooled` items serve them all. */
export function joinTenders(tenders: readonly Tender[], pooled: readonly string[]): Tender {
  const [needs, offers] = [tenders.flatMap(({ needs }) => needs), tenders.flatMap(({ offers }) => offers)];
  for (const item of pooled) {
    const [wanted, offered] = [needs.filter(({ id }) => id === item), offers.filter((offer) => offer.item === item)];
    for (const need of wanted) need.offers = offered;
    for (const offer of offered) offer.needs = wanted;
  }
  return {
    needs,
    offers,
    periods: tenders[0]!.periods,
    suppliers: tenders.flatMap(({ suppliers }) => suppliers),
    schedules: tenders.flatMap(({ schedules }) => schedules),
  };
}

/** What one unit of an offer counts towards its schedule's tiers. */
export function countsFor({ schedule, price }: Offer, period: number): number {
  return schedule?.item === undefined ? price[period]! : 1;
}

/** An amount this close under a tier's start has reached it: the rest is rounding. */
export function edgeTolerance(from: number): number {
  return 1e-7 + 1e-10 * from;
}

export function mayBackorder({ backorderCost, safetyStock }: Need, period: number): boolean {
  return backorderCost !== undefined && safetyStock[period] === 0;
}

/** The two limits on quality. `excess` is what a unit of an offer adds beyond the limit; negative when it is better. */
export const QUALITY_LIMITS = [
  {
    rule: 'maxDefectRate',
    line: 'defectPenalties',
    excess: (offer: Offer, need: Need): number => offer.defectRate - need.maxDefectRate,
    penalty: (need: Need): number | undefined => need.defectPenalty,
  },
  {
    rule: 'minOnTimeRate',
    line: 'latePenalties',
    excess: (offer: Offer, need: Need): number => need.minOnTimeRate - offer.onTimeRate,
    penalty: (need: Need): number | undefined => need.latePenalty,
  },
] as const;
