import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);

test('a planner drops a file, maps it, answers its question, applies it and undoes it', async () => {
  const { shop } = await flourChain(server);
  const visitor = await visit({ client: shop });
  const { page } = visitor;
  await visitor.open(`/data/?id=${shop.cycleId}&table=demands`);
  await visitor.press('Import');
  await visitor.drop('demand.csv', 'Customer;Item;Jan 2027;Feb 2027\ntown;F50;#REF!;5\n');
  await page.getByRole('row', { name: /demand\.csv C2 .*#REF!/ }).waitFor();
  expect(await page.getByRole('button', { name: 'Apply' }).isDisabled()).toBe(true);

  await visitor.press('Other files');
  const file = (figure) => `Sales plan\n\nAccount;Item;Jan 2027;Feb 2027\ntown;F50;${figure};90\n=cmd;F50;7;8\n`;
  await visitor.drop('from sales.csv', file('1.250'));
  await page.getByLabel('Table', { exact: true }).selectOption('Demand');
  await page.getByLabel('Field of Account').selectOption('Customer');
  await page.getByLabel('A comma, as in').check();
  await visitor.sees('Jan 2027: 100 → 1,250');
  await visitor.sees('row 1 "Sales plan"');
  await visitor.checkScreen();
  await visitor.press('Apply');
  await page.getByRole('gridcell', { name: '1,250' }).waitFor();
  const { Demand } = await visitor.download(page.getByRole('button', { name: 'Export', exact: true }));
  expect(Demand.find(([customer]) => customer === '=cmd')).toEqual(expect.arrayContaining([7, 8]));

  await visitor.press('Import');
  await visitor.drop('next month.csv', file('1250'));
  await visitor.sees('As last time');
  await visitor.press('Other files');
  await visitor.press('Undo the import');
  await visitor.sees('Undone');
  await page.keyboard.press('Escape');
  await page.getByRole('gridcell', { name: '1,250' }).waitFor({ state: 'detached' });

  await visitor.follow('Sales history');
  await visitor.press('Import');
  await visitor.drop('sold.csv', 'Cliente,ene-26,feb-26,Total\nnorte,10,20,30\nsur,1,2,3\nTotal,11,22,33\n');
  await visitor.fill({ 'Item of all rows': 'F50' });
  await page.keyboard.press('Enter');
  await visitor.sees('add up to 33.');
  await visitor.press('Apply');
  await visitor.type('Sales history', 0, { Quantity: '15' });
  await visitor.save();
  expect(await shop.list('soldItems', {}, 'item rows quantity')).toEqual([{ item: 'F50', rows: 4, quantity: 38 }]);
  await visitor.checkScreen();
});

test('a plan, an order list and a settlement export as numbers', async () => {
  const { mill, firms } = await flourChain(server, 'EXECUTION');
  const visitor = await visit({ client: mill });
  const from = async (screen, name) => {
    await visitor.open(`/${screen}/?id=${mill.cycleId}`);
    return visitor.download(visitor.page.getByRole('button', { name, exact: true }).first());
  };
  const plan = await from('plan', 'Export the plan');
  expect(plan.Quantities[1].slice(-3)).toEqual([7, 7, 7]);
  expect(plan['Profit statement'].at(-1)).toEqual(['Profit', 700, 700, 700, 2100]);
  const [orders] = Object.values(await from('orders', 'Export'));
  expect(orders[1]).toEqual(expect.arrayContaining(['S/M/1/001', '2027-01', 7, 1400]));
  await runTo(firms, 'PERFORMANCE');
  const { Settlement, Payments } = await from('benefits', 'Export');
  expect([Settlement.at(-1), Payments[1]]).toEqual([
    ['You pay', 140],
    ['Mill', 'Shop', 140],
  ]);
});

test('what a colleague saves after the preview is shown, and is replaced only by choice', async () => {
  const { shop } = await flourChain(server);
  const visitor = await visit({ client: shop });
  await visitor.open(`/data/?id=${shop.cycleId}&table=outlets`);
  await visitor.press('Import');
  await visitor.drop(
    'outlets.csv',
    'site,customer,item,price,deliveryCost\nstore,town,F50,15,1\nstore,farms,F50,9,1\n',
  );
  await visitor.sees('What will change');
  await shop.enter({ outlets: [{ site: 'store', customer: 'town', item: 'F50', price: 16 }] });
  await visitor.press('Apply');
  const row = visitor.page.getByRole('row', { name: 'Outlets: store, town, F50 Price: 16 → 15' });
  const { y } = await row.boundingBox();
  expect(y > 0 && y < 800).toBe(true);
  expect(await visitor.page.getByRole('button', { name: 'Apply' }).isDisabled()).toBe(true);
  await visitor.checkScreen();
  await visitor.page.getByLabel('Keep their changes').click();
  await visitor.press('Apply');
  await visitor.sees('Changed: 2.');
  expect(await shop.list('dataRows', { datasetId: (await shop.dataset()).id, table: 'OUTLETS' })).toMatchObject([
    { customer: 'farms', price: 9, deliveryCost: 1 },
    { customer: 'town', price: 16, deliveryCost: 1 },
  ]);
});
