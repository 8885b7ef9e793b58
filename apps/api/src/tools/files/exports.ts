import { helpSheet, memberExamples, writeFile, writeTable, type WrittenSheet } from '@chainplan/sheets';
import type { Language } from '@chainplan/tables';
import type { TableSet } from '../../generated/enums.js';
import type { Actor } from '../../platform/app/actor.js';
import type { FileType } from '../../platform/graphql/file.js';
import { rowsIn, TABLE_SETS } from './destinations.js';

export interface Output {
  format: 'xlsx' | 'csv';
  language: Language;
}

export interface Selection extends Output {
  /** Without it, all of the set. */
  table?: string | null;
  /** Help and example rows, in place of the stored ones. */
  template?: boolean;
}

export function spreadsheet(_: Actor, title: string, sheets: WrittenSheet[], { format, language }: Output): FileType {
  const { bytes, ...file } = writeFile(title, sheets, format, language);
  return { ...file, base64: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64') };
}

export async function exportTables(actor: Actor, set: TableSet, id: string, selection: Selection): Promise<FileType> {
  const { table: only, template, language } = selection;
  const { title, cycle, stored } = await TABLE_SETS[set].open(actor, id);
  const tables = Object.entries(TABLE_SETS[set].tables).filter(([name]) => !only || name === only);
  const periods = cycle?.horizon ?? [];
  const rows = template
    ? memberExamples(language, periods, cycle?.own ?? '', cycle?.partner ?? '')[set]
    : await stored();
  const sheets = tables.map(([name, table]) => writeTable(name, table, rowsIn(rows, name), { language, periods }));
  return spreadsheet(
    actor,
    title[language],
    template ? [helpSheet(Object.fromEntries(tables), language), ...sheets] : sheets,
    selection,
  );
}
