import type { AnyRow, Field, Language, Table } from '@chainplan/tables';
import type { WrittenCell, WrittenSheet } from '../cells.js';
import { looksLikeNote, totalLabel } from '../spelling/words.js';
import { FLAGS, GAPS } from './read-value.js';

export interface Writing {
  /** Without one, sheets and columns have the names that they have in JSON. */
  language?: Language;
  /** What a list is over. Series by date get a column for each of these, and for each date of their own. */
  periods: readonly string[];
}

/** A code or a name, marked where reading would take it for a total's label or a note. */
export function asText(words: string, alone = false): WrittenCell {
  return totalLabel(words) || (alone && looksLikeNote(words)) ? { literal: words } : words;
}

/** A series has a column for the rows with one figure, and a column a period for the others. */
export function writeTable(
  name: string,
  { label, fields }: Pick<Table, 'label' | 'fields'>,
  rows: readonly AnyRow[],
  { language, periods }: Writing,
): WrittenSheet {
  const columns = Object.entries(fields).flatMap(([key, field]) => {
    const heading = language ? field.label[language] : key;
    const spread = rows.map((row) => row[key]).filter((value) => typeof value === 'object') as (unknown[] | AnyRow)[];
    const dates = new Set(periods);
    for (const series of spread) if (!Array.isArray(series)) for (const date of Object.keys(series)) dates.add(date);
    const labels = spread.length === 0 ? [] : Array.isArray(spread[0]) ? periods : [...dates].sort();
    const single = { heading, of: (row: AnyRow) => (typeof row[key] === 'object' ? undefined : row[key]), field };
    const byPeriod = labels.map((period, i) => ({
      heading: `${heading} ${period}`,
      of: (row: AnyRow) =>
        typeof row[key] === 'object' ? (row[key] as AnyRow)[Array.isArray(row[key]) ? i : period] : undefined,
      field,
    }));
    return byPeriod.length > 0 && rows.every((row) => single.of(row) === undefined) ? byPeriod : [single, ...byPeriod];
  });
  const lines = rows.map((row) => {
    const alone = Object.keys(row).length === 1;
    return columns.map(({ of, field }) => cellOf(field, of(row), language, alone));
  });
  return { name: language ? label[language] : name, rows: [columns.map(({ heading }) => heading), ...lines] };
}

function cellOf(field: Field, value: unknown, language: Language | undefined, alone: boolean): WrittenCell {
  if (value === null) return GAPS['sameAs' in field ? 'sameAs' : 'limit'][language ?? 'en'];
  if (typeof value === 'boolean' && language) return FLAGS[value ? 'yes' : 'no'][language];
  return typeof value === 'string' && field.key ? asText(value, alone) : (value as WrittenCell);
}
