import { at, Lookup } from '@chainplan/lists';
import {
  type Fields,
  listOf,
  msg,
  nearest,
  quote,
  type Table,
  type Tables,
  type Text,
  withSuggestion,
} from '@chainplan/tables';
import { cellAt, type Sheet } from '../cells.js';
import type { Choices, Mapping } from '../choices.js';
import type { Mapped } from '../layout/describe.js';
import { Names, Vocabulary } from '../layout/headings.js';
import { type Column, layoutOf, type Outline, outlineOf } from '../layout/outline.js';
import { type Report, Unreadable, WHY } from '../report.js';
import { fold, totalLabel, withoutAside } from '../spelling/words.js';

/** With periods as rows, the columns that say which period a row is of. No table has a field of either name. */
export const [PERIOD, YEAR] = ['period', 'year'];
export const PERIOD_NAMES = ['period', 'periodo', 'month', 'mes', 'week', 'semana', 'date', 'fecha'];

export function namesOf(things: Fields | Tables): [name: string, meaning: string][] {
  const entries = Object.entries(things);
  return [
    ...entries.map(([name]): [string, string] => [name, name]),
    ...entries.flatMap(([name, { label }]) =>
      Object.values<string>(label).map((words): [string, string] => [words, name]),
    ),
  ];
}

function fieldNamesOf({ fields }: Table): [string, string][] {
  const hasSeries = Object.values(fields).some(({ type }) => type === 'series');
  const when = [...PERIOD_NAMES.map((name) => [name, PERIOD]), ['year', YEAR], ['año', YEAR]] as [string, string][];
  return [...namesOf(fields), ...(hasSeries ? when : [])];
}

function tableNamesOf(tables: Tables): Names<string> {
  const known = namesOf(tables);
  return new Names([
    ...known,
    ...known.flatMap(([words, table]) => [/s$/, /es$/].map((plural) => [words.replace(plural, ''), table] as const)),
  ]);
}

/** "03 Demands.csv" and "cement - demand" are sheets of demands. */
export function tableNamed({ name }: Sheet, tables: Tables, names = tableNamesOf(tables)): string | undefined {
  const bare = bareName(name);
  return [bare, bare.replace(/^\d+/, ''), ...bare.split(' - ').slice(-1)]
    .map((words) => names.find(fold(words)))
    .find(Boolean);
}

export function bareName(name: string): string {
  return name.replace(/^\[.*\] /, '').replace(/\.(csv|tsv|txt)$/i, '');
}

export function isHelpSheet({ name }: Sheet): boolean {
  return ['help', 'ayuda'].includes(fold(bareName(name)));
}

/** A table with the headings that its fields go by. */
interface NamedTable {
  name: string;
  fields: Fields;
  headings: Names<string>;
}

interface Mapper {
  tables: Tables;
  labels?: readonly string[];
  choices: Choices;
  report: Report;
}

/** Finds each sheet's table by its name or else by its headings, and each column's field. */
export function mapSheets(sheets: readonly Sheet[], { tables, labels, choices, report }: Mapper): Mapped[] {
  const known = new Lookup(
    Object.entries(tables).map(([name, table]): [string, NamedTable] => [
      name,
      { name, fields: table.fields, headings: new Names(fieldNamesOf(table)) },
    ]),
  );
  const anyField = new Names(Object.values(tables).flatMap(fieldNamesOf));
  const read = sheets.filter((sheet) => !choices.skipSheets?.includes(sheet.name) && !isHelpSheet(sheet));
  const tableNames = tableNamesOf(tables);
  const namedTables = read.map((sheet) => tableNamed(sheet, tables, tableNames));
  const unnamed = Object.keys(tables).filter((table) => !namedTables.includes(table));
  const candidates = unnamed.map((name) => known.of(name));
  return read.flatMap((sheet, i): Mapped | [] => {
    const named = namedTables[i];
    const outline = outlineOf(sheet, new Vocabulary(named ? known.of(named).headings : anyField, labels));
    if (!outline) return named ? (report.problem({ sheet }, msg('It is empty, without even a header.')), []) : [];
    const layout = layoutOf(outline, named);
    const mapping = choices.mappings?.findLast((each) => each.layout === layout);
    const stated = mapping?.table && !Object.hasOwn(tables, mapping.table) ? undefined : mapping?.table;
    const table =
      stated === undefined ? (named ?? (sheet.hidden ? undefined : tableWithHeadings(outline, candidates))) : stated;
    if (table) return { ...outline, layout, table, fields: mapColumns(outline, known.of(table), mapping, report) };
    const slip =
      stated === undefined
        ? nearest(
            bareName(sheet.name),
            namesOf(tables).flatMap(([words, name]) => (unnamed.includes(name) ? words : [])),
          )
        : undefined;
    if (slip)
      report.problem({ sheet }, new Unreadable(withSuggestion(msg('No table has this name.'), slip), 'columns'));
    else report.leaveSheet(sheet, msg('it is not one of the tables'));
    return { ...outline, layout, fields: new Map() };
  });
}

/** The one table that has its whole key, and most of the sheet's headings, among its fields. */
function tableWithHeadings({ columns }: Outline, candidates: NamedTable[]): string | undefined {
  const groups = new Set(columns.map(({ group }) => group)).size;
  const scores = candidates.map(({ fields, headings }) => {
    const found = new Set(columns.flatMap(({ names }) => headings.find(names[0] ?? '') ?? []));
    const isWhole = Object.entries(fields).every(([field, { key, required }]) => !key || !required || found.has(field));
    return isWhole && found.size >= Math.max(2, groups / 2) ? found.size : 0;
  });
  const best = Math.max(1, ...scores);
  return scores.filter((score) => score === best).length === 1 ? at(candidates, scores.indexOf(best)).name : undefined;
}

function mapColumns(
  { sheet, headerRow, columns, body }: Outline,
  { name: table, fields, headings: names }: NamedTable,
  mapping: Mapping | undefined,
  report: Report,
): Map<Column, string> {
  const seriesFields = Object.entries(fields).filter(([, { type }]) => type === 'series');
  const series = seriesFields.map(([name]) => name);
  const stated = new Map(mapping?.columns?.map(({ heading, field }) => [fold(heading) || heading, field]));
  const mapped = new Map<Column, string>();
  const asked = new Set<string>();
  const ask = (column: Column | undefined, cause: Text): void => {
    if (!column || asked.size < asked.add(column.group).size)
      report.problem({ sheet, row: headerRow, column: column?.index, table }, new Unreadable(cause, 'columns'));
  };
  const statedFor = ({ group }: Column): string | null | undefined => stated.get(fold(group) || group);
  for (const column of columns) {
    const given = statedFor(column);
    const isBare = column.period !== undefined && column.names.length === 0;
    const field =
      given === undefined
        ? isBare && series.length === 1
          ? series[0]
          : column.names.map((name) => names.find(name)).find(Boolean)
        : given;
    const shown = quote(column.heading);
    if (!field) continue;
    if (!Object.hasOwn(fields, field) && names.find(field) !== field)
      ask(column, msg('The table has no field {field}.', { field: quote(field) }));
    else if (column.period !== undefined && !series.includes(field))
      ask(column, msg('{shown}: this field has one value for all periods.', { shown }));
    else if (
      column.period === undefined &&
      [...mapped].some(([other, taken]) => taken === field && other.period === undefined)
    )
      ask(column, msg('{shown} is a second column for {field}. Keep one.', { shown, field }));
    else mapped.set(column, field);
  }

  const taken = new Set(mapped.values());
  const free = namesOf(fields).filter(([, field]) => !taken.has(field));
  const misspelt = new Set<string | undefined>();
  for (const column of columns.filter((each) => !mapped.has(each))) {
    const isOpen =
      statedFor(column) === undefined &&
      !totalLabel(column.heading) &&
      body.some((row) => cellAt(sheet, row, column.index) !== undefined);
    const sought = withoutAside(column.names[0] ?? '');
    const slip =
      isOpen && fold(sought).length > 3
        ? nearest(
            sought,
            free.map(([words]) => words),
          )
        : undefined;
    misspelt.add(slip && names.find(slip));
    if (slip) ask(column, withSuggestion(msg('{sought} is unknown.', { sought: quote(sought) }), slip));
    else if (isOpen && column.period !== undefined && column.names.length === 0 && series.length > 1)
      ask(
        column,
        msg('These periods do not say which figure they hold. Put one of these above them: {series}.', {
          series: listOf(
            seriesFields.map(([, { label }]) => label),
            'or',
          ),
        }),
      );
    else if (!asked.has(column.group))
      report.leaveColumn(sheet, column, totalLabel(column.heading) ? WHY.total : WHY.unused);
  }
  for (const [name, { required, key, label }] of Object.entries(fields)) {
    if (required && key && !taken.has(name) && !misspelt.has(name))
      ask(undefined, msg('No column holds {name} ({label}), which is required.', { name, label }));
  }
  return mapped;
}
