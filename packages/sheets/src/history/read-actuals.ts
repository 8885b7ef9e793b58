import { CaseError, chainTables, parseJson } from '@chainplan/tables';
import { type Cell, filled, type NamedBytes, type Sheet, textOf } from '../cells.js';
import type { Choices } from '../choices.js';
import { jsonFileIn, openFiles } from '../formats/files.js';
import { Names } from '../layout/headings.js';
import { type Finding, Report } from '../report.js';
import { isPeriodLabel } from '../spelling/periods.js';
import { tableNamed } from '../tables/map-sheets.js';
import { ONE_OUTCOME, salesInJson } from './json-sales.js';
import { readHistory } from './read-history.js';
import type { Sale } from './sales-table.js';

const SCENARIO = new Names(
  Object.values<string>(chainTables.demands.fields.scenario.label).map((name) => [name, true]),
);
const HEADER_ROWS = 20;
const MOST_COUNTED = 1000;

/**
 * Demand as it turned out in a case with these periods: a sales history, or a table like the case's demand. Throws a
 * `CaseError` whose problems are `Finding`s.
 */
export async function readActuals(
  files: readonly NamedBytes[],
  periods: readonly string[],
  choices: Choices = {},
): Promise<{ sales: Sale[]; notes: Finding[] }> {
  const json = jsonFileIn(files);
  if (json) return { sales: salesInJson(parseJson(json), periods), notes: [] };
  const report = new Report();
  const sheets = onlyDemand(await openFiles(files));
  const { sales } = readHistory(sheets, choices, report, { caseLabels: ownLabels(periods) });
  const problems = [...report.problems, ...sheets.flatMap(scenariosIn)];
  if (problems.length > 0) throw new CaseError(problems);
  return { sales, notes: report.notes };
}

/** Of a whole case, the other tables would pass for sales too. */
function onlyDemand(sheets: Sheet[]): Sheet[] {
  const named = (table: string): Sheet[] => sheets.filter((sheet) => tableNamed(sheet, chainTables) === table);
  return named('outlets').length > 0 && named('demands').length > 0 ? named('demands') : sheets;
}

/** Those that are no dates. If they count, as `P1` and `P2` do, a file may go on before and after them. */
function ownLabels(periods: readonly string[]): string[] {
  const own = periods.filter((label) => !isPeriodLabel(label));
  const [, word, digits = ''] = /^(\p{L}+ ?)(\d{1,3})$/u.exec(own[0] ?? '') ?? [];
  if (!word) return own;
  const numbers = Array.from({ length: MOST_COUNTED }, (_, number) => String(number));
  return [...own, ...numbers.flatMap((number) => [word + number, word + number.padStart(digits.length, '0')])];
}

/** A history would add up the rows of all scenarios. */
function scenariosIn(sheet: Sheet): Finding[] {
  const rows = sheet.rows.filter((cells) => filled(cells).length > 1);
  const isHeading = (cell: Cell): boolean => !!SCENARIO.find(textOf(cell));
  const header = rows.slice(0, HEADER_ROWS).findIndex((cells) => cells?.some(isHeading));
  const column = rows[header]?.findIndex(isHeading);
  if (column === undefined) return [];
  const scenarios = new Set(rows.slice(header + 1).map((cells) => textOf(cells?.[column])));
  return scenarios.size > 1 ? [{ sheet: sheet.name, field: 'scenario', cause: ONE_OUTCOME }] : [];
}
