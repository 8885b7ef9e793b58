import { lookupBy } from '@chainplan/lists';
import {
  type AnyRow,
  type DatedSeries,
  inEachLanguage,
  keyFields,
  msg,
  rowKey,
  seriesOver,
  type Table,
  type Text,
} from '@chainplan/tables';
import type { Value, ValueChange } from '../audit/audit.js';
import type { Write } from './edit.js';

/** An import may change millions of cells. Its own record keeps the rows that it replaced. */
const MOST_CHANGES = 1000;

/**
 * Each cell that an edit changes in the rows that `sees` picks. A series by date changes date by date.
 * With `periods`, it is compared by what holds in each of those, with or without a figure of its own.
 */
export function changedValues<Name extends string>(
  present: Record<Name, AnyRow[]>,
  writes: readonly Write<Name>[],
  tables: Record<Name, Table>,
  sees: (table: Name, row: AnyRow) => boolean = () => true,
  nameOf: (table: Name, row: AnyRow) => string | undefined = () => undefined,
  periods?: readonly string[],
): ValueChange[] {
  const changes: ValueChange[] = [];
  for (const { table: name, rows, removedKeys } of writes) {
    const table = tables[name];
    const keyOf = (row: AnyRow): string => rowKey(table, row);
    const replaced = new Set(removedKeys);
    const gone = lookupBy(replaced.size > 0 ? present[name].filter((row) => replaced.has(keyOf(row))) : [], keyOf);
    function* pairs(): Generator<[AnyRow, AnyRow | undefined, AnyRow | undefined]> {
      for (const row of rows) {
        yield [row, gone.get(keyOf(row)), row];
        gone.delete(keyOf(row));
      }
      for (const row of gone.values()) yield [row, row, undefined];
    }
    for (const [row, before, after] of pairs()) {
      if (sees(name, row))
        changes.push(...changesInRow({ name, table, row, periods, title: nameOf(name, row) }, before, after));
      if (changes.length > MOST_CHANGES) {
        const subject = msg('More values changed than the {most} that are listed.', { most: MOST_CHANGES });
        return [...changes.slice(0, MOST_CHANGES), { subject, before: null, after: '…' }];
      }
    }
  }
  return changes;
}

interface Place {
  name: string;
  table: Table;
  row: AnyRow;
  periods?: readonly string[];
  /** Stands for the row, in place of its key. */
  title?: string;
}

function changesInRow(
  { name: tableName, table, row, periods, title }: Place,
  before?: AnyRow,
  after?: AnyRow,
): ValueChange[] {
  const keys = keyFields(table);
  const codes = keys.flatMap((name) => (row[name] === undefined ? [] : String(row[name])));
  const [key, path] = [title ?? codes.join(', '), [tableName, ...codes]];
  const subjectOf = (label: Text, date = ''): Text =>
    inEachLanguage((language) => `${table.label[language]}, ${key}: ${label[language]} ${date}`.trim());
  const cells = Object.entries(table.fields)
    .filter(([name]) => !keys.includes(name))
    .flatMap(([name, field]) => {
      const written = [cellsOf(before?.[name]), cellsOf(after?.[name])] as const;
      const dates = written.flatMap((cells) => [...cells.keys()]).filter(Boolean);
      const holding = (row?: AnyRow): Map<string, Value> | undefined =>
        periods && dates.length > 0 && field.type === 'series'
          ? cellsOver(field, row?.[name], [...dates, ...periods])
          : undefined;
      const [old, now] = [holding(before) ?? written[0], holding(after) ?? written[1]];
      return [...new Set([...old.keys(), ...now.keys()])].sort().flatMap((date) => {
        const values = { before: old.get(date) ?? null, after: now.get(date) ?? null };
        if (values.before === values.after) return [];
        return { subject: subjectOf(field.label, date), path: [...path, name, ...(date ? [date] : [])], ...values };
      });
    });
  return before && after
    ? cells
    : [{ subject: subjectOf(msg('Row')), path, before: !!before, after: !!after, isRow: true }, ...cells];
}

/** A figure for all time stands under no date. A date without a figure lifts a limit. */
function cellsOf(value: unknown): Map<string, Value> {
  if (value === undefined || value === null) return new Map();
  if (typeof value !== 'object') return new Map([['', value as Value]]);
  return new Map(Object.entries(value as Record<string, Value>).map(([date, figure]) => [date, figure ?? '∞']));
}

function cellsOver(field: { flow?: true }, series: unknown, dates: string[]): Map<string, Value> {
  const figures = series === undefined ? undefined : seriesOver(field, series as DatedSeries, dates);
  return new Map(dates.map((date, i) => [date, (typeof figures === 'object' ? figures[i] : figures) ?? null]));
}
