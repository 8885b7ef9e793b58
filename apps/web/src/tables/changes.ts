import { groupBy } from '@chainplan/lists';
import type { Field, Row, TableDefinition } from './definitions';

export interface Changes {
  upsert: Row[];
  remove: Row[];
}

export function keyOf({ fields }: TableDefinition, row: Row): string {
  return JSON.stringify(fields.filter(({ isKey }) => isKey).map(({ name }) => row[name]));
}

/** Keys are stored in the order of text, which puts a tier from 1000 before one from 200. */
export function inOrder(table: TableDefinition, rows: Row[]): Row[] {
  const name = table.fields.find(({ isKey, type }) => isKey && type === 'NUMBER')?.name;
  if (!name) return rows;
  const groups = groupBy(rows, (row) => keyOf(table, { ...row, [name]: undefined }));
  return [...groups.values()].flatMap((group) => group.toSorted((a, b) => Number(a[name]) - Number(b[name])));
}

/** As in "flour, mill". */
export function nameOf({ fields }: { fields: readonly Pick<Field, 'name' | 'isKey'>[] }, row: Row): string {
  return fields.flatMap(({ name, isKey }) => (isKey ? (row[name] ?? []) : [])).join(', ');
}

/** What turns `base` into `edited`. An edit makes a new row object, so the rows that are the same objects are unchanged. */
export function changesBetween(table: TableDefinition, base: readonly Row[], edited: readonly Row[]): Changes {
  const [before, after] = [new Set(base), new Set(edited)];
  const changed = edited.filter((row) => !before.has(row) && Object.values(row).some((value) => value !== undefined));
  const keys = new Set(changed.map((row) => keyOf(table, row)));
  // A new row with an unchanged row's key is sent together with it, so that it is refused and does not replace it.
  const clashing = edited.filter((row) => before.has(row) && keys.has(keyOf(table, row)));
  return {
    upsert: [...clashing, ...changed],
    remove: base.filter((row) => !after.has(row) && !keys.has(keyOf(table, row))),
  };
}

/** The whole table after these changes. The changed rows come first, so that they keep their numbers. */
export function applied(table: TableDefinition, { upsert, remove }: Changes, rows: readonly Row[]): Row[] {
  const gone = new Set([...upsert, ...remove].map((row) => keyOf(table, row)));
  return [...upsert, ...rows.filter((row) => !gone.has(keyOf(table, row)))];
}
