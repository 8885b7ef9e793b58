import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { asChanges, runTo } from '../support/firm.js';
import { flourChain, shopWithOven } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);
const COUNTER = 'Baseline against proposal';

async function openAs(firm, screen) {
  const visitor = await visit({ client: firm });
  await visitor.open(`/${screen}id=${firm.cycleId}`);
  return visitor;
}

test('rules that are not saved are not left on the screen to be signed', async () => {
  const { mill } = await flourChain(server);
  const visitor = await openAs(mill, 'definition/?tab=rules&');
  await visitor.fill({ 'Charge for short deliveries': '5' });
  visitor.page.once('dialog', (dialog) => dialog.dismiss());
  await visitor.press('Sign the definition');
  await visitor.press('Save the rules');
  await expect
    .poll(() => mill.cycle('shortfallRate members { signed }'), { timeout: 20_000 })
    .toEqual({ shortfallRate: 0.05, members: [{ signed: false }, { signed: false }] });
});

test("what a planner types outlives a partner's counter, and a paste says what it left out", async () => {
  const { mill, shop } = await flourChain(server, 'NEGOTIATION');
  const visitor = await openAs(shop, 'negotiation/?');
  await (await visitor.cell(COUNTER, 1, 'Jan')).click();
  await visitor.paste('125\n5\n');
  await visitor.sees('was left out');
  const bounds = [{ lineKey: (await mill.lines('proposal', 'OUTBOUND'))[0].key, period: '2027-03', least: 8 }];
  await mill.solve('counterProposal', { proposalId: await mill.proposalId(), bounds });
  await visitor.page.getByRole('gridcell', { name: '160' }).first().waitFor();
  expect(await (await visitor.cell(COUNTER, 1, 'Jan')).textContent()).toBe('125');
});

test.runIf(IS_LONG)('a proposal that lapsed promises no money', async () => {
  const { shop } = await flourChain(server, 'NEGOTIATION', {
    settings: { deadlines: [{ stage: 'NEGOTIATION', hours: 4 / 3600 }] },
  });
  const visitor = await openAs(shop, 'benefits/?');
  await visitor.sees('there is no gain and no compensation. Your planned profit is 1,500.00');
  expect(await visitor.page.getByText('You receive').count()).toBe(0);
});

test('each order keeps its own typed part, can be confirmed anew, and be dispatched late', async () => {
  const { mill } = await flourChain(server, 'EXECUTION', { input: { firmPeriods: 2 } });
  const visitor = await openAs(mill, 'orders/?');
  const [first, second] = ['001', '002'].map((end) => visitor.page.getByRole('checkbox', { name: `S/M/1/${end}` }));
  await first.check();
  await visitor.press('Confirm (1)');
  await visitor.page.getByLabel('When it happened').selectOption('2027-02');
  await visitor.fill({ 'Quantity for S/M/1/002': '3' });
  await first.check();
  await visitor.press('Dispatch (1)');
  await visitor.sees('Under way');
  expect(await second.isChecked()).toBe(true);
  await visitor.press('Confirm (1)');
  await visitor.page.getByRole('button', { name: 'Confirm anew' }).waitFor();
  const orders = async () =>
    (await mill.inCycle('orders', 'isSeller confirmed steps { period }')).filter(({ isSeller }) => isSeller);
  expect(await orders()).toMatchObject([{ confirmed: 7, steps: [{ period: '2027-02' }] }, { confirmed: 3 }]);
  await visitor.press('Confirm anew');
  await second.check();
  await visitor.press('Confirm (1)');
  await expect.poll(async () => (await orders())[1].confirmed, { timeout: 20_000 }).toBe(7);
  await visitor.checkScreen();
});

test('a plan that is ready between two reads of the screen is shown', async () => {
  const { mill } = await flourChain(server, 'LOCAL_PLAN');
  const visitor = await visit({ client: mill });
  await visitor.open(`/plan/?id=${mill.cycleId}`);
  await visitor.sees('You have no plan yet');
  await visitor.checkScreen();
  let toldOfSolve = false;
  // Until the screen hears that the solve has ended, it reads of no plan.
  await visitor.page.route('**/graphql', async (route) => {
    const query = route.request().postData();
    if (/query Plans\b/.test(query) && !toldOfSolve)
      return route.fulfill({ json: { data: { cycle: {}, plans: { nodes: [] } } } });
    if (/query LatestSolve\b/.test(query) && query.includes('"LOCAL"')) {
      await expect.poll(() => mill.inCycle('plans', 'id'), { timeout: 30_000 }).toHaveLength(1);
      toldOfSolve = true;
    }
    return route.continue();
  });
  await visitor.press('Solve “Main”');
  await visitor.press('Approve plan 1');
  await visitor.sees('Approved');
});

test('a plan that is ready before the screen has first loaded is shown', async () => {
  const { mill } = await flourChain(server, 'LOCAL_PLAN');
  const visitor = await visit({ client: mill });
  let release;
  const solved = new Promise((resolve) => (release = resolve));
  // The answers of before the solve arrive only after it.
  await visitor.page.route('**/graphql', async (route) => {
    if (!/query (Plans|LatestSolve)\b/.test(route.request().postData())) return route.continue();
    const response = await route.fetch();
    await solved;
    await route.fulfill({ response });
  });
  await visitor.open(`/plan/?id=${mill.cycleId}`);
  await visitor.page.getByRole('button', { name: /^Solve/ }).click();
  await expect.poll(() => mill.inCycle('plans', 'id'), { timeout: 30_000 }).toHaveLength(1);
  release();
  await visitor.press('Approve plan 1');
  await expect.poll(async () => (await mill.cycle('approvedPlan { id }')).approvedPlan).not.toBeNull();
});

test.runIf(IS_LONG)('a planner learns why a proposal is as it is, and what would change it', async () => {
  const { mill, shop, firms } = await flourChain(server, 'DEFINITION', { lane: { capacity: 6 } });
  const scenarios = ['low', 'high'].map((id) => ({ id, probability: 0.5 }));
  await mill.revise('editDefinition', { changes: asChanges({ scenarios }) });
  await runTo(firms, 'NEGOTIATION');
  const visitor = await openAs(shop, 'negotiation/?');
  const table = (name) => visitor.page.getByRole('region', { name, exact: true }).innerText();

  expect(await table('Where the gain comes from')).toMatch(/sell 60 more\s+480\.00[^]*The chain’s gain\s+180\.00/);
  await visitor.type('Baseline against proposal', 1, { Jan: '200' });
  await visitor.sees('lane capacity is limited to 120.');
  await visitor.sees('lower the bound by 80.');
  await visitor.press('Discard');

  await visitor.follow('Plans');
  await visitor.sees('no lane capacity is left');
  await visitor.press('Work it out');
  expect(await table('What to expand')).toMatch(/lane capacity\s+Jan 2027 – Mar 2027\s+108\.00/);
  await visitor.page.getByRole('img', { name: 'The chain’s gain: expected against worst case' }).waitFor();
  await visitor.fill({ 'Demand changes by': '-50' });
  await visitor.press('Run the stress test');
  expect(await table('Result of the stress test')).toMatch(/Your fill rate\s+91\.2%\s+100%/);
  await visitor.checkScreen();
});

test.runIf(IS_LONG)('a long search shows its best plan so far, and a planner takes it', async () => {
  const shop = await shopWithOven(server);
  const visitor = await openAs(shop, 'plan/?');
  await visitor.page.getByRole('button', { name: /^Solve/ }).click();
  await visitor.sees(/A better one could add at most [\d.]+%/);
  const shown = Number(/[\d,.]+\d/.exec(await visitor.page.getByText('It earns').textContent())[0].replaceAll(',', ''));
  await visitor.cell('The best plan so far', 0, 'Dec');
  await visitor.press('Stop and take this plan');
  await visitor.sees('Approve plan 1');
  const [{ proven, profit }] = await shop.inCycle('plans', 'proven profit');
  expect([proven, Number(profit) >= shown, shown > 0]).toEqual([false, true, true]);
});
