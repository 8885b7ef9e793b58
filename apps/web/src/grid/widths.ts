import { at } from '@chainplan/lists';
import type { Column } from './column';

const MOST_PINNED = 0.6;
const ROWS_MEASURED = 1000;
const [DIGIT, MARK, PADDING] = [8.5, 4, 20];

/** Widens a column of numbers until its largest, and its total, show every digit. */
export function fitted<Row>(column: Column<Row>, rows: readonly Row[]): Column<Row> {
  if (!column.isNumber) return column;
  const values = rows.slice(0, ROWS_MEASURED).map(column.get).filter(Number.isFinite) as number[];
  const sum = values.reduce((sum, value) => sum + Math.abs(value), 0) * Math.max(1, rows.length / ROWS_MEASURED);
  const largest = column.total ? sum : Math.max(0, ...values.map(Math.abs));
  const digits = Math.floor(Math.log10(Math.max(1, largest))) + 1;
  const most = column.decimals ?? 6;
  const decimals = [0, 2].find((places) => values.every((value) => +value.toFixed(places) === value)) ?? most;
  const signs = values.some((value) => value < 0) ? 1 : 0;
  const width = Math.ceil(PADDING + DIGIT * (digits + Math.min(most, decimals) + signs) + MARK * Math.ceil(digits / 3));
  return width > column.width ? { ...column, width } : column;
}

/** The leading key columns, as many as leave room to work beside them. */
export function pinnedCount<Row>(columns: readonly Column<Row>[], lefts: readonly number[], room: number): number {
  if ((lefts.at(-1) ?? 0) <= room) return 0;
  return Math.max(
    0,
    columns.findIndex(({ isKey }, i) => !isKey || at(lefts, i + 1) > MOST_PINNED * room),
  );
}

/** Widens the columns to fill the room, less that of a scroll bar. */
export function stretch<Row>(columns: readonly Column<Row>[], room: number): readonly Column<Row>[] {
  const factor = Math.min(2, (room - 18) / columns.reduce((sum, { width }) => sum + width, 0));
  return factor > 1 ? columns.map((column) => ({ ...column, width: Math.floor(column.width * factor) })) : columns;
}
