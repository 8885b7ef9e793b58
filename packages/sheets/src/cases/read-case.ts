import { Lookup } from '@chainplan/lists';
import {
  allowsGaps,
  type AnyRow,
  type Case,
  CASE_KINDS,
  CaseError,
  type CaseKindName,
  checkCase,
  type Field,
  msg,
  parseJson,
  type Problem,
  requireKnownFormat,
  type Table,
} from '@chainplan/tables';
import { type NamedBytes, type Sheet, titlesOf } from '../cells.js';
import type { Choices } from '../choices.js';
import { jsonFileIn, openFiles } from '../formats/files.js';
import { Names } from '../layout/headings.js';
import { type Finding, findingAt, Report } from '../report.js';
import { Spelling } from '../spelling/spelling.js';
import { mapSheets, tableNamed } from '../tables/map-sheets.js';
import { type ByPeriod, onItsCell, placeOf, type ReadRow, withoutBlanks } from '../tables/read-row.js';
import { RowReader } from '../tables/read-rows.js';
import { labelledTimeline } from '../tables/timeline.js';
import { caseTable, periodsTable } from './case-sheets.js';
import { CaseHeader } from './read-header.js';
import { labelsOf, listedPeriods } from './read-periods.js';

export interface CaseReading {
  case: Case;
  notes: Finding[];
}

/** Reads and checks a case in JSON, in a workbook or in CSV files. Throws a `CaseError` whose problems are `Finding`s. */
export async function readCase(files: readonly NamedBytes[], choices: Choices = {}): Promise<CaseReading> {
  const json = jsonFileIn(files);
  return json ? { case: checkCase(parseJson(json)), notes: [] } : caseOfSheets(await openFiles(files), choices);
}

const CASE_SHEET = new Names(
  ['case', 'caso', 'settings', 'parameters', 'parámetros', 'general'].map((name) => [name, true]),
);

function caseOfSheets(sheets: Sheet[], choices: Choices): CaseReading {
  const report = new Report();
  const spelling = new Spelling(choices, report);
  const caseSheet = sheets.find((sheet) => titlesOf(sheet).some((title) => CASE_SHEET.find(title)));
  const periodsSheet = sheets.find((sheet) => tableNamed(sheet, { periods: periodsTable }));
  const header = caseSheet && new CaseHeader(caseSheet, spelling, report);
  requireKnownFormat({ formatVersion: header?.formatVersion });
  const kind = (header?.kind ?? kindWithTables(sheets)) as CaseKindName;
  if (!Object.hasOwn(CASE_KINDS, kind)) return { case: checkCase({ kind }), notes: [] };
  const { tables, hasPeriods } = CASE_KINDS[kind];

  const listed = hasPeriods && periodsSheet ? listedPeriods(periodsSheet, report) : [];
  let periods = labelsOf(listed, spelling, report);
  // Until the periods are known, every series would be reported as wrong.
  if (report.problems.some(({ table }) => table === 'periods')) throw new CaseError(report.problems);
  const mapped = mapSheets(
    sheets.filter((sheet) => sheet !== caseSheet && !(hasPeriods && sheet === periodsSheet)),
    { tables, labels: periods, prefersOwn: true, isLater: (header?.formatVersion ?? 1) > 1, choices, report },
  );
  const reader = new RowReader(mapped, tables, spelling, report);
  if (hasPeriods && !periodsSheet) {
    const cells = mapped.flatMap((each) =>
      [...new Set(reader.periodCells(each))].map((cell) => ({ sheet: each.sheet, cell })),
    );
    periods = inOrder([...new Set(labelsOf(cells, spelling, report))]);
  }
  const read = reader.read(labelledTimeline(periods, spelling));
  const single = header?.read(caseTable(kind).fields) ?? {};
  const definitions = new Lookup(Object.entries<Table>(tables));
  const rows = Object.entries(read).map(([name, rows]) => [
    name,
    rows.map((row) => caseRow(row, definitions.of(name), periods, report)),
  ]);

  const placed = (problem: Problem): Finding[] => {
    const { table, row, field = '', cause } = problem;
    const place = table ? table === 'periods' && row && listed[row - 1] : header?.places.get(field);
    if (!table && single[field] === null) return [];
    return place
      ? [findingAt({ ...place, table }, cause)]
      : onItsCell(problem, table && row ? read[table]?.[row - 1] : undefined);
  };
  try {
    const checked = checkCase({ kind, ...single, ...(hasPeriods && { periods }), ...Object.fromEntries(rows) });
    if (report.problems.length === 0) return { case: checked, notes: report.notes };
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    // A table that could not be read would make every reference to it look wrong.
    if (!report.problems.some(({ asks }) => asks === 'columns'))
      throw new CaseError([...report.problems, ...error.problems.flatMap(placed)]);
  }
  throw new CaseError(report.problems);
}

/** Without a sheet that states the kind, it is the one that has most of the sheets among its tables. */
function kindWithTables(sheets: Sheet[]): CaseKindName {
  const count = (kind: CaseKindName): number =>
    sheets.filter((sheet) => tableNamed(sheet, CASE_KINDS[kind].tables)).length -
    Object.keys(CASE_KINDS[kind].tables).length / 100;
  const [best] = (Object.keys(CASE_KINDS) as CaseKindName[]).sort((a, b) => count(b) - count(a));
  if (best && count(best) > 0) return best;
  const cause = msg(
    'No sheet or CSV file is named after a table of a case. A case is a JSON file, a workbook with a sheet for each table, or a folder with a CSV for each.',
  );
  throw new CaseError([{ cause }]);
}

/** Dates and numbers have an order of their own. Other labels keep the one that they come in. */
function inOrder(labels: string[]): string[] {
  return labels.every((label) => /^\d/.test(label))
    ? labels.sort(new Intl.Collator('en', { numeric: true }).compare)
    : labels;
}

function caseRow(read: ReadRow, { fields }: Table, periods: readonly string[], report: Report): AnyRow {
  const row = { ...read.values };
  for (const [name, series] of read.series ?? []) {
    const field = fields[name];
    if (!field) throw new Error(`The series ${name} is no field of its table.`);
    if (read.faulty?.has(name) || [...series.values()].every((value) => value === undefined)) continue;
    const list = periods.map((period) =>
      inPeriod(
        field,
        series,
        period,
        [...read.from.fields.keys()].some(({ period }) => period !== undefined),
      ),
    );
    const missing = periods.filter((_, i) => list[i] === undefined).join(', ');
    if (!missing) row[name] = list;
    else {
      (read.faulty ??= new Set()).add(name);
      report.problem(
        placeOf(read, name),
        msg('It has no figure for {missing}. Give one for each period, or a single one for all.', { missing }),
      );
    }
  }
  return withoutBlanks(row);
}

/** A blank is 0 in a flow such as demand, and no limit in a capacity. A column that is not there at all is a slip. */
function inPeriod(field: Field, series: ByPeriod, period: string, hasColumns: boolean): number | null | undefined {
  const value = series.get(period);
  if (value !== undefined || field.type !== 'series' || (!series.has(period) && (hasColumns || !field.flow)))
    return value;
  return field.flow ? 0 : allowsGaps(field) ? null : undefined;
}
