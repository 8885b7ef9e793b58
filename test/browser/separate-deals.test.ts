import { expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { FINISH, runTo } from '../support/firm.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';
import { overdueBy } from '../support/steps.js';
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
  await visitor.sees('your share in them is 40.00');
  await visitor.checkScreen();

  await dairy.call('answerDeal', { dealId: (await dealsOf(dairy)).deals[0].id, answer: 'SIGNED' });
  await expect.poll(() => visitor.page.getByLabel('Has signed').count(), { timeout: 20_000 }).toBe(1);
  await visitor.press('Sign deal 2');
  await visitor.sees('Yours is the last signature');
  await visitor.press('Go on with these changes');
  await visitor.sees('Your baseline stands with deal 2.');

  await visitor.press('Accept proposal 1');
  await visitor.sees('your fully signed deal 2 lapses. You give up a share of 120.00');
  await visitor.press('Not now');

  await signDeal(mill, shop);
  for (const firm of [mill, dairy, baker]) await firm.step('askToConclude');
  await visitor.sees('Asked to conclude the negotiation: Mill, Dairy, Baker.');
  await visitor.press('Conclude with the signed deals');
  await visitor.sees('the negotiation ends at once');
  await visitor.press('Go on with these changes');
  await visitor.sees('The baseline stands with the signed deals');
  expect(await visitor.figure('You are better off by')).toBe('298.00');
  await visitor.sees('Baseline against the signed deals');

  await FINISH.EXECUTION(firms);
  await open('benefits');
  await visitor.sees('Of that: Compensation under separate deal 2');
  await visitor.sees('Mill pays 142.00');
  await visitor.checkScreen();
});

test.runIf(IS_LONG)('after the negotiation, the page shows what stands and what has lapsed', async () => {
  const late = await chainOfTwoDeals(server);
  await signDeal(late.dairy, late.shop);
  await overdueBy(server, 1, late.shop);
  const visitor = await visit({ client: late.shop });
  await visitor.open(`/negotiation/?id=${late.shop.cycleId}`);
  const inJanuary = async (row) =>
    (await visitor.cell('Baseline against the signed deals', row, 'Jan 2027')).textContent();
  // The flour of the proposal would be 9.
  expect([await inJanuary(1), await inJanuary(3)].sort()).toEqual(['5', '7']);

  const { shop, dairy, firms } = await chainOfTwoDeals(server);
  await signDeal(dairy, shop);
  await runTo(firms, 'EXECUTION');
  const signer = await visit({ client: dairy });
  await signer.open(`/negotiation/?id=${dairy.cycleId}`);
  await signer.sees('All accepted the whole proposal, which stands in its place.');
});

test.runIf(IS_LONG)('a search that did not end says so, and does not say that there is no deal', async () => {
  const { shop } = await chainOfTwoDeals(server);
  const { id } = await shop.solve('lookForSmallerDeals');
  await server.sql(`UPDATE "SeparateDeal" SET "isSetAside" = true WHERE "cycleId" = $1`, shop.cycleId);
  const visitor = await visit({ client: shop });
  for (const [change, words] of [
    ['"isCutShort" = true', 'Time ended the search.'],
    [`status = 'CANCELLED'`, 'The search was stopped'],
  ]) {
    await server.sql(`UPDATE "Solve" SET ${change} WHERE id = $1`, id);
    await visitor.open(`/negotiation/?id=${shop.cycleId}`);
    await visitor.sees(words);
    await visitor.sees('Baseline against proposal');
    expect(await visitor.page.locator('main').textContent()).not.toContain('No part of the proposal');
  }
});
