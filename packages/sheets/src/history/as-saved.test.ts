import { describe, expect, test } from 'vitest';
import { openFiles } from '../formats/files.js';
import { Report } from '../report.js';
import { file, inWords, problemsOf } from '../testing/files.js';
import { readHistory, readSales } from './read-history.js';

const filesOf = (content) => [file('sales.csv', content)];
const read = async (content, choices) =>
  (await readSales(filesOf(content), choices)).sales.map((sale) => Object.values(sale).join(' ')).sort();
const notesOf = async (content) => inWords((await readSales(filesOf(content))).notes);
const itemsOf = async (content, choices) =>
  [...new Set((await readSales(filesOf(content), choices)).sales.map(({ item }) => item))].join();

async function mapped(content, mapping) {
  const { layouts } = readHistory(await openFiles(filesOf(content)), {}, new Report());
  return read(content, { mappings: layouts.map(({ layout }) => ({ layout, ...mapping })) });
}

describe('weeks', () => {
  test.each([
    'item,week,quantity\nA,202601,1\nA,202612,2',
    'item,Semana,quantity\nA,2026-1,1\nA,2026/12,2',
    'item,Calendar week,quantity\nA,01.2026,1\nA,12.2026,2',
    'item,year,week,quantity\nA,26,1,1\nA,26,12,2',
  ])('are not read as months: %j', async (content) => {
    expect(await read(content)).toEqual(['A 2026-W01 1', 'A 2026-W12 2']);
  });

  test.each(['item,period,quantity\nA,202612,1\nA,202628,2\nA,202629,3', 'item,202612,202628,202629\nA,1,2,3'])(
    'are known by their high numbers: %j',
    async (content) => {
      expect(await read(content)).toEqual(['A 2026-W12 1', 'A 2026-W28 2', 'A 2026-W29 3']);
    },
  );

  test.each(['item,year,week,qty\nA,2025,53,1', 'item,week,qty\nA,202553,1', 'item,period,qty\nA,2025-W53,1'])(
    'have no 53rd in 2025: %j',
    async (content) => {
      expect(await problemsOf(read(content))).toEqual([expect.stringContaining('2025 has 52 ISO weeks')]);
    },
  );
});

describe('years', () => {
  test.each([
    'Year,Month,A\n2025,Jan,1\n,Feb,2\n2026,Jan,3\n,Feb,4',
    'item,year,month,qty\nA,25,1.0,1\nA,25,2,2\nA,26,1,3\nA,26,2,4',
    'item,year,month,qty\nA,2025,Jan,1\n,,Feb,2\n,2025 Total,,3\n,2026,Jan,3\n,,Feb,4',
    'Year,Month,A\n2025.0,Jan,1\n,Feb,2\n"2,026",Jan,3\n,Feb,4',
    'Month,Year,A\nJan,2025,1\nFeb,,2\nJan,2026,3\nFeb,,4',
    ',Month,A\n2025,Jan,1\n,Feb,2\n2026,Jan,3\n,Feb,4',
    'Campaña,item,Jan,Feb\nFY25,A,1,2\nFY26,A,3,4',
    'item,Jan,Feb\n2025\nA,1,2\n2026\nA,3,4',
    'Sales 2025\nitem,Jan,Feb\nA,1,2\n\nSales 2026\nitem,Jan,Feb\nA,3,4',
    '2025,Jan,Feb\nA,1,2\n2026,Jan,Feb\nA,3,4',
    'item,Jan,Feb\n2025,1,2\nA,1,2\n2026,3,4\nA,3,4',
    'Month,A\n2025,3\nJan,1\nFeb,2\n2026,7\nJan,3\nFeb,4',
  ])('stay apart, whatever year is given: %j', async (content) => {
    const sales = ['A 2025-01 1', 'A 2025-02 2', 'A 2026-01 3', 'A 2026-02 4'];
    expect([await read(content), await read(content, { year: 2020 })]).toEqual([sales, sales]);
  });

  test.each([
    ['Month,A\nJan,1\nFeb,2\nJan,3', /A4.*comes round again/],
    ['month,A\n1,1\n2,2\n1,3', /A4.*comes round again/],
    ['item,Jan,Feb\nA,1,2\nB,1,3\nA,3,4', /B4.*comes round again/],
    ['year,item,Jan,Feb\n2025,A,1,2\n2025,B,1,3\n,A,3,4', /A4.*not a year/],
  ])('that are not written are not summed into one: %j', async (content, problem) => {
    expect(await problemsOf(read(content, { year: 2025 }))).toEqual([expect.stringMatching(problem)]);
  });

  test('one year may be given for the rows of several shops', async () => {
    expect(await read('item,shop,Jan\nA,x,1\nA,y,2', { year: 2025 })).toEqual(['A 2025-01 3']);
  });
});

describe('keys that are written once', () => {
  test('fill their blocks', async () => {
    const content = 'customer,item,period,qty\nX,A,2026-01,1\n,,2026-02,2\n,B,2026-01,3\nY,A,2026-01,4';
    expect(await read(content)).toEqual(['A X 2026-01 1', 'A X 2026-02 2', 'A Y 2026-01 4', 'B X 2026-01 3']);
  });

  test('leave a sale without a customer as it is', async () => {
    const content = 'customer,item,2026-01\nX,A,1\n,B,2';
    expect(await read(content)).toEqual(['A X 2026-01 1', 'B 2026-01 2']);
    expect(await notesOf(content)).toEqual([expect.stringMatching(/A3.*read as none.*"X"/)]);
  });
});

describe('subtotals', () => {
  const FIGURES = { a: [123, 456], b: [234, 335], c: [411, 127], d: [152, 613], e: [7, 9], f: [301, 288] };
  const SUMS = { North: 'ab', South: 'cd', Isle: 'e', Mainland: 'abcd', Lid: 'ab', Total: 'abcd', Cups: 'ababf' };
  const figuresOf = (name) => [0, 1].map((i) => [...(SUMS[name] ?? name)].reduce((sum, of) => sum + FIGURES[of][i], 0));
  const LAYOUTS = {
    across: (names) => ['item,2026-01,2026-02', ...names.map((name) => [name, ...figuresOf(name)])],
    'in columns': (names) => [
      ['period', ...names],
      ...[0, 1].map((i) => [`2026-0${i + 1}`, ...names.map((name) => figuresOf(name)[i])]),
    ],
    'in rows': (names) => [
      'item,period,qty',
      ...[0, 1].flatMap((i) => names.map((name) => [name, `2026-0${i + 1}`, figuresOf(name)[i]])),
    ],
  };

  test.each([
    ['a b North c d South', 'a,b,c,d'],
    ['North a b South c d', 'a,b,c,d'],
    ['a b North c d South Mainland', 'a,b,c,d'],
    ['Mainland North a b South c d', 'a,b,c,d'],
    ['North a b South c d Total', 'a,b,c,d'],
    ['a b North e Isle c d South f', 'a,b,e,c,d,f'],
    ['a b Lid f', 'a,b,Lid,f'],
    ['f Lid a b', 'f,Lid,a,b'],
    ['a b Lid f Cups c d South', 'a,b,Lid,f,c,d'],
  ])('among %s, the items are %s', async (names, items) => {
    for (const [layout, linesOf] of Object.entries(LAYOUTS)) {
      const content = linesOf(names.split(' ')).join('\n');
      expect(await itemsOf(content), layout).toBe(items);
      expect((await notesOf(content)).join(), layout).not.toContain('is not the sum');
    }
  });

  test('a grand total says whether a sum is an item', async () => {
    const rows = 'item,2026-01,2026-02\na,123,456\nb,234,335\nLid,357,791';
    expect(await itemsOf(`${rows}\nTotal,714,1582`)).toBe('a,b,Lid');
    expect(await itemsOf(`${rows}\nf,1,2\nTotal,358,793`)).toBe('a,b,f');
    expect(await itemsOf(rows, { notTotals: ['Lid'] })).toBe('a,b,Lid');
  });

  test('a region is no item even where its parts have no figures', async () => {
    const content = 'item,2026-01,2026-02,2026-03\na,123,456,...\nb,234,335,...\nNorth,357,791,800';
    expect(await itemsOf(content)).toBe('a,b');
    expect(await notesOf(content)).toContainEqual(expect.stringMatching(/"North" is no item.*: 1\./));
  });

  test.each([
    'Year,A\n2025,1\n2026,2\nChange 26/25 (%),100',
    'item,period,qty\nA,2025,1\nA,2026,2\nPromedio,,1.5',
    'item,2025,2026,Average\nA,1,2,1.5\nAverage,1,2,1.5',
    'item,2025,2026\n,-,-\nA,1,2',
    'Year,A,Growth %\n2025,1,\n2026,2,100',
    'item,period,qty\nA,2025,1\nA,2026,2\n,,3',
  ])('what is worked out from the sales is left out: %j', async (content) => {
    expect(await read(content)).toEqual(['A 2025 1', 'A 2026 2']);
  });
});

describe('units', () => {
  const MIXED = 'item,period,quantity,unit\nRope,2026-01,2,box\nRope,2026-01,100,m\nTape,2026-01,3,Boxes';

  test.each([[[]], [[{ unit: 'm', factor: 1 }]]])('that do not add up are asked about, given %j', async (units) => {
    const { problems } = await readSales(filesOf(MIXED), { units }).catch((error) => error);
    expect(problems).toMatchObject([{ asks: 'units', cause: { en: expect.stringMatching(/"Rope".*do not add up/) } }]);
  });

  test('are converted for one item or for all', async () => {
    const [forRope, forAll] = [
      { item: 'Rope', unit: 'box', factor: 50 },
      { unit: 'BOX', factor: 10 },
    ];
    expect(await read(MIXED, { units: [forRope] })).toEqual(['Rope 2026-01 200', 'Tape 2026-01 3']);
    expect(await mapped(MIXED, { units: [forRope, forAll] })).toEqual(['Rope 2026-01 200', 'Tape 2026-01 30']);
  });

  test('may be spelt in several ways', async () => {
    expect(await read('item,period,qty,UoM\nA,2026-01,1,KG\nA,2026-01,2,kilos')).toEqual(['A 2026-01 3']);
  });
});

describe('invoice exports', () => {
  test.each([
    [
      'SAP',
      `Billing Document;Item;Billing Type;Billing Date;Sold-To Party;Material;Billed Quantity;Sales Unit;Net Value;Tax
       90001;10;F2;02.03.2026;X;A;1.200;ST;2.400,50;456,10
       90001;20;F2;02.03.2026;X;B;5;ST;10,00;1,90
       90002;10;G2;03.03.2026;X;A;20-;ST;40,00-;7,60-
       90003;10;RE;03.03.2026;X;A;10;ST;20,00;3,80
       *;;;;;;1.195;;2.390,50;`,
    ],
    [
      'Odoo',
      `Number,Partner,Invoice/Bill Date,Status,Customer,Invoice lines/Product,Invoice lines/Quantity,Invoice lines/Unit Price
       INV/2026/1,p,2026-03-02,Posted,X,A,1000.0,2.0
       ,,,,,B,5.0,2.0
       ,,,,,,1.0,35.0
       INV/2026/2,p,2026-03-02,Posted,X,A,200.0,2.0
       INV/2026/3,p,2026-03-02,Cancelled,X,A,9.0,2.0
       ,,,,,B,9.0,2.0
       RINV/2026/1,p,2026-03-03,Posted,X,A,10.0,2.0
       ,,,,,A,20.0,2.0`,
    ],
    [
      'ERPNext',
      `Item Code,Item Name,Invoice,Posting Date,Customer,Customer Name,Stock Qty,Stock UOM,Rate,Amount,Total Tax
       A,Rope,SINV-1,2026-03-02 09:15:00.123,X,Xeno,1200,Nos,2,2400,456
       B,Tape,SINV-1,2026-03-02 09:15:00.123,X,Xeno,5,Nos,2,10,1.9
       A,Rope,SINV-2,2026-03-03 23:59:59,X,Xeno,-30,Nos,2,-60,-11.4`,
    ],
    [
      'a Spanish till',
      `Nº factura;Tipo de documento;Fecha factura;Cód. cliente;Cód. artículo;Descripción;Cant.;Precio unitario;IVA;Importe
       1;Factura;2 mar 2026 9:15 a. m.;X;A;Soga;1.200;2,50;21%;3.000,00
       1;Factura;2 mar 2026 9:15 a. m.;X;B;Cinta;5;2,50;21%;12,50
       2;Nota de crédito;3 mar 2026 4:00 p. m.;X;A;Soga;20;2,50;21%;50,00
       3;Factura;3 mar 2026 4:30 p. m.;X;A;Soga;10;2,50;21%;-25,00`,
    ],
  ])('from %s', async (_, content) => {
    expect(await read(content)).toEqual(['A X 2026-03-02 1200', 'A X 2026-03-03 -30', 'B X 2026-03-02 5']);
  });

  test("are not turned by a customer's type", async () => {
    expect(await read('item,period,qty,Tipo de cliente\nA,2026-01,1,NC')).toEqual(['A 2026-01 1']);
  });

  test('take constants and factors', async () => {
    const constants = Object.entries({ customer: 'X', period: '2026-03' }).map(([field, value]) => ({ field, value }));
    const columns = [{ heading: 'qty (thousands)', field: 'quantity', factor: 1000 }];
    expect(await mapped('item,qty (thousands)\nA,1.1\nB,2', { constants, columns })).toEqual([
      'A X 2026-03 1100',
      'B X 2026-03 2000',
    ]);
    expect(await mapped('period,qty\n2026-03,1', { constants: [{ field: 'item', value: 'A' }] })).toEqual([
      'A 2026-03 1',
    ]);
  });
});

test('a dash is 0, except in the months to come, and a blank is pointed out', async () => {
  const content = 'item,2026-01,2026-02,2026-03,2026-04\nA,1,-,3,-\nB,1,,4,-';
  expect(await read(content)).toEqual(['A 2026-01 1', 'A 2026-02 0', 'A 2026-03 3', 'B 2026-01 1', 'B 2026-03 4']);
  expect(await notesOf(content)).toEqual([expect.stringMatching(/cell C3.*no figure/)]);
});
