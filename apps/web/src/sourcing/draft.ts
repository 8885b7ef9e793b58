import { at, groupBy, type Some } from '@chainplan/lists';
import { isDated } from '../tables/columns';
import type { Field, Row, TableDefinition } from '../tables/definitions';
import { cellsOf, keyOfPeriod, newPeriod, spread, valueIn } from './series';

/**
 * A case as its grids hold it: a list of rows for each table, for the settings, and for the periods.
 * Each row names its `grid`, so that all can be merged as one list.
 */
export type Grids = Readonly<Record<string, readonly Row[]>>;

/** The table of a study's settings, and then those of its rows. */
export type StudyTables = Some<TableDefinition>;

/** There is a grid for the settings and for each table of the kind. Only the one for periods may be absent. */
export function rowsIn(grids: Grids, grid: string): readonly Row[] {
  const rows = grids[grid];
  if (!rows) throw new Error(`A study has no grid ${grid}.`);
  return rows;
}

export function settingsIn(grids: Grids): Row {
  return at(rowsIn(grids, 'settings'), 0);
}

export function keyIn(tables: StudyTables): (row: Row) => string {
  const keys = new Map(tables.map(({ name, fields }) => [name, fields.flatMap((f) => (f.isKey ? f.name : []))]));
  return (row) => JSON.stringify(['grid', ...(keys.get(row['grid'] as string) ?? ['key'])].map((name) => row[name]));
}

/**
 * The grids of a saved case. Periods keep their keys from `before`, and from the `unsaved` ones of the same label.
 * Series keep the figures of periods that have gone, for whoever chooses to keep such a period.
 */
export function gridsOf(document: Row, tables: StudyTables, before: Grids = {}, unsaved: readonly Row[] = []): Grids {
  const [[settings, ...others], keyOf] = [tables, keyIn(tables)];
  const periods = periodsOf(document, others, before['periods'] ?? [], unsaved);
  const rowsOf = ({ name: grid, fields }: TableDefinition): Row[] => {
    const earlier = new Map(before[grid]?.map((row) => [keyOf(row), row]));
    return (document[grid] as Row[]).map((given) => {
      const row = { ...given, grid };
      const old = earlier.get(keyOf(row));
      const series = fields.flatMap((field) =>
        field.type === 'SERIES' ? [[field.name, cellsOf(field, given[field.name], periods, old?.[field.name])]] : [],
      );
      return { ...row, ...Object.fromEntries(series) };
    });
  };
  return {
    settings: [{ grid: 'settings', ...Object.fromEntries(settings.fields.map(({ name }) => [name, document[name]])) }],
    ...('periods' in document && { periods }),
    ...Object.fromEntries(others.map((table) => [table.name, rowsOf(table)])),
  };
}

/** A period's row holds a copy of its `figures`, so that removing it clashes with another's change to them. */
function periodsOf(document: Row, tables: TableDefinition[], before: readonly Row[], unsaved: readonly Row[]): Row[] {
  const labels = (document['periods'] ?? []) as string[];
  const lists = tables.flatMap(({ name }) => (document[name] as Row[]).flatMap(Object.values)).filter(Array.isArray);
  const added = unsaved.filter((period) => !before.some(({ key }) => key === period['key']));
  return labels.map((label, t) => {
    const figures = lists.map((list) => list[t]).join();
    const old = before.length === labels.length ? before[t] : undefined;
    const isOwnLabel = unsaved.some((period) => period['key'] === old?.['key'] && period['label'] === label);
    const isRenamed = old && (isOwnLabel || old['figures'] === figures) && !labels.includes(old['label'] as string);
    const known = [...before, ...added].find((period) => period['label'] === label) ?? (isRenamed ? old : newPeriod());
    return { grid: 'periods', key: known['key'], label, figures };
  });
}

/** Marks the periods that have unsaved figures, so that another's removal of one of them is a clash. */
export function markedPeriods(grids: Grids, saved: Grids, tables: StudyTables): readonly Row[] {
  const keyOf = keyIn(tables);
  const pairs = tables.flatMap(({ name, fields }) => {
    const earlier = new Map(rowsIn(saved, name).map((row) => [keyOf(row), row]));
    return rowsIn(grids, name).flatMap((row) => {
      const before = earlier.get(keyOf(row));
      return fields.flatMap((field) => {
        const [now, old] = [row[field.name], before?.[field.name]];
        return isDated(now) && now !== old ? { field, now, old } : [];
      });
    });
  });
  const periods = rowsIn(grids, 'periods');
  return periods.map((period) => {
    const valueOf = (field: Field, series: unknown): unknown => valueIn(field, series, periods, keyOfPeriod(period));
    const isEdited = pairs.some(({ field, now, old }) => valueOf(field, now) !== valueOf(field, old)) || undefined;
    return isEdited === period['isEdited'] ? period : { ...period, isEdited };
  });
}

/** Rows in the order of the saved ones. One that is not saved follows the row before it. */
export function inSavedOrder(rows: readonly Row[], saved: readonly Row[], keyOf: (row: Row) => string): Row[] {
  const places = new Map(saved.map((row, place) => [keyOf(row), place]));
  let last = -1;
  const placed = rows.map((row) => ({ row, place: (last = places.get(keyOf(row)) ?? last) }));
  return placed.sort((a, b) => a.place - b.place).map(({ row }) => row);
}

export function byGrid(rows: readonly Row[]): Map<unknown, readonly Row[]> {
  return groupBy(rows, (row) => row['grid']);
}

export function isFilled({ grid, key: _, isEdited: __, figures: ___, ...cells }: Row): boolean {
  return grid === 'settings' || Object.values(cells).some((value) => value !== undefined && value !== null);
}

/** The grids without their blank rows. The server's problems count rows as they are here. */
export function filled(grids: Grids): Grids {
  return Object.fromEntries(Object.entries(grids).map(([name, rows]) => [name, rows.filter(isFilled)]));
}

export function documentOf(kind: unknown, grids: Grids, [settings, ...tables]: StudyTables): Row {
  const { periods } = grids;
  const written = ({ fields }: TableDefinition, row: Row): Row =>
    Object.fromEntries(
      fields.map((field) => {
        const value = row[field.name];
        if (!periods || !isDated(value)) return [field.name, value ?? undefined];
        return [field.name, spread(field, value, periods).map(([, each]) => each ?? field.default ?? null)];
      }),
    );
  return {
    kind,
    ...written(settings, settingsIn(grids)),
    periods: periods?.map(({ label }) => label),
    ...Object.fromEntries(
      tables.map((table) => [table.name, rowsIn(grids, table.name).map((row) => written(table, row))]),
    ),
  };
}
