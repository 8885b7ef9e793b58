import { at, type Some } from '@chainplan/lists';
import type { Value } from '../grid/column';
import { isDated } from '../tables/columns';
import type { Row, TableDefinition } from '../tables/definitions';

/**
 * A case as its grids hold it: a list of rows for each table, for the settings, and for the periods.
 * A series is kept by its periods' keys, so that a period can be renamed, added or removed.
 */
export type Draft = Readonly<Record<string, readonly Row[]>>;

/** The table of a study's settings, and then those of its rows. */
export type StudyTables = Some<TableDefinition>;

/** A draft has a grid for its settings and for each table of its kind. Only the one for periods may be absent. */
export function rowsIn(draft: Draft, grid: string): readonly Row[] {
  const rows = draft[grid];
  if (!rows) throw new Error(`A draft has no grid ${grid}.`);
  return rows;
}

export function settingsIn(draft: Draft): Row {
  return at(rowsIn(draft, 'settings'), 0);
}

let lastKey = 0;
export const newPeriod = (): Row => ({ key: `new${++lastKey}` });

export function draftOf(document: Row, [settings, ...tables]: StudyTables): Draft {
  const byKey = (value: unknown): unknown =>
    Array.isArray(value) ? Object.fromEntries(value.flatMap((each, t) => (each === null ? [] : [[t, each]]))) : value;
  const inGrid = (row: Row): Row =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [name, byKey(value)]));
  return {
    settings: [Object.fromEntries(settings.fields.map(({ name }) => [name, document[name]]))],
    ...('periods' in document && {
      periods: (document['periods'] as string[]).map((label, t) => ({ key: `${t}`, label })),
    }),
    ...Object.fromEntries(tables.map(({ name }) => [name, (document[name] as Row[]).map(inGrid)])),
  };
}

/** The draft without its blank rows. The server's problems count rows as they are here. */
export function filled(draft: Draft): Draft {
  const isFilled = (row: Row): boolean =>
    Object.entries(row).some(([name, value]) => name !== 'key' && value !== undefined);
  return Object.fromEntries(
    Object.entries(draft).map(([name, rows]) => [name, name === 'settings' ? rows : rows.filter(isFilled)]),
  );
}

export function documentOf(kind: unknown, draft: Draft, [, ...tables]: StudyTables): Row {
  const { periods } = draft;
  const written = ({ fields }: TableDefinition, row: Row): Row =>
    Object.fromEntries(
      fields.map(({ name, default: fallback }) => {
        const value = row[name];
        return [
          name,
          periods && isDated(value)
            ? periods.map(({ key }): Value | null => value[key as string] ?? fallback ?? null)
            : value,
        ];
      }),
    );
  return {
    kind,
    ...settingsIn(draft),
    periods: periods?.map(({ label }) => label),
    ...Object.fromEntries(
      tables.map((table) => [table.name, rowsIn(draft, table.name).map((row) => written(table, row))]),
    ),
  };
}
