import { expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { FINISH } from '../support/firm.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';
import { chainOfTwoDeals, dealsOf, signDeal } from '../support/two-deals.js';

const server = useServer();
const visit = useBrowser(server);

test.runIf(IS_LONG)('a manager signs a separate deal, concludes with it, and reads its settlement', async () => {
  const { mill, shop, dairy, baker, firms } = await chainOfTwoDeals(server);
  const visitor = await visit({ client: shop, ...PHONE });
  const open = (screen) => visitor.open(`/${screen}/?id=${shop.cycleId}`);
  await open('negotiation');
  await visitor.sees('Shop buys 12 t more milk from Dairy.');
  await visitor.sees('Your baseline stands, and you pay and receive no compensation.');
  await visitor.checkScreen();

  await dairy.call('answerDeal', { dealId: (await dealsOf(dairy)).deals[0].id, answer: 'SIGNED' });
  await expect.poll(() => visitor.page.getByLabel('Has signed').count(), { timeout: 20_000 }).toBe(1);
  await visitor.press('Sign deal 2');
  await visitor.sees('Yours is the last signature');
  await visitor.press('Go on with these changes');
  await visitor.sees('Your baseline stands with deal 2.');

  await signDeal(mill, shop);
  for (const firm of [mill, dairy, baker]) await firm.step('askToConclude');
  await visitor.sees('Asked to conclude the negotiation: Mill, Dairy, Baker.');
  await visitor.press('Conclude with the signed deals');
  await visitor.sees('the negotiation ends at once');
  await visitor.press('Go on with these changes');
  await visitor.sees('The baseline stands with the signed deals');
  expect(await visitor.figure('You are better off by')).toBe('298.00');

  await FINISH.EXECUTION(firms);
  await open('benefits');
  await visitor.sees('Of that: Compensation under separate deal 2');
  await visitor.sees('Mill pays 142.00');
  await visitor.checkScreen();
});
