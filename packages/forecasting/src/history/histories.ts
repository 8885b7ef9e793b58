import { CaseError, msg, quote } from '@chainplan/tables';
import { labelOf, type Period, readPeriod, type Unit } from './periods.js';
import { ownSpacing, type Rhythm, rhythmOf, spacingOf } from './rhythm.js';

/** A period is written `2027-03`, `2027-W09`, `2027-03-15`, `2027-Q1`, or as a whole number. A return is negative. */
export interface Sale {
  item: string;
  customer?: string;
  period: string;
  quantity: number;
}

/** The sales of one item, or of one item to one customer. */
export interface History {
  item: string;
  customer?: string;
  unit: Unit;
  rhythm: Rhythm;
  /** Net sales by step of the rhythm, in rising order. The last is at step 0. */
  sales: Map<number, number>;
  /** The step that the table's latest period falls on. */
  tableEnd: number;
}

interface Group extends Pick<History, 'item' | 'customer' | 'unit'> {
  totals: Map<number, number>;
}

/** In the order of their first rows. Rows of the same period add up. */
export function historiesOf(sales: Iterable<Sale>, byCustomer: boolean): History[] {
  const groups = groupSales(sales, byCustomer).map((group) => ({
    ...group,
    indexes: [...group.totals.keys()].sort((a, b) => a - b),
  }));
  const tables = new Map(
    [...new Set(groups.map(({ unit }) => unit))].map((unit) => {
      const all = groups.filter((group) => group.unit === unit).map(({ indexes }) => indexes);
      const end = all.reduce((latest, indexes) => Math.max(latest, indexes.at(-1)!), -Infinity);
      return [unit, { spacing: spacingOf(unit, all), end }];
    }),
  );
  return groups.map(({ indexes, totals, ...named }) => {
    const { spacing, end } = tables.get(named.unit)!;
    const rhythm = rhythmOf(named.unit, ownSpacing(named.unit, indexes) ?? spacing, indexes.at(-1)!);
    const byStep = new Map(indexes.map((index) => [rhythm.stepOf(index), totals.get(index)!]));
    return { ...named, rhythm, sales: byStep, tableEnd: Math.floor(rhythm.stepOf(end)) };
  });
}

function groupSales(sales: Iterable<Sale>, byCustomer: boolean): Group[] {
  const periods = new Map<string, Period>();
  const groups = new Map<string, Group>();
  for (const sale of sales) {
    const { item, period, quantity } = sale;
    const customer = (byCustomer && sale.customer) || undefined;
    if (!periods.has(period)) periods.set(period, readPeriod(period));
    const { unit, index } = periods.get(period)!;
    const key = JSON.stringify([item, customer]);
    if (!groups.has(key)) groups.set(key, { item, ...(customer && { customer }), unit, totals: new Map() });
    const group = groups.get(key)!;
    if (group.unit !== unit) throw mixedUnits(group, period);
    group.totals.set(index, (group.totals.get(index) ?? 0) + quantity);
  }
  return [...groups.values()];
}

function mixedUnits({ item, unit, totals }: Group, period: string): CaseError {
  const [index] = totals.keys();
  const other = labelOf({ unit, index: index! });
  const cause = msg('The item {item} has periods of two kinds, {other} and {period}. Keep to one.', {
    item: quote(item),
    other,
    period,
  });
  return new CaseError([{ field: 'period', cause }]);
}

/** Whole numbers are dates if they look like years. */
export function isDated({ unit, rhythm, sales }: History): boolean {
  const [first] = sales.keys();
  return unit !== 'number' || (Number(rhythm.labelOf(first!)) >= 1900 && Number(rhythm.labelOf(0)) < 2200);
}
