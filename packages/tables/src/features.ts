import { type AnyRow, type Feature, FEATURES, type Field, type Table } from './definition.js';

/** A table or a field. */
export type Part = Pick<Field, 'feature' | 'since'>;
type Parts = Readonly<Record<string, Pick<Table, 'feature' | 'fields'>>>;

/** The tables that have rows, and the fields that have a value in some row. */
export function partsUsedIn(tables: Parts, data: AnyRow): Part[] {
  return Object.entries(tables).flatMap(([name, table]) => {
    const rows = (data[name] ?? []) as AnyRow[];
    const fields = Object.entries(table.fields).filter(([field]) => rows.some((row) => row[field] !== undefined));
    return rows.length === 0 ? [] : [table, ...fields.map(([, field]) => field)];
  });
}

/** Those that the data has, and those that are `wanted` beside them. */
export function featuresIn(tables: Parts, data: AnyRow, wanted: readonly string[] = []): Feature[] {
  const used = partsUsedIn(tables, data).map(({ feature }) => feature);
  return FEATURES.filter((feature) => used.includes(feature) || wanted.includes(feature));
}

export function isAmong(features: readonly Feature[]): (part: Part) => boolean {
  return ({ feature }) => !feature || features.includes(feature);
}

export function withFields<T extends Pick<Table, 'fields'>>(table: T, isKept: (field: Field) => boolean): T {
  return { ...table, fields: Object.fromEntries(Object.entries(table.fields).filter(([, field]) => isKept(field))) };
}

/** Only the tables and fields that pass the test. */
export function withParts<T extends Parts[string]>(
  tables: Readonly<Record<string, T>>,
  isKept: (part: Part) => boolean,
): Record<string, T> {
  const kept = Object.entries(tables).filter(([, table]) => isKept(table));
  return Object.fromEntries(kept.map(([name, table]) => [name, withFields(table, isKept)]));
}
