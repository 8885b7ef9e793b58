import { test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { runTo } from '../support/firm.js';
import { IS_LONG } from '../support/long.js';
import { reservationChain } from '../support/reservation.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);

test.runIf(IS_LONG)('a buyer asks what to reserve and adds it, and its seller sees the shift against it', async () => {
  const { mill, shop, firms } = await reservationChain(server, 'EXCHANGE');
  const buyer = await visit({ client: shop });
  await buyer.open(`/plan?id=${shop.cycleId}`);
  await buyer.fill({ 'Price of a unit not taken': '4', 'Sure without reserving': '80' });
  await buyer.press('Suggest a quantity');
  await buyer.sees(/Reserve 160\. You can expect 220\.00/);
  await buyer.checkScreen();
  await buyer.press('Put it into the definition');
  await buyer.press('Yes, go on');
  await buyer.sees('flour 2027-02');

  await runTo(firms, 'EXECUTION');
  const seller = await visit({ client: mill, ...PHONE });
  await seller.open(`/orders?id=${mill.cycleId}`);
  await seller.sees(/Shortfall in view: 1\. At 80 each, the buyer would pay 80\.00.*means of the scenarios/);
  await seller.sees('works, line: 1');
  await seller.checkScreen();
});
