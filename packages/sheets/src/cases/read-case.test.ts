import { expect, test } from 'vitest';
import { caseOf, csvs, inWords, problemsOf, serial, workbook } from '../testing/files.js';
import { readCase } from './read-case.js';

const BASE = { periods: 'period\n2027-01\n2027-02', companies: 'id\nA', items: 'id\n007\nB', sites: 'id,company\nS,A' };
const withStocks = (stocks, more) => csvs({ ...BASE, stocks, ...more });
const problems = (stocks, more) => problemsOf(readCase(withStocks(stocks, more)));
const initials = async (stocks, choices) =>
  (await caseOf(withStocks(stocks), choices)).stocks.map(({ initial }) => initial);
const book = (sheets, options) => [
  workbook(
    {
      companies: [['id'], ['A']],
      items: [['id'], [{ v: 7, format: 'code' }], ['B']],
      sites: [
        ['id', 'company'],
        ['S', 'A'],
      ],
      ...sheets,
    },
    options,
  ),
];

test('1,234 is settled by its column, its file or a choice, and otherwise asked about', async () => {
  const ambiguous = 'site;item;initial\nS;007;1,234\nS;B;2500';
  expect(await problems(ambiguous)).toEqual([
    expect.stringMatching(
      /^stocks.csv, cell C2: stocks, row 2, field initial: "1,234" is ambiguous: it may be 1234 or the decimal 1.234/,
    ),
  ]);
  expect(await initials(ambiguous, { decimal: 'comma' })).toEqual([1.234, 2500]);
  expect(await initials(ambiguous, { decimal: 'point' })).toEqual([1234, 2500]);
  expect(await initials('site;item;initial\nS;007;1,234\nS;B;2,5')).toEqual([1.234, 2.5]);
  expect(await initials('site,item,initial,holdingCost\nS,007,"1,234",0.5')).toEqual([1234]);
  expect(await problems('site;item;initial;holdingCost\nS;007;1,234;0.5')).toHaveLength(1);
  expect(await problems('site;item;initial;holdingCost\nS;007;1,234;0.5\nS;B;1;0,5')).toHaveLength(1);
});

test('CSV files are known by their sheets where all start with the name of their workbook', async () => {
  const sheets = { ...BASE, Caso: 'Tipo;Moneda\nchain;COP', Ayuda: 'Hoja;Columna\na;b' };
  const asCalcSaves = csvs(sheets).map(({ name, bytes }) => ({ name: `plan-2027-${name}`, bytes }));
  expect(await readCase(asCalcSaves)).toEqual(await readCase(csvs(sheets)));
  const stray = await caseOf(csvs({ ...BASE, 'old-items': 'id\nC' }));
  expect(stray.items).toEqual([{ id: '007' }, { id: 'B' }]);
});

test('03/04/27 is asked about, unless another date shows the order', async () => {
  const periodsOf = async (periods, choices) => (await caseOf(csvs({ ...BASE, periods }), choices)).periods;
  expect(await problemsOf(periodsOf('period\n03/04/27\n04/04/27'))).toEqual([
    expect.stringMatching(/cell A2.*ambiguous: it may be 2027-04-03 or 2027-03-04/),
  ]);
  expect(await periodsOf('period\n03/01/27\n04/01/27', { dateOrder: 'month-first' })).toEqual(['2027-03', '2027-04']);
  expect(await periodsOf('period\n05/04/27\n19/04/27')).toEqual(['2027-04-05', '2027-04-19']);
});

test.each([
  ['site,item,initial\nS,007,#REF!', /cell C2.*field initial.*#REF!/],
  ['site,item,initial\nS,007,n/a', /cell C2.*not a number/],
  ['site,item,initial\nS,007,5%', /cell C2.*percentage/],
  ['site,item,initial\nS,007,(5)', /cell C2.*negative/],
  ['site,item,initial,holdingCost\nS,007,1,234,\nS,B,1,2', /cell E2.*5 fields, and the header has 4/],
  ['site,item,holdingCost\nS,007,$5\nS,B,€5', /cell C3.*another currency/],
  ['site,item,initial (thousands)\nS,007,5', /cell C1.*scaled/],
  ['site,item,holdngCost\nS,007,5', /cell C1.*Did you mean "holdingCost"/],
  ['site,initial\nS,5', /No column holds item/],
  ['site,item,initial,Initial\nS,B,1,2', /cell D1.*second column/],
  ['title\n\nsite,item\nS,7', /cell B4: stocks, row 4, field item: Unknown id: "7"/],
  ['site,item\nS,B\n\nS,B', /cell A4.*Duplicate key: the row at A2/],
  ['site,item,initial\nS,,5\nS,B,1', /cell B2.*required/],
  ['site,item\nS,1.23457E+11', /cell B2.*rounded number/],
  ['site,item,2027-01,2027-02\nS,B,1,2', /cell C1.*do not say which figure/],
  ['site,item,receipts 2027-01\nS,B,1', /no figure for 2027-02/],
  ['site,item,holdingCost 2027-01,holdingCost 2027-02\nS,B,1,', /no figure for 2027-02/],
  ['site,item,receipts,receipts 2027-01,receipts 2027-02\nS,B,3,1,2', /cell C2.*Keep one of the two/],
  ['site,item,period,initial,receipts\nS,B,2027-01,1,1\nS,B,2027-02,2,1', /cell D3.*the row at A2 gives 1/],
  ['site,item,period,receipts\nS,B,2028-01,1', /cell C2.*not one of the periods/],
])('%j is one problem, on its cell', async (stocks, message) => {
  expect(await problems(stocks)).toEqual([expect.stringMatching(message)]);
});

test('all that is left out is listed', async () => {
  const stocks =
    'Stock report\nsite,item,initial,colour,receipts Jan,receipts Feb,receipts 2027-03\n,,t,,,,\nS,007,1,red,,2,9\nsite,item,initial,colour,receipts Jan,receipts Feb,receipts 2027-03\nS,B,2,,3,-,9\nSubtotal S,,3,,,,\n,,3,,3,2,18\nSource: the warehouse';
  const { case: read, notes } = await readCase(withStocks(stocks, { readme: 'Filled in by the planner' }));
  expect(read.stocks).toEqual([
    { site: 'S', item: '007', initial: 1, receipts: [0, 2] },
    { site: 'S', item: 'B', initial: 2, receipts: [3, 0] },
  ]);
  expect(inWords(notes).sort()).toEqual([
    'readme.csv: Left out: it is not one of the tables.',
    'stocks.csv: Left out (a note, without figures): rows 3 "t", 9 "Source: the warehouse".',
    'stocks.csv: Left out (a total): rows 7 "Subtotal S", 8 "3".',
    'stocks.csv: Left out (above the header): row 1 "Stock report".',
    'stocks.csv: Left out (not mapped to a field): column D "colour".',
    'stocks.csv: Left out (not one of the periods): column G "receipts 2027-03".',
    'stocks.csv: Left out (the header again): row 5 "site".',
  ]);
});

test.each([1900, 1904])('merged headers, merged keys and dates of %s give the periods and the rows', async (system) => {
  const dates = ['2027-01-01', '2027-02-01'].map((day) => ({ v: serial(day, system), format: 'date' }));
  const stocks = {
    rows: [
      ['Sede', 'Artículo', 'Receipts'],
      [undefined, undefined, ...dates],
      ['S', { v: 7, format: 'code' }, 1, { v: 2, formula: 'C3*2' }],
      [undefined, 'B', 3, 4],
    ],
    merges: ['A1:A2', 'B1:B2', 'C1:D1', 'A3:A4'],
  };
  expect(await caseOf(book({ stocks }, { date1904: system === 1904 }))).toMatchObject({
    periods: ['2027-01', '2027-02'],
    stocks: [
      { site: 'S', item: '00007', receipts: [1, 2] },
      { site: 'S', item: 'B', receipts: [3, 4] },
    ],
  });
});

test("a workbook's errors, unsaved formulas, dates among figures and merged figures are all listed", async () => {
  const stocks = {
    rows: [
      ['site', 'item', 'initial', 'handlingCost', 'receipts 1', 'receipts 2'],
      ['S', 'B', { error: '#DIV/0!' }, { v: 46143, format: 'date' }, 6],
      ['S', '00007', { formula: 'A1' }],
    ],
    merges: ['E2:F2'],
  };
  expect(await problemsOf(readCase(book({ stocks })))).toEqual(
    [/C2.*#DIV\/0!/, /D2.*the date 2026-05-01/, /E2.*merged/, /C3.*without its value/].map((each) =>
      expect.stringMatching(each),
    ),
  );
});

test('under a heading with %, bare numbers are percentages only if the column shows it', async () => {
  const read = (rates) =>
    caseOf(csvs({ ...BASE, operations: `site,item,Defect rate (%)\nS,007,${rates[0]}\nS,B,${rates[1]}` }));
  expect((await read([0.5, 3])).operations.map(({ defectRate }) => defectRate)).toEqual([0.005, 0.03]);
  expect(await problemsOf(read([0.5, '3%']))).toEqual([expect.stringMatching(/C2.*ambiguous/)]);
});

test('single values may stand beside their names, and a table is known by its headings', async () => {
  const files = csvs({
    Caso: 'Tipo;Riesgo de proveedores\nDemanda;1.000\nlossCost;50,5\nemergencyCost;10',
    Hoja1: 'Código;failureProbability\nA;2%',
  });
  expect(await caseOf(files)).toMatchObject({
    kind: 'supplier-risk',
    demand: 1000,
    lossCost: 50.5,
    suppliers: [{ id: 'A', failureProbability: 0.02 }],
  });
});

test('a misspelt sheet is not passed over', async () => {
  expect(await problemsOf(readCase(csvs({ ...BASE, stokcs: 'place,what\nS,B' })))).toEqual([
    expect.stringMatching(/stokcs.csv.*Did you mean "stocks"/),
  ]);
});
