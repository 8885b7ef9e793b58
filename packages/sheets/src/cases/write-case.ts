import {
  type AnyRow,
  type Case,
  CASE_KINDS,
  type CaseKindName,
  featuresIn,
  formatOf,
  isAmong,
  type Language,
  type Part,
  partsUsedIn,
  withFields,
  withParts,
} from '@chainplan/tables';
import type { WrittenSheet } from '../cells.js';
import { helpSheet } from '../tables/help-sheet.js';
import { asText, writeTable } from '../tables/write-table.js';
import { caseTable, periodsTable } from './case-sheets.js';
import { EXAMPLES } from './examples.js';
import { readsAsDate } from './read-periods.js';

/** The earliest that holds the case, so that as many releases as possible open it. */
function formatNeededBy(given: Case): number {
  const { header, tables } = CASE_KINDS[given.kind];
  const used = [...partsUsedIn({ case: { fields: header } }, { case: [given] }), ...partsUsedIn(tables, given)];
  return Math.max(...used.map(formatOf));
}

/** A case's files have no sheets and columns of a later format, or of features that it lacks. */
function isWrittenIn(given: Case): (part: Part) => boolean {
  const [format, isUsed] = [formatNeededBy(given), isAmong(featuresIn(CASE_KINDS[given.kind].tables, given))];
  return (part) => formatOf(part) <= format && isUsed(part);
}

export function sheetsOfCase(given: Case, language?: Language): WrittenSheet[] {
  const { tables, hasPeriods } = CASE_KINDS[given.kind];
  const document: AnyRow = given;
  const periods = (document['periods'] ?? []) as string[];
  const writing = { language, periods };
  const [formatVersion, isWritten] = [formatNeededBy(given), isWrittenIn(given)];
  const list = writeTable('periods', periodsTable, [], writing);
  const labels = periods.map((label) => [readsAsDate(label) ? { literal: label } : asText(label, true)]);
  return [
    writeTable('case', withFields(caseTable(given.kind), isWritten), [{ ...document, formatVersion }], writing),
    ...(hasPeriods ? [{ ...list, rows: [...list.rows, ...labels] }] : []),
    ...Object.entries(withParts(tables, isWritten)).map(([name, table]) =>
      writeTable(name, table, (document[name] ?? []) as AnyRow[], writing),
    ),
  ];
}

/** A small case that solves as it stands, after a sheet that explains each column. */
export function caseTemplate(kind: CaseKindName, language: Language): WrittenSheet[] {
  const { tables, hasPeriods } = CASE_KINDS[kind];
  const example = EXAMPLES[kind](language);
  const all = { case: caseTable(kind), ...(hasPeriods && { periods: periodsTable }), ...tables };
  const help = helpSheet(withParts(all, isWrittenIn(example)), language);
  return [help, ...sheetsOfCase(example, language)];
}

/** A row to a line, so that a person can read it and a version control system can compare it. */
export function jsonOfCase(given: Case): string {
  const entries = Object.entries({ formatVersion: formatNeededBy(given), ...given }).filter(
    ([, value]) => !Array.isArray(value) || value.length > 0,
  );
  const write = (value: unknown): string =>
    Array.isArray(value) && typeof value[0] === 'object'
      ? `[\n${value.map((row) => `    ${JSON.stringify(row)}`).join(',\n')}\n  ]`
      : JSON.stringify(value);
  return `{\n${entries.map(([name, value]) => `  "${name}": ${write(value)}`).join(',\n')}\n}\n`;
}
