import type { AnyRow, Tables } from '@chainplan/tables';
import type { Sheet } from '../cells.js';
import type { Choices, SheetLayout } from '../choices.js';
import { describeLayouts } from '../layout/describe.js';
import type { Report } from '../report.js';
import { Spelling } from '../spelling/spelling.js';
import { mapSheets } from './map-sheets.js';
import { type ReadRow, RowReader, withoutBlanks } from './read-rows.js';
import { calendarTimeline } from './timeline.js';

/** Reads tables whose series are by date, as a member keeps them. */
export function readDatedTables(
  sheets: readonly Sheet[],
  tables: Tables,
  grain: 'month' | 'week',
  choices: Choices,
  report: Report,
): { rows: Record<string, ReadRow[]>; layouts: SheetLayout[] } {
  const spelling = new Spelling(choices, report);
  const mapped = mapSheets(sheets, { tables, choices, report });
  return {
    rows: new RowReader(mapped, tables, spelling, report).read(calendarTimeline(grain, spelling)),
    layouts: describeLayouts(mapped),
  };
}

/**
 * The stored row with what the file says of it. Fields and periods that the file has no column for stay as they are.
 * One figure for all time, under figures for some periods, stays for the rest of the `horizon`.
 */
export function overlay(stored: AnyRow, { values, series }: ReadRow, horizon: readonly string[]): AnyRow {
  const row = { ...stored, ...values };
  for (const [name, given] of series ?? []) {
    if (values[name] !== undefined) continue;
    const before = row[name] ?? {};
    const kept = typeof before === 'number' ? Object.fromEntries(horizon.map((period) => [period, before])) : before;
    const byPeriod = withoutBlanks({ ...kept, ...Object.fromEntries(given) });
    const isSame = typeof before === 'number' && [...given.values()].every((value) => value === before);
    row[name] = isSame ? before : Object.keys(byPeriod).length > 0 ? byPeriod : undefined;
  }
  return withoutBlanks(row);
}
