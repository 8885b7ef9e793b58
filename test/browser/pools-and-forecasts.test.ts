import fs from 'node:fs';
import readExcel from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { convene, Firm } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { forecastFrom, monthly } from '../support/sales.js';
import { useServer } from '../support/server.js';
import { fuelTender, solvedTender } from '../support/tenders.js';

const server = useServer();
const visit = useBrowser(server);
const rowsOf = async ({ page }, name) => {
  const rows = page.getByRole('region', { name, exact: true }).locator('tbody tr');
  await rows.first().waitFor();
  return rows.evaluateAll((all) =>
    all.map(({ cells }) => [...cells].map(({ textContent }) => textContent.replace(/\s/g, ' '))),
  );
};

test.runIf(IS_LONG)('two planners override one cell, take only what they read, and undo it', async () => {
  const { shop } = await flourChain(server, 'LOCAL_PLAN');
  await forecastFrom(
    shop,
    monthly('F50', 'town', (t) => 36 + 2 * (t % 5)),
  );
  const [ana, ben] = await Promise.all([visit({ client: shop }), visit({ client: shop })]);
  const GRID = 'Forecast by period';
  await Promise.all([ana, ben].map((visitor) => visitor.open(`/forecast/?id=${shop.cycleId}`)));
  await ben.type(GRID, 0, { Mar: '5o' });
  await ben.sees('Flour, town, Mar 2027: This is not a number.');
  await ben.type(GRID, 0, { Jan: 50, Mar: 55 });
  await ana.type(GRID, 0, { Jan: 70, Feb: 75 });
  await ana.save();
  await ana.press('Use it in the plan');
  await ana.sees('Take the plain forecast');
  await ben.press('Save');
  expect((await rowsOf(ben, 'Clashes')).map((cells) => cells.slice(0, 3))).toEqual([
    ['Flour, town: Jan 2027', '50', '70'],
  ]);
  await ben.checkScreen();
  await ben.press('Keep mine');
  await ben.save();
  expect(await shop.inCycle('forecastSeries', 'overrides')).toEqual([{ overrides: [50, 75, 55] }]);

  const town = async () =>
    (await shop.list('dataRows', { datasetId: (await shop.dataset()).id, table: 'DEMANDS' })).find(
      ({ customer }) => customer === 'town',
    );
  await ana.press('Take the plain forecast');
  await ana.sees('Flour, town, Jan 2027: from 70 to 50');
  expect((await town()).quantity).toBe(100);
  await ana.press('Take the plain forecast');
  await ana.press('Go on with these changes');
  await ana.sees('Rows written: 1');
  const taken = await town();
  await shop.enter({ demands: [{ ...taken, quantity: { ...taken.quantity, '2027-02': 90 } }] });
  await ana.press('Undo the demand');
  await ana.press('Yes, go on');
  await ana.sees('Changed since, and left as it is');
  await ana.checkScreen();
  expect((await town()).quantity).toEqual({ '2027-01': 100, '2027-02': 90, '2027-03': 100 });

  // A lower override narrows the band, and so the stock that covers it.
  const override = { item: 'F50', customer: 'town', period: '2027-01', quantity: 10 };
  await shop.step('overrideForecast', { overrides: [override] });
  await ana.press('Take these stocks');
  await ana.sees('so nothing was taken');
  await ana.press('Take these stocks');
  await ana.sees(/store, Flour, Jan 2027: from/);
  await ana.press('Go on with these changes');
  await ana.press('Undo the stocks');
  await ana.press('Yes, go on');
  await ana.sees('Take these stocks');
  expect(await shop.list('dataRows', { datasetId: (await shop.dataset()).id, table: 'STOCKS' })).toEqual([
    { site: 'store', item: 'F50', holdingCost: 0.1 },
  ]);
});

test.runIf(IS_LONG)('a pool of three: a corrected tender is brought in, and each learns whom to pay', async () => {
  const firms = await Promise.all(
    ['Plant 1', 'Retailer 1', 'Retailer 2'].map((name, i) => Firm.found(server, `F${i}`, name)),
  );
  const [plant, first, second] = firms;
  await convene(firms);
  const [own, studyId, third] = await Promise.all([
    solvedTender(plant, fuelTender(10_000, 'north', 100)),
    solvedTender(first, fuelTender(200_000, 'south', 130)),
    solvedTender(second, fuelTender(30_000, 'west', 140)),
  ]);
  const [opener, member] = await Promise.all([visit({ client: plant }), visit({ client: first, ...PHONE })]);
  await opener.open('/sourcing/?tab=POOLS');
  await opener.press('Open a pool');
  await opener.fill({ 'Name of the pool': 'Fuel' });
  await opener.page.getByRole('checkbox', { name: 'fuel (t)' }).check();
  await opener.page.getByLabel('Sharing rule').selectOption('EQUAL');
  await opener.losesReplyTo('OpenPool', async () => {
    await opener.press('Invite the members');
    await opener.page.getByRole('dialog').getByRole('alert').waitFor();
  });
  await opener.page.getByRole('button', { name: 'Invite the members' }).dblclick();
  await opener.page.getByRole('dialog').waitFor({ state: 'hidden' });
  const pools = await plant.list('pools', { chainId: plant.chainId }, 'id');
  expect(pools).toHaveLength(1);

  await first.call('createStudy', { case: fuelTender(1, 'south', 1, { name: 'Draft' }) });
  await member.open('/');
  await member.press('Notifications');
  await member.follow('Chain: Plant 1 invites you to buy together. See Sourcing.');
  await member.press('Join');
  await member.page.getByRole('option', { name: 'Draft (to be solved first)' }).waitFor({ state: 'attached' });
  await member.press('Join with this study');
  await member.sees('Bring in new figures');
  await second.call('joinPool', { poolId: pools[0].id, studyId: third });
  await opener.sees('Plant 1, Retailer 1, Retailer 2');
  await solvedTender(first, fuelTender(20_000, 'south', 130), studyId);
  await opener.press('Close and solve');
  await opener.press('Yes, go on');
  await opener.sees('Retailer 1 has changed its tender, and has not brought the new figures in.');
  await member.open(`/sourcing/?study=${studyId}`);
  await member.sees('The pool “Fuel” still has this tender’s earlier figures.');
  await member.page.getByRole('link', { name: 'Pooled buying' }).click();
  await member.press('Bring in new figures');
  await member.checkScreen();
  await member.press('Use this study');
  await opener.page.getByText('has not brought the new figures in').waitFor({ state: 'hidden' });
  await opener.press('Close and solve');
  await opener.press('Yes, go on');

  // All is bought at 100, which saves 20,000 × 30 + 30,000 × 40, or 600,000 each.
  expect(await rowsOf(opener, 'Who pays whom')).toEqual([
    ['Retailer 2', '3,600,000.00 EUR'],
    ['Retailer 1', '2,000,000.00 EUR'],
  ]);
  expect(await rowsOf(member, 'Who pays whom')).toEqual([['Plant 1', '2,000,000.00 EUR']]);
  expect(await rowsOf(member, 'What other members hand to you')).toEqual([['Plant 1', 'fuel (t)', '20,000']]);
  await member.checkScreen();
  await opener.press('Export');
  const [file] = await Promise.all([
    opener.page.waitForEvent('download'),
    opener.page.getByRole('menuitem', { name: 'Workbook' }).click(),
  ]);
  const [money, goods] = await readExcel(fs.readFileSync(await file.path()));
  expect(money.data).toContainEqual(['Pays you', 'Retailer 1', 2_000_000, 'EUR']);
  expect(goods.data[1].slice(1)).toEqual(['north', 'fuel', 'May', 60_000, 't', 6_000_000]);

  await plant.step('openPool', { studyId: own, name: 'Diesel', items: ['fuel'] });
  await member.sees('Diesel');
  await opener.page.reload();
  await opener.press('Withdraw');
  await opener.sees('The pool ends for all its members');
  await opener.checkScreen();
  await opener.press('Yes, go on');
  await member.page.getByRole('heading', { name: 'Diesel' }).waitFor({ state: 'hidden' });
});
