import { partsOfMarkets, type Terms } from '@chainplan/cycle';
import { type Band, pooled, scaled } from '@chainplan/forecasting';
import { groupBy, hasSome, type Some } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import {
  type CompanyData,
  companyTables,
  type DatedSeries,
  fillRow,
  keyOf,
  matchNames,
  msg,
  nearest,
  overPeriods,
  quote,
  type Text,
  withSuggestion,
} from '@chainplan/tables';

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
  names: Some<string>;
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
 * that have no series of their own. If no customer of an item is known, all its series go there, added up. Without
 * `mayGuess`, those are left out if several buyers would share them on a guess. The `mismatches` say wherever a name
 * did not decide.
 */
export function takersOf<Given extends ItemForecast>(
  business: Business,
  series: readonly Given[],
  mayGuess = true,
): { takers: Taker[]; leftOut: Given[]; mismatches: Text[] } {
  const buyers = groupBy([...marketsOf(business), ...lanesOf(business)], ({ item }) => item);
  const findItem = matchNames(business.data.items, ({ id, name }) => [id, name]);
  const [takers, leftOut, mismatches]: [Taker[], Given[], Text[]] = [[], [], []];
  for (const [item, ofItem] of groupBy(series, ({ item }) => findItem(item)?.id ?? item)) {
    // A partner has a lane to each of its sites.
    const open = new Set(groupBy(buyers.get(item) ?? [], ({ names }) => names[0]).values());
    const find = matchNames(open, (same) => same.flatMap(({ names }) => names));
    const byBuyer = groupBy(ofItem, ({ customer }) => (customer ? find(customer) : undefined));
    for (const [named, own] of byBuyer) {
      if (!named) continue;
      open.delete(named);
      takers.push(...divide(own.length > 1 ? pooled(own) : own[0], named));
    }
    const [unplaced, rest] = [byBuyer.get(undefined) ?? [], [...open].flat()];
    const noneKnown = unplaced.length === ofItem.length;
    const isPooled = ({ customer }: ItemForecast): boolean => rest.length > 0 && (noneKnown || customer === null);
    const [together, left] = [unplaced.filter(isPooled), unplaced.filter((each) => !isPooled(each))];
    if (hasSome(together)) {
      const isTaken = mayGuess || !isGuess(together, rest);
      if (isTaken) takers.push(...divide(pooled(together), rest));
      else leftOut.push(...together);
      mismatches.push(...aboutPooled(item, together, rest, isTaken));
    }
    leftOut.push(...left);
    mismatches.push(...left.map((each) => aboutLeftOut(each, rest)));
  }
  return { takers, leftOut, mismatches };
}

const MOST_NAMED = 5;

export function listed(names: readonly string[]): string {
  const all = [...new Set(names)].map((name) => quote(name));
  return [...all.slice(0, MOST_NAMED), ...(all.length > MOST_NAMED ? [`+${all.length - MOST_NAMED}`] : [])].join(', ');
}

const isEqualSplit = (among: readonly Buying[]): boolean =>
  among.length > 1 && among.every(({ present }) => present === 0);

/** Customers would lose their names to be divided anew, or there is nothing to divide by. */
function isGuess(series: readonly ItemForecast[], among: readonly Buying[]): boolean {
  return isEqualSplit(among) || (among.length > 1 && series.some(({ customer }) => customer));
}

function aboutPooled(
  item: string,
  series: readonly ItemForecast[],
  among: readonly Buying[],
  isTaken: boolean,
): Text[] {
  const unknown = series.flatMap(({ customer }) => customer ?? []);
  const buyers = listed(among.map(({ names }) => names[0]));
  const isEqual = isEqualSplit(among);
  if (unknown.length === 0 && !isEqual) return [];
  const cause = hasSome(unknown)
    ? msg('{item}: your data has no market or partner called {customers}.', { item, customers: listed(unknown) })
    : msg('{item}: the sales name no customer.', { item });
  if (!isTaken)
    return [msg('{cause} It is left out, unless you choose to split it among {buyers}.', { cause, buyers })];
  if (among.length === 1) return [msg('{cause} All of it goes to {buyers}.', { cause, buyers })];
  return [
    isEqual
      ? msg('{cause} The total is split equally among {buyers}, which is a guess.', { cause, buyers })
      : msg('{cause} The total is split among {buyers}, by their present demand.', { cause, buyers }),
  ];
}

function aboutLeftOut({ item, customer }: ItemForecast, open: readonly Buying[]): Text {
  const series = customer ? `${item}, ${customer}` : item;
  const cause = msg('{series}: left out, because your data has no such market or partner.', { series });
  return withSuggestion(
    cause,
    customer
      ? nearest(
          customer,
          open.flatMap(({ names }) => names),
        )
      : undefined,
  );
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

/** Beside a lane without a mode, one with a mode gets a part only if the data expects orders on it. */
function lanesOf({ terms, data }: Business): Lane[] {
  const endsOf = ({ site, item, partner, partnerSite }: Lane['lane']): string =>
    keyOf(site, item, partner, partnerSite);
  const usual = new Set(data.outbound.filter(({ mode }) => mode === undefined).map(endsOf));
  const lanes = data.outbound.map<Lane>((lane) => ({
    item: lane.item,
    lane,
    names: [lane.partner, ...terms.members.flatMap(({ code, name }) => (code === lane.partner ? name : []))],
    present: sumOf(quantitiesOf(lane.forecast, terms.periods), Number),
  }));
  return lanes.filter(({ lane, present }) => present > 0 || lane.mode === undefined || !usual.has(endsOf(lane)));
}
