import { describe, expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { deliverAll, FINISH } from '../support/firm.js';
import { juiceChain } from '../support/juice.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';

const SCREENS = ['cycle', 'network', 'data', 'plan', 'months', 'exchange', 'negotiation'];
const LONG = { timeout: 550_000 };

/** Each follows a link, and presses these buttons. */
async function each(visitors, link, ...buttons) {
  for (const visitor of visitors) {
    await visitor.follow(link);
    for (const name of buttons) await visitor.press(name);
  }
}

/** The figures of a table's row. */
async function rowOf({ page }, name) {
  const cells = page.getByRole('row', { name }).getByRole('cell');
  await cells.first().waitFor();
  return (await cells.allTextContents()).slice(1);
}

function textOf(visitor, grid, row, ...columns) {
  return Promise.all(columns.map(async (column) => (await visitor.cell(grid, row, column)).textContent()));
}

describe.runIf(IS_LONG)('the juice demo', () => {
  const server = useServer({ demo: 'juice' });
  const visit = useBrowser(server);

  test('goes through a cycle, as its carrier, a shipper, its buyer and its subcontractor', LONG, async () => {
    const chain = await juiceChain(server);
    const suppliers = [chain.bottles, chain.fruit];
    const all = [];
    for (const name of ['Carrier', 'Juice maker', 'Supermarket', 'Subcontractor']) {
      const visitor = await visit({ viewport: { width: 1280, height: 800 } });
      await visitor.open();
      await visitor.press(`${name}, Manager`);
      await visitor.follow('Answer the proposal');
      all.push(visitor);
    }
    const [carrier, shipper, buyer, subcontractor] = all;

    // Negotiation. Three trips fewer save 2,700 of the gain.
    for (const visitor of all) expect(await visitor.figure('The chain gains')).toBe('5,282.25');
    await carrier.follow('Benefits');
    expect(await rowOf(carrier, 'coast: Trips')).toEqual(['17', '14', '3']);
    expect(await carrier.figure('You are better off by')).toBe('894.63');

    // The line runs at its 37 t in all five weeks of April, for the summer.
    await shipper.follow('Months');
    expect(await textOf(shipper, 'The months by family', 2, 'What', 'Apr')).toEqual(['Make', '185']);
    await shipper.follow('Benefits');
    await shipper.sees('Given up for the monthly plan');

    await buyer.follow('Plans');
    const question = {
      Item: 'Lemonade in cans (t) from Subcontractor',
      'First period': '2027-W13',
      'Last period': '2027-W15',
    };
    for (const [label, value] of Object.entries(question))
      await buyer.page.getByLabel(label, { exact: true }).selectOption(value);
    await buyer.fill({ 'Price of a unit not taken': '120', 'Sure without reserving': '24' });
    await buyer.press('Suggest a quantity');
    await buyer.sees('Reserve 36. You can expect 1,072.50 EUR more');
    await buyer.checkScreen();

    await FINISH.NEGOTIATION(suppliers);
    await each(all, 'Negotiation', 'Accept proposal 1');

    // Execution. Each week, 28 t of juice and 12 t of lemonade fill two trucks.
    await each(all, 'Carry out the orders');
    await carrier.sees('out · Juice maker (plant) → Supermarket (depot): 28');
    await carrier.sees('out · Subcontractor (cannery) → Supermarket (depot): 12');
    await carrier.press('Confirm (2)');
    await subcontractor.sees('cannery, canning: 4');
    for (const [seller, count] of [
      [shipper, 4],
      [subcontractor, 2],
    ]) {
      await seller.press('Tick all that are due');
      await seller.press(`Confirm (${count})`);
      await seller.page.getByRole('button', { name: 'Dispatch (0)' }).waitFor();
      await seller.press('Tick all that are due');
      await seller.press(`Dispatch (${count})`);
    }
    await deliverAll(suppliers);
    await carrier.press('Record as run (2)');
    for (const visitor of [buyer, subcontractor]) {
      await expect
        .poll(() => visitor.page.locator('main').innerText(), { timeout: 30_000 })
        .toMatch(/Reserved\s+48\W+Taken\s+24\W+On order\s+0/);
      await visitor.checkScreen();
    }
    for (const [visitor, count] of [
      [buyer, 6],
      [shipper, 4],
    ]) {
      await visitor.press('Tick all that are due');
      await visitor.press(`Receive (${count})`);
    }
    for (const firm of suppliers) await firm.step('closePeriods', { restAsPlanned: true });
    for (const visitor of all) {
      await visitor.press('Close the firm periods');
      await visitor.press('Yes, go on');
    }

    // Performance. Freight is 50 a tonne, and the fruit pays the minimum of 400 twice. Four trips cost 3,600.
    await each(all, 'Review the settlement');
    const freight = {
      'Juice maker': '2,800.00',
      Subcontractor: '1,200.00',
      'Bottle supplier': '1,180.00',
      'Fruit supplier': '800.00',
    };
    for (const [name, amount] of Object.entries(freight))
      expect(await rowOf(carrier, `In all, ${name} pays Carrier`)).toEqual(['', amount]);
    expect(await rowOf(carrier, 'Less your profit in the agreed plan')).toEqual(['-2,380.00']);
    expect(await rowOf(shipper, 'In all, Juice maker pays Carrier')).toEqual(['', '2,800.00']);
    expect(await shipper.page.getByText('pays Carrier').count()).toBe(3);
    for (const visitor of [carrier, subcontractor]) await visitor.sees('Carrier pays 166.96 EUR to Subcontractor.');
    await carrier.checkScreen();
    await FINISH.PERFORMANCE(suppliers);
    for (const visitor of all) await visitor.press('Sign the settlement');
    await carrier.sees('Signed by all members.');

    // The next definition takes up the suggestion.
    for (const firm of chain.firms) await firm.moveToCurrentCycle();
    for (const visitor of [buyer, carrier, shipper, subcontractor]) {
      await visitor.follow('Home');
      await visitor.follow('Agree on the definition');
      if (visitor === buyer) {
        await buyer.press('Add it as a commitment');
        await buyer.sees('cans 2027-W13');
      }
      await visitor.press('Sign the definition');
      await visitor.sees('Sign these terms');
      const terms = await visitor.page.getByRole('dialog').innerText();
      expect([/orange/i.test(terms), terms.includes('cans 2027-W13')]).toEqual([
        visitor !== carrier,
        visitor === buyer || visitor === subcontractor,
      ]);
      await visitor.press('Sign these terms');
    }
    await FINISH.DEFINITION(suppliers);

    // Local plan and exchange
    await FINISH.LOCAL_PLAN(suppliers);
    await each([carrier], 'Approve routes and fleet', 'Review “Main”', 'Approve routes and fleet');
    const traders = [shipper, buyer, subcontractor];
    await each(traders, 'Make and approve your plan', 'Solve “Main”', 'Approve plan 1');
    await each(traders, 'Publish and solve together', 'Publish my plan');
    for (const firm of suppliers) await firm.step('publishPlan');
    await each([carrier], 'Answer your shippers', 'Publish my answers');
    await shipper.press('Start the joint solve');

    // The monthly plan stands, and the subcontractor books a shift in each reserved week.
    await each(all, 'Answer the proposal');
    await shipper.follow('Months');
    await shipper.sees('the monthly plan that was agreed in cycle 1');
    expect(await textOf(shipper, 'The weeks of Mar 2027', 3, 'What', 'Month', 'So far')).toEqual([
      'Ship to partners',
      '112',
      '56',
    ]);
    await subcontractor.follow('Plans');
    await subcontractor.sees('cannery, canning: 3');
    expect(all.flatMap(({ faults }) => faults)).toEqual([]);
  });

  test.each(['carrier', 'maker', 'subcontractor'])(
    'every screen is sound for its %s on a phone, in Spanish and in the dark',
    LONG,
    async (role) => {
      const firm = (await juiceChain(server))[role];
      const visitor = await visit({ client: firm, ...PHONE, locale: 'es-CO', colorScheme: 'dark' });
      const { id: first } = (await firm.list('cycles', { chainId: firm.chainId }, 'id')).at(-1);
      const addresses = [
        ...SCREENS.map((screen) => `/${screen}/?id=${firm.cycleId}`),
        ...['carriage', 'commitments', 'terms'].map((tab) => `/definition/?id=${firm.cycleId}&tab=${tab}`),
        ...['orders', 'benefits'].map((screen) => `/${screen}/?id=${first}`),
      ];
      for (const address of addresses) {
        await visitor.open(address);
        await visitor.checkScreen();
      }
    },
  );
});
