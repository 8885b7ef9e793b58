import { expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { flourChain } from '../support/flour.js';
import { enterSales, monthly } from '../support/sales.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);
const GRID = 'Forecast by period';

test('a planner forecasts, overrides and resets, and plans for the band', async () => {
  const { shop } = await flourChain(server, 'LOCAL_PLAN');
  const visitor = await visit({ client: shop });
  const { page } = visitor;
  await visitor.open(`/forecast/?id=${shop.cycleId}`);
  await visitor.sees('This cycle has no forecast yet');
  await enterSales(shop, [
    ...monthly('F50', 'farms', () => 40),
    ...monthly('F50', 'town', (t) => (t === 20 ? 900 : 100 + 4 * (t % 5))),
    { item: 'F50', customer: 'farms', period: '2027-01', quantity: 50 },
  ]);
  await visitor.press('Make a forecast');
  await page.getByRole('img', { name: 'Flour, farms (sack)' }).locator('svg').waitFor();

  const shown = async (month) => {
    const cell = await visitor.cell(GRID, 0, month);
    return [await cell.textContent(), await cell.getAttribute('data-mark')];
  };
  await visitor.type(GRID, 0, { Jan: 48, Feb: 70 });
  await visitor.save();
  expect([await shown('Feb'), await shown('Mar')]).toEqual([
    ['70', 'changed'],
    ['40', null],
  ]);
  await (await visitor.cell(GRID, 0, 'Feb')).click();
  await page.keyboard.press('Delete');
  await visitor.save();
  expect(await shown('Feb')).toEqual(['40', null]);
  expect(await (await visitor.cell('Forecast against actual sales', 0, 'Closer')).textContent()).toBe('Your overrides');

  await page.getByRole('combobox', { name: 'Item and customer' }).click();
  await page.getByRole('option', { name: 'Flour, town' }).click();
  await visitor.sees(/Left out as outliers: Sept? 2025/);
  await visitor.checkScreen();

  await visitor.press('Use it in the plan');
  await visitor.press('Turn the band into scenarios');
  await visitor.press('Yes, go on');
  await visitor.sees('Rows written: 8');
  await page.getByLabel('Service level').selectOption('0.99');
  await visitor.press('Take these stocks');
  await page.getByRole('button', { name: 'In your data' }).waitFor();
  await visitor.checkScreen();
  const rows = async (table) => shop.list('dataRows', { datasetId: (await shop.dataset()).id, table });
  expect(
    (await rows('DEMANDS')).find(({ customer, scenario }) => customer === 'farms' && scenario === 'high').quantity,
  ).toEqual({ '2027-01': 48, '2027-02': 40, '2027-03': 40 });
  expect((await rows('STOCKS'))[0].safetyStock['2027-01']).toBeGreaterThan(10);
  expect(await shop.stage()).toBe('DEFINITION');

  await enterSales(shop, [{ item: 'F50', customer: 'town', period: '2027-01', quantity: 90 }]);
  const phone = await visit({ client: shop, ...PHONE, locale: 'es-CO' });
  await phone.open(`/forecast/?id=${shop.cycleId}`);
  await phone.sees('Pronóstico por periodo');
  await phone.sees('Su historial de ventas cambió');
  await phone.checkScreen();
});
