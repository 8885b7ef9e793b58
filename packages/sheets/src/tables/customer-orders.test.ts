import { companyTables } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { openFiles } from '../formats/files.js';
import { Report } from '../report.js';
import { csvs, inWords } from '../testing/files.js';
import { readDatedTables } from './dated-tables.js';

// All of these files are invented.
async function read(files, needs = []) {
  const report = new Report();
  const sheets = await openFiles(csvs(files));
  const { rows } = readDatedTables(sheets, companyTables, 'month', { askInDoubt: true }, report, { needs });
  expect(inWords(report.problems)).toEqual([]);
  return rows;
}

const SPANISH =
  'Pedido;Fecha pedido;Cliente;Código artículo;Cantidad pedida;Cantidad entregada;Fecha entrega;Prioridad;Entrega parcial\n' +
  'PV-7;02/03/2027;Hotel;SILLA;40;10;25/03/2027;1;No';
const SHORT =
  'Nº pedido;F. pedido;Cliente;Referencia;Cant. pedida;Cant. entregada;F. entrega;Prioridad;Entrega parcial\n' +
  'PV-7;2/3/27;Hotel;SILLA;40;10;25/3/27;1;No';
const ENGLISH =
  'Sales order,Order date,Customer,SKU,Order quantity,Delivered qty,Requested delivery date,Priority,Allow partial\n' +
  'PV-7,2027-03-02,Hotel,SILLA,40,10,2027-03-25,1,no';

test.each([
  ['Pedidos de clientes', SPANISH, []],
  ['Customer orders', ENGLISH, []],
  ['Pedidos', SPANISH, ['customerOrders']],
  ['Pedidos', SHORT, ['customerOrders']],
  ['Open orders', ENGLISH, ['customerOrders']],
])("an ERP's list called %s is read by its usual headings", async (name, text, needs) => {
  const { customerOrders } = await read({ [name]: text }, needs);
  expect(customerOrders.map(({ values }) => values)).toEqual([
    {
      id: 'PV-7',
      customer: 'Hotel',
      item: 'SILLA',
      quantity: 40,
      delivered: 10,
      due: '2027-03-25',
      priority: 1,
      maySplit: false,
    },
  ]);
});

test('for a company that has not asked for orders, such a list is still its demand', async () => {
  const { demands, customerOrders = [] } = await read({ Pedidos: SPANISH });
  expect([demands.length, customerOrders.length]).toEqual([1, 0]);
});

test.each([
  ['Pedido,Cliente,Artículo,Cantidad,Fecha entrega,Prioridad', ['Baja', 'ALTA', 'Media', '4']],
  ['Sales order,Customer,SKU,Quantity,Due date,Priority', ['low', 'High', 'Medium', '4']],
])('priorities may be words, under %s', async (head, priorities) => {
  const rows = priorities.map((priority, i) => `PV-${i},Hotel,SILLA,40,2027-03-25,${priority}`);
  const { customerOrders } = await read({ 'Customer orders': [head, ...rows].join('\n') });
  expect(customerOrders.map(({ values }) => values.priority)).toEqual([3, 1, 2, 4]);
});
