import { at, groupBy, hasSome, lookupBy, mapSome, type Some, zip } from '@chainplan/lists';
import { type FilledRow, fillRow, keyOf, type ProcurementCase, procurementLayout, type Row } from '@chainplan/tables';
import type { Requirement } from './breach.js';

const { tables } = procurementLayout;

/** One buyer's need of an item. In a pooled tender several buyers need the same item. */
export interface Need extends Omit<FilledRow<typeof tables.items>, keyof NeedInPeriod> {
  buyer: number;
  offers: Offer[];
  byPeriod: NeedInPeriod[];
}

/** A period's index from 0, and its name in the case. */
interface InPeriod {
  period: number;
  label: string;
}

export interface NeedInPeriod extends InPeriod {
  demand: number;
  receipts: number;
  safetyStock: number;
  maxStock: number;
  mayBackorder: boolean;
}

export interface Supplier extends Omit<FilledRow<typeof tables.suppliers>, keyof SupplierInPeriod> {
  /** The buyer whose terms these are. */
  buyer: number;
  offers: Offer[];
  byPeriod: SupplierInPeriod[];
}

export interface SupplierInPeriod extends InPeriod {
  capacity: number;
  orderCost: number;
  quotes: Quote[];
}

export interface Offer extends Omit<FilledRow<typeof tables.offers>, 'supplier' | 'lotPrice' | keyof Quote> {
  supplier: Supplier;
  /** The needs that it can serve. */
  needs: Some<Need>;
  /** Its item is whole and it has no larger lot, so its `lotSize` is 1. */
  isByThePiece: boolean;
  schedule?: Schedule;
  quotes: Quote[];
}

/** An offer in one period. */
export interface Quote extends InPeriod {
  offer: Offer;
  price: number;
  capacity: number;
  orderCost: number;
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
  offers: Some<Offer>;
  incremental: boolean;
  /** For each period: rising, from 0. */
  tiers: Some<Tier>[];
}

/** A capacity on which several buyers' offers draw. */
export interface SharedLimit {
  requirement: Requirement;
  capacity: number;
  /** What a unit of each quote takes of it. */
  perUnit: ReadonlyMap<Quote, number>;
}

/** Procurement cases with their defaults put in, their rows linked, and every price per unit. */
export interface Tender {
  periods: readonly string[];
  needs: Need[];
  suppliers: Supplier[];
  offers: Offer[];
  schedules: Schedule[];
  shared: readonly SharedLimit[];
}

/** Units ordered in a period for one need. */
export interface Award {
  quote: Quote;
  need: Need;
  quantity: number;
}

export function buildTender(tenderCase: ProcurementCase, buyer = 0): Tender {
  const { periods } = tenderCase;
  const needs = lookupBy(
    tenderCase.items.map((row) => needOf(row, periods, buyer)),
    ({ id }) => id,
  );
  const suppliers = lookupBy(
    tenderCase.suppliers.map((row) => supplierOf(row, periods, buyer)),
    ({ id }) => id,
  );
  const offers = tenderCase.offers.map((row) => addOffer(row, suppliers.of(row.supplier), needs.of(row.item)));
  const discounts = groupBy(
    tenderCase.discounts.toSorted((a, b) => a.from - b.from),
    ({ supplier, item }) => keyOf(supplier, item),
  );
  const schedules = [...discounts.values()].flatMap((rows) => addSchedule(rows, suppliers.of(rows[0].supplier)) ?? []);
  return { periods, offers, schedules, shared: [], needs: [...needs.values()], suppliers: [...suppliers.values()] };
}

function needOf(row: Row<typeof tables.items>, periods: readonly string[], buyer: number): Need {
  const { demand, receipts, safetyStock, maxStock, ...rest } = fillRow(tables.items, row, periods.length);
  const byPeriod = zip(periods, demand, receipts, safetyStock, maxStock).map(
    ([label, demand, receipts, safetyStock, maxStock], period) => {
      const mayBackorder = rest.backorderCost !== undefined && safetyStock === 0;
      return { period, label, demand, receipts, safetyStock, maxStock, mayBackorder };
    },
  );
  return { ...rest, buyer, offers: [], byPeriod };
}

function supplierOf(row: Row<typeof tables.suppliers>, periods: readonly string[], buyer: number): Supplier {
  const { capacity, orderCost, ...rest } = fillRow(tables.suppliers, row, periods.length);
  const byPeriod = zip(periods, capacity, orderCost).map(([label, capacity, orderCost], period) => {
    return { period, label, capacity, orderCost, quotes: [] };
  });
  return { ...rest, buyer, offers: [], byPeriod };
}

function addOffer(row: Row<typeof tables.offers>, supplier: Supplier, need: Need): Offer {
  const {
    price,
    lotPrice,
    capacity: capacities,
    orderCost: fees,
    ...rest
  } = fillRow(tables.offers, row, supplier.byPeriod.length);
  const prices = row.lotPrice === undefined ? price : lotPrice.map((money) => money / rest.lotSize);
  const isByThePiece = need.whole && rest.lotSize <= 1;
  const lotSize = isByThePiece ? 1 : rest.lotSize;
  const offer: Offer = { ...rest, lotSize, isByThePiece, supplier, needs: [need], quotes: [] };
  for (const holder of [supplier, need]) holder.offers.push(offer);
  for (const [{ period, label, quotes }, price, capacity, orderCost] of zip(
    supplier.byPeriod,
    prices,
    capacities,
    fees,
  )) {
    const quote = { offer, period, label, price, capacity, orderCost };
    offer.quotes.push(quote);
    quotes.push(quote);
  }
  return offer;
}

/** Nothing if the supplier has no offer that the tiers count. */
function addSchedule(rows: Some<Row<typeof tables.discounts>>, supplier: Supplier): Schedule | undefined {
  const [{ item, type }] = rows;
  const offers = supplier.offers.filter((offer) => item === undefined || offer.item === item);
  if (!hasSome(offers)) return undefined;
  const tiers = offers[0].quotes.map(({ price }) => tiersOf(rows, price));
  const schedule = { supplier, item, offers, incremental: type === 'incremental', tiers };
  for (const offer of offers) offer.schedule = schedule;
  return schedule;
}

/** A tier with a price has the rate that gives it, or that of the tier before if this is better. */
function tiersOf(rows: Some<Row<typeof tables.discounts>>, listPrice: number): Some<Tier> {
  let before = 0;
  const tiers = mapSome(rows, ({ from, rate, price = listPrice }) => {
    before = rate ?? Math.max(before, price < listPrice ? (listPrice - price) / listPrice : 0);
    return { from, rate: before };
  });
  return rows[0].from > 0 ? [{ from: 0, rate: 0 }, ...tiers] : tiers;
}

/** One tender for several buyers, in which each one's offers for the `pooled` items serve them all. */
export function joinTenders(
  tenders: readonly Tender[],
  pooled: readonly string[],
  shared: readonly SharedLimit[],
): Tender {
  const [needs, offers] = [tenders.flatMap(({ needs }) => needs), tenders.flatMap(({ offers }) => offers)];
  for (const item of pooled) {
    const [wanted, offered] = [needs.filter(({ id }) => id === item), offers.filter((offer) => offer.item === item)];
    for (const need of wanted) need.offers = offered;
    if (hasSome(wanted)) for (const offer of offered) offer.needs = wanted;
  }
  return {
    needs,
    offers,
    shared,
    periods: at(tenders, 0).periods,
    suppliers: tenders.flatMap(({ suppliers }) => suppliers),
    schedules: tenders.flatMap(({ schedules }) => schedules),
  };
}

export function quoteOf({ quotes }: Offer, period: number): Quote {
  return at(quotes, period);
}

export function arrivalOf({ offer, period }: Quote): number {
  return period + offer.leadTime;
}

/** What one unit of a quote counts towards its schedule's tiers. */
export function countsFor({ offer, price }: Quote): number {
  return offer.schedule?.item === undefined ? price : 1;
}

/** An amount this close under a tier's start has reached it: the rest is rounding. */
export function edgeTolerance(from: number): number {
  return 1e-7 + 1e-10 * from;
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
