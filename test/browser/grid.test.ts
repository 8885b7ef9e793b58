import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { enterSales } from '../support/sales.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);

async function openTable(table, options) {
  const { shop } = await flourChain(server);
  const visitor = await visit({ client: shop, ...options });
  await visitor.open(`/data/?id=${shop.cycleId}&table=${table}`);
  const saved = async () => shop.list('dataRows', { datasetId: (await shop.dataset()).id, table: table.toUpperCase() });
  return { shop, visitor, saved, keyboard: visitor.page.keyboard };
}

test('a range is pasted, filled, undone, totalled, copied and saved by period', async () => {
  const { visitor, saved, keyboard } = await openTable('demands');
  await visitor.page.locator('label', { hasText: 'Quantity' }).click();
  await (await visitor.cell('Demand', 2, 'Customer')).click();
  await visitor.paste('=north\tF50\t\t1,200.5\t7\t8\r\n"so\tuth"\tF50\t\t3\t\t\r\n');
  await (await visitor.cell('Demand', 3, 'Jan')).click();
  for (const keys of ['Shift+ArrowRight', 'Shift+ArrowRight', 'Control+r', 'Delete', 'Control+z'])
    await keyboard.press(keys);
  expect(await visitor.page.getByRole('row').last().innerText()).toMatch(/Total\s+1,343.5\s+150\s+151/);

  await (await visitor.cell('Demand', 2, 'Customer')).click();
  for (const keys of ['Shift+End', 'Control+c']) await keyboard.press(keys);
  expect(await visitor.page.evaluate(() => navigator.clipboard.readText())).toBe("'=north\tF50\t\t1200.5\t7\t8");
  await visitor.save();
  expect(await saved()).toEqual(
    expect.arrayContaining([
      { customer: '=north', item: 'F50', quantity: { '2027-01': 1200.5, '2027-02': 7, '2027-03': 8 } },
      { customer: 'so\tuth', item: 'F50', quantity: { '2027-01': 3, '2027-02': 3, '2027-03': 3 } },
      { customer: 'town', item: 'F50', quantity: 100 },
    ]),
  );
});

test('errors show on their cells, and edits survive a refusal, a failed request and an attempt to leave', async () => {
  const { visitor, saved } = await openTable('outlets');
  const { page } = visitor;
  await visitor.type('Outlets', 0, { Site: 'stroe', Price: 'dear' });
  expect(await (await visitor.cell('Outlets', 0, 'Price')).getAttribute('title')).toBe('This is not a number.');
  await visitor.type('Outlets', 0, { Price: '9' });
  await visitor.press('Save');
  await visitor.sees('Did you mean "store"?');
  expect(await (await visitor.cell('Outlets', 0, 'Site')).getAttribute('aria-invalid')).toBe('true');
  await visitor.checkScreen();
  await visitor.type('Outlets', 0, { Site: 'store' });

  await page.route('**/graphql', (route) => route.abort());
  await visitor.press('Save');
  await visitor.sees('The server does not answer.');
  await page.unrouteAll();
  const questions = [];
  page.on('dialog', (dialog) => (questions.push(dialog.message()), dialog.dismiss()));
  await page.getByRole('link', { name: 'Home' }).first().click();
  await visitor.press('Items');
  expect(questions).toEqual(Array(2).fill('You have unsaved changes. Leave them behind?'));
  await visitor.save();
  expect((await saved())[0]).toMatchObject({ site: 'store', price: 9 });

  await visitor.press('Items');
  await page.getByRole('grid', { name: 'Items' }).waitFor();
  await page.goBack();
  await page.reload();
  expect(await (await visitor.cell('Outlets', 0, 'Price')).textContent()).toBe('9');
});

test('a figure stays with its row when a colleague removes the one above', async () => {
  const { shop, visitor, saved, keyboard } = await openTable('outlets');
  await (await visitor.cell('Outlets', 1, 'Price')).click();
  await keyboard.type('1');
  const { id, revision } = await shop.dataset();
  const [remove, upsert] = ['farms', 'village'].map((customer) => [{ site: 'store', customer, item: 'F50' }]);
  await shop.call('editData', { datasetId: id, revision, changes: [{ table: 'OUTLETS', remove, upsert }] });
  const rows = visitor.page.waitForResponse((response) => response.request().postData()?.includes('OUTLETS'));
  await visitor.comeBack();
  await (await rows).finished();
  for (const key of ['7', 'Tab', '3', 'Enter']) await keyboard.press(key);
  await visitor.save();
  expect(await saved()).toEqual([
    { site: 'store', customer: 'town', item: 'F50', price: 17, deliveryCost: 3 },
    { site: 'store', customer: 'village', item: 'F50' },
  ]);
});

test("a colleague's edits are merged, and those of the same cell are shown and chosen", async () => {
  const { shop, visitor, saved } = await openTable('outlets');
  const outlet = (customer, more) => ({ site: 'store', customer, item: 'F50', ...more });
  await visitor.type('Outlets', 0, { Price: '9' });
  await shop.enter({ outlets: [outlet('farms', { price: 8, deliveryCost: 2 })] });
  await visitor.save();
  expect((await saved())[0]).toEqual(outlet('farms', { price: 9, deliveryCost: 2 }));

  await visitor.type('Outlets', 0, { Price: '10' });
  await visitor.type('Outlets', 1, { Price: '20' });
  await shop.enter({ outlets: [outlet('farms', { price: 11 }), outlet('town', { price: 21 })] });
  await visitor.press('Save');
  const clash = (name) => visitor.page.getByRole('row', { name });
  await clash('store, farms, F50: Price 10 11').waitFor();
  expect((await saved()).map(({ price }) => price)).toEqual([11, 21]);
  expect(await (await visitor.cell('Outlets', 1, 'Price')).getAttribute('title')).toMatch(/another value here: 21/);
  await visitor.checkScreen();
  await clash('farms, F50: Price').getByRole('button', { name: 'Take theirs' }).click();
  await visitor.press('Keep mine');
  await visitor.save();
  expect(await saved()).toEqual([outlet('farms', { price: 11 }), outlet('town', { price: 20 })]);
});

test('edits outlast their alternative, and go into a new one', async () => {
  const { shop } = await flourChain(server);
  const main = await shop.dataset();
  const { id } = await shop.call('createDataset', { chainId: shop.chainId, copyOf: main.id, name: 'Dear' }, 'id');
  const visitor = await visit({ client: shop });
  await visitor.open(`/data/?id=${shop.cycleId}&table=outlets&dataset=${id}`);
  await visitor.type('Outlets', 0, { Price: '99' });
  await shop.call('deleteDataset', { datasetId: id });
  await visitor.press('Save');
  await visitor.sees('Someone has deleted “Dear”');
  await visitor.sees('Nothing is saved yet');
  await visitor.save();
  await visitor.page.getByRole('combobox', { name: 'Alternative' }).waitFor();
  const prices = async (datasetId) =>
    (await shop.list('dataRows', { datasetId, table: 'OUTLETS' })).map(({ price }) => price);
  expect(await prices(new URL(visitor.page.url()).searchParams.get('dataset'))).toEqual([99, 15]);
  expect(await prices(main.id)).toEqual([8, 15]);
});

test('a capacity is limited in one period only, beside keys that stay in view', async () => {
  const { mill } = await flourChain(server);
  await mill.enter({ operations: [{ site: 'works', item: 'flour', unitCost: 100 }] });
  const visitor = await visit({ client: mill, viewport: { width: 1000, height: 800 } });
  await visitor.open(`/data/?id=${mill.cycleId}&table=operations`);
  await visitor.page.locator('label', { hasText: /^Capacity$/ }).click();
  await visitor.type('Operations', 0, { Feb: '5' });
  await visitor.page.keyboard.press('End');
  const [grid, site] = [visitor.page.getByRole('grid').locator('..'), await visitor.cell('Operations', 0, 'Site')];
  expect(await grid.evaluate(({ scrollLeft }) => scrollLeft)).toBeGreaterThan(300);
  expect((await site.boundingBox()).x).toBeGreaterThanOrEqual((await grid.boundingBox()).x);
  await visitor.save();
  const [{ capacity }] = await mill.list('dataRows', { datasetId: (await mill.dataset()).id, table: 'OPERATIONS' });
  expect(capacity).toEqual({ '2027-01': null, '2027-02': 5, '2027-03': null });
});

test('in a history that shows one item, a new row replaces no hidden one', async () => {
  const { shop } = await flourChain(server);
  const sales = ['bran', 'flour'].map((item) => ({ item, period: '2026-01', quantity: 5 }));
  await enterSales(shop, sales);
  const visitor = await visit({ client: shop });
  await visitor.open('/sales/?item=flour');
  await visitor.type('Sales history', 1, { Item: 'bran', Period: '2026-01', Quantity: '9' });
  await visitor.press('Save');
  await visitor.sees('bran, 2026-01: this row exists already, with a quantity of 5.');
  expect(await shop.list('salesRows', {})).toEqual(sales);
});

test('each scenario has a total of its own, and a share is answered in per cent', async () => {
  const { visitor } = await openTable('demands');
  await (await visitor.cell('Demand', 2, 'Customer')).click();
  await visitor.paste('town\tF50\thigh\t130\ntown\tF50\tlow\t70\n');
  const totals = await visitor.page.getByRole('row', { name: 'Total' }).allInnerTexts();
  expect(totals.map((total) => total.replace(/\s+/g, ' '))).toEqual([
    'Total: high 170',
    'Total: low 110',
    'Total: no scenario 140',
  ]);

  await visitor.press('Discard');
  await visitor.press('All tables');
  await visitor.press('Operations');
  await visitor.type('Operations', 0, { 'Defect rate': '150%' });
  expect(await (await visitor.cell('Operations', 0, 'Defect rate')).getAttribute('title')).toMatch(
    /^This is 150%, and a share is at most 100%/,
  );
});

test('in Spanish, numbers are read and shown the Spanish way', async () => {
  const { visitor, saved } = await openTable('outlets', { locale: 'es' });
  await visitor.type('Puntos de venta', 0, { Precio: '1.234,5' });
  expect(await (await visitor.cell('Puntos de venta', 0, 'Precio')).textContent()).toBe('1.234,5');
  await visitor.press('Guardar');
  await visitor.sees('Guardado');
  expect((await saved())[0].price).toBe(1234.5);
});

test.runIf(IS_LONG)('a shop meets no recipe, and gets suppliers and their tiers when it asks for them', async () => {
  const { shop, visitor, saved } = await openTable('purchases');
  const { page } = visitor;
  await visitor.press('All tables');
  await page.getByText('We buy outside the chain').click();
  await visitor.press('What else applies');
  await visitor.sees('Our goods expire');
  expect(await page.locator('body').innerText()).not.toMatch(/[rR]ecipe|By-product|Supplier|Price tiers/);
  await page.getByLabel('Our suppliers have').click();
  await page.keyboard.press('Escape');
  await page.getByRole('columnheader', { name: 'Supplier' }).waitFor();
  await (await visitor.cell('Purchases', 0, 'Site')).click();
  await visitor.paste('store\tF50\tAcme\t9\n');
  await visitor.save();
  expect(await saved()).toEqual([{ site: 'store', item: 'F50', supplier: 'Acme', unitCost: 9 }]);

  await visitor.press('Price tiers');
  await (await visitor.cell('Price tiers', 0, 'Site')).click();
  await expect
    .poll(
      async () => (
        await visitor.paste('store\tF50\tacme\t1000\t7\nstore\tF50\tacme\t200\t8\n'),
        page.getByRole('gridcell', { name: 'Acme', exact: true }).count()
      ),
    )
    .toBe(2);
  await visitor.save();
  await expect.poll(async () => (await visitor.cell('Price tiers', 0, 'From quantity')).innerText()).toBe('200');
  await (await visitor.cell('Price tiers', 0, 'Site')).click();
  await visitor.press('Remove rows');
  await visitor.save();
  const { id: datasetId } = await shop.dataset();
  expect(await shop.list('dataRows', { datasetId, table: 'PURCHASE_TIERS' })).toMatchObject([{ from: 1000 }]);
  expect(await shop.call('dataset', { id: datasetId }, 'needs')).toEqual({ needs: ['buy', 'suppliers'] });
});
