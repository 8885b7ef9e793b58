import { at, groupBy, lookupBy } from '@chainplan/lists';
import { sumOf, tidy, total } from '@chainplan/planning';
import { type Calendar, chainTables, type CompanyData, fillRow } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { firmPeriodsIn } from '../books/closing.js';
import { balancesAt, type Movement, type MovementKind, slotKey } from '../books/movement.js';
import { datesOf, seriesOf, takeFrom } from '../books/opening.js';
import { OwnLines } from '../books/own-lines.js';
import { type Line, lineKey } from '../views/line.js';
import { ORDER_TOLERANCE } from './order-state.js';
import type { Position } from './position.js';

/** Goods that keep for more periods than this are not dated, and count as new. */
export const LONGEST_LIFE = 5000;

/** A stock with a shelf life, as a cycle opened it. */
interface Opened {
  maxAge: number;
  initial: number;
  /** By period. */
  expiring: readonly number[];
}

/** Goods that must be gone by the end of a period, counted from the first open one. Below 0, they are too old already. */
interface Layer {
  after: number;
  quantity: number;
}

/**
 * When a closing stock expires. Goods leave oldest first, so it is made of those that came last. `entered` is what came
 * in, for each firm period. Goods that nothing accounts for, such as a count may find, are as old as the oldest.
 */
function layersOf({ maxAge, initial, expiring }: Opened, entered: readonly number[], level: number): Layer[] {
  let undated = initial;
  const dated = expiring.slice(0, maxAge).map((given, end) => {
    const quantity = Math.min(given, undated);
    undated -= quantity;
    return { end, quantity };
  });
  const came = entered.map((quantity, t) => ({ end: t + maxAge, quantity: quantity + (t === 0 ? undated : 0) }));
  const known = [...dated, ...came].filter(({ quantity }) => quantity > 0).reverse();
  let rest = level;
  return (known.length > 0 ? known : came.slice(0, 1))
    .map(({ end, quantity: most }, i) => {
      const quantity = tidy(i < known.length - 1 ? Math.min(most, rest) : rest);
      rest -= quantity;
      return { after: end - entered.length, quantity };
    })
    .filter(({ quantity }) => quantity > 1e-9 * level)
    .reverse();
}

/** The same by period from the first open one. What is too old already stands in that. */
export function expiringOf(opened: Opened, entered: readonly number[], level: number): Map<number, number> {
  const byPeriod = new Map<number, number>();
  for (const { after, quantity } of layersOf(opened, entered, level))
    byPeriod.set(Math.max(0, after), tidy((byPeriod.get(Math.max(0, after)) ?? 0) + quantity));
  return byPeriod;
}

/** Goods that are returned, or found in a count, are not new. */
const NEW_GOODS: readonly MovementKind[] = ['RECEIPT', 'ARRIVAL', 'PURCHASE', 'PRODUCTION', 'BY_PRODUCT'];

/** What a member's ledger says came into its stocks with a shelf life. */
export function enteredIn(
  snapshot: Snapshot,
  own: OwnLines,
  ledger: readonly Movement[],
): Required<Position>['entered'] {
  const firm = firmPeriodsIn(snapshot);
  const ageing = snapshot.chainCase.stocks.filter(({ maxAge }) => maxAge !== undefined);
  const rows = lookupBy(ageing, (row) => lineKey('STOCK', row));
  const came = groupBy(
    ledger.filter(({ kind }) => NEW_GOODS.includes(kind)),
    slotKey,
  );
  return own.stocks.flatMap(({ line, slot, factor }) => {
    const [row, entries = []] = [rows.get(line.key), came.get(slotKey(slot))];
    if (!row) return [];
    const cameIn = (period: string): number => sumOf(entries, (each) => (each.happened === period ? each.quantity : 0));
    return { site: row.site, item: row.item, quantities: firm.map((period) => tidy(cameIn(period) / factor)) };
  });
}

/**
 * The ages in a member's stocks, once entries that were recorded `late` have turned them from `before` into `after`.
 * What came in, or did not after all, is dated by when that happened. Whatever else has gone was the oldest, and whatever
 * else is there is as old as the oldest.
 */
export function withLateAges(
  before: CompanyData['stocks'],
  after: CompanyData['stocks'],
  late: readonly Movement[],
  start: string,
  calendar: Calendar,
): CompanyData['stocks'] {
  const rows = lookupBy(before, (row) => lineKey('STOCK', row));
  const came = groupBy(
    late.filter(({ kind, happened }) => NEW_GOODS.includes(kind) && happened < start),
    slotKey,
  );
  return after.map((row) => {
    const [{ site, item, maxAge, initial: level = 0 }, old] = [row, rows.get(lineKey('STOCK', row))];
    const entries = came.get(slotKey({ book: 'STOCK', place: site, item })) ?? [];
    const { initial = 0, expiring } = old ?? {};
    if (maxAge === undefined || maxAge > LONGEST_LIFE || typeof expiring === 'number') return row;
    if (level === initial && entries.length === 0) return row;
    const endOf = (period: string): string => at([start, calendar.shift(period, maxAge)].sort(), 1);
    const byDate = datesOf(expiring);
    const undated = Math.max(0, initial - total(byDate.values()));
    const [oldest = endOf(calendar.shift(start, -1))] = [...byDate.keys()].sort();
    const move = (date: string, quantity: number): void => {
      if (quantity < 0) takeFrom(byDate, date, -quantity);
      else byDate.set(date, tidy((byDate.get(date) ?? 0) + quantity));
    };
    for (const { happened, quantity } of entries) move(endOf(happened), quantity);
    const rest = tidy(level - undated - total(byDate.values()));
    move(rest < 0 ? '' : oldest, rest);
    return { ...row, expiring: seriesOf(byDate) };
  });
}

/** The stock that a member's ledger holds beyond its shelf life at the end of the firm periods, in its own units. */
export function overAge(
  snapshot: Snapshot,
  code: string,
  ledger: readonly Movement[],
): { line: Line; quantity: number }[] {
  const { stocks, periods, firmPeriods = 1 } = snapshot.chainCase;
  const [own, rows] = [OwnLines.of(snapshot, code), lookupBy(stocks, (row) => lineKey('STOCK', row))];
  const closing = balancesAt(ledger, at(periods, firmPeriods - 1));
  return enteredIn(snapshot, own, ledger).flatMap((entered) => {
    const { line, slot, factor } = own.stockAt(entered);
    const { maxAge = Infinity, ...row } = fillRow(chainTables.stocks, rows.of(line.key), periods.length);
    const layers = layersOf({ ...row, maxAge }, entered.quantities, closing.of(slot) / factor);
    const quantity = tidy(sumOf(layers, (layer) => (layer.after < 0 ? layer.quantity : 0)) * factor);
    return quantity > ORDER_TOLERANCE ? { line, quantity } : [];
  });
}
