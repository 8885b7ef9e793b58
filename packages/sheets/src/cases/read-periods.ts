import { at, zip } from '@chainplan/lists';
import { type Cell, cellAt, isError, isLiteral, type Sheet, textOf } from '../cells.js';
import { Names, Vocabulary } from '../layout/headings.js';
import { dataRowsOf, outlineOf } from '../layout/outline.js';
import { type Report, Unreadable, WHY } from '../report.js';
import { grainOf, parsePeriod, standForMonths, widen } from '../spelling/periods.js';
import type { Spelling } from '../spelling/spelling.js';
import { looksLikeNote, totalLabel } from '../spelling/words.js';
import { PERIOD_NAMES } from '../tables/field-names.js';

/** A label that is a date, and not yet in ISO form, becomes one: a spreadsheet may have rewritten it. */
export function readsAsDate(label: string): boolean {
  const parts = parsePeriod(label);
  return !!(parts?.year ?? parts?.serial) && !/^\d{4}(-(\d\d|W\d\d|Q\d|\d\d-\d\d))?$/.test(label);
}

export interface PeriodCell {
  sheet: Sheet;
  cell: Cell;
  row?: number;
  column?: number;
}

export function labelsOf(cells: readonly PeriodCell[], spelling: Spelling, report: Report): string[] {
  for (const sheet of new Set(cells.map(({ sheet }) => sheet)))
    spelling.studyPeriods(
      sheet,
      cells.map(({ cell }) => cell),
    );
  const isDated = (cell: Cell): boolean =>
    !isLiteral(cell) && (isError(cell) || readsAsDate(textOf(cell)) || (typeof cell === 'object' && 'date' in cell));
  const labels = cells.map(({ cell, ...place }) => {
    const label = isDated(cell) ? spelling.label(place.sheet, cell, undefined) : textOf(cell);
    return label instanceof Unreadable ? (report.problem({ ...place, table: 'periods' }, label), textOf(cell)) : label;
  });
  const days = zip(cells, labels).flatMap(([{ cell }, label]) =>
    isDated(cell) && grainOf(label) === 'day' && parsePeriod(label) ? label : [],
  );
  return days.length > 0 && standForMonths(days)
    ? labels.map((label) => (days.includes(label) ? widen(label, 'month') : label))
    : labels;
}

const HEADINGS = new Names([...PERIOD_NAMES, 'periods', 'periodos', 'label', 'id'].map((name) => [name, true]));

/** The cells of the sheet that lists a case's periods. */
export function listedPeriods(sheet: Sheet, report: Report): PeriodCell[] {
  const outline = outlineOf(sheet, new Vocabulary(HEADINGS));
  if (!outline) return [];
  const { columns, headerRow } = outline;
  const named = columns.find(({ heading }) => HEADINGS.find(heading));
  const { index } = named ?? at(columns, 0);
  for (const other of columns) if (other.index !== index) report.leaveColumn(sheet, other, WHY.unused);
  // A list without a heading starts at its first label.
  const rows = [...(named ? [] : [headerRow]), ...dataRowsOf(outline, report)];
  return rows.flatMap((row) => {
    const cell = cellAt(sheet, row, index);
    const why =
      cell === undefined
        ? WHY.note
        : typeof cell !== 'string' || parsePeriod(cell)
          ? undefined
          : totalLabel(cell) === 'surely'
            ? WHY.total
            : looksLikeNote(cell)
              ? WHY.note
              : undefined;
    return why ? (report.leaveRow(sheet, row, why), []) : { sheet, cell, row, column: index };
  });
}
