import { expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { Firm, tokenOf } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);

const tabsOf = ({ page }, name) => page.getByRole('group', { name, exact: true }).locator('[aria-pressed]');

async function offeredIn(planner, column) {
  await (await planner.cell('Sales to partners', 0, column)).dblclick();
  const codes = await planner.page.locator('datalist option').evaluateAll((all) => all.map(({ value }) => value));
  await planner.page.keyboard.press('Escape');
  return codes;
}

test.runIf(IS_LONG)('a mill agrees a route with a carrier, and puts its lane on it', async () => {
  const { mill } = await flourChain(server);
  const wheels = await Firm.found(server, 'W', 'Wheels');
  const token = tokenOf(await mill.step('invitePartner', { email: wheels.email }, 'link'));
  await wheels.call('joinChain', { token, code: 'W' });
  const id = mill.cycleId;

  const shipper = await visit({ client: mill, viewport: { width: 1280, height: 800 } });
  await shipper.open(`/definition/?id=${id}`);
  await shipper.sees('More terms');
  expect(await tabsOf(shipper, 'Parts of the definition').allTextContents()).not.toContain('Carriage');
  await shipper.press('Agree its routes and rates');
  await shipper.type('Carriage', 0, { Carrier: 'W', Route: 'north', Shipper: 'M', Leg: 'out' });
  await shipper.type('Carriage', 0, { 'Vehicle capacity': 24, Measure: 't', Rate: 12 });
  await shipper.save();
  await shipper.checkScreen();

  await shipper.open(`/data/?id=${id}&table=outbound`);
  expect(await offeredIn(shipper, 'Carrier')).toEqual(['W']);
  expect(await offeredIn(shipper, 'Route')).toEqual([]);
  await shipper.type('Sales to partners', 0, { Carrier: 'W' });
  expect(await offeredIn(shipper, 'Route')).toEqual(['north']);
  await shipper.type('Sales to partners', 0, { Route: 'north' });
  expect(await offeredIn(shipper, 'Leg')).toEqual(['out']);
  await shipper.save();
  await shipper.checkScreen();

  const carrier = await visit({ client: wheels, ...PHONE });
  await carrier.open(`/data/?id=${id}`);
  await carrier.press('Add them for me');
  await carrier.page.getByRole('gridcell', { name: 'north' }).waitFor();
  expect(await tabsOf(carrier, 'Tables').allTextContents()).toEqual(['Routes1', 'Fleets0']);
  await carrier.checkScreen();
  await carrier.open(`/definition/?id=${id}`);
  await carrier.press('Sign the definition');
  await carrier.sees(/Rate: 12\sEUR\/t/);
  await carrier.checkScreen();
});
