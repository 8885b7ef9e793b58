import { isDeepStrictEqual } from 'node:util';
import { type AnyRow, formatOf, type Language, LANGUAGES, msg, type Tables } from '@chainplan/tables';
import { bareName, type Sheet } from '../cells.js';
import { memberExamples } from '../cases/examples.js';
import { salesTable } from '../history/sales-table.js';
import type { Report } from '../report.js';
import { isHelpSheet } from './map-sheets.js';
import { columnOf } from './mapped-table.js';
import { overlay } from './overlay.js';
import type { ReadRow } from './read-row.js';

/** The rows of a template over these periods. */
export type Examples = (language: Language, periods: readonly string[]) => Record<string, AnyRow[]>;

/**
 * Leaves out the rows that still stand as the template gave them, unless the data has them already or another row needs
 * them. A table of nothing else is not in the files at all, so that none of its rows are removed.
 */
export function withoutExamples(
  read: Record<string, ReadRow[]>,
  sheets: readonly Sheet[],
  { tables, stored, examples }: { tables: Tables; stored: Record<string, readonly AnyRow[]>; examples: Examples },
  report: Report,
): Record<string, ReadRow[]> {
  const codes = new Set(
    LANGUAGES.flatMap((language) => Object.values(examples(language, [])).flat().flatMap(Object.values)),
  );
  const isExample = (table: string, each: ReadRow): boolean => {
    if (!Object.values(each.values).every((value) => value === undefined || codes.has(value))) return false;
    const row = overlay({}, each, []);
    const periods = Object.values(row).flatMap((value) => (typeof value === 'object' ? Object.keys(value ?? {}) : []));
    const isAmong = (rows: readonly AnyRow[] = []): boolean => rows.some((other) => isDeepStrictEqual(other, row));
    return LANGUAGES.some((language) => isAmong(examples(language, periods)[table])) && !isAmong(stored[table]);
  };
  const found = new Set(Object.entries(read).flatMap(([table, rows]) => rows.filter((row) => isExample(table, row))));
  // A real company may have flour in tonnes. It has not the template's figures too, under all of its headings.
  const isTelling = ({ values, series, from }: ReadRow): boolean =>
    (!!series || Object.values(values).some((value) => typeof value === 'number')) &&
    Object.entries(tables[from.table ?? '']?.fields ?? {}).every(
      ([name, field]) => formatOf(field) > 1 || columnOf(from, name),
    );
  if (!sheets.some(isHelpSheet) && ![...found].some(isTelling)) return read;

  const keepWhatItNeeds = ({ values, from }: ReadRow): void => {
    for (const [name, field] of Object.entries(tables[from.table ?? '']?.fields ?? {}))
      for (const row of field.type === 'id' ? found : [])
        if (
          field.type === 'id' &&
          row.from.table === field.refers &&
          row.values['id'] === values[name] &&
          found.delete(row)
        )
          keepWhatItNeeds(row);
  };
  for (const row of Object.values(read).flat()) if (!found.has(row)) keepWhatItNeeds(row);
  noteExamples(
    [...found].map(({ from }) => from.sheet),
    report,
  );
  return Object.fromEntries(
    Object.entries(read).flatMap(([table, rows]) => {
      const own = rows.filter((row) => !found.has(row));
      return own.length === 0 && rows.length > 0 ? [] : [[table, own]];
    }),
  );
}

/** The same for a sales history. Nothing if it holds only the example. */
export function withoutExampleSales(sales: AnyRow[], sheets: readonly Sheet[], report: Report): AnyRow[] | undefined {
  const labels = Object.values<string>(salesTable.label);
  const template = sheets.find(({ name }) => labels.some((label) => bareName(name).includes(label)));
  if (!template) return sales;
  const examples = LANGUAGES.flatMap((language) => memberExamples(language, [], '', '').SALES['sales'] ?? []);
  const own = sales.filter(
    (sale) => !examples.some((example) => Object.keys(example).every((field) => example[field] === sale[field])),
  );
  if (own.length === sales.length) return sales;
  noteExamples([template], report);
  return own.length > 0 ? own : undefined;
}

function noteExamples(sheets: readonly Sheet[], report: Report): void {
  const names = [...new Set(sheets.map(({ name }) => name))].join(', ');
  if (names)
    report.remark(msg("Left out: the template's example rows in {names}. Change a row to import it.", { names }));
}
