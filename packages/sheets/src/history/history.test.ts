import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openFiles, writeFile } from '../formats/files.js';
import { Report } from '../report.js';
import { writeTable } from '../tables/write-table.js';
import { file, inWords, problemsOf, workbook } from '../testing/files.js';
import { readHistory, readSales } from './read-history.js';
import { salesTable } from './sales-table.js';

const brief = (sales) => sales.map((sale) => Object.values(sale).join(' '));
const asFiles = (given) => [typeof given === 'string' ? file('sales.csv', given) : workbook(given)];
const read = async (given, choices) => brief((await readSales(asFiles(given), choices)).sales);

/** Reads once to learn the layout, as the mapping step does. */
async function mapped(given, mapping) {
  const { layouts } = readHistory(await openFiles(asFiles(given)), {}, new Report());
  return read(given, { mappings: layouts.map(({ layout }) => ({ layout, ...mapping })) });
}

test.each([
  [
    'rows that add up, with a return',
    'SKU,Fecha,Unidades,Ventas\n007,2027-01-15,5,99\n007,2027-01-15,-1,99',
    ['007 2027-01-15 4'],
  ],
  ['a year and a month', 'año;mes;producto;cantidad\n2026;Dic;A;1,5\n2027;1;A;2', ['A 2026-12 1.5', 'A 2027-01 2']],
  ['a year and a week', 'item,year,week,qty\nA,2026,53,1', ['A 2026-W53 1']],
  ['a date in three columns', 'item,year,month,day,qty\nA,2027,3,4,1', ['A 2027-03-04 1']],
  ['numbered periods', 'item,period,quantity\n101,1,5\n101,2,6', ['101 1 5', '101 2 6']],
  [
    'first days of months',
    'item,period,quantity\nA,11/01/2026,1\nA,12/01/2026,2\nA,01/01/2027,3\nA,02/01/2027,3\nA,03/01/2027,3\nA,04/01/2027,3\nA,05/01/2027,3\nA,06/01/2027,3',
    expect.arrayContaining(['A 2026-11 1', 'A 2027-06 3']),
  ],
  [
    'months across, with totals',
    'Part,Jan 2027,Feb 2027,Q1 2027,Total\nA,1,,1,1\nB,2,3,5,5\nTotal,3,3,6,6',
    ['A 2027-01 1', 'B 2027-01 2', 'B 2027-02 3'],
  ],
  ['a row for each year', 'item,year,Jan,Feb\nA,2026,1,2\nA,2027,3,...', ['A 2026-01 1', 'A 2026-02 2', 'A 2027-01 3']],
  ['years above their months', ',2026,,2027\nitem,Nov,Dec,Jan\nA,1,2,3', ['A 2026-11 1', 'A 2026-12 2', 'A 2027-01 3']],
  [
    'a column for each series',
    ',Julio,101,Total\nunit,t,t,t\ndecimals,1,1,1\n2027-01,1,2,3',
    ['Julio 2027-01 1', '101 2027-01 2'],
  ],
  [
    'a product that is called Total something',
    'item,period,quantity\nA,2027-01,1\nB,2027-01,2\nPaste Total,2027-01,9\nTotal,,12',
    ['A 2027-01 1', 'B 2027-01 2', 'Paste Total 2027-01 9'],
  ],
  [
    'subtotals of a pivot table',
    'item,period,quantity\nA,2027-01,1\nA,2027-02,2\nA Total,,3\nB,2027-01,4\nTotal B,2027-01,4\nB,Total,4',
    expect.arrayContaining(['A 2027-01 1', 'B 2027-01 4']),
  ],
  [
    'subtotals above their parts',
    'item,2027-01,2027-02\nCoast,357,791\nA,123,456\nB,234,335',
    ['A 2027-01 123', 'A 2027-02 456', 'B 2027-01 234', 'B 2027-02 335'],
  ],
  [
    'small figures that add up by chance',
    'item,2027-01,2027-02\nA,1,0\nB,0,2\nC,1,2',
    expect.arrayContaining(['C 2027-01 1', 'C 2027-02 2']),
  ],
])('%s', async (_, content, sales) => {
  expect(await read(content)).toEqual(sales);
});

const MONTHS = ['Zone', 'JAN', 'FEB'];
const YEARS = {
  2026: [['Sales'], MONTHS, ['North', 123, 456], ['South', 234, 335], ['Coast', 357, 791]],
  2027: [['Sales'], MONTHS, ['North', 111, '...'], ['South', 222, '...'], ['Coast', 333, 555]],
};

test('a subtotal without the word is left out, except where its parts have no figures', async () => {
  expect((await mapped(YEARS, { item: 'lime' })).sort()).toEqual([
    'lime Coast 2027-02 555',
    'lime North 2026-01 123',
    'lime North 2026-02 456',
    'lime North 2027-01 111',
    'lime South 2026-01 234',
    'lime South 2026-02 335',
    'lime South 2027-01 222',
  ]);
  expect(await mapped(YEARS, { notTotals: ['Coast'] })).toContain('Coast 2026-01 357');
});

test('sheets that repeat a sale are not added up unasked', async () => {
  const sheet = [
    ['item', 'period', 'quantity'],
    ['A', '2027-01', 2],
  ];
  const sheets = { East: sheet, West: sheet, Old: { rows: sheet, hidden: true } };
  expect(await problemsOf(read(sheets))).toEqual([
    expect.stringMatching(/^West, cell A2.*"East" also has "A" in 2027-01/),
  ]);
  expect(await mapped(sheets, { sheetsAre: 'parts' })).toEqual(['A 2027-01 4']);
  expect(await mapped(sheets, { sheetsAre: 'customer' })).toEqual(['A East 2027-01 2', 'A West 2027-01 2']);
});

test('columns are mapped, joined and left out as a person says', async () => {
  const columns = Object.entries({ a: 'item', b: 'customer', c: 'customer', d: 'period', e: null, f: 'quantity' }).map(
    ([heading, field]) => ({ heading, field }),
  );
  expect(
    await mapped('a,b,c,d,e,f\nA,x,y,2027-01-05,9,1\nA,x,y,2027-01-06,9,2', { columns, datesAre: 'week' }),
  ).toEqual(['A x / y 2027-W01 3']);
});

test.each([
  ['item,period,quantity\nA,2027-01,#N/A', /C2.*#N\/A/],
  ['item,period,quantity\nA,2027-01,1\nA,2027-13,1', /B3.*not a period/],
  ['item,period,quantity\nA,Jnauary,1\nA,2027-02,1', /B2.*not a period/],
  ['item,period,quantity\nA,2027-01,1\nA,,5', /B3.*period is missing/],
  ['item,period,quantity\n,2027-01,1', /A2.*item is missing/],
  ['item,period,quantity\nA,03/04/27,1', /B2.*ambiguous/],
  ['item,period,quantity\nA,2027-01,1\nA,2027-01-15,1', /both in months and in days/],
  ['item,Jan,Feb\nA,1,2', /B1.*has no year/],
  ['Sales 2027\nitem,Nov,Dec,Jan\nA,1,2,3', /D2.*run into another year/],
  ['item,period,cost,margin\nA,2027-01,1,2', /No column is known to hold the quantity/],
  ['', /No sheet holds a table of sales/],
])('%j is a problem', async (content, message) => {
  expect(await problemsOf(read(content))).toEqual([expect.stringMatching(message)]);
});

test('a total that does not add up is pointed out', async () => {
  const { notes } = await readSales(asFiles('item,2027-01,2027-02\nA,1,2\nB,3,4\nTotal,4,60'));
  expect(inWords(notes)).toContainEqual(expect.stringMatching(/A4.*not the sum of its parts/));
});

test('an exported history reads back unchanged', () => {
  const code = fc.constantFrom('A', '007', '=1', 'Total', 'B Total', ' x', '2027-01', 'nan', 'Note: y');
  const sale = fc.record(
    {
      item: code,
      customer: code,
      period: fc.constantFrom('1999-12', '2027-01', '2027-02'),
      quantity: fc.integer({ min: -9999, max: 9999 }).map((n) => n / 1000),
    },
    { requiredKeys: ['item', 'period', 'quantity'] },
  );
  const sales = fc.uniqueArray(sale, {
    selector: ({ item, customer, period }) => JSON.stringify([item, customer, period]),
  });
  return fc.assert(
    fc.asyncProperty(
      sales,
      fc.constantFrom('xlsx', 'csv'),
      fc.constantFrom('en', 'es'),
      async (rows, format, language) => {
        const written = writeFile(
          'a',
          [writeTable('sales', salesTable, rows, { language, periods: [] })],
          format,
          language,
        );
        expect(brief((await readSales([written])).sales).sort()).toEqual(brief(rows).sort());
      },
    ),
    { seed: 3, numRuns: 200 },
  );
});
