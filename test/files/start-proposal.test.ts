import { proposeData } from '@chainplan/business';
import { openFiles, readErpLists, Report, usualFactor, writeFile } from '@chainplan/sheets';
import { CALENDARS, checkCompanyData, noCompanyData } from '@chainplan/tables';
import { expect, test } from 'vitest';

/** Invented, as a Spanish ERP might write them. */
const FILES = {
  'facturas.csv': `Factura;Fecha factura;Cliente;Producto;Cantidad;Precio unitario;Importe (€)
F1;15/01/2025;Tienda Sol;Yogur fresa;100;9,00;900,00
F2;15/03/2026;Tienda Sol;Yogur fresa;100;2,00;180,00
F3;15/04/2026;TIENDA SOL;0100;300;2,20;660,00
F4;20/04/2026;Tienda Sol;Yogur fresa;-10;2,20;-22,00
F5;20/04/2026;Súper Río;Queso;10;12,50;125,00`,
  'artículos.csv': `Código;Descripción;Unidad;Costo estándar
100;Yogur fresa;ud;1,10
200;Leche;l;0,00
300;Queso;kg;
400;Fresa;kg;3,50`,
  'inventario.csv': `Almacén;Artículo;Existencias;Unidad
Planta Norte;Leche;500;l
Bodega Bogotá;Yogur fresa;40;ud
bodega bogota;100;10;ud`,
  'listas.csv': `Producto terminado;Cantidad base;Componente;Cantidad;Unidad
100;100;200;20;l
100;100;400;2000;g`,
  'precios.csv': `Proveedor;Artículo;Precio;Unidad de precio
Granja A;Leche;55,00;100
Granja B;Leche;0,50;1`,
  'ritmos.csv': `Planta;Línea;Producto;Unidades por hora;Costo de producción
Planta Norte;L1;100;250;0,40`,
  'maestro.csv': `Código cliente;Nombre cliente;Bodega
C1;Tienda Sol;Bodega Bogotá
C2;Super Rio;Bodega Bogotá`,
  'rutas.csv': `Origen;Destino;Flete;Días
Planta Norte;Bodega Bogotá;0,05;6
Bodega Bogotá;Tienda Sol;0,02;1`,
};

const asFiles = (files) => Object.entries(files).map(([name, text]) => ({ name, bytes: Buffer.from(text) }));

async function propose(files, replies = {}, choices = {}) {
  const report = new Report();
  const reading = readErpLists(await openFiles(Array.isArray(files) ? files : asFiles(files)), choices, report, 'WEEK');
  const proposal = proposeData(
    reading.lists,
    {
      periodUnit: 'WEEK',
      language: 'en',
      answers: {},
      leftOut: [],
      ...replies,
    },
    usualFactor,
  );
  const problems = report.problems.map(({ sheet, cell, cause }) => [sheet, cell, cause.en].filter(Boolean).join(' '));
  return { ...reading, ...proposal, data: Object.fromEntries(proposal.tables), problems, notes: report.notes };
}

test('eight Spanish lists are recognised, and become tables', async () => {
  const { layouts, problems, currency, data, sales, gaps, rows, notes } = await propose(FILES);
  expect(problems).toEqual([]);
  expect(layouts.map(({ table }) => table).join(' ')).toBe(
    'sales items stock bom supplierPrices production customers freight',
  );
  expect(currency.code).toBe('EUR');
  expect(notes.map(({ cause }) => cause.en).join()).not.toContain('Importe');
  const [plant, depot] = ['Planta Norte', 'Bodega Bogotá'];
  expect(data).toMatchObject({
    items: [{ whole: true }, ...['l', 'kg', 'kg'].map(() => expect.not.objectContaining({ whole: true }))],
    sites: [{ id: plant }, { id: depot }],
    // (180 + 660) / 400: after the discount, and without the old price and the credit note.
    outlets: [
      { site: depot, customer: 'Tienda Sol', item: '100', price: 2.1, deliveryCost: 0.02 },
      { site: depot, customer: 'Super Rio', item: '300', price: 12.5 },
    ],
    bom: [
      { component: '200', quantity: 0.2 },
      { component: '400', quantity: 0.02 },
    ],
    resources: [{ site: plant, id: 'L1', capacity: 40 }],
    operations: [{ site: plant, item: '100', resource: 'L1', unitCost: 0.4, capacityUse: 0.004 }],
    purchases: [
      { site: plant, item: '200', supplier: 'Granja B', unitCost: 0.5 },
      { site: plant, item: '200', supplier: 'Granja A', unitCost: 0.55 },
      { site: plant, item: '400', unitCost: 3.5 },
    ],
    transfers: [{ from: plant, to: depot, item: '100', transportCost: 0.05, leadDays: 6 }],
  });
  expect(data.stocks[1]).toEqual({ site: depot, item: '100', initial: 50, holdingCost: expect.closeTo(0.22 / 52, 9) });
  expect(sales.filter(({ customer }) => customer === 'Tienda Sol').map(({ quantity }) => quantity)).toEqual([
    100, 100, 300, -10,
  ]);
  expect(gaps.map(({ key }) => JSON.parse(key)[0])).toEqual(['hours', 'buying', 'holding']);
  const assumed = rows.flatMap(({ figures }) => Object.keys(figures).filter((field) => figures[field].isAssumed));
  expect([...new Set(assumed)]).toEqual(['capacity', 'holdingCost']);
});

test('the same lists as sheets of one workbook give the same tables', async () => {
  const cellOf = (text) => (/^-?\d+,\d+$/.test(text) ? Number(text.replace(',', '.')) : text || undefined);
  const sheets = Object.values(FILES).map((text, i) => ({
    name: `Hoja${i + 1}`,
    rows: text.split('\n').map((line) => line.split(';').map(cellOf)),
  }));
  const { bytes } = writeFile('erp', sheets, 'xlsx', 'es');
  expect((await propose([{ name: 'erp.xlsx', bytes }])).data).toEqual((await propose(FILES)).data);
});

test('every subset of the files gives sound tables, and nothing is bought for free', async () => {
  const entries = Object.entries(FILES);
  for (let subset = 1; subset < 2 ** entries.length; subset += 7) {
    const { data, problems } = await propose(Object.fromEntries(entries.filter((_, i) => subset & (1 << i))));
    const empty = noCompanyData();
    expect([subset, problems, checkCompanyData({ ...empty, ...data }, CALENDARS.WEEK)]).toEqual([subset, [], []]);
    expect((data.purchases ?? []).filter(({ unitCost }) => !unitCost)).toEqual([]);
  }
});

test('an answer gives an item its source, and what is left out takes along all that names it', async () => {
  const { gaps, rows } = await propose(FILES);
  const answers = { [gaps[1].key]: 8 };
  const leftOut = [rows.find(({ codes }) => codes.id === 'Planta Norte').key];
  const { data } = await propose(FILES, { answers, leftOut });
  expect(data.purchases).toEqual([{ site: 'Bodega Bogotá', item: '300', unitCost: 8 }]);
  expect(JSON.stringify(data)).not.toContain('Planta Norte');
});

test('a unit that nobody knows must be answered, and then converts history and price', async () => {
  const files = {
    'items.csv': 'SKU,Unit,Cost\nA,each,1',
    'sales.csv': 'Date,SKU,Qty,Unit,Price\n2026-01-15,A,2,box,24\n2026-02-15,A,6,pcs,2',
  };
  const [gap] = (await propose(files)).gaps;
  expect(gap.isRequired).toBe(true);
  const { sales, data } = await propose(files, { answers: { [gap.key]: 12 } });
  expect(sales.map(({ quantity }) => quantity)).toEqual([24, 6]);
  expect(data.outlets).toEqual([{ site: 'Main site', customer: 'Customers', item: 'A', price: 2 }]);
});

test('headings that name a unit or a span convert their figures, and freight may be a matrix', async () => {
  const files = {
    'items.csv': 'SKU,Unit,Cost\nA,kg,1',
    'sales.csv': 'Date,SKU,Qty,Price,Warehouse\n2026-01-15,A,2,3,South',
    'stock.csv': 'SKU,Warehouse,Stock (t)\nA,North,2.5',
    'plants.csv': 'SKU,Plant,Production cost,Capacity (per year)\nA,North,0.5,5200',
    'routes.csv': 'Freight from / to,North,South\nNorth,,0.25\nSouth,0.5,',
  };
  const { problems, data } = await propose(files);
  expect(problems).toEqual([]);
  expect([data.stocks[0].initial, data.operations[0].capacity]).toEqual([2500, 100]);
  expect(data.transfers).toContainEqual({ from: 'North', to: 'South', item: 'A', transportCost: 0.25 });
  const perTonne = await propose({ ...files, 'routes.csv': 'From,To,Freight ($/t)\nNorth,South,40' });
  expect(perTonne.data.transfers).toEqual([{ from: 'North', to: 'South', item: 'A', transportCost: 0.04 }]);
});

test('a bill whose parent and size stand only in its first line holds for all its lines', async () => {
  const { data, problems } = await propose({
    'mrp.csv':
      'Product,Quantity,Components/Component,Components/Quantity\n[P] Pie,10,[F] Flour,2\n,,[S] Sugar,1\n,,[E] Egg,5',
    'products.csv': 'Internal Reference,Name,Cost\nP,Pie,9\nF,Flour,1\nS,Sugar,1\nE,Egg,1',
  });
  expect(problems).toEqual([]);
  expect(data.bom.map((row) => Object.values(row).join(' '))).toEqual(['P F 0.2', 'P S 0.1', 'P E 0.5']);
});

test('a person can say what a sheet and its columns are', async () => {
  const files = { 'x.csv': 'Thing,Heap\nA,5\nB,7' };
  const [{ layout, table }] = (await propose(files)).layouts;
  expect(table).toBeNull();
  const columns = [
    { heading: 'Thing', field: 'item' },
    { heading: 'Heap', field: 'stock' },
  ];
  const { data } = await propose(files, {}, { mappings: [{ layout, table: 'stock', columns }] });
  expect(data.stocks.map(({ initial }) => initial)).toEqual([5, 7]);
});

test.each([
  ['Date,SKU,Qty,Price\n2026-01-15,A,2,#REF!', /^a.csv D2 /],
  ['Parent,Component,Qty\nA,B,1\nA,C,', /^a.csv C3 This cell is empty/],
  ['SKU,Plant,Capacity (per day)\nA,W,3', /^a.csv C1 .* not for one period/],
  ['SKU,Warehouse,Stock\nA,W,-3', /^a.csv C2 /],
  ['Date,SKU,Qty,Price,Currency\n2026-01-15,A,2,3,EUR\n2026-01-16,A,2,3,USD', /EUR \(a.csv\) and USD/],
])('%j is refused, with its place', async (text, problem) => {
  expect((await propose({ 'a.csv': text })).problems).toEqual([expect.stringMatching(problem)]);
});

test.each([
  ['Vr. Unitario;% Dto;Subtotal;IVA;Total', '2.000,00;10;18.000,00;3.420,00;21.420,00', 1800],
  ['Valor total;IVA;Valor neto', '21.420,00;3.420,00;18.000,00', 1800],
  ['Vlr Unitario;IVA;Valor total', '2.000,00;3.800,00;23.800,00', 2000],
  ['Precio;Importe (IVA incluido)', '2.000,00;23.800,00', 2000],
  ['Precio (con IVA);Precio (sin IVA)', '2.380,00;2.000,00', 2000],
  ['Precio;Line Total', '2.000,00;18.000,00', 1800],
])('invoices with %s are priced after discount and before tax', async (headings, cells, price) => {
  const { data, problems, unread } = await propose({
    'ventas.csv': `Fecha;Referencia;Cantidad;${headings}\n15/01/2026;A;10;${cells}`,
  });
  expect([problems, unread, data.outlets[0].price]).toEqual([[], [], price]);
});

test('a listed price is only assumed, and stock reaches the warehouse that sells it', async () => {
  const { rows, data } = await propose({
    'items.csv': 'SKU,Cost,Sales price\nA,1,3',
    'sales.csv': 'Date,SKU,Qty,Warehouse\n2026-01-15,A,2,South',
    'stock.csv': 'SKU,Warehouse,Stock\nA,North,50\nA,South,5\nA,East,0',
  });
  expect(rows.find(({ table }) => table === 'outlets').figures.price).toMatchObject({ value: 3, isAssumed: true });
  expect(data.transfers).toEqual([{ from: 'North', to: 'South', item: 'A', transportCost: 0 }]);
});

test('every supplier is read with its terms and tiers, waste is added, and an unread discount is named', async () => {
  const files = {
    'sales.csv': 'Date,SKU,Qty,Price,Discount %\n2026-01-15,A,2,90,10',
    'bom.csv': 'Parent,Component,Qty,Scrap %\nA,Oak,6,10\nA,Oil,1,0',
    'rates.csv': 'SKU,Production cost,Batch size,Scrap rate\nA,5,4,2%',
    'prices.csv': `Supplier,SKU,Price,Min Order Qty,Order multiple,Lead Time (days)
T,Oak,8,5000,,45\nT,Oak,10,1,,45\nU,Oak,12,,,2\nC,Oil,20,50,25,7`,
  };
  const { data, unread, warnings, rows, problems } = await propose(files);
  const site = 'Main site';
  expect(problems).toEqual([]);
  expect(data.purchases).toEqual([
    { site, item: 'Oak', supplier: 'T', unitCost: 10, leadDays: 45 },
    { site, item: 'Oak', supplier: 'U', unitCost: 12, leadDays: 2 },
    { site, item: 'Oil', supplier: 'C', unitCost: 20, leadDays: 7, lotSize: 25, minimum: 50 },
  ]);
  expect(data.purchaseTiers).toEqual([{ site, item: 'Oak', supplier: 'T', from: 5000, unitCost: 8 }]);
  expect([data.bom[0].quantity, data.operations]).toMatchObject([6.6, [{ lotSize: 4, defectRate: 0.02 }]]);
  expect(checkCompanyData(data, CALENDARS.WEEK)).toEqual([]);
  expect(unread.map(({ en }) => en.split('"')[1])).toEqual(['Discount %']);
  expect(warnings.map(({ en }) => en)).toEqual([expect.stringContaining('on order already')]);
  const leftOut = [rows.find(({ table }) => table === 'purchases').key];
  expect((await propose(files, { leftOut })).data.purchaseTiers).toBeUndefined();
});

test('pieces are whole, unless the files have parts of one', async () => {
  const { data } = await propose({
    'items.csv': 'SKU,Unit,Cost,Stock\nA,Cajas,1,3\nB,ea,1,2.5\nC,kg,1,3',
  });
  expect(data.items.map(({ whole }) => whole)).toEqual([true, undefined, undefined]);
});

test.each([
  ['Cantidad;Costo unitario;Saldo', '12;18,00;216,00'],
  ['Saldo inicial;Entradas;Saldo final;Costo', '10;2;12;18,00'],
  ['Stock inicial;Stock actual;Costo;Costo unitario', '10;12;216,00;18,00'],
])('a stock list with %s gives the units that are there now, and the cost of one', async (headings, cells) => {
  const { lists } = await propose({ 'a.csv': `Bodega;Referencia;${headings}\nNorte;A;${cells}` });
  expect(lists.stock).toMatchObject([{ stock: 12, cost: 18 }]);
});

test('numbered price lists are no sales, and stocks or prices of several dates get a warning', async () => {
  const { layouts, problems, unread } = await propose({
    'a.csv': 'Código;Nombre;Costo;Precio 1;Precio 2\nA;Arroz;3;5;4',
    'b.csv': 'Fecha;Bodega;Referencia;Existencias\n30/11/2026;Norte;A;10\n31/12/2026;Norte;A;12',
    'c.csv': 'Supplier,SKU,Price,Valid to\nT,A,2,2024-12-31\nT,A,3,2027-12-31',
  });
  expect([problems, layouts.map(({ table }) => table)]).toEqual([[], ['items', 'stock', 'supplierPrices']]);
  expect(unread.map(({ en }) => en.split('"')[1])).toEqual(['Fecha', 'Valid to']);
});
