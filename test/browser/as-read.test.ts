import { expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';
import { FEBRUARY, JANUARY, orderOf, record, send, settlementOf } from '../support/steps.js';

const server = useServer();
const visit = useBrowser(server);
const LAPTOP = { viewport: { width: 1280, height: 800 } };
const SOON = { timeout: 20_000 };

async function openAs(firm, screen, options = LAPTOP) {
  const visitor = await visit({ client: firm, ...options });
  await visitor.open(`/${screen}/?id=${firm.cycleId}`);
  return visitor;
}

/** Presses a button that has to stop, and checks what the stop says. */
async function expectStop(visitor, button, ...texts) {
  await visitor.press(button);
  const dialog = visitor.page.getByRole('dialog', { name: 'This changed while you were reading' });
  for (const text of texts) await dialog.getByText(text).waitFor();
  await visitor.checkScreen();
}

async function expectInView({ page }, locator) {
  const [{ x, y, width, height }, screen] = [await locator.boundingBox(), page.viewportSize()];
  expect([x >= 0, y >= 0, x + width <= screen.width, y + height <= screen.height]).toEqual([true, true, true, true]);
}

const textOf = async (cell) => (await cell).textContent();

test("a colleague's plan is not approved unread, and the approved one stays, with a note once its data has changed", async () => {
  const { mill } = await flourChain(server, 'LOCAL_PLAN');
  const solve = async () => mill.solve('startLocalSolve', { datasetId: (await mill.dataset()).id });
  const expectOrders = (forecast) =>
    mill.enter({ outbound: [{ site: 'works', item: 'flour', partner: 'S', partnerSite: 'store', forecast }] });
  await solve();
  const visitor = await openAs(mill, 'plan');
  await visitor.sees('Approve plan 1');
  await expectOrders(9);
  await solve();
  await expectStop(
    visitor,
    'Approve plan 2',
    'Profit: from 2,400.00 EUR to 2,700.00 EUR',
    /Ship to partners.*Jan 2027: from 8 to 9/,
  );
  await visitor.press('Go on with these changes');
  await visitor.page.getByText('Approved', { exact: true }).waitFor();

  for (let i = 0; i < 5; i++) await solve();
  await visitor.sees('Approve plan 7');
  await visitor.page.getByRole('columnheader', { name: 'Local plan 2: Main' }).waitFor();
  await expectOrders(10);
  await visitor.sees('Plan 7 cannot be approved');
  await visitor.sees('The joint solve uses your data as it was when you approved your plan');
  expect(await visitor.page.getByRole('button', { name: /^Approve/ }).count()).toBe(0);
  await visitor.checkScreen();
  await visitor.follow('Data');
  await visitor.sees('The data “Main” has changed since plan 2 was made.');
});

test('a buyer sees request and offer together, resolves with a note, and agrees only to a consensus that it saw', async () => {
  const { mill, shop, firms } = await flourChain(server);
  const shares = ['M', 'S'].map((member) => ({ member, share: 1 }));
  await mill.revise('shareMarket', { input: { customer: 'town', item: 'flour', shares } });
  await mill.enter({
    demands: [{ customer: 'town', item: 'flour', quantity: 9 }],
    outlets: [{ site: 'works', customer: 'town', item: 'flour', price: 250 }],
  });
  await runTo(firms, 'EXCHANGE');
  for (const firm of firms) await firm.step('publishPlan');
  const market = async () => (await mill.inCycle('sharedMarkets', 'id revision consensus { quantities }'))[0];
  async function millProposes(quantities) {
    const { id: marketId, revision } = await market();
    await mill.call('proposeConsensus', { marketId, revision, demand: [{ quantities }] });
  }
  const visitor = await openAs(shop, 'exchange');
  expect(await Promise.all([0, 1, 2].map((row) => textOf(visitor.cell('Requests and offers', row, 'Jan'))))).toEqual([
    '2.5',
    '8',
    '5.5',
  ]);
  await visitor.sees('the seller offers 480, and you request 150.');
  await visitor.press('Resolve');
  await visitor.fill({ Note: 'The mill knows.' });
  await visitor.checkScreen();
  await visitor.press('Resolve the exception');
  await visitor.press('Resolved (1)');
  await visitor.sees('The mill knows.');

  const grid = 'Shared market: town, flour';
  await millProposes([7, 7, 12]);
  await expect.poll(() => textOf(visitor.cell(grid, 2, 'Mar')), SOON).toBe('12');
  await expectStop(visitor, 'Agree', 'Mar 2027: from 7 to 12');
  await visitor.press('Read it again');
  await visitor.type(grid, 2, { Jan: 4, Feb: 5 });
  await millProposes([7, 8, 13]);
  await visitor.sees('Someone else has changed a cell that you changed too');
  await visitor.press('Take theirs');
  await expectStop(visitor, 'Propose this consensus', 'Mar 2027: from 12 to 13');
  await visitor.press('Go on with these changes');
  await expect.poll(async () => (await market()).consensus, SOON).toEqual([{ quantities: [4, 8, 13] }]);
});

test('a counter stops a manager on a phone, clashes with what a planner has typed, and its cell is marked', async () => {
  const { mill, shop } = await flourChain(server, 'NEGOTIATION');
  const [manager, planner] = [await openAs(shop, 'negotiation', PHONE), await openAs(shop, 'negotiation')];
  const grid = 'Baseline against proposal';
  await expectInView(manager, manager.page.getByText('you receive 420.00 EUR'));
  await planner.type(grid, 1, { Jan: 130, Feb: 110 });
  const [{ key: lineKey }] = await mill.lines('proposal', 'OUTBOUND');
  const bounds = [{ lineKey, period: FEBRUARY, least: 8, most: 8 }];
  await mill.solve('counterProposal', { proposalId: await mill.proposalId(), bounds });

  await expectStop(
    manager,
    'Accept proposal 2',
    'Your share: from 180.00 EUR to 179.00 EUR',
    /Feb 2027: from 140 to 160/,
  );
  expect((await shop.cycle('members { accepted }')).members).toEqual([{ accepted: false }, { accepted: false }]);
  await manager.press('Go on with these changes');
  await expect.poll(async () => (await shop.cycle('members { accepted }')).members[1].accepted, SOON).toBe(true);

  await planner.sees('Someone else has changed a cell that you changed too');
  await planner.checkScreen();
  let trials = 0;
  planner.page.on('request', (request) => request.postData()?.includes('tryCounter(') && trials++);
  await planner.press('Take theirs');
  const marks = () =>
    Promise.all(['Jan', 'Feb'].map(async (month) => (await planner.cell(grid, 1, month)).getAttribute('data-mark')));
  expect(await marks()).toEqual(['edited', 'fixed']);
  await planner.press('Send the counter');
  await planner.sees('Accept proposal 3');
  expect(trials).toBe(1);
  await expect.poll(marks, SOON).toEqual(['fixed', 'fixed']);
  expect(await planner.page.getByRole('region', { name: 'Fixed by a counter' }).innerText()).toMatch(
    /Feb 2027\s+Mill\s+160[^]*Jan 2027\s+Shop\s+130/,
  );
  await planner.checkScreen();
});

test('orders move only in the quantity that is shown, and actuals merge with a colleague’s', async () => {
  const { mill, shop } = await flourChain(server, 'EXECUTION', { input: { firmPeriods: 2 } });
  const visitor = await openAs(mill, 'orders');
  const box = visitor.page.getByLabel('Quantity for S/M/1/001');
  await expectInView(visitor, box);
  expect(await visitor.page.getByRole('button', { name: 'Confirm (0)' }).isDisabled()).toBe(true);
  await visitor.press('Tick all that are due');
  expect(await box.inputValue()).toBe('7');
  await visitor.fill({ 'Quantity for S/M/1/002': '70' });
  await visitor.press('Confirm (2)');
  await visitor.sees('S/M/1/002: It is more than was ordered.');
  await visitor.fill({ 'Quantity for S/M/1/002': '7' });
  await visitor.press('Confirm (2)');
  expect(await visitor.page.getByRole('button', { name: 'Dispatch (0)' }).isDisabled()).toBe(true);
  await visitor.page.getByRole('checkbox', { name: 'S/M/1/001' }).check();
  await send(mill, 'dispatchOrders', await orderOf(mill, 'S/M/1/001'), { quantity: 3 });
  await visitor.sees('Under way');
  await expectStop(visitor, 'Dispatch (1)', 'Open on order S/M/1/001: from 7 to 4');
  await visitor.press('Go on with these changes');
  await expect.poll(async () => (await orderOf(shop, 'S/M/1/001')).dispatched, SOON).toBe(140);

  await visitor.type('Production, purchases and sales', 0, { Actual: 8 });
  await record(mill, 'PRODUCTION', { flour: 6 }, FEBRUARY);
  await record(mill, 'PRODUCTION', { flour: 9 });
  await visitor.press('Keep mine');
  await visitor.press('Save actuals');
  const actuals = async () =>
    (await mill.inCycle('actuals', 'period quantity')).map(({ period, quantity }) => `${period} ${quantity}`).sort();
  await expect.poll(actuals, SOON).toEqual([`${JANUARY} 8`, `${FEBRUARY} 6`]);
});

test('a change that takes the place of another is not accepted unread, and an outlook is not compared with longer plans', async () => {
  const { mill, shop } = await flourChain(server, 'EXECUTION');
  const [{ key }] = await shop.lines('agreedPlan', 'INBOUND');
  async function ask(quantity) {
    await shop.solve('priceChange', { wish: { kind: 'LESS', lineKeys: [key], period: JANUARY, quantity } });
    const [{ id: changeId }] = await shop.inCycle('changes', 'id');
    await shop.call('acceptChange', { changeId }, 'id');
    return changeId;
  }
  const changeId = await ask(20);
  const visitor = await openAs(mill, 'orders');
  await visitor.sees('Needs your answer');
  await shop.call('declineChange', { changeId }, 'id');
  await ask(60);
  await visitor.sees('It takes 300.00');
  await expectStop(
    visitor,
    'Accept the change',
    /You were reading.*It takes 100\.00/,
    /you would agree to.*It takes 300\.00/,
  );
  await visitor.press('Read it again');

  await mill.solve('planRestAgain');
  await visitor.follow('Plans');
  const heads = (span) =>
    visitor.page
      .getByRole('region', { name: `Side by side: ${span}` })
      .getByRole('columnheader')
      .allTextContents();
  await expect.poll(() => heads('Feb 2027 – Mar 2027'), SOON).toEqual(['Outlook 1']);
  expect(await heads('Jan 2027 – Mar 2027')).toEqual(['Proposal 1', 'Baseline', 'Local plan 1: Main']);
  await visitor.checkScreen();
});

test("a partner's dispute stops the signature of a settlement, and the last of 1,200 exceptions can be reached", async () => {
  const { mill, shop } = await flourChain(server, 'PERFORMANCE');
  const visitor = await openAs(shop, 'benefits', PHONE);
  await expectInView(visitor, visitor.page.getByText('you receive 140.00 EUR'));
  await visitor.sees('Mill pays 140.00 EUR to Shop.');
  const [{ id: lineId }] = (await settlementOf(mill, 'lines { id }')).lines;
  await mill.call('disputeLine', { lineId, reason: 'Too much.' });
  await visitor.sees('is in dispute');
  await expectStop(visitor, 'Sign the settlement', 'Payment from Mill: from 140.00 EUR to 0.00 EUR', 'Now in dispute');
  await visitor.press('Go on with these changes');
  await visitor.sees('Not yet signed by: Mill.');

  await server.sql(
    `INSERT INTO "Exception" (id, "cycleId", "companyId", kind, subject, value, message)
     SELECT gen_random_uuid(), $1, $2, 'DEVIATION', i, 2000 - i, jsonb_build_object('en', 'Gap ' || i, 'es', '') FROM generate_series(1, 1200) i`,
    shop.cycleId,
    shop.companyId,
  );
  await visitor.open(`/orders/?id=${shop.cycleId}`);
  await visitor.page.getByRole('button', { name: /^Show all 1,?200/ }).click();
  await visitor.page.getByLabel('Rows shown').selectOption('1,151 – 1,200');
  await visitor.sees('Gap 1200');
});

test('a dispute asks for the signature again, and figures that change back stop it too', async () => {
  const { mill, shop } = await flourChain(server, 'PERFORMANCE');
  const [{ id: lineId }] = (await settlementOf(mill, 'lines { id }')).lines;
  const visitor = await openAs(shop, 'benefits');
  await visitor.press('Sign the settlement');
  await visitor.sees('Not yet signed by: Mill.');
  await mill.call('disputeLine', { lineId, reason: 'Too much.' });
  await visitor.sees('you receive 0.00 EUR');
  await mill.call('giveWay', { disputeId: (await settlementOf(mill, 'disputes { id }')).disputes[0].id });
  await visitor.sees('you receive 140.00 EUR');
  await expectStop(visitor, 'Sign the settlement', 'Payment from Mill: from 0.00 EUR to 140.00 EUR');
});

test('the steps of a small gain on a large profit have labels of their own, and a counter that came too late says so', async () => {
  const outlets = [
    { site: 'store', customer: 'town', item: 'F50', price: 10_010 },
    { site: 'store', customer: 'farms', item: 'F50', price: 8 },
  ];
  const { shop, firms } = await flourChain(server, 'NEGOTIATION', { shopData: { outlets } });
  const visitor = await openAs(shop, 'negotiation');
  const chart = visitor.page.getByRole('img', { name: 'Your profit, from alone to together' });
  // 3,000,000 alone, and 180 more together.
  await chart.getByText('3.0002M').first().waitFor();
  const labels = await chart.locator('text').allTextContents();
  const ticks = labels.slice(0, labels.indexOf('Baseline'));
  expect([new Set(ticks).size, labels.at(-1)]).toEqual([ticks.length, '3.0002M']);
  await visitor.type('Baseline against proposal', 1, { Mar: '130' });
  await runTo(firms, 'EXECUTION');
  await visitor.sees('The quantities that you typed are not agreed.');
});
