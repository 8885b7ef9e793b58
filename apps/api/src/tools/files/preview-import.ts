import type { Finding } from '@chainplan/sheets';
import { inEachLanguage, type Tables } from '@chainplan/tables';
import { describeTable } from '../../core/tables/describe.js';
import type { Import } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { TABLE_SETS } from './destinations.js';
import { countsOf, type RowDifference } from './difference.js';
import { type ImportOptions, readImport } from './read-import.js';

/** Of each of the three kinds, in each table. */
const ROWS_SHOWN = 100;

export async function previewImport(actor: Actor, draft: Import, options: ImportOptions): Promise<object> {
  const { tables } = TABLE_SETS[draft.into];
  const { stamp, sheets, layouts, mappings, problems, notes, differences } = await readImport(actor, draft, options);
  const kinds = [
    ({ before, after }: RowDifference) => before && after,
    ({ after }: RowDifference) => !after,
    ({ before }: RowDifference) => !before,
  ];
  return {
    stamp,
    sheets,
    tables: Object.entries(tables).map(([name, table]) => describeTable(name, table)),
    layouts: layouts.map((layout) => ({
      notTotals: [],
      remembered: false,
      ...mappings.find((each) => each.layout === layout.layout),
      ...layout,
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

/** Names the field by its label. */
function withMessage({ sheet, cell, asks, table, field, cause }: Finding, tables: Tables): object {
  const label = tables[table ?? 'sales']?.fields[field ?? '']?.label;
  return {
    sheet,
    cell,
    asks,
    message: label ? inEachLanguage((language) => `${label[language]}: ${cause[language]}`) : cause,
  };
}
