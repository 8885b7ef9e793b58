import { isDeepStrictEqual } from 'node:util';
import { type AnyRow, keyFields, rowKey, type Table } from '@chainplan/tables';
import type { TableChange } from '../../core/tables/edit.js';

/** An added row has no `before`, and a removed one no `after`. */
export type RowDifference = { before?: AnyRow; after: AnyRow } | { before: AnyRow; after?: undefined };

export interface TableDifference {
  table: string;
  rows: RowDifference[];
}

/** The row as it is left, or as it was if it is removed. */
export function rowOf({ before, after }: RowDifference): AnyRow {
  return after === undefined ? before : after;
}

export function reversed({ before, after }: RowDifference): RowDifference {
  if (after === undefined) return { after: before };
  return before ? { before: after, after: before } : { before: after };
}

export function byKey(table: Table, rows: readonly AnyRow[]): Map<string, AnyRow> {
  const map = new Map<string, AnyRow>();
  for (const row of rows) map.set(rowKey(table, row), row);
  return map;
}

/** A series by date without any date says no more than none at all. */
export function isSame(one: AnyRow | undefined, other: AnyRow | undefined): boolean {
  const says = (value: unknown): unknown =>
    typeof value === 'object' && value !== null && Object.keys(value).length === 0 ? undefined : value;
  if (!one || !other) return one === other;
  return [one, other].every((row) =>
    Object.keys(row).every(
      (name) => one[name] === other[name] || isDeepStrictEqual(says(one[name]), says(other[name])),
    ),
  );
}

export function asChange({ table, rows }: TableDifference, definition: Table): TableChange {
  const keys = keyFields(definition);
  return {
    table,
    upsert: rows.flatMap(({ after }) => (after ? [after] : [])),
    remove: rows.flatMap(({ before, after }) =>
      after ? [] : [Object.fromEntries(keys.map((name) => [name, before[name]]))],
    ),
    replace: false,
  };
}

export function countsOf(rows: readonly RowDifference[]): { added: number; changed: number; removed: number } {
  const [added, removed] = (['before', 'after'] as const).map((side) => rows.filter((row) => !row[side]).length) as [
    number,
    number,
  ];
  return { added, removed, changed: rows.length - added - removed };
}
