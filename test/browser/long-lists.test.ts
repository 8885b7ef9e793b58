import fs from 'node:fs';
import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { wideChain } from '../bench/wide-chain.js';
import { PHONE, useBrowser } from '../support/browser.js';
import { chainOfCase } from '../support/chain-of-case.js';
import { runTo } from '../support/firm.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';

const server = IS_LONG && useServer();
const visit = IS_LONG && useBrowser(server);
const SOON = { timeout: 30_000 };

async function search({ page }, list, words, found) {
  await page.getByLabel(`Search in ${list}`).fill(words);
  await page.getByRole('status').getByText(found, { exact: true }).first().waitFor();
}

async function editsHiddenRows(visitor, maker) {
  await visitor.open(`/data/?id=${maker.cycleId}&table=bom`);
  await search(visitor, 'Bills of material', 'PART 107b', '1 of 220');
  await visitor.type('Bills of material', 0, { Quantity: 3 });
  await visitor.press('Undo');
  await visitor.press('Redo');
  await visitor.save();
  const rows = await maker.list('dataRows', { datasetId: (await maker.dataset()).id, table: 'BOM' });
  expect(rows).toHaveLength(220);
  expect(rows.filter(({ quantity }) => quantity !== 1)).toEqual([
    { item: 'product 107', component: 'part 107b', quantity: 3 },
  ]);
}

async function countersOnTwoPages(visitor, maker) {
  const [grid, { page }] = ['Baseline against proposal', visitor];
  await visitor.open(`/negotiation/?id=${maker.cycleId}`);
  await visitor.sees('440 in all');
  await visitor.checkScreen();
  await search(visitor, grid, 'product 101 retailer', '1 in all');
  await visitor.type(grid, 1, { W03: 4 });
  await search(visitor, grid, 'product 103 retailer', '1 in all');
  await page.getByRole('gridcell', { name: 'product 103' }).waitFor();
  await visitor.type(grid, 1, { W03: 5 });
  await visitor.press('Undo');
  await visitor.sees('It fixes 1 quantity');
  await visitor.press('Redo');
  await visitor.sees('It fixes 2 quantities');
  await visitor.press('Send the counter');
  await page.getByRole('cell', { name: 'product 101, maker → retailer' }).waitFor();
  const { proposal } = await maker.cycle('proposal { bounds { most } }');
  expect(proposal.bounds.map(({ most }) => most).sort()).toEqual([4, 5]);

  await search(visitor, grid, 'nothing like it', 'Nothing is found.');
  await search(visitor, grid, 'product 101 retailer', '1 in all');
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Text (.csv)').click()]);
  expect(
    fs
      .readFileSync(await download.path(), 'utf8')
      .trim()
      .split('\n'),
  ).toHaveLength(1 + 2 * 440);
}

async function stepsOnEveryPage(visitor, maker) {
  const [grid, { page }] = ['Production, purchases and sales', visitor];
  await visitor.open(`/orders/?id=${maker.cycleId}`);
  await page.locator('section', { hasText: 'To ship' }).getByText('Tick all that are due, on every page').click();
  // A colleague confirms an order of another page meanwhile.
  const sold = (await maker.orders()).filter(({ isSeller }) => isSeller);
  await page.getByRole('button', { name: `Confirm (${sold.length})` }).waitFor();
  await maker.step('confirmOrders', { orders: [{ orderId: sold.at(-1).id, quantity: 1 }] });
  await visitor.press(`Confirm (${sold.length - 1})`);
  const confirmed = async () => (await maker.orders()).flatMap((order) => (order.isSeller ? order.confirmed : []));
  await expect.poll(confirmed, SOON).toEqual([...sold.slice(0, -1).map(({ quantity }) => quantity), 1]);

  await search(visitor, grid, 'product 101 line', '1 in all');
  await visitor.type(grid, 0, { Actual: 7 });
  await search(visitor, grid, 'product 103 line', '1 in all');
  await page.getByRole('grid', { name: grid }).getByText('product 103').waitFor();
  await visitor.type(grid, 0, { Actual: 8 });
  await visitor.press('Save actuals (2)');
  await expect.poll(() => maker.inCycle('actuals', 'quantity'), SOON).toEqual([{ quantity: 7 }, { quantity: 8 }]);
}

test.runIf(IS_LONG)(
  'a planner finds, edits and exports rows on every page of long lists',
  { timeout: 400_000 },
  async () => {
    const { firms, maker } = await chainOfCase(server, checkChainCase(wideChain(330, 4)), { sharingRule: 'EQUAL' });
    const visitor = await visit({ client: maker });
    await editsHiddenRows(visitor, maker);
    await runTo(firms, 'NEGOTIATION');
    await countersOnTwoPages(visitor, maker);
    await runTo(firms, 'EXECUTION');
    await stepsOnEveryPage(visitor, maker);

    const phone = await visit({ client: maker, ...PHONE, locale: 'es-CO' });
    for (const screen of ['definition/?tab=terms&', 'plan/?', 'network/?', 'exchange/?', 'negotiation/?', 'orders/?']) {
      await phone.open(`/${screen}id=${maker.cycleId}`);
      await phone.page.getByRole('searchbox').first().waitFor();
      await phone.checkScreen();
    }
  },
);
