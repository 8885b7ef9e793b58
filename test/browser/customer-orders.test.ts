import { test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { flourChainWithOrders } from '../support/flour-orders.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);

test.runIf(IS_LONG)('a planner on a phone finds the late order, and what it waits for', async () => {
  const { shop } = await flourChainWithOrders(server, 'EXECUTION');
  const planner = await visit({ client: shop, ...PHONE });
  await planner.open(`/plan/?id=${shop.cycleId}`);
  await planner.sees('One order is not on time');
  await planner.checkScreen();
  await planner.press('What it waits for: SO-2, Flour');
  await planner.sees('than the plan has on Mill (works) → store, Flour');
  await planner.sees('Holds it up');
  await planner.checkScreen();
});
