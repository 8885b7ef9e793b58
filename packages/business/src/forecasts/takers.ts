import { partsOfMarkets, type Terms } from '@chainplan/cycle';
import { type Band, pooled, scaled } from '@chainplan/forecasting';
import { groupBy } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { type CompanyData, companyTables, type DatedSeries, fillRow, keyOf, overPeriods } from '@chainplan/tables';

/** A company's data, under the terms of the cycle that it forecasts for. */
export interface Business {
  terms: Terms;
  code: string;
  data: CompanyData;
}

/** The forecast of one item, for one customer or for all. */
interface ItemForecast extends Band {
  item: string;
  customer: string | null;
}

interface Buying {
  item: string;
  /** What the sales history may call it. */
  names: string[];
  /** How much the data expects it to buy over the horizon. */
  present: number;
}

export interface Market extends Buying {
  customer: string;
  /** The company's part of it: 1 unless it is shared. */
  part: number;
  demands: CompanyData['demands'];
}

export interface Lane extends Buying {
  lane: CompanyData['outbound'][number];
}

/** Whoever takes a company's goods, with the forecast of what it buys from that company. */
export type Taker = (Market | Lane) & { band: Band };

export function quantitiesOf(series: DatedSeries | undefined, periods: readonly string[]): number[] {
  const row = overPeriods(companyTables.demands, { customer: '', item: '', quantity: series ?? 0 }, periods);
  return [...fillRow(companyTables.demands, row, periods.length).quantity];
}

/**
 * A series goes to the market or partner that its customer names. One without a customer goes to those of its item
 * that have no series of their own. If no customer of an item is known, all its series go there, added up.
 */
export function takersOf<Given extends ItemForecast>(
  business: Business,
  series: readonly Given[],
): { takers: Taker[]; leftOut: Given[] } {
  const buyers = groupBy([...marketsOf(business), ...lanesOf(business)], ({ item }) => item);
  const takers: Taker[] = [];
  const leftOut: Given[] = [];
  for (const [item, ofItem] of groupBy(series, ({ item }) => item)) {
    const open = new Set(buyers.get(item));
    const byName = groupBy(
      [...open].flatMap((buyer) => buyer.names.map((name) => ({ name, buyer }))),
      ({ name }) => name,
    );
    const unplaced = ofItem.filter((each) => {
      const named = (byName.get(each.customer ?? '') ?? []).flatMap(({ buyer }) => (open.delete(buyer) ? buyer : []));
      takers.push(...divide(each, named));
      return named.length === 0;
    });
    const noneKnown = unplaced.length === ofItem.length;
    const isPooled = ({ customer }: ItemForecast): boolean => open.size > 0 && (noneKnown || customer === null);
    if (unplaced.some(isPooled)) takers.push(...divide(pooled(unplaced.filter(isPooled)), [...open]));
    leftOut.push(...unplaced.filter((each) => !isPooled(each)));
  }
  return { takers, leftOut };
}

/** In proportion to what the data expects of each, or equally if it expects nothing. */
function divide(band: Band, buyers: (Market | Lane)[]): Taker[] {
  const total = sumOf(buyers, ({ present }) => present);
  return buyers.map((buyer) => ({
    ...buyer,
    band: scaled(band, total > 0 ? buyer.present / total : 1 / buyers.length),
  }));
}

function marketsOf({ terms, code, data }: Business): Market[] {
  const keyFor = ({ customer, item }: { customer: string; item: string }): string => keyOf(customer, item);
  const demands = groupBy(data.demands, keyFor);
  const parts = partsOfMarkets(terms, code);
  return [...groupBy([...data.outlets, ...data.demands], keyFor)].map(([key, [first]]) => {
    const [{ customer, item }, rows, part] = [first, demands.get(key) ?? [], parts.get(key) ?? 1];
    const total = sumOf(rows, ({ quantity }) => sumOf(quantitiesOf(quantity, terms.periods), Number));
    return { item, customer, names: [customer], part, demands: rows, present: (part * total) / (rows.length || 1) };
  });
}

function lanesOf({ terms, data }: Business): Lane[] {
  return data.outbound.map((lane) => ({
    item: lane.item,
    lane,
    names: [lane.partner, ...terms.members.flatMap(({ code, name }) => (code === lane.partner ? name : []))],
    present: sumOf(quantitiesOf(lane.forecast, terms.periods), Number),
  }));
}
