import type { Finding, SheetLayout } from '@chainplan/sheets';
import { inEachLanguage, isAmong, type Tables, withParts } from '@chainplan/tables';
import { describeTable } from '../../core/tables/describe.js';
import type { Import } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { TABLE_SETS } from './destinations.js';
import { countsOf, type RowDifference } from './difference.js';
import { type ImportOptions, readImport } from './read-import.js';
import type { UsedMapping } from './remembered.js';

/** Of each of the three kinds, in each table. */
const ROWS_SHOWN = 100;
const CODES_SHOWN = 500;

export async function previewImport(actor: Actor, draft: Import, options: ImportOptions): Promise<object> {
  const { tables } = TABLE_SETS[draft.into];
  const reading = await readImport(actor, draft, options);
  const { stamp, sheets, layouts, mappings, codes, problems, notes, differences } = reading;
  const kinds = [
    ({ before, after }: RowDifference) => before && after,
    ({ after }: RowDifference) => !after,
    ({ before }: RowDifference) => !before,
  ];
  return {
    stamp,
    sheets,
    tables: Object.entries(withParts(tables, isAmong(reading.features))).map(([name, table]) =>
      describeTable(name, table),
    ),
    layouts: layouts.map((layout) => describeLayout(layout, mappings)),
    codes: codes.map(({ table, listed, unlisted }) => ({
      table,
      listed: listed.slice(0, CODES_SHOWN),
      unlisted: unlisted.slice(0, CODES_SHOWN),
      unlistedCount: unlisted.length,
    })),
    problems: problems.map((problem) => withMessage(problem, tables)),
    notes: notes.map((note) => withMessage(note, tables)),
    changes: differences.map(({ rows, later, ...difference }) => ({
      ...difference,
      ...countsOf(rows),
      laterCount: later.length,
      later: later.slice(0, ROWS_SHOWN),
      samples: kinds.flatMap((isKind) => rows.filter(isKind).slice(0, ROWS_SHOWN)),
    })),
  };
}

export function describeLayout(layout: SheetLayout, mappings: readonly UsedMapping[]): object {
  const { mapping, ...used } = mappings.find((each) => each.mapping.layout === layout.layout) ?? {};
  const factorOf = (heading: string): number | undefined =>
    mapping?.columns?.find((column) => column.heading === heading)?.factor;
  return {
    remembered: false,
    ...used,
    ...mapping,
    ...layout,
    notTotals: mapping?.notTotals ?? [],
    constants: layout.constants ?? mapping?.constants ?? [],
    lacking: layout.lacking ?? [],
    conversions: layout.conversions ?? mapping?.units?.map((each) => ({ ...each, into: '' })) ?? [],
    columns: layout.columns.map((column) => ({ ...column, factor: factorOf(column.heading) })),
  };
}

/** Names the field by its label. */
export function withMessage({ sheet, cell, asks, table, field, cause }: Finding, tables: Tables): object {
  const label = tables[table ?? 'sales']?.fields[field ?? '']?.label;
  return {
    sheet,
    cell,
    asks,
    message: label ? inEachLanguage((language) => `${label[language]}: ${cause[language]}`) : cause,
  };
}
