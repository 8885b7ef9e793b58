import { at } from '@chainplan/lists';
import { tsvFormatRows, tsvParseRows } from 'd3-dsv';
import type { Words } from '../language/words';
import { type Column, isEditable, readValue, type Value, writeValue } from './column';

export interface Cell {
  row: number;
  column: number;
}

export interface Range {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

export interface GridContent<Row> {
  rows: readonly Row[];
  /** With those that a search hides. */
  all?: readonly Row[];
  columns: readonly Column<Row>[];
  /** Lets rows be added and removed. */
  newRow?: () => Row;
  /** Lets the selection stay with its row when rows come and go. */
  keyOf?: (row: Row) => string;
}

/** All rows, with `edited` in the places of those that were `shown`. Any further ones come last. */
export function withEdited<Row>(all: readonly Row[], shown: readonly Row[], edited: readonly Row[]): readonly Row[] {
  if (shown === all) return edited;
  const [places, staying] = [new Set(shown), new Set(edited)];
  const areRemoved = edited.length < shown.length && edited.every((row) => places.has(row));
  if (areRemoved) return all.filter((row) => !places.has(row) || staying.has(row));
  let next = 0;
  return [...all.flatMap((row) => (places.has(row) ? edited.slice(next, ++next) : [row])), ...edited.slice(next)];
}

export function rangeOf(a: Cell, b: Cell): Range {
  return {
    top: Math.min(a.row, b.row),
    bottom: Math.max(a.row, b.row),
    left: Math.min(a.column, b.column),
    right: Math.max(a.column, b.column),
  };
}

/** Sets every editable cell of a range. Rows that do not change stay the same objects. */
export function fill<Row>(
  { rows, columns, newRow }: GridContent<Row>,
  { top, left, bottom, right }: Range,
  valueAt: (cell: Cell, column: Column<Row>) => Value,
): readonly Row[] {
  const next = [...rows];
  let changed = false;
  for (let row = top; row <= bottom; row++) {
    const before = rows[row] ?? newRow?.();
    if (before === undefined) break;
    let after: Row = before;
    columns.slice(left, right + 1).forEach((column, i) => {
      const value = valueAt({ row, column: left + i }, column);
      if (column.set && isEditable(column, after) && column.get(after) !== value) after = column.set(after, value);
    });
    if (after === before) continue;
    next[Math.min(row, next.length)] = after;
    changed = true;
  }
  return changed ? next : rows;
}

/** Repeats the range's first row downwards, or its first column to the right. */
export function repeat<Row>(content: GridContent<Row>, range: Range, direction: 'down' | 'right'): readonly Row[] {
  const inRows = { ...range, bottom: Math.min(range.bottom, content.rows.length - 1) };
  return fill(content, inRows, ({ row }, column) =>
    direction === 'down'
      ? column.get(at(content.rows, range.top))
      : at(content.columns, range.left).get(at(content.rows, row)),
  );
}

/** A spreadsheet takes such text for a formula, unless it starts with an apostrophe. */
const FORMULA = /^'*[=+\-@]/;

export function copy<Row>(
  { rows, columns }: GridContent<Row>,
  { top, left, bottom, right }: Range,
  words: Words,
): string {
  const cellText = (row: Row, column: Column<Row>): string => {
    const value = column.get(row);
    const written = writeValue(column, value, words);
    return typeof value === 'string' && FORMULA.test(written) ? `'${written}` : written;
  };
  return tsvFormatRows(
    rows.slice(top, bottom + 1).map((row) => columns.slice(left, right + 1).map((column) => cellText(row, column))),
  );
}

/** Pastes a block at the range's corner, or one value into all of the range. `cutOff` says that it did not all fit. */
export function paste<Row>(
  content: GridContent<Row>,
  selected: Range,
  clipboard: string,
  words: Words,
): { rows: readonly Row[]; range: Range; cutOff: boolean } {
  const block = tsvParseRows(clipboard).map((cells) =>
    cells.map((cell) => (cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell)),
  );
  const width = block.reduce((widest, { length }) => Math.max(widest, length), 1);
  const single = block.length <= 1 && width === 1;
  const { top, left } = selected;
  const wanted = single ? selected : { top, left, bottom: top + block.length - 1, right: left + width - 1 };
  const range = {
    ...wanted,
    right: Math.min(wanted.right, content.columns.length - 1),
    bottom: content.newRow ? wanted.bottom : Math.min(wanted.bottom, content.rows.length - 1),
  };
  let refused = false;
  const rows = fill(content, range, (cell, column) => {
    const row = content.rows[cell.row];
    const value = readValue(
      column,
      (single ? block[0]?.[0] : at(block, cell.row - top)[cell.column - left]) ?? '',
      words,
    );
    refused ||= row !== undefined && !isEditable(column, row) && value !== undefined && value !== column.get(row);
    return value;
  });
  return { rows, range, cutOff: refused || range.right < wanted.right || range.bottom < wanted.bottom };
}
