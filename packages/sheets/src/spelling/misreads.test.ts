import fs from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readCase } from '../cases/read-case.js';
import { openFiles } from '../formats/files.js';
import { Report } from '../report.js';
import { readDatedTables } from '../tables/dated-tables.js';
import { csvs, file, inWords, problemsOf } from '../testing/files.js';

const BASE = {
  periods: 'period\n2027-01\n2027-02\n2027-03',
  companies: 'id\nA',
  items: 'id\na\nb\nc',
  sites: 'id,company\nS,A\nT,A',
};
const read = (tables, choices) => readCase(csvs({ ...BASE, ...tables }), choices);

describe('decimal marks', () => {
  const stocks = (delimiter, initial, ...others) =>
    [['site', 'item', 'initial', 'holdingCost'], ...['a', 'b', 'c'].map((id, i) => ['S', id, initial, others[i] ?? 1])]
      .map((cells) => cells.map((cell) => `"${cell}"`).join(delimiter))
      .join('\n');
  const initial = async (content, choices) => (await read({ stocks: content }, choices)).case.stocks[0].initial;

  test.each([
    [';', '12.000', '0.05'],
    [';', '12.000', '0.05', '0.1', '0.02'],
    [';', '12.345', '0.05'],
    [';', '12.000', '0.05', '0,1'],
    [',', '12.000', '0.05'],
    [',', '1.234', '0,5'],
  ])('with %j between the cells, %s beside %s is asked about', async (delimiter, ...numbers) => {
    expect(await problemsOf(initial(stocks(delimiter, ...numbers)))).toEqual([
      expect.stringMatching(/cell C2.*is ambiguous/),
    ]);
  });

  test.each([
    [12000, ';', '12.000', '0,05'],
    [1.234, ',', '1.234', '0.05'],
    [12, ',', '12.000', '4.50'],
    [1234, ',', '1,234', '0.05'],
    [1234, ',', '1.234', '0,5', '2,25', '3,1'],
    [1234, ';', '1,234', '1,200.50'],
    [12, ';', '12.000', '0.050', '1200.000'],
    [1.234, '\t', '1.234', '0.5', '2.25', '3.1'],
  ])('%s is read with %j between the cells from %s beside %s', async (value, delimiter, ...numbers) => {
    expect(await initial(stocks(delimiter, ...numbers))).toBe(value);
  });

  test.each([
    [1.234, ',', '1.234'],
    [1234, '\t', '1,234', '0.5'],
  ])(
    '%s is only likely with %j between the cells: a program is warned, and a person asked',
    async (value, ...given) => {
      const {
        case: {
          stocks: [first],
        },
        notes,
      } = await read({ stocks: stocks(...given) });
      expect([first.initial, inWords(notes)]).toEqual([
        value,
        [expect.stringContaining(`is read as ${value}, though`)],
      ]);
      expect(await problemsOf(initial(stocks(...given), { askInDoubt: true }))).toEqual([
        expect.stringMatching(/cell C2.*is ambiguous/),
      ]);
    },
  );

  test.each([
    { stocks: 'site,item,initial\nS,a,987\nS,b,1.234' },
    { demands: 'customer,item,2027-01,2027-02,2027-03\ntown,a,987,1.234,1.456' },
  ])('among hundreds, 1.234 is asked about in a file with commas too', async (tables) => {
    expect(await problemsOf(read(tables))).toEqual([expect.stringMatching(/"1.234" is ambiguous/)]);
  });

  test('an answer settles 12.000, and leaves 0.05 as it is', async () => {
    const [first] = (await read({ stocks: stocks(';', '12.000', '0.05') }, { decimal: 'comma' })).case.stocks;
    expect(first).toMatchObject({ initial: 12000, holdingCost: 0.05 });
  });

  test('no Spanish message advises a decimal point, but for XML', () => {
    const catalogue = fs.readFileSync(new URL('../../../../locales/es.json', import.meta.url), 'utf8');
    expect(catalogue.match(/": ".*(?<![\d.])0\.\d.*/g)).toBeNull();
  });
});

test.each([
  ...[
    'Bogotá',
    'Medellín',
    'España',
    'León',
    'Córdoba',
    'Perú',
    'México',
    'Café',
    'País',
    'García',
    'BOGOTÁ',
    'São Paulo',
  ].flatMap((name) => ['macintosh', 'windows-1252'].map((page) => [name, page])),
  ...[
    'O’Brien',
    'Joe’s',
    'north–south',
    'Jan–Mar',
    '5 €',
    'Nº 3',
    'm²',
    '“big”',
    'Œuvre',
    'Škoda',
    'Acme™',
    'l’usine',
    '¿Qué?',
  ].map((name) => [name, 'windows-1252']),
  ['Bogotá, Medellín', 'cp850'],
])('%s keeps its letters in %s', async (name, page) => {
  const [{ rows }] = await openFiles([file('a.csv', iconv.encode(`${name};1`, page))]);
  expect(rows[0][0]).toBe(name);
});

describe('keys that are written once for a block', () => {
  const keysOf = (rows, ...fields) => rows.map((row) => fields.map((field) => row[field] ?? '-').join(' '));

  test('fill the rows under them, without the subtotals', async () => {
    const reading = await read({ stocks: 'site,item,initial\nS,a,1\n,b,2\nS Total,,3\nT,a,4\n,c,5\nTotal,,12' });
    expect(keysOf(reading.case.stocks, 'site', 'item', 'initial')).toEqual(['S a 1', 'S b 2', 'T a 4', 'T c 5']);
    expect(inWords(reading.notes)).toContainEqual(expect.stringMatching(/cell A3.*read as "S".*: 2\./));
  });

  test('may stand in a row of their own', async () => {
    const reading = await read({ stocks: 'site,item,initial\nS,,3\n,a,1\n,b,2\nT,,4\n,a,4' });
    expect(keysOf(reading.case.stocks, 'site', 'item', 'initial')).toEqual(['S a 1', 'S b 2', 'T a 4']);
  });

  test('are told from a key that was forgotten', async () => {
    expect(await problemsOf(read({ stocks: 'site,item,initial\nS,a,1\nS,b,2\n,c,3\nT,a,4' }))).toEqual([
      expect.stringMatching(/cell A4/),
    ]);
  });

  test('may be years, with the periods in rows', async () => {
    const demands = 'customer,item,year,month,quantity\nX,a,27,Jan,1\n,,,Feb,2\n,,,Mar,3';
    expect((await read({ demands })).case.demands).toMatchObject([{ customer: 'X', item: 'a', quantity: [1, 2, 3] }]);
  });

  test.each([
    ['customer,site,item\nX,S,a\n,S,b\nY,S,a\n,S,b', ['X a', 'X b', 'Y a', 'Y b']],
    ['customer,site,item\nX,S,a\n,,b\nY,S,c', ['X a', 'X b', 'Y c']],
    ['customer,site,item\nX,S,a\n,S,a', ['X a', '- a']],
    ['customer,site,item\nX,S,a\n,S,b', ['X a', '- b']],
    ['site,item,customer\nS,a,X\n,b,\n,c,', ['X a', '- b', '- c']],
    ['site,customer,item\nS,X,a\n,,b\n,Y,a\n,,b', ['X a', 'X b', 'Y a', 'Y b']],
    ['site,customer,item\nS,X,a\n,,b\nT,,a\n,,b', ['X a', 'X b', '- a', '- b']],
    ['site,customer,item\nS,X,a\n,,b\n,(blank),a\n,,b', ['X a', 'X b', '- a', '- b']],
  ])('leave an optional key empty where that is meant: %j', async (keys, expected) => {
    const key = (required) => ({ type: 'id', key: true, required, label: {} });
    const tables = { uses: { label: {}, fields: { site: key(true), item: key(true), customer: key(false) } } };
    const report = new Report();
    const { rows } = readDatedTables(await openFiles(csvs({ uses: keys })), tables, 'month', {}, report);
    expect(report.problems).toEqual([]);
    expect(
      keysOf(
        rows.uses.map(({ values }) => values),
        'customer',
        'item',
      ),
    ).toEqual(expected);
  });
});

test.each([
  ['customer,item,2027-01,2027-02,2027-03\nX,a,4,,6', 'D2'],
  ['customer,item,period,quantity\nX,a,2027-01,4\nX,a,2027-02,\nX,a,2027-03,6', 'D3'],
])('a blank in a series of demand is 0, with a warning on its cell', async (demands, cell) => {
  const reading = await read({ demands });
  expect(reading.case.demands[0].quantity).toEqual([4, 0, 6]);
  expect(inWords(reading.notes)).toEqual([expect.stringMatching(`cell ${cell}.*blank counts as 0`)]);
});
