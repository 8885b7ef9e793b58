import { expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);

const focused = ({ page }) =>
  page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent.slice(0, 80));

test('the bell, a dialog and the menu work by keyboard, and a refusal names its field', async () => {
  const { shop } = await flourChain(server, 'LOCAL_PLAN');
  const visitor = await visit({ client: shop, ...PHONE });
  const { page } = visitor;
  const { keyboard } = page;
  await visitor.open(`/data/?id=${shop.cycleId}`);
  const opener = page.getByRole('button', { name: 'Copy as an alternative' });
  await opener.press('Enter');
  await expect.poll(() => page.evaluate(() => document.activeElement.name)).toBe('name');
  await keyboard.type(' \n');
  await visitor.sees('Name: Give a name of 1 to 100 characters');
  await keyboard.press('Escape');
  await expect.poll(() => focused(visitor)).toBe('Copy as an alternative');

  await page.getByRole('button', { name: 'Notifications' }).press('Enter');
  await visitor.sees('now at the stage Local plan');
  await expect.poll(() => page.evaluate(() => !!document.activeElement.closest('[role=dialog]'))).toBe(true);
  await keyboard.press('Tab');
  expect(await focused(visitor)).toMatch(/^Chain: /);
  await keyboard.press('Escape');
  await expect.poll(() => focused(visitor)).toBe('Notifications');

  await page.getByRole('button', { name: 'Shop founder' }).press('Tab');
  expect(await page.evaluate(() => !!document.activeElement.closest('main'))).toBe(true);
  await page.getByRole('button', { name: 'Menu' }).press('Enter');
  await page.getByRole('link', { name: 'Plans', exact: true }).press('Enter');
  await page.getByRole('heading', { name: 'Plans', level: 1 }).waitFor();
});

test('five windows on one cycle each keep one stream, and all stay live', async () => {
  const { shop, mill } = await flourChain(server);
  const first = await visit({ client: shop });
  const pages = [first.page, ...(await Promise.all([1, 2, 3, 4].map(() => first.page.context().newPage())))];
  for (const page of pages) {
    await page.goto(`${server.url}/cycle/?id=${shop.cycleId}`);
    await page.getByRole('heading', { level: 1 }).waitFor();
  }
  for (const firm of [shop, mill]) await firm.revise('signDefinition');
  for (const page of pages) await page.locator('li[aria-current]', { hasText: 'Local plan' }).waitFor();
  expect(first.faults).toEqual([]);
});

test("a link for one's other company opens as that company", async () => {
  const { shop } = await flourChain(server);
  const other = await shop.call('createCompany', { name: `Other ${'x'.repeat(90)}` }, 'id');
  const visitor = await visit({ client: shop, ...PHONE });
  await visitor.open(`/company/?company=${other.id}`);
  await visitor.page.getByRole('main').getByText('Other xxx').first().waitFor();
  await visitor.checkScreen();
  await visitor.open(`/data/?id=${shop.cycleId}`);
  expect(await (await visitor.cell('Items', 0, 'Name')).textContent()).toBe('Flour');
});
