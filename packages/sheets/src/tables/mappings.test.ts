import { companyTables, definitionTables } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { memberExamples } from '../cases/examples.js';
import { openFiles, writeFile } from '../formats/files.js';
import { Report } from '../report.js';
import { csvs, inWords, workbook } from '../testing/files.js';
import { readDatedTables } from './dated-tables.js';
import { helpSheet } from './help-sheet.js';
import { overlay } from './overlay.js';
import { writeTable } from './write-table.js';

// All of these files are invented.
const STORED = {
  items: [
    { id: 'H', name: 'Harina', unit: 't' },
    { id: 'S', name: 'Sémola', unit: 't' },
  ],
  sites: [{ id: 'Bogotá' }, { id: 'Cali' }],
};
const examples = (language, periods) => memberExamples(language, periods, 'A', 'B').DATA;

/** `mapping` is for the first layout. */
async function read(
  files,
  { mapping, stored = STORED, tables = companyTables, grain = 'month', askInDoubt = true } = {},
) {
  const run = async (mappings) => {
    const report = new Report();
    const sheets = await openFiles(Array.isArray(files) ? files : csvs(files));
    const { rows, ...rest } = readDatedTables(sheets, tables, grain, { mappings, askInDoubt }, report, {
      stored,
      examples,
    });
    const plain = Object.entries(rows).map(([name, all]) => [name, all.map((row) => overlay({}, row, []))]);
    return {
      ...rest,
      rows: Object.fromEntries(plain),
      problems: inWords(report.problems),
      notes: inWords(report.notes).join('\n'),
    };
  };
  const first = await run([]);
  return mapping ? run([{ layout: first.layouts[0].layout, ...mapping }]) : first;
}

async function rowsOf(...given) {
  const { rows, problems } = await read(...given);
  expect(problems).toEqual([]);
  return rows;
}

const STOCK = { stocks: [{ site: 'Cali', item: 'H', initial: 12 }] };
const DEMAND = { demands: [{ customer: 'C1', item: 'H', quantity: { '2027-01': 12 } }] };
const RECIPE = { bom: [{ item: 'H', component: 'S', quantity: 1.25 }] };
const ITEM = { items: [{ id: 'T', name: 'Trigo', unit: 'kg' }] };

describe('the usual names', () => {
  test.each([
    ['Hoja1', 'Bodega;Referencia;Descripción;Existencias\nCali;H;Harina fina;12', STOCK],
    [
      'export',
      'Material,Material Description,Plant,Storage Location,Base Unit of Measure,Unrestricted\nH,x,Cali,0001,TO,5\nH,x,Cali,0002,TO,7',
      STOCK,
    ],
    ['export', 'MARD-MATNR,MARD-WERKS,MARD-LABST\nH,Cali,12', STOCK],
    [
      'stock.quant',
      'Product,Location,Lot/Serial Number,Quantity,Unit of Measure\n[H] Harina,Cali,L1,4000,kg\n[H] Harina,Cali,L2,8,t',
      STOCK,
    ],
    [
      'Stock Balance',
      'Item,Item Name,Item Group,Warehouse,Stock UOM,Balance Qty,Balance Value,Valuation Rate\nH,Harina,All,Cali,Tonne,12,120,10',
      STOCK,
    ],
    [
      'VA05',
      'Sales Document,Item,Sold-To Party,Material,Order Quantity,Sales Unit,Delivery Date,Net Value\n1,10,C1,H,5,TO,2027-01-04,9\n1,20,C1,H,7000,KG,2027-01-04,9',
      DEMAND,
    ],
    ['export', 'VBELN,KUNNR,MATNR,KWMENG,EDATU\n1,C1,H,12,2027-01-04', DEMAND],
    [
      'sale.order',
      'Order Reference,Customer,Order Date,Order Lines/Product,Order Lines/Quantity\nS1,C1,2027-01-04,[H] Harina,5\nS2,C1,2027-01-05,[H] Harina,7',
      DEMAND,
    ],
    ['Sales Order', 'Customer,Delivery Date,Item Code (Items),Quantity (Items)\nC1,2027-01-04,H,12', DEMAND],
    ['Recetas', 'Producto terminado;Insumo;Consumo\nH;S;1,25', RECIPE],
    ['mrp.bom', 'Product,Quantity,BoM Lines/Component,BoM Lines/Quantity\n[H] Harina,100,[S] Sémola,125', RECIPE],
    ['BOM', 'Item,Quantity,Item Code (Items),Qty (Items)\nH,4,S,5', RECIPE],
    ['export', 'MATNR,BMENG,IDNRK,MENGE\nH,1000,S,1250', RECIPE],
    ['Productos', 'Referencia;Producto;UM\nT;Trigo;kg', ITEM],
    ['export', 'MATNR,MAKTX,MEINS\nT,Trigo,kg', ITEM],
    ['product.template', 'ID,Name,Internal Reference,Sales Price,Cost,Unit of Measure\n7,Trigo,T,3,2,kg', ITEM],
    ['Item', 'ID,Item Code,Item Name,Default Unit of Measure\nT,T,Trigo,kg', ITEM],
    ['Bodegas', 'Código;Nombre\nB1;Norte', { sites: [{ id: 'B1' }] }],
    [
      'Máquinas',
      'Planta;Máquina;Horas disponibles\nCali;M1;160',
      { resources: [{ site: 'Cali', id: 'M1', capacity: 160 }] },
    ],
    [
      'Plantas',
      'Planta;Producto;Capacidad (t/mes);Costo de producción\nCali;H;90;4',
      { operations: [{ site: 'Cali', item: 'H', capacity: 90, unitCost: 4 }] },
    ],
    [
      'EINE',
      'Material,Plant,Net Price,Price Unit\nH,Cali,250,100',
      { purchases: [{ site: 'Cali', item: 'H', unitCost: 2.5 }] },
    ],
    [
      'Fletes',
      'Origen;Destino;Producto;Flete;Días de tránsito\nCali;bogota;Harina;8;40',
      { transfers: [{ from: 'Cali', to: 'Bogotá', item: 'H', transportCost: 8, leadDays: 40 }] },
    ],
    [
      'Fletes',
      'Origen;Destino;Producto;Flete\nCali;Pasto;H;8',
      { outlets: [{ site: 'Cali', customer: 'Pasto', item: 'H', deliveryCost: 8 }] },
    ],
  ])('%s: %j', async (name, content, rows) => {
    expect(await rowsOf({ [name]: content })).toEqual(rows);
  });

  test('a heading that may mean two fields is asked, and so are two headings for one', async () => {
    const files = { Plantas: 'Planta;Capacidad\nCali;9' };
    expect((await read(files, { mapping: { table: 'sites' } })).problems).toEqual([
      expect.stringMatching(/B1.*"Capacidad" may hold Storage capacity, Inbound capacity, or Outbound capacity/),
    ]);
    const columns = [{ heading: 'Capacidad', field: 'outboundCapacity' }];
    expect(await rowsOf(files, { mapping: { columns } })).toEqual({ sites: [{ id: 'Cali', outboundCapacity: 9 }] });

    const lines = { Pedidos: 'Referencia;Cliente;Producto;Fecha;Cantidad\nP-1;C1;H;2027-01-04;12' };
    expect((await read(lines)).problems).toEqual([expect.stringContaining('"Referencia" or "Producto" may hold Item')]);
    expect(await rowsOf(lines, { mapping: { columns: [{ heading: 'Producto', field: 'item' }] } })).toEqual(DEMAND);
  });

  test('a cost beside a price is not the freight, and a bare code may be the customer or the item', async () => {
    expect(await rowsOf({ Precios: 'Bodega;Cliente;Producto;Precio;Costo\nCali;C1;H;9;5' })).toEqual({
      outlets: [{ site: 'Cali', customer: 'C1', item: 'H', price: 9 }],
    });
    expect((await read({ Clientes: 'Código;Nombre;Demanda\nC1;Uno;3' })).problems).toEqual([
      expect.stringContaining('"Código" may hold Customer or Item'),
    ]);
  });

  test('a list of customers is no list of items, and a count has no period', async () => {
    expect(await rowsOf({ Clientes: 'Código;Nombre\nC1;Uno' })).toEqual({});
    const count = 'Bodega;Producto;Fecha contabilización;Stock de seguridad\nCali;H;2027-01-04;3';
    expect(await rowsOf({ Existencias: count })).toEqual({ stocks: [{ site: 'Cali', item: 'H', safetyStock: 3 }] });
  });
});

describe('a constant', () => {
  const files = { Clientes: 'Cliente;Demanda\nC1;12' };
  const constants = (...pairs) => ({ mapping: { constants: pairs.map(([field, value]) => ({ field, value })) } });

  test('is offered for a key without a column, and may give the period and the unit too', async () => {
    expect(await read(files)).toMatchObject({
      layouts: [{ table: 'demands', lacking: ['item'] }],
      problems: [expect.stringContaining('give one value for all rows')],
    });
    expect(await rowsOf(files, constants(['item', 'H'], ['period', '2027-01']))).toEqual(DEMAND);
    expect((await rowsOf(files, constants(['item', 'H'], ['unit', 'kg']))).demands[0].quantity).toBe(0.012);
  });

  test('is proposed for the only item, but not beside a column that may name others', async () => {
    const stored = { items: [{ id: 'H' }] };
    const { rows, notes } = await read(files, { stored });
    expect([rows.demands[0].item, notes]).toEqual(['H', expect.stringContaining('your only one')]);
    expect((await read({ Clientes: 'Cliente;Mercancía;Demanda\nC1;Z;12' }, { stored })).layouts[0].lacking).toEqual([
      'item',
    ]);
  });

  test.each([
    [
      [
        ['item', 'H'],
        ['item', 'S'],
      ],
      'Give one value',
    ],
    [
      [
        ['item', 'H'],
        ['colour', 'red'],
      ],
      'no field "colour"',
    ],
    [
      [
        ['item', 'H'],
        ['period', 'soon'],
      ],
      'soon',
    ],
  ])('%j is refused', async (pairs, cause) => {
    expect((await read(files, constants(...pairs))).problems).toEqual([expect.stringContaining(cause)]);
  });

  test('is a number only if it can be read in one way', async () => {
    const stock = { stocks: 'site,item\nCali,H' };
    expect((await rowsOf(stock, constants(['holdingCost', '0,5']))).stocks[0].holdingCost).toBe(0.5);
    expect((await read(stock, constants(['holdingCost', '1.250']))).problems[0]).toContain('two ways');
  });
});

describe('rows with one key', () => {
  test('add up when they are order lines, net of returns', async () => {
    const { rows, notes } = await read({
      x: 'Fecha;Cliente;Producto;Cantidad\n2027-01-04;C1;H;10,1\n2027-01-20;C1;harina;4,2\n2027-01-21;C1;H;-2,3',
    });
    expect([rows, notes]).toEqual([DEMAND, expect.stringContaining('added up')]);
  });

  test('do not by themselves in a plan by month, nor from a copy of the sheet', async () => {
    const plan = { demands: 'customer,item,period,quantity\nC1,H,2027-01,6\nC1,H,2027-01,6' };
    expect((await read(plan)).problems).toEqual([expect.stringContaining('Duplicate key')]);
    expect(await rowsOf(plan, { mapping: { repeated: 'add' } })).toEqual(DEMAND);
    const lines = 'Pedido;Fecha;Cliente;Producto;Cantidad\n1;2027-01-04;C1;H;6\n2;2027-01-04;C1;H;6';
    expect((await read({ a: lines, b: lines })).problems).toEqual([expect.stringContaining('Duplicate key')]);
    expect((await read({ a: lines }, { mapping: { repeated: 'refuse' } })).problems).toHaveLength(1);
  });

  test('without a date are said to count in every period', async () => {
    expect((await read({ Pedidos: 'Pedido;Cliente;Producto;Cantidad\n1;C1;H;6' })).notes).toContain('in every period');
  });

  test('never add prices or targets', async () => {
    const stock = (cost) => ({ stocks: `site,item,initial,safetyStock,holdingCost\nCali,H,5,3,2\nCali,H,7,3,${cost}` });
    const mapping = { repeated: 'add' };
    expect(await rowsOf(stock(2), { mapping })).toEqual({
      stocks: [{ ...STOCK.stocks[0], safetyStock: 3, holdingCost: 2 }],
    });
    expect((await read(stock(4), { mapping })).problems).toEqual([expect.stringMatching(/E3.*Only quantities add up/)]);
  });
});

describe('a matrix', () => {
  const mapping = { constants: [{ field: 'item', value: 'H' }] };
  const ends = (rows) =>
    rows
      .map((row) =>
        Object.values({
          from: row.from ?? row.site,
          to: row.to ?? row.customer,
          cost: row.transportCost ?? row.deliveryCost,
        }).join(' '),
      )
      .sort();

  test('between sites gives transfers, without its diagonal and its empty cells', async () => {
    const { transfers } = await rowsOf(
      { Fletes: 'Origen \\ Destino;Bogotá;Cali;Tunja\nBogotá;0;8;-\nCali;9;0;\nTunja;3;;0' },
      { mapping },
    );
    expect(ends(transfers)).toEqual(['Bogotá Cali 8', 'Cali Bogotá 9', 'Tunja Bogotá 3']);
  });

  test.each([
    ';Pasto;Cali;Neiva;Total\nBogotá;5;4;;9\nCali;2;0;3;5',
    'Cliente;Bogotá;Cali\nPasto;5;2\nCali;4;0\nNeiva;n/a;3',
    'Fletes por kg\n\n;Bogotá;Cali\nPasto;0,005;0,002\nCali;0,004;0\nNeiva;;0,003',
  ])('to customers gives outlets, whichever way it is turned: %j', async (content) => {
    const { outlets } = await rowsOf({ Fletes: content }, { mapping });
    expect(ends(outlets)).toEqual(['Bogotá Cali 4', 'Bogotá Pasto 5', 'Cali Cali 0', 'Cali Neiva 3', 'Cali Pasto 2']);
  });

  test('may have numbers for codes, a column of items, or several items as constants', async () => {
    const stored = { ...STORED, sites: [{ id: '1000' }, { id: '2000' }] };
    const { transfers } = await rowsOf({ Freight: 'Product,From,1000,2000\nH,1000,,4\nS,1000,,5' }, { stored });
    expect(transfers.map(({ item, to, transportCost }) => [item, to, transportCost])).toEqual([
      ['H', '2000', 4],
      ['S', '2000', 5],
    ]);
    const constants = ['H', 'S'].map((value) => ({ field: 'item', value }));
    expect(
      (await rowsOf({ Fletes: ';Bogotá;Cali\nCali;9;\nBogotá;;8' }, { mapping: { constants } })).transfers,
    ).toHaveLength(4);
  });

  test('that does not say what it holds is asked, and one of distances is left out', async () => {
    const content = 'Origen/Destino;Bogotá;Cali\nCali;1;';
    expect((await read({ x: content }, { mapping })).problems).toEqual([expect.stringContaining('This is a matrix')]);
    const matrix = { rows: 'from', columns: 'to', values: 'capacity' };
    expect(await rowsOf({ x: content }, { mapping: { ...mapping, table: 'transfers', matrix } })).toEqual({
      transfers: [{ from: 'Cali', to: 'Bogotá', item: 'H', capacity: 1 }],
    });
    expect(await rowsOf({ 'Distancias km': content })).toEqual({});
  });

  test("gives a definition's lanes", async () => {
    const constants = Object.entries({ item: 'H', seller: 'A', buyer: 'B' }).map(([field, value]) => ({
      field,
      value,
    }));
    const { lanes } = await rowsOf(
      { Precios: 'From/To,x,y\nmill,3,4' },
      { tables: definitionTables, mapping: { constants } },
    );
    expect(lanes.map(({ to, price }) => [to, price])).toEqual([
      ['x', 3],
      ['y', 4],
    ]);
  });
});

describe('units', () => {
  const offer = (heading, cells) => ({ purchases: `site,item,${heading}\nCali,H,${cells}` });
  const bought = async (...given) => (await rowsOf(...given)).purchases[0];

  test('in a column or a heading become the item’s own, and money goes the other way', async () => {
    const right = { capacity: 2.5, unitCost: 400 };
    expect(await bought(offer('capacity,unitCost,UM', '2500,0.4,Kilos'))).toMatchObject(right);
    expect(await bought(offer('Capacity (kg),Cost per kg', '2500,0.4'))).toMatchObject(right);
    expect(await bought(offer('capacity,Costo ($/kg),UM', '2.5,0.4,toneladas'))).toMatchObject(right);
    expect((await read(offer('capacity,UM', '2500,kg'))).notes).toContain('1 kg = 0.001 t');
  });

  test('of a new item are the same in all sheets, and become its own', async () => {
    const { rows, implied } = await read({
      purchases: 'site,item,Capacity (t)\nCali,N,3',
      demands: 'customer,item,Quantity (kg)\nC1,N,2500',
    });
    expect([rows.purchases[0].capacity, rows.demands[0].quantity]).toEqual([3, 2.5]);
    expect(implied.items.map(({ values }) => values)).toEqual([{ id: 'N', unit: 't' }]);
  });

  test('of unknown size are asked', async () => {
    const files = offer('capacity,unitCost,UM', '100,10,bulto');
    expect(await read(files)).toMatchObject({
      problems: [expect.stringContaining('in "bulto", and "H" is counted in "t"')],
      layouts: [{ conversions: [{ unit: 'bulto', item: 'H', into: 't', factor: undefined }] }],
    });
    expect(await bought(files, { mapping: { units: [{ unit: 'bulto', item: 'H', factor: 0.05 }] } })).toMatchObject({
      capacity: 5,
      unitCost: 200,
    });
  });

  test.each(['Capacity (thousands)', 'Capacidad anual', 'Capacidad (t/día)'])('%s needs a factor', async (heading) => {
    expect((await read(offer(heading, '3'))).problems).toHaveLength(1);
    const columns = [{ heading, field: 'capacity', factor: 20 }];
    expect((await bought(offer(heading, '3'), { mapping: { columns } })).capacity).toBe(60);
  });

  test('days stay days, hours become periods, and what may be either is asked', async () => {
    const lane = (heading) => ({ transfers: `from,to,item,${heading}\nCali,Bogotá,H,15` });
    expect((await rowsOf(lane('Lead time (days)'), { grain: 'week' })).transfers[0].leadDays).toBe(15);
    expect((await rowsOf(lane('Lead time (hours)'), { grain: 'week' })).transfers[0].leadTime).toBe(0);
    expect((await read(lane('Tiempo de entrega'))).problems[0]).toContain('days or periods');
    expect((await read(lane('Flete por viaje'))).problems[0]).toContain('not for one unit');
  });
});

describe.each(['en', 'es'])('the example rows of a template in %s', (language) => {
  const periods = ['2027-01', '2027-02'];
  const template = (change = (rows) => rows, help = [helpSheet(companyTables, language)]) => {
    const rows = change(examples(language, periods));
    const sheets = Object.entries(companyTables).map(([name, table]) =>
      writeTable(name, table, rows[name] ?? [], { language, periods }),
    );
    return [writeFile('template', [...help, ...sheets], 'xlsx', language)];
  };

  test('are left out, with or without its help', async () => {
    for (const files of [template(), template(undefined, [])])
      expect(await read(files)).toMatchObject({
        rows: expect.toSatisfy((rows) => Object.keys(rows).length === 0),
        notes: expect.stringContaining('example rows'),
      });
  });

  test('come in once they are edited, with the rows that they need', async () => {
    const { stocks, items, sites } = examples(language, periods);
    const edited = [{ ...stocks[0], initial: 11 }];
    expect(await rowsOf(template((rows) => ({ ...rows, stocks: edited })))).toEqual({
      items: [items[0]],
      sites: [sites[0]],
      stocks: edited,
    });
  });
});

test('a real list of flour in tonnes is no example', async () => {
  expect(
    await rowsOf([
      workbook({
        Items: [
          ['Code', 'Name', 'Unit', 'Size'],
          ['flour', undefined, 't'],
        ],
      }),
    ]),
  ).toEqual({ items: [{ id: 'flour', unit: 't' }] });
});
