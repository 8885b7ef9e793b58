import { beforeAll, expect, test } from 'vitest';
import { flourChain } from '../support/flour.js';
import { csv, Import } from '../support/imports.js';
import { NETWORK, orderBook, orderLines } from '../support/logistics.js';
import { useServer } from '../support/server.js';

const server = useServer();
let shop;
beforeAll(async () => void ({ shop } = await flourChain(server)));

const rowsOf = async (table) => shop.list('dataRows', { datasetId: (await shop.dataset()).id, table });
const ask = ({ importId }, fields, options) => shop.call('importPreview', { importId, options }, fields);

test('a network of plants, customers and a freight matrix needs only its item', async () => {
  await shop.enter({ items: [{ id: 'cemento', unit: 't' }] });
  const draft = await Import.ofData(shop, NETWORK);
  const { layouts } = await ask(draft, 'layouts { layout table lacking matrix { rows columns values } }');
  expect(layouts).toMatchObject([
    { table: 'operations', lacking: ['item'] },
    { table: 'demands', lacking: ['item'] },
    { table: 'outlets', lacking: ['item'], matrix: { rows: 'site', columns: 'customer', values: 'deliveryCost' } },
  ]);
  const mappings = layouts.map(({ layout }) => ({ layout, constants: [{ field: 'item', value: 'cemento' }] }));
  expect((await ask(draft, 'codes { unlisted }', { mappings })).codes).toEqual([
    { unlisted: [] },
    { unlisted: ['Yumbo', 'Sogamoso'] },
  ]);
  await expect(draft.apply({ mappings })).rejects.toMatchObject({ code: 'BAD_INPUT' });

  await draft.apply({ mappings, addUnlisted: true });
  const cement = async (table) => (await rowsOf(table)).filter(({ item }) => item === 'cemento');
  expect(await cement('OPERATIONS')).toContainEqual({ site: 'Yumbo', item: 'cemento', capacity: 900, unitCost: 210 });
  expect((await cement('DEMANDS')).map(({ quantity }) => quantity).sort()).toEqual([250, 410.5, 640]);
  expect(
    (await cement('OUTLETS')).map(({ site, customer, deliveryCost }) => `${site}, ${customer}: ${deliveryCost}`).sort(),
  ).toEqual([
    'Sogamoso, Concretos Caribe: 77',
    'Sogamoso, Ferretería Central: 18',
    'Yumbo, Ferretería Central: 42.5',
    'Yumbo, Obras del Sur: 31',
  ]);
});

test('9,000 order lines in kg and t become demand by month, with no mapping', async () => {
  const lines = orderLines(9000);
  const draft = await Import.ofData(shop, orderBook(lines));
  const { stamp, problems, changes } = await ask(draft, 'stamp problems { message } changes { table outside }', {});
  expect(problems).toEqual([]);
  expect(changes).toContainEqual({ table: 'demands', outside: ['2027-04'] });
  await draft.apply({}, stamp);

  const demands = (await rowsOf('DEMANDS')).filter(({ item }) => item.includes('-'));
  expect(demands).toHaveLength(6);
  for (const { customer, item, quantity } of demands)
    for (const month of ['2027-01', '2027-02', '2027-03', '2027-04']) {
      const own = lines.filter(
        (line) => line.customer === customer && line.item === item && line.date.startsWith(month),
      );
      expect(quantity[month]).toBe(own.reduce((sum, { kg }) => sum + kg, 0) / 1000);
    }
  expect(await rowsOf('STOCKS')).toEqual(
    expect.arrayContaining([
      { site: 'Funza', item: 'HAR-01', initial: 3.5 },
      { site: 'Itagüí', item: 'SEM-02', initial: 0.8 },
    ]),
  );
  expect(await rowsOf('TRANSFERS')).toEqual([
    { from: 'Funza', to: 'Itagüí', item: 'HAR-01', transportCost: 90, leadTime: 0 },
  ]);
});

test('adding an unlisted site removes no other, even when rows are replaced', async () => {
  const draft = await Import.ofData(shop, csv('resources.csv', 'site,id\nnew,oven'));
  const { changes } = await draft.preview({ addUnlisted: true, replace: true });
  expect(changes).toContainEqual(expect.objectContaining({ table: 'sites', added: 1, removed: 0 }));
});

test('the item of one sales file is not that of the next until someone says so', async () => {
  const file = csv('sold.csv', 'Zona,2026-01,2026-02\nnorte,1,2');
  const first = await Import.ofSales(shop, file);
  const [{ layout }] = (await first.preview()).layouts;
  await first.apply({ mappings: [{ layout, item: 'F50' }] });

  const next = await Import.ofSales(shop, file);
  expect(await ask(next, 'problems { asks } layouts { item lastTime { item } }')).toEqual({
    problems: [{ asks: 'COLUMNS' }],
    layouts: [{ item: null, lastTime: { item: 'F50' } }],
  });
  const changesWith = async (mapping) => {
    const { problems, changes } = await next.preview({ mappings: [{ layout, ...mapping }] });
    return [problems, changes[0].added, changes[0].unchanged];
  };
  expect(await changesWith({ asLastTime: true })).toEqual([[], 0, 2]);
  expect(await changesWith({ item: 'F25' })).toEqual([[], 2, 0]);
});

test('sums and the size of an item’s pallet are remembered, and a constant and a factor are asked again', async () => {
  const file = (pallets) =>
    csv('stocks.csv', `item,initial,UM,holdingCost\nF50,${pallets},pallet,400\nF50,1,pallet,400`);
  const first = await Import.ofData(shop, file(2));
  const [{ layout }] = (await first.preview()).layouts;
  const mapping = {
    layout,
    repeated: 'ADD',
    constants: [{ field: 'site', value: 'store' }],
    units: [{ unit: 'pallet', item: 'F50', factor: 20 }],
    columns: [{ heading: 'holdingCost', field: 'holdingCost', factor: 0.01 }],
  };
  await first.apply({ mappings: [mapping] });
  expect(await rowsOf('STOCKS')).toContainEqual({ site: 'store', item: 'F50', initial: 60, holdingCost: 0.2 });

  const next = await Import.ofData(shop, file(4));
  const { layouts } = await ask(
    next,
    'layouts { repeated lastTime { constants { value } columns { factor } units { unit } } }',
  );
  expect(layouts).toEqual([
    { repeated: 'ADD', lastTime: { constants: [{ value: 'store' }], columns: [{ factor: 0.01 }], units: [] } },
  ]);
  await expect(next.apply({ mappings: [{ layout, constants: mapping.constants }] })).rejects.toMatchObject({
    code: 'BAD_INPUT',
  });
  await next.apply({ mappings: [{ layout, asLastTime: true }] });
  expect(await rowsOf('STOCKS')).toContainEqual({ site: 'store', item: 'F50', initial: 100, holdingCost: 0.2 });

  const units = [{ unit: 'pallet', factor: 0 }];
  const third = await Import.ofData(shop, file(1));
  await expect(third.preview({ mappings: [{ layout, units }] })).rejects.toThrow('more than 0');
});
