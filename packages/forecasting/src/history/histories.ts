import { groupBy, last, Lookup, mapSome, obtain, type Some } from '@chainplan/lists';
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

/** All that was sold on one step of a rhythm, less returns. */
interface NetSale {
  step: number;
  quantity: number;
}

/** The sales of one item, or of one item to one customer. */
export interface History {
  item: string;
  customer?: string;
  unit: Unit;
  rhythm: Rhythm;
  /** In rising order. The last is at step 0. */
  sales: Some<NetSale>;
  /** The step that the table's latest period falls on. */
  tableEnd: number;
}

interface Group extends Pick<History, 'item' | 'customer' | 'unit'> {
  /** Its periods, in the order of their first rows. */
  indexes: Some<number>;
  totals: Lookup<number, number>;
}

/** In the order of their first rows. Rows of the same period add up. */
export function historiesOf(sales: Iterable<Sale>, byCustomer: boolean): History[] {
  const groups = groupSales(sales, byCustomer);
  for (const { indexes } of groups) indexes.sort((a, b) => a - b);
  const tables = new Lookup(
    Array.from(
      groupBy(groups, ({ unit }) => unit),
      ([unit, ofUnit]) => {
        const all = ofUnit.map(({ indexes }) => indexes);
        const end = all.reduce((latest, indexes) => Math.max(latest, last(indexes)), -Infinity);
        return [unit, { spacing: spacingOf(unit, all), end }];
      },
    ),
  );
  return groups.map(({ indexes, totals, ...named }) => {
    const { spacing, end } = tables.of(named.unit);
    const rhythm = rhythmOf(named.unit, ownSpacing(named.unit, indexes) ?? spacing, last(indexes));
    const byStep = mapSome(indexes, (index) => ({ step: rhythm.stepOf(index), quantity: totals.of(index) }));
    return { ...named, rhythm, sales: byStep, tableEnd: Math.floor(rhythm.stepOf(end)) };
  });
}

function groupSales(sales: Iterable<Sale>, byCustomer: boolean): Group[] {
  const periods = new Map<string, Period>();
  const groups = new Map<string, Group>();
  for (const sale of sales) {
    const { item, period, quantity } = sale;
    const customer = (byCustomer && sale.customer) || undefined;
    const { unit, index } = obtain(periods, period, () => readPeriod(period));
    const group = obtain(groups, JSON.stringify([item, customer]), (): Group => {
      return { item, ...(customer && { customer }), unit, indexes: [index], totals: new Lookup([[index, 0]]) };
    });
    if (group.unit !== unit) throw mixedUnits(group, period);
    if (!group.totals.has(index)) group.indexes.push(index);
    group.totals.set(index, (group.totals.get(index) ?? 0) + quantity);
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
