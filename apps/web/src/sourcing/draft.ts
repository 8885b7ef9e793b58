import type { Value } from '../grid/column';
import { isDated } from '../tables/columns';
import type { Row, TableDefinition } from '../tables/definitions';

/**
 * A case as its grids hold it: a list of rows for each table, for the settings, and for the periods.
 * A series is kept by its periods' keys, so that a period can be renamed, added or removed.
 */
export type Draft = Readonly<Record<string, readonly Row[]>>;

let lastKey = 0;
export const newPeriod = (): Row => ({ key: `new${++lastKey}` });

export function draftOf(document: Row, [settings, ...tables]: TableDefinition[]): Draft {
  const byKey = (value: unknown): unknown =>
    Array.isArray(value) ? Object.fromEntries(value.flatMap((each, t) => (each === null ? [] : [[t, each]]))) : value;
  const inGrid = (row: Row): Row =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [name, byKey(value)]));
  return {
    settings: [Object.fromEntries(settings!.fields.map(({ name }) => [name, document[name]]))],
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

export function documentOf(
  kind: unknown,
  { settings, periods, ...draft }: Draft,
  [, ...tables]: TableDefinition[],
): Row {
  const written = ({ fields }: TableDefinition, row: Row): Row =>
    Object.fromEntries(
      fields.map(({ name, default: fallback }) => {
        const value = row[name];
        return [
          name,
          isDated(value) ? periods!.map(({ key }): Value | null => value[key as string] ?? fallback ?? null) : value,
        ];
      }),
    );
  return {
    kind,
    ...settings![0],
    periods: periods?.map(({ label }) => label),
    ...Object.fromEntries(tables.map((table) => [table.name, draft[table.name]!.map((row) => written(table, row))])),
  };
}
