import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { flourChain } from '../support/flour.js';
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

test("a colleague's edit of the same row is never overwritten", async () => {
  const { shop, visitor, saved } = await openTable('outlets');
  await visitor.type('Outlets', 0, { Price: '9' });
  await shop.enter({ outlets: [{ site: 'store', customer: 'farms', item: 'F50', price: 11 }] });
  await visitor.press('Save');
  await visitor.sees('Someone else has changed a cell that you changed too');
  expect((await saved())[0].price).toBe(11);
});

test('in Spanish, numbers are read and shown the Spanish way', async () => {
  const { visitor, saved } = await openTable('outlets', { locale: 'es' });
  await visitor.type('Puntos de venta', 0, { Precio: '1.234,5' });
  expect(await (await visitor.cell('Puntos de venta', 0, 'Precio')).textContent()).toBe('1.234,5');
  await visitor.press('Guardar');
  await visitor.sees('Guardado');
  expect((await saved())[0].price).toBe(1234.5);
});
