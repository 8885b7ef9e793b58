import { expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { runTo } from '../support/firm.js';
import { freightChain } from '../support/freight.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);

test.runIf(IS_LONG).each([
  ['a desk', { viewport: { width: 1280, height: 800 } }],
  ['a phone', PHONE],
])('at %s, a carrier cuts a load and records its trip, and both ends read the freight', async (_, screen) => {
  const { mill, wheels, firms } = await freightChain(server, 'EXECUTION');
  const [carrier, shipper] = [await visit({ client: wheels, ...screen }), await visit({ client: mill, ...screen })];
  await carrier.open(`/orders/?id=${wheels.cycleId}`);
  await carrier.sees('To confirm');
  await carrier.checkScreen();
  await carrier.press('Ask for a change');
  await carrier.sees('How many trips can still run in a period');
  await carrier.press('Close');
  await carrier.press('Loads and steps');
  await carrier.fill({ 'Mill (works)': '3', Reason: 'A smaller truck.' });
  await carrier.press('Confirm');
  await carrier.sees('Trips confirmed');
  await carrier.checkScreen();
  await carrier.press('Close');
  await carrier.press('Record as run (1)');
  await carrier.sees(/^Recorded$/);

  await shipper.open(`/orders/?id=${mill.cycleId}`);
  await shipper.sees('A smaller truck.');
  await shipper.checkScreen();
  await shipper.press('Report as not collected');
  await shipper.fill({ 'Size that was not collected': '2', Reason: 'It left early.' });
  await shipper.press('Report it');
  await shipper.sees('It left early.');
  expect(await wheels.inCycle('trips', 'ran loads { missing }')).toEqual([
    { ran: 1, loads: [{ missing: 0 }, { missing: 2 }] },
  ]);

  await runTo(firms, 'PERFORMANCE');
  for (const visitor of [carrier, shipper]) {
    await visitor.open(`/benefits/?id=${mill.cycleId}`);
    await visitor.sees('Mill pays Wheels');
    await visitor.checkScreen();
  }
});
