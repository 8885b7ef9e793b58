import { beforeAll, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { ROOT } from '../support/command.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);
let mill, shop;
beforeAll(async () => void ({ mill, shop } = await flourChain(server, 'PERFORMANCE')));

async function openAs(firm, tab, options) {
  const visitor = await visit({ client: firm, ...options });
  await visitor.open(`/sourcing/?tab=${tab}`);
  return visitor;
}
const rowsOf = (visitor, name) =>
  visitor.page.getByRole('region', { name, exact: true }).locator('tbody tr').allInnerTexts();

test('procurement: a bad cell is marked, and the award shows its tiers, its saving and its trade-off', async () => {
  const visitor = await openAs(shop, 'PROCUREMENT');
  await visitor.press('Start from an example');
  await visitor.press('Periods');
  await visitor.type('Periods', 3, { Period: '2027-04' });
  await visitor.press('Items');
  await visitor.type('Items', 0, { Apr: '400' });
  await visitor.press('Discounts');
  await visitor.type('Discounts', 2, { Rate: '12' });
  await visitor.press('Solve');
  await visitor.sees('Discounts, row 3, field Rate');
  expect(await (await visitor.cell('Discounts', 2, 'Rate')).getAttribute('aria-invalid')).toBe('true');
  await visitor.type('Discounts', 2, { Rate: '20%' });
  await visitor.press('Solve');
  await visitor.sees('Cost against defects');
  const { solve } = (await shop.list('studies', {}, 'solve { case result }'))[0];
  expect(solve.case.items.map(({ demand }) => demand)).toEqual([
    [900, 1200, 700, 400],
    [120, 90, 150, 0],
  ]);
  const shown = (amount) => amount.toLocaleString('en', { minimumFractionDigits: 2, maximumFractionDigits: 2 });
  expect(await visitor.figure('Total cost')).toBe(shown(solve.result.objective));
  expect(await visitor.figure('Saving')).toBe(shown(solve.result.listPrice.saving));
  expect(await rowsOf(visitor, 'Discount tiers')).toContainEqual(
    expect.stringMatching(/^Bulk importer\tBoxes\t.*\t20%\t/),
  );
  await visitor.checkScreen();
});

test.runIf(IS_LONG)('supplier risk: from planning data, with rates from deliveries, swept, and adopted', async () => {
  const visitor = await openAs(shop, 'SUPPLIER_RISK');
  await visitor.press('Start from planning data');
  await visitor.press('Start');
  await visitor.type('Suppliers', 0, { 'Failure probability': '0.9' });
  await visitor.type('Suppliers', 1, { Code: 'other', 'Unit cost': '9', 'Failure probability': '5%' });
  await visitor.press('Rates from deliveries');
  await visitor.press('Use these rates');
  await visitor.press('Solve');
  // 140 sacks at 9, and in one month of twenty each is lost at 20 instead.
  expect(await visitor.figure('Expected cost')).toBe('1,337.00');
  expect(await rowsOf(visitor, 'The best plan for each number of suppliers')).toHaveLength(2);
  await visitor.checkScreen();
  await visitor.press('What if');
  await visitor.press('Sweep');
  await visitor.sees('From 29');
  expect((await rowsOf(visitor, 'Where the answer changes')).at(-1)).toMatch(/^From 29\tMill: 100%\t1,400.00/);
  await visitor.press('Adopt');
  await visitor.page.getByLabel('Item').selectOption('Flour');
  await visitor.press('Create the alternative');
  expect(await (await visitor.cell('Purchases', 0, 'Jan')).textContent()).toBe('9');
});

test('make-or-buy, in Spanish: a file gives the published optimum beside the base decision', async () => {
  const visitor = await openAs(mill, 'MAKE_OR_BUY', { locale: 'es' });
  await visitor.press('Abrir un archivo');
  await visitor.page.locator('input[type=file]').setInputFiles(`${ROOT}/examples/sourcing/outsourcing-500-x1.json`);
  await visitor.press('Resolver');
  expect(await visitor.figure('Costo esperado')).toBe('10.282,16');
  expect(await visitor.figure('Decisión base')).toBe('13.073,47');
  await visitor.checkScreen();
});

test('pooled buying: a member joins, and sees its own saving', async () => {
  const tender = async (firm, price) => {
    const tables = {
      items: [{ id: 'fuel', demand: 10 }],
      suppliers: [{ id: 'A' }],
      offers: [{ supplier: 'A', item: 'fuel', price }],
    };
    const { id } = await firm.call('createStudy', { case: { kind: 'procurement', periods: ['May'], ...tables } }, 'id');
    await firm.call('solveStudy', { studyId: id });
    for await (const { solve } of firm.watch('studyChanged', { id }, 'solve { status }'))
      if (solve.status === 'DONE') return id;
  };
  const [, studyId] = [await tender(shop, 5), await tender(mill, 3)];
  const visitor = await openAs(shop, 'POOLS');
  await visitor.press('Open a pool');
  await visitor.fill({ 'Name of the pool': 'Fuel' });
  await visitor.page.getByRole('checkbox', { name: 'fuel' }).check();
  await visitor.press('Invite the members');
  await visitor.sees('Withdraw');
  await mill.call('joinPool', { poolId: (await mill.list('pools', { chainId: mill.chainId }, 'id'))[0].id, studyId });
  await visitor.sees('Shop, Mill');
  await visitor.press('Close and solve');
  await visitor.press('Yes, go on');
  expect([await visitor.figure('Your saving'), await visitor.figure('You pay the others')]).toEqual(['10.00', '40.00']);
  await visitor.checkScreen();
});
