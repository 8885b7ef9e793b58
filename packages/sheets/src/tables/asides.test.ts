import { companyTables } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { readCase } from '../cases/read-case.js';
import { openFiles } from '../formats/files.js';
import { Report } from '../report.js';
import { csvs, inWords } from '../testing/files.js';
import { readDatedTables } from './dated-tables.js';
import { overlay } from './overlay.js';

// All of these files are invented.
const stored = {
  items: [
    { id: 'H', unit: 't' },
    { id: 'S', unit: 'kg' },
  ],
  sites: [{ id: 'X' }, { id: 'Y' }],
};

async function read(files, choices = {}) {
  const report = new Report();
  const { rows, layouts } = readDatedTables(await openFiles(csvs(files)), companyTables, 'month', choices, report, {
    stored,
  });
  const plain = Object.entries(rows).map(([name, all]) => [name, all.map((row) => overlay({}, row, []))]);
  return { rows: Object.fromEntries(plain), layouts, problems: inWords(report.problems) };
}

describe("beside Chainplan's own tables", () => {
  const data = {
    items: 'id,unit\nH,t\nS,kg',
    stocks: 'site,item,initial\nX,H,10',
    purchases: 'site,item\nX,H',
    transfers: 'from,to,item\nX,Y,S',
    demands: 'customer,item,quantity\nC,H,5',
    outlets: 'site,customer,item\nX,C,H',
  };
  const asCase = ({ transfers, ...files }) =>
    readCase(
      csvs({
        periods: 'period\n2027-01',
        companies: 'id\nA',
        sites: 'id,company\nX,A\nY,A',
        lanes: transfers,
        ...files,
      }),
    );

  test.each([
    ['Recetas', 'Producto,Insumo,Consumo\nH,S,2'],
    ['Clientes', 'Cliente,Producto,Ciudad,Shortage cost\nC,H,Cali,3'],
    ['Máquinas', 'Planta,Máquina,Capacidad\nX,M1,2'],
    ['items', 'id,unit,Internal reference\nH,t,1\nS,kg,2'],
    ['stocks', 'site,item,initial,Unit\nX,H,10,bulk'],
    ['purchases', 'site,item,Costo\nX,H,10'],
    ['demands', 'customer,item,quantity,Order,Status\nC,H,5,1,Draft'],
    ['outlets', 'site,customer,item,Costo\nX,C,H,10'],
    ['transfers', 'from,to,item,Transit time\nX,Y,S,12'],
    ['demands', 'customer,item,quantity,Created on,Status\nC,H,5,2026-11-03,Draft'],
  ])("a planner's extras change nothing in a case or for a program: %s", async (name, content) => {
    const files = { ...data, [name]: content };
    expect((await asCase(files)).case).toEqual((await asCase(data)).case);
    expect(await read(files)).toMatchObject({ rows: (await read(data)).rows, problems: [] });
    expect(Object.keys((await read(files)).rows)).toHaveLength(Object.keys(data).length);
  });

  test("a program's list of sites keeps its own columns only", async () => {
    expect(await read({ sites: 'id,Capacity\nZ,big' })).toMatchObject({ rows: { sites: [{ id: 'Z' }] }, problems: [] });
  });

  test('a list of freights is read for a person, and for a program that sends nothing else', async () => {
    const Fletes = 'Origen,Destino,Producto,Flete\nX,Y,H,3';
    const transfers = [{ from: 'X', to: 'Y', item: 'H', transportCost: 3 }];
    expect((await read({ stocks: data.stocks, Fletes })).rows.transfers).toBeUndefined();
    expect((await read({ stocks: data.stocks, Fletes }, { askInDoubt: true })).rows.transfers).toEqual(transfers);
    expect((await read({ Fletes })).rows.transfers).toEqual(transfers);
  });
});

describe('what a file says of its figures', () => {
  test.each([
    ['Demanda', 'Demanda en kg\n\nCliente;Producto;Cantidad\nC;H;3500'],
    ['Demanda (kg)', 'Cliente;Producto;Cantidad\nC;H;3500'],
    ['Demanda', 'Cliente;Producto;Cantidad\n;;kg\nC;H;3500'],
    ['Demanda', 'Cliente;Producto;Cantidad;Unidades\nC;H;3500;KG'],
    ['Demanda', 'Demanda en kg\n\nCliente;Producto;Cantidad;Unid.\nC;H;3,5;t'],
  ])('gives their unit: %s %j', async (name, content) => {
    expect(await read({ [name]: content })).toMatchObject({ rows: { demands: [{ quantity: 3.5 }] }, problems: [] });
  });

  test('gives both units of a recipe', async () => {
    const { rows } = await read({ Recetas: 'Producto;Insumo;Consumo (kg/t)\nS;H;500' });
    expect(rows.bom[0].quantity).toBe(0.0005);
  });

  test.each([
    ['Demanda', 'Plan (miles de unidades)\n\nCliente;Producto;Cantidad\nC;H;3', 'such as 1000'],
    ['Demanda anual', 'Cliente;Producto;Cantidad\nC;H;3', 'one period'],
    ['Demanda', 'Cliente;Producto;Año;Cantidad\nC;H;2027;3', 'one period'],
    ['Demanda', 'Cliente;Producto;Demanda (USD)\nC;H;3', "item's units"],
    ['Inventario', 'Bodega;Producto;Inventario (días)\nX;H;3', "item's units"],
    ['Inventario', 'Bodega;Producto;Stock;Costo de almacenamiento (%)\nX;H;3;2', 'one unit'],
    ['Compras', 'Planta;Producto;Precio ($/100 kg)\nX;H;3', 'one unit'],
    ['Compras', 'Planta;Producto;Precio;Moneda\nX;H;3;USD\nX;S;9000;COP', 'USD and COP'],
    ['Fletes', 'Origen;Destino;Producto;Flete ($/t-km)\nX;Y;H;3', 'one unit'],
    ['Fletes', 'Tarifas por viaje\n\nOrigen;Destino;Producto;Flete\nX;Y;H;3', 'one unit'],
    ['Producción', 'Planta;Producto;Capacidad (t/turno)\nX;H;3', 'one period'],
    ['Producción', 'Planta;Producto;Tiempo por unidad (min)\nX;H;3', 'not in hours'],
  ])('is asked about: %s %j', async (name, content, problem) => {
    expect((await read({ [name]: content })).problems).toEqual([expect.stringContaining(problem)]);
  });

  test.each([
    ['Demanda anual (kg)', 1 / 12, 2],
    ['Demanda (miles de kg)', 1000, 24000],
    ['Demanda (kg)', 0.001, 24],
  ])('a factor for %s converts its kilos once', async (heading, factor, quantity) => {
    const files = { Demanda: `Cliente;Producto;${heading}\nC;H;24000` };
    const [{ layout }] = (await read(files)).layouts;
    const mappings = [{ layout, columns: [{ heading, field: 'quantity', factor }] }];
    expect(await read(files, { mappings })).toMatchObject({ rows: { demands: [{ quantity }] }, problems: [] });
  });
});

test('cancelled orders are no demand, with all their lines', async () => {
  const { rows } = await read({
    'sale.order':
      'Order Reference,Order Date,Customer,Order Lines/Product,Order Lines/Quantity,Status\n' +
      'S1,2027-01-15,C,H,10,Sales Order\n,,,S,4,\nS2,2027-01-16,C,H,20,Cancelled\n,,,S,7,',
  });
  expect(rows.demands.map(({ quantity }) => quantity)).toEqual([{ '2027-01': 10 }, { '2027-01': 4 }]);
});

test("SAP's starred sum is no item", async () => {
  const { rows } = await read({ MB52: 'Material;Plant;Unrestricted\nH;X;12\nS;X;3\n*;;15' });
  expect(rows.stocks.map(({ item }) => item)).toEqual(['H', 'S']);
});
