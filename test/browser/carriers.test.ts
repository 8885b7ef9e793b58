import { describe, expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { Firm, runTo, tokenOf } from '../support/firm.js';
import { freightChain } from '../support/freight.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';
import { orderOf, ship } from '../support/steps.js';

describe.runIf(IS_LONG)('a carrier', () => {
  const server = useServer();
  const visit = useBrowser(server);

  test('is invited as one, and finds no items in the definition', async () => {
    const [{ mill }, vans] = [await freightChain(server), await Firm.found(server, 'V', 'Vans')];
    const [shipper, carrier] = [await visit({ client: mill }), await visit({ client: vans })];
    await shipper.open(`/definition/?id=${mill.cycleId}`);
    await shipper.fill({ 'Partner’s email': vans.email });
    await shipper.page.getByLabel('It is a carrier').check();
    await shipper.press('Invite');
    await vans.call('joinChain', { token: tokenOf({ link: await shipper.page.locator('code').textContent() }) });
    await shipper.sees('Vans (sees no items)');
    await carrier.open(`/definition/?id=${mill.cycleId}&tab=terms`);
    await carrier.sees('Nobody ships with your company yet.');
    await carrier.sees('This cycle plans');
    expect(await carrier.page.locator('main').innerText()).not.toMatch(/flour|cheese/);
  });

  test('approves its routes, limits a load, counters on a trip, and sees what is saved', async () => {
    const { mill, dairy, shop, wheels, firms } = await freightChain(server, 'LOCAL_PLAN');
    const carrier = await visit({ client: wheels });
    await carrier.open(`/plan/?id=${wheels.cycleId}`);
    await carrier.press('Review “Main”');
    await carrier.sees('Your routes and fleet');
    await carrier.press('Approve routes and fleet');
    for (const firm of [mill, dairy, shop]) await firm.planAlone();
    for (const firm of [mill, dairy]) await firm.step('publishPlan');

    await carrier.follow('Exchange');
    await carrier.type('Requests for room', 1, { Feb: 1.5 });
    await carrier.page.getByRole('button', { name: 'Publish my answers', disabled: true }).waitFor();
    await carrier.press('Save the limits');
    await carrier.press('Publish my answers');
    await carrier.checkScreen();
    const shipper = await visit({ client: mill, ...PHONE });
    await shipper.open(`/exchange/?id=${mill.cycleId}`);
    await shipper.sees('the carrier confirms room for 1.5 t, and you ask for 2 t.');
    await shipper.checkScreen();

    // In the baseline, the shop now holds half a tonne for 1.
    await runTo(firms, 'NEGOTIATION');
    await carrier.follow('Negotiation');
    await carrier.sees('Feb 2027: the limit is 1.5, and this proposal has 0.');
    await shipper.open(`/negotiation/?id=${mill.cycleId}`);
    await shipper.sees('A carrier has limited your loads in the baseline');
    await shipper.checkScreen();
    await carrier.type('Baseline against proposal', 1, { Feb: 1 });
    await carrier.sees(/the chain loses 90\.00/);
    await carrier.press('Discard');
    await carrier.follow('Benefits');
    const saved = carrier.page.getByRole('row', { name: 'north: Empty room' }).getByRole('cell');
    await saved.first().waitFor();
    expect(await saved.allTextContents()).toEqual(['north: Empty room', '10', '0', '10']);
    await carrier.follow('Plans');
    expect(await (await carrier.cell('Trips and how full they are', 2, 'Jan')).textContent()).toBe('100');
    await carrier.follow('Network');
    await carrier.sees('Mill (works) → Shop (store)');
    await carrier.checkScreen();

    await runTo(firms, 'EXECUTION');
    await carrier.follow('Orders');
    const cells = carrier.page.getByRole('row', { name: 'north, Jan 2027' }).getByRole('cell');
    await expect.poll(() => cells.nth(4).textContent()).toBe('0');
    await ship(mill, await orderOf(mill));
    await expect.poll(() => cells.nth(4).textContent(), { timeout: 20_000 }).toBe('1');
  });
});
