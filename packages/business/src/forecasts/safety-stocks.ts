import { withPlannedDays } from '@chainplan/cycle';
import { type Band, pooled, safetyStock, scaled } from '@chainplan/forecasting';
import { at, groupBy, zip } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { type CompanyData, companyTables, type DatedSeries, keyOf, overPeriods } from '@chainplan/tables';
import { tidied, written } from './demand-rows.js';
import { type Business, type Taker } from './takers.js';

export interface SafetyStock {
  site: string;
  item: string;
  /** The periods in which nothing new can arrive: the longest lead time, and the firm periods. */
  exposure: number;
  /** By period. */
  present: number[];
  suggested: number[];
  /** Of holding the suggested stock over the horizon. */
  holdingCost: number;
  /** The row of the Stocks table that takes the suggestion. */
  row: CompanyData['stocks'][number];
}

/** What one site sells of one item to one market or partner. */
interface Outflow {
  site: string;
  item: string;
  band: Band;
  price: number;
}

const stockKey = ({ site, item }: { site: string; item: string }): string => keyOf(site, item);

/** One for each site and item from which a forecast demand is served. */
export function safetyStocksOf(business: Business, takers: readonly Taker[], serviceLevel: number): SafetyStock[] {
  const { terms, data } = business;
  const stocks = new Map(data.stocks.map((row) => [stockKey(row), row]));
  const supplies = groupBy(suppliesOf(business), stockKey);
  return [...groupBy(outflowsOf(business, takers), stockKey)].map(([key, outflows]) => {
    const { site, item } = outflows[0];
    const row = stocks.get(key) ?? { site, item };
    const exposure = terms.firmPeriods + Math.max(0, ...(supplies.get(key) ?? []).map(({ leadTime = 0 }) => leadTime));
    const suggested = safetyStock(pooled(outflows.map(({ band }) => band)), exposure, serviceLevel).map(tidied);
    const holding = byPeriod(row.holdingCost, business);
    return {
      site,
      item,
      exposure,
      present: byPeriod(row.safetyStock, business),
      suggested,
      holdingCost: sumOf(zip(suggested, holding), ([stock, cost]) => stock * cost),
      row: withSafetyStock(business, row, suggested, Math.min(...outflows.map(({ price }) => price))),
    };
  });
}

/**
 * Without a cost the level is a hard floor, which can leave no plan at all. Over the horizon the cost that it gets adds
 * up to the price, so the plan builds the stock, and never turns a sale away to keep it.
 */
export function withSafetyStock(
  business: Business,
  row: SafetyStock['row'],
  levels: number[],
  price: number,
): SafetyStock['row'] {
  const { periods } = business.terms;
  const softness = tidied(Math.max(...byPeriod(row.holdingCost, business)) + price / periods.length);
  return {
    ...row,
    safetyStock: written(periods, row.safetyStock, levels),
    safetyStockCost: row.safetyStockCost ?? softness,
  };
}

/** For any series that keeps its last value, as prices, costs and levels do. */
export function byPeriod(series: DatedSeries | undefined, { terms }: Business): number[] {
  const row = { site: '', item: '', holdingCost: series };
  const values = [overPeriods(companyTables.stocks, row, terms.periods).holdingCost].flat();
  return terms.periods.map((_, t) => values[t] ?? values[0] ?? 0);
}

function atStart(series: DatedSeries | undefined, business: Business): number {
  return at(byPeriod(series, business), 0);
}

/** The definition's lanes at this end of the company, in its own items and units. */
function lanesAt(
  { terms, code }: Business,
  end: 'seller' | 'buyer',
): (Business['terms']['tables']['lanes'][number] & { factor: number })[] {
  const own = new Map(terms.tables.itemCodes.filter(({ member }) => member === code).map((row) => [row.item, row]));
  return terms.tables.lanes
    .filter((lane) => lane[end] === code)
    .map((lane) => ({
      ...lane,
      item: own.get(lane.item)?.ownItem ?? lane.item,
      factor: own.get(lane.item)?.factor ?? 1,
    }));
}

function suppliesOf(business: Business): { site: string; item: string; leadTime?: number }[] {
  const { operations, purchases, transfers } = withPlannedDays(business.terms, business.code, business.data);
  const lanes = [...transfers, ...lanesAt(business, 'buyer')];
  return [...operations, ...purchases, ...lanes.map((lane) => ({ ...lane, site: lane.to }))];
}

function outflowsOf(business: Business, takers: readonly Taker[]): Outflow[] {
  const outlets = groupBy(business.data.outlets, ({ customer, item }) => keyOf(customer, item));
  const prices = new Map(
    lanesAt(business, 'seller').map(({ from, item, buyer, to, mode, price, factor }) => [
      keyOf(from, item, buyer, to, mode),
      atStart(price, business) / factor,
    ]),
  );
  return takers.flatMap(({ item, band, ...taker }) => {
    if ('lane' in taker) {
      const { site, partner, partnerSite, mode } = taker.lane;
      return { site, item, band, price: prices.get(keyOf(site, item, partner, partnerSite, mode)) ?? 0 };
    }
    const serving = outlets.get(keyOf(taker.customer, item)) ?? [];
    const weights = sumOf(serving, ({ share = 1 }) => share) || 1;
    return serving.map(({ site, share = 1, price }) => ({
      site,
      item,
      band: scaled(band, share / weights),
      price: atStart(price, business),
    }));
  });
}
