import { groupBy, last, Lookup, mapSome, obtain, type Some, zip } from '@chainplan/lists';
import { CaseError, msg, quote } from '@chainplan/tables';
import { type Extent, extentOf, isLedger } from './ledger.js';
import { firstDayOf, labelOf, type Period, readPeriod, type Unit } from './periods.js';
import { isDaily, ownSpacing, type Rhythm, rhythmOf, spacingOf } from './rhythm.js';
import { firstSpellings, type KnownNames } from './spellings.js';

/** A period is written `2027-03`, `2027-W09`, `2027-03-15`, `2027-Q1`, or as a whole number. A return is negative. */
export interface Sale {
  item: string;
  customer?: string;
  period: string;
  quantity: number;
}

/** All that was sold on one step of a rhythm, less returns. */
interface NetSale {
  step: number;
  quantity: number;
}

/** The sales of one item, or of one item to one customer. */
export interface History {
  item: string;
  customer?: string;
  /** The other ways in which its rows write the item or the customer. */
  spellings: string[];
  /** How much each customer bought, of those that it adds up. */
  bought: Map<string, number>;
  unit: Unit;
  rhythm: Rhythm;
  /** In rising order. The last is at step 0. */
  sales: Some<NetSale>;
  /** The steps that the table's first and latest periods fall on. */
  tableStart: number;
  tableEnd: number;
  /** The date of its latest row, or in a ledger of the table's. A week's date is its Thursday. */
  lastDate: number;
  /** A step without a row sold nothing. */
  isLedger: boolean;
  isQuiet: Extent['isQuiet'];
}

/** What the company's data calls things. */
export interface Names {
  items?: KnownNames;
  customers?: KnownNames;
  /** Where a customer has several spellings, one of these is kept. */
  preferred?: readonly string[];
}

interface Grouping {
  byCustomer?: boolean;
  /** Dates are days, however far apart. */
  byDay?: boolean;
  names?: Names;
}

interface Group extends Pick<History, 'item' | 'customer' | 'unit' | 'bought'> {
  written: Set<string>;
  /** Its periods, in the order of their first rows. */
  indexes: Some<number>;
  totals: Lookup<number, number>;
}

/** In the order of their first rows. Rows of the same period add up, and so do the spellings of a name. */
export function historiesOf(sales: Iterable<Sale>, grouping: Grouping): History[] {
  const groups = groupSales([...sales], grouping);
  for (const { indexes } of groups) indexes.sort((a, b) => a - b);
  const tables = groupBy(groups, ({ unit }) => unit);
  const histories = new Lookup([...tables].flatMap(([unit, table]) => zip(table, ofTable(unit, table, grouping))));
  return groups.map((group) => histories.of(group));
}

function ofTable(unit: Unit, groups: readonly Group[], { byDay }: Grouping): History[] {
  const all = groups.map(({ indexes }) => indexes);
  const spacing = byDay ? { unit, stride: 1 } : spacingOf(unit, all);
  const { start, end, isQuiet } = extentOf(unit, all);
  const series = groups.map(({ indexes, totals, written, ...named }) => {
    const rhythm = rhythmOf(unit, (byDay ? undefined : ownSpacing(unit, indexes)) ?? spacing, last(indexes));
    const sales = mapSome(indexes, (index) => ({ step: rhythm.stepOf(index), quantity: totals.of(index) }));
    const latest = Math.floor(rhythm.stepOf(end));
    // A customer who buys on the 20th has not missed the month in which the table ends on the 10th.
    const isDue = unit !== 'day' || readPeriod(rhythm.labelOf(latest)).index <= end;
    const history = {
      ...named,
      spellings: [...written].filter((name) => name !== named.item && name !== named.customer),
      rhythm,
      sales,
      tableStart: Math.ceil(rhythm.stepOf(start)),
      tableEnd: Math.max(0, isDue ? latest : latest - 1),
      isQuiet,
    };
    const zeros = sales.filter(({ quantity }) => !quantity).length;
    return { history, own: last(indexes), steps: sales.map(({ step }) => step), zeros };
  });
  const allAre = isLedger(series, spacing.unit === 'day' && spacing.stride === 1);
  return series.map((rows) => {
    const isOne = allAre || isLedger([rows], isDaily(rows.history.rhythm));
    const index = isOne ? Math.max(end, rows.own) : rows.own;
    return { ...rows.history, isLedger: isOne, lastDate: firstDayOf({ unit, index }) + (unit === 'week' ? 3 : 0) };
  });
}

function groupSales(sales: readonly Sale[], { byCustomer, names = {} }: Grouping): Group[] {
  const items = firstSpellings(
    [...(names.items ?? []).map(([code]) => code), ...sales.map(({ item }) => item)],
    names.items,
  );
  const written = new Set(sales.flatMap(({ customer }) => customer || []));
  const preferred = (names.preferred ?? []).filter((name) => written.has(name));
  const customers = firstSpellings([...preferred, ...written], names.customers);
  const periods = new Map<string, Period>();
  const groups = new Map<string, Group>();
  for (const sale of sales) {
    const { period, quantity } = sale;
    const [item = sale.item, buyer] = [items.get(sale.item), customers.get(sale.customer ?? '')];
    const customer = byCustomer ? buyer : undefined;
    const { unit, index } = obtain(periods, period, () => readPeriod(period));
    const group = obtain(groups, JSON.stringify([item, customer]), (): Group => {
      const empty = { written: new Set<string>(), bought: new Map(), totals: new Lookup([[index, 0]]) };
      return { item, ...(customer && { customer }), unit, indexes: [index], ...empty };
    });
    if (group.unit !== unit) throw mixedUnits(group, period);
    if (!group.totals.has(index)) group.indexes.push(index);
    group.totals.set(index, (group.totals.get(index) ?? 0) + quantity);
    group.bought.set(buyer ?? '', (group.bought.get(buyer ?? '') ?? 0) + Math.max(0, quantity));
    group.written.add(sale.item).add((customer && sale.customer) ?? item);
  }
  return [...groups.values()];
}

function mixedUnits({ item, unit, indexes: [index] }: Group, period: string): CaseError {
  const other = labelOf({ unit, index });
  const cause = msg('The item {item} has periods of two kinds, {other} and {period}. Keep to one.', {
    item: quote(item),
    other,
    period,
  });
  return new CaseError([{ field: 'period', cause }]);
}

/** Whole numbers are dates if they look like years. */
export function isDated({ unit, rhythm, sales }: History): boolean {
  return unit !== 'number' || (Number(rhythm.labelOf(sales[0].step)) >= 1900 && Number(rhythm.labelOf(0)) < 2200);
}
