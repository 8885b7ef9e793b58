import { at, groupBy, lookupBy } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import { chainTables, fillRow } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { firmPeriodsIn } from '../books/closing.js';
import { balancesAt, type Movement, type MovementKind, slotKey } from '../books/movement.js';
import { OwnLines } from '../books/own-lines.js';
import { type Line, lineKey } from '../views/lines.js';
import { ORDER_TOLERANCE } from './order-state.js';
import type { Position } from './position.js';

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

/** The stock that a member's ledger holds beyond its shelf life at the end of the firm periods, in its own units. */
export function overAge(
  snapshot: Snapshot,
  code: string,
  ledger: readonly Movement[],
): { line: Line; quantity: number }[] {
  const { stocks, periods, firmPeriods = 1 } = snapshot.chainCase;
  const [own, rows] = [new OwnLines(snapshot, code), lookupBy(stocks, (row) => lineKey('STOCK', row))];
  const closing = balancesAt(ledger, at(periods, firmPeriods - 1));
  return enteredIn(snapshot, own, ledger).flatMap((entered) => {
    const { line, slot, factor } = own.stockAt(entered);
    const { maxAge = Infinity, ...row } = fillRow(chainTables.stocks, rows.of(line.key), periods.length);
    const layers = layersOf({ ...row, maxAge }, entered.quantities, closing.of(slot) / factor);
    const quantity = tidy(sumOf(layers, (layer) => (layer.after < 0 ? layer.quantity : 0)) * factor);
    return quantity > ORDER_TOLERANCE ? { line, quantity } : [];
  });
}
