import { groupBy } from '@chainplan/lists';
import { featuresIn, formatOf, isAmong, keyOf, type Part, withFields } from '@chainplan/tables';
import { cellAt, textOf, titlesOf } from '../cells.js';
import type { Mapping } from '../choices.js';
import { Names } from '../layout/headings.js';
import type { Column, Outline } from '../layout/outline.js';
import { fieldNamesOf, type NamedTable, PERIOD, requiredKeysOf } from './field-names.js';
import { statedFor } from './mapped-table.js';
import { recogniseColumns } from './recognise-columns.js';

/*
 * A "Supplier" or a "Lead time" beside a purchase was a planner's own remark in the first format, and was left out.
 * Such a file must not come to mean something else, so later names count only in files that show that they mean them.
 */

export function tableWith(table: NamedTable, isKept: (part: Part) => boolean): NamedTable {
  const kept = withFields(table, isKept);
  return { ...kept, headings: new Names(fieldNamesOf(kept)) };
}

/** Whether the sheet has a column for every field, as one that Chainplan wrote has, apart from features that it lacks. */
export function hasEveryColumn(fields: NamedTable['fields'], found: readonly string[]): boolean {
  const row = Object.fromEntries(found.map((name) => [name, true]));
  const features = featuresIn({ table: { fields } }, { table: [row] });
  return Object.entries(fields).every(([name, field]) => found.includes(name) || !isAmong(features)(field));
}

/** The sheet says something that the first format could not, and cannot have been meant for it. */
export function meansLaterNames(outline: Outline, table: NamedTable, mapping: Mapping | undefined): boolean {
  const columns = [...recogniseColumns(outline, table, mapping).fields];
  const found = columns.map(([, name]) => name);
  if (table.feature) {
    // Anyone may have kept a list of dates under "Holidays". Three keys under their own names are no accident.
    const keys = requiredKeysOf(table.fields);
    const isMeant =
      keys.length > 2 || titlesOf(outline.sheet).includes(table.name) || hasEveryColumn(table.fields, found);
    return !!mapping?.table || (isMeant && keys.every((key) => found.includes(key)));
  }
  const later = columns.filter(([, name]) => formatOf(table.fields[name] ?? {}) > 1);
  const isKey = (name: string): boolean => name === PERIOD || !!table.fields[name]?.key;
  const keys = columns.flatMap(([column, name]) => (isKey(name) ? column : []));
  return (
    !!mapping?.constants?.some(({ field }) => formatOf(table.fields[field] ?? {}) > 1) ||
    later.some(
      ([column, name]) =>
        !!statedFor(mapping, column) ||
        (isKey(name)
          ? tellsApart(outline, column, keys)
          : column.names.includes(name) || hasEveryColumn(table.fields, found)),
    )
  );
}

/** Rows that agree in all other keys differ in this one. */
export function tellsApart({ sheet, body }: Outline, column: Column, keys: Column[]): boolean {
  const others = keys.filter((key) => key !== column);
  const wordsOf = (row: number, { index }: Column): string => textOf(cellAt(sheet, row, index));
  const alike = groupBy(body, (row) => keyOf(...others.map((other) => wordsOf(row, other))));
  return [...alike.values()].some((rows) => rows.some((row) => wordsOf(row, column) !== wordsOf(rows[0], column)));
}
