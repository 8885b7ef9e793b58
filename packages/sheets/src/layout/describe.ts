import { obtain } from '@chainplan/lists';
import { cellAt, textOf } from '../cells.js';
import type { SheetLayout } from '../choices.js';
import type { Column, Outline } from './outline.js';

/** An outline with the table that it fills, and the field that each column holds. */
export interface Mapped extends Outline {
  layout: string;
  table?: string;
  fields: Map<Column, string>;
}

const SAMPLES = 3;
const MOST_COLUMNS_SHOWN = 300;

/** One entry for all the sheets that share their headings. */
export function describeLayouts(
  sheets: readonly Mapped[],
  totals: ReadonlyMap<string, Set<string>> = new Map(),
): SheetLayout[] {
  const layouts = new Map<string, SheetLayout>();
  for (const mapped of sheets) {
    const { layout, table = null, sheet } = mapped;
    obtain(layouts, layout, () => ({
      layout,
      table,
      sheets: [],
      columns: describeColumns(mapped),
      totals: [...(totals.get(layout) ?? [])],
    })).sheets.push(sheet.name);
  }
  return [...layouts.values()];
}

function describeColumns({ sheet, columns, body, fields }: Mapped): SheetLayout['columns'] {
  const groups = new Map<string, SheetLayout['columns'][number]>();
  for (const column of columns) {
    const { group, index, period } = column;
    const samples = (): string[] =>
      [
        ...new Set(
          body
            .slice(body.length / 2, body.length / 2 + 50)
            .map((row) => textOf(cellAt(sheet, row, index)).slice(0, 60)),
        ),
      ]
        .filter(Boolean)
        .slice(0, SAMPLES);
    if (!groups.has(group) && groups.size < MOST_COLUMNS_SHOWN)
      groups.set(group, { heading: group, periods: [], samples: samples(), field: fields.get(column) ?? null });
    if (period !== undefined) groups.get(group)?.periods.push(textOf(period));
  }
  return [...groups.values()];
}
