import {
  type AnyRow,
  type Case,
  CASE_KINDS,
  type CaseKindName,
  FORMAT_VERSION,
  type Language,
} from '@chainplan/tables';
import type { WrittenSheet } from '../cells.js';
import { helpSheet } from '../tables/help-sheet.js';
import { asText, writeTable } from '../tables/write-table.js';
import { caseTable, periodsTable } from './case-sheets.js';
import { EXAMPLES } from './examples.js';
import { readsAsDate } from './read-periods.js';

export function sheetsOfCase(given: Case, language?: Language): WrittenSheet[] {
  const { tables, hasPeriods } = CASE_KINDS[given.kind];
  const document: AnyRow = given;
  const periods = (document['periods'] ?? []) as string[];
  const writing = { language, periods };
  const list = writeTable('periods', periodsTable, [], writing);
  const labels = periods.map((label) => [readsAsDate(label) ? { literal: label } : asText(label, true)]);
  return [
    writeTable('case', caseTable(given.kind), [{ ...document, formatVersion: FORMAT_VERSION }], writing),
    ...(hasPeriods ? [{ ...list, rows: [...list.rows, ...labels] }] : []),
    ...Object.entries(tables).map(([name, table]) =>
      writeTable(name, table, (document[name] ?? []) as AnyRow[], writing),
    ),
  ];
}

/** A small case that solves as it stands, after a sheet that explains each column. */
export function caseTemplate(kind: CaseKindName, language: Language): WrittenSheet[] {
  const { tables, hasPeriods } = CASE_KINDS[kind];
  const help = helpSheet({ case: caseTable(kind), ...(hasPeriods && { periods: periodsTable }), ...tables }, language);
  return [help, ...sheetsOfCase(EXAMPLES[kind](language), language)];
}

/** A row to a line, so that a person can read it and a version control system can compare it. */
export function jsonOfCase(given: Case): string {
  const entries = Object.entries({ formatVersion: FORMAT_VERSION, ...given }).filter(
    ([, value]) => !Array.isArray(value) || value.length > 0,
  );
  const write = (value: unknown): string =>
    Array.isArray(value) && typeof value[0] === 'object'
      ? `[\n${value.map((row) => `    ${JSON.stringify(row)}`).join(',\n')}\n  ]`
      : JSON.stringify(value);
  return `{\n${entries.map(([name, value]) => `  "${name}": ${write(value)}`).join(',\n')}\n}\n`;
}
