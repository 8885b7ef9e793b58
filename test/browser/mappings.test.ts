import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { flourChain } from '../support/flour.js';
import { NETWORK } from '../support/logistics.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);

test('a planner gives constants and a unit, sees the changes first, and finds figures outside the horizon', async () => {
  const { shop } = await flourChain(server);
  await shop.enter({ items: [{ id: 'cemento', unit: 't' }] });
  const visitor = await visit({ client: shop });
  const { page } = visitor;
  await visitor.open(`/data/?id=${shop.cycleId}&table=demands`);
  await visitor.press('Import');
  await visitor.drop(NETWORK.name, Buffer.from(NETWORK.base64, 'base64'));
  for (const sheet of ['Plantas', 'Clientes', 'Matriz de fletes']) {
    await page
      .locator('details', { hasText: `${sheet} →` })
      .getByLabel('Item of all rows')
      .first()
      .click();
    await page.getByRole('option', { name: 'cemento' }).click();
    await page
      .locator('summary', { hasText: `${sheet} →` })
      .getByText('One value for all rows')
      .waitFor();
    await page.getByRole('heading', { name: NETWORK.name }).click();
  }
  await page.getByLabel('Add the items and sites').check();
  await page.getByRole('row', { name: 'Outlets 4 0 0 0' }).waitFor();
  await visitor.checkScreen();
  await visitor.press('Apply');
  await page.getByRole('gridcell', { name: '410.5' }).waitFor();

  await visitor.press('Import');
  await visitor.drop(
    'pedidos.csv',
    'Cliente;Producto;Fecha;Cantidad;UM\ntown;F50;2027-09-14;3;estiba\ntown;F50;2027-09-20;17;sack\n',
  );
  await page.getByLabel('1 estiba of F50 is').fill('40');
  await page.keyboard.press('Enter');
  const warning = page.getByText('outside the horizon: Demand (Sep 2027)');
  expect((await warning.boundingBox()).y).toBeLessThan(400);
  await visitor.press('Apply');
  await page.getByText('Outside the horizon: 1 period').click();
  await page.getByRole('gridcell', { name: '137', exact: true }).first().waitFor();
});
