import { posix } from 'node:path';
import { hasSome, zip } from '@chainplan/lists';
import { type Language, msg } from '@chainplan/tables';
import { zipSync } from 'fflate';
import { bareName, type NamedBytes, type Sheet, type WrittenSheet } from '../cells.js';
import { Budget, requireWithin } from '../limits.js';
import { refuse } from '../report.js';
import { Archive } from './archive.js';
import { readCsv } from './read-csv.js';
import { readXlsx } from './read-xlsx.js';
import { writeCsv } from './write-csv.js';
import { safeNames, writeXlsx, XLSX_TYPE } from './write-xlsx.js';

export interface WrittenFile extends NamedBytes {
  mediaType: string;
}

const OLD = msg('This is an old .xls workbook. Open it in a spreadsheet, and save it as an .xlsx workbook.');
const ENCRYPTED = msg(
  'This workbook is encrypted. Open it, remove its password (File, Info, Protect Workbook), and save it again as .xlsx.',
);
const OPEN_DOCUMENT = msg(
  'This is an OpenDocument file. In LibreOffice, use File, Save As, and choose the type .xlsx.',
);
const OTHER = msg(
  'This is neither an .xlsx workbook nor a zip of CSV files. Open it in a spreadsheet, and save it as an .xlsx workbook.',
);
const LONGEST_NAME = 80;

/** Its bytes, if these are one file of JSON, by its name or by how it starts. */
export function jsonFileIn(files: readonly NamedBytes[]): Uint8Array | undefined {
  const [{ name, bytes } = { name: '', bytes: new Uint8Array() }] = files;
  const start = Buffer.from(bytes.subarray(0, 100))
    .toString('latin1')
    .replace(/^[\s\0\xef\xbb\xbf\xfe\xff]+/, '');
  if (files.length > 1 || !(/\.json$/i.test(name) || /^($|\{|\[\s*\{)/.test(start))) return undefined;
  requireWithin('bytes', bytes.length, name);
  return bytes;
}

/** In a folder or a zip, the files that may hold a table. Systems leave their own under names with a dot or a tilde. */
export function isTableFile(path: string): boolean {
  return /^[^.~].*\.(csv|tsv|txt)$/is.test(posix.basename(path));
}

/** Opens workbooks, CSV files and zips of CSV files, each by its content and whatever its name. */
export async function openFiles(files: readonly NamedBytes[]): Promise<Sheet[]> {
  const budget = new Budget();
  const sheets: Sheet[][] = [];
  for (const { name, bytes } of files) {
    budget.spend('files', 1, name);
    budget.spend('bytes', bytes.length, name);
  }
  for (const file of files) sheets.push(await openFile(file, budget));
  const all = withTabs(sheets.flat());
  const isShared = (sheet: Sheet): boolean => all.some(({ name, file }) => name === sheet.name && file !== sheet.file);
  return all.map((sheet) =>
    files.length > 1 && isShared(sheet) ? { ...sheet, name: `[${sheet.file}] ${sheet.name}` } : sheet,
  );
}

/** LibreOffice saves all of a workbook's sheets as "plan-Items.csv", "plan-Sites.csv" and so on. */
function withTabs(sheets: Sheet[]): Sheet[] {
  const names = sheets.flatMap(({ name, delimiter }) => (delimiter ? bareName(name) : []));
  const [first = '', second] = names;
  const book = [...first.matchAll(/-/g)]
    .map(({ index }) => first.slice(0, index + 1))
    .findLast((start) => names.every((name) => name.startsWith(start)));
  if (!book || !second) return sheets;
  return sheets.map((sheet) => (sheet.delimiter ? { ...sheet, tab: bareName(sheet.name).slice(book.length) } : sheet));
}

async function openFile(file: NamedBytes, budget: Budget): Promise<Sheet[]> {
  const buffer = Buffer.from(file.bytes.buffer, file.bytes.byteOffset, file.bytes.length);
  const signature = buffer.toString('hex', 0, 4);
  if (signature === 'd0cf11e0') refuse(file.name, buffer.includes('EncryptedPackage', 0, 'utf16le') ? ENCRYPTED : OLD);
  if (!/^504b0[35]0[46]/.test(signature)) return [readCsv(file, budget)];
  const archive = await Archive.open(file, budget);
  if (archive.paths.some((path) => /(^|\/)workbook\d*\.xml$/i.test(path))) return readXlsx(archive, budget);
  if (archive.has('mimetype') && archive.has('content.xml')) refuse(file.name, OPEN_DOCUMENT);
  const sheets: Sheet[] = [];
  for (const path of archive.paths.filter(isTableFile)) {
    budget.spend('files', 1, file.name);
    sheets.push(readCsv({ name: posix.basename(path), bytes: await archive.bytes(path) }, budget));
  }
  return sheets.length > 0 ? sheets : refuse(file.name, OTHER);
}

export function csvFiles(sheets: readonly WrittenSheet[], locale?: Language): NamedBytes[] {
  return zip(safeNames(sheets, LONGEST_NAME), sheets).map(([name, sheet]) => ({
    name: `${name}.csv`,
    bytes: writeCsv(sheet, locale),
  }));
}

/** One file: a workbook, one sheet's CSV, or a zip of several. */
export function writeFile(
  title: string,
  sheets: readonly WrittenSheet[],
  format: 'xlsx' | 'csv',
  locale?: Language,
): WrittenFile {
  const [name] = safeNames([{ name: title }], LONGEST_NAME);
  if (format === 'xlsx') return { name: `${name}.xlsx`, mediaType: XLSX_TYPE, bytes: writeXlsx(sheets) };
  const files = csvFiles(sheets, locale);
  if (hasSome(files) && files.length === 1) return { ...files[0], mediaType: 'text/csv' };
  return {
    name: `${name}.zip`,
    mediaType: 'application/zip',
    bytes: zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes]))),
  };
}
