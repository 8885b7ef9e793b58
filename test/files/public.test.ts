import fs from 'node:fs';
import path from 'node:path';
import { openFiles, readPath, sheetsOfCase, readCase, writeFile } from '@chainplan/sheets';
import readExcel from 'read-excel-file/node';
import { describe, expect, test } from 'vitest';
import { besideProject, ROOT } from '../support/command.js';

const [spectrum, workbooks] = [besideProject('public/csv-spectrum'), besideProject('public/xlsx')];
if (!spectrum || !workbooks) console.warn("Skipping other people's spreadsheets: there is no shared folder.");
const open = async (...parts) => openFiles(await readPath(path.join(...parts)));
const filesIn = (folder, ending) =>
  folder ? fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(ending)) : [];

describe.skipIf(!spectrum)('csv-spectrum', () => {
  test.each(filesIn(spectrum, '.csv'))('%s', async (name) => {
    const [
      {
        rows: [header, ...rows],
      },
    ] = await open(spectrum, name);
    const expected = JSON.parse(
      fs.readFileSync(path.join(spectrum, 'json', `${path.basename(name, '.csv')}.json`), 'utf8'),
    );
    expect(rows.map((row) => Object.fromEntries(header.map((heading, i) => [heading, row[i] ?? ''])))).toEqual(
      expected,
    );
  });
});

/** Each cell that holds a value, by its place. The other reader gives nothing for an error. */
function valuesOf(rows, simplify) {
  return Object.fromEntries(
    rows.flatMap((cells, row) =>
      (cells ?? []).flatMap((cell, column) =>
        simplify(cell) === undefined ? [] : [[`${row} ${column}`, simplify(cell)]],
      ),
    ),
  );
}
const ours = (cell) => (typeof cell === 'object' ? (cell.number ?? cell.literal ?? cell.date) : cell);
const theirs = (cell) =>
  cell instanceof Date
    ? cell.toISOString().slice(0, 10)
    : typeof cell === 'string'
      ? cell
          .normalize()
          .replace(/\u00a0/g, ' ')
          .trim() || undefined
      : (cell ?? undefined);

describe.skipIf(!workbooks)('workbooks of other programs', () => {
  // The other reader fails on these, or misreads early dates, the 1904 system or carriage returns. Rows and columns count from 0.
  const DIFFERENT = {
    'calamine/date.xlsx': { '0 0': '2021-01-01', '1 0': '2021-01-02', '0 1': 15 },
    'calamine/date_1904.xlsx': { '0 0': '2021-01-01', '1 0': '2021-01-02', '1 1': 16 },
    'calamine/date_iso.xlsx': { '0 0': '2021-01-01', '1 0': '2021-01-01' },
    'calamine/has_x000D_.xlsx': { '0 0': 'ABC\r\nDEF' },
    'calamine/richtext-namespaced.xlsx': {
      '0 0': 'inline string\nLine 2\nLine 3',
      '0 7': 'shared string\nLine 2\nLine 3',
    },
    'readxl/dates-leap-year-1900-xlsx.xlsx': { '1 0': '1900-01-01', '3 0': '1900-02-28', '5 0': '1900-03-01' },
    'readxl/no-styles-or-sharedStrings-parts.xlsx': { '0 0': 'Language' },
  };

  test.each(Object.entries(DIFFERENT))('%s holds these values', async (name, values) => {
    const [{ rows }] = await open(workbooks, name);
    expect(valuesOf(rows, ours)).toMatchObject(values);
  });

  test('errors stay errors, and hidden sheets are known', async () => {
    const [{ rows }] = await open(workbooks, 'calamine/errors.xlsx');
    expect(rows.map(([{ error }]) => error)).toEqual([
      '#DIV/0!',
      '#NAME?',
      '#VALUE!',
      '#NULL!',
      '#REF!',
      '#NUM!',
      '#N/A',
    ]);
    expect((await open(workbooks, 'roo/hidden_sheets.xlsx')).map(({ hidden }) => hidden)).toEqual([true, false, true]);
  });

  test.each(filesIn(workbooks, '.xlsx').filter((name) => !DIFFERENT[name]))(
    '%s reads as in an independent reader',
    async (name) => {
      const [sheets, others] = await Promise.all([open(workbooks, name), readExcel(path.join(workbooks, name))]);
      expect(sheets.map(({ name, rows }) => [name, valuesOf(rows, ours)])).toEqual(
        others.filter(({ data }) => data).map(({ sheet, data }) => [sheet, valuesOf(data, theirs)]),
      );
    },
  );
});

test('an independent reader finds in our workbook what we wrote', async () => {
  const sheets = sheetsOfCase((await readCase(await readPath(path.join(ROOT, 'examples/cement.json')))).case, 'es');
  const others = await readExcel(Buffer.from(writeFile('cement', sheets, 'xlsx').bytes));
  expect(others.map(({ sheet, data }) => [sheet, valuesOf(data, theirs)])).toEqual(
    sheets.map(({ name, rows }) => [name, valuesOf(rows, ours)]),
  );
});
