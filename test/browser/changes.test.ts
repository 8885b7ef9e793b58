import { expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { deliverAll, FINISH } from '../support/firm.js';
import { flourChainOfFour } from '../support/flour-of-four.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';
import { booksOf, orderOf, ship } from '../support/steps.js';

const server = useServer();
const visit = useBrowser(server);

async function openAs(firm, options) {
  const visitor = await visit({ client: firm, ...options });
  await visitor.open(`/orders/?id=${firm.cycleId}`);
  return visitor;
}

test.runIf(IS_LONG)(
  'a rush order is priced, accepted by the two companies that it moves, settled, and one line disputed',
  async () => {
    const { firms } = await flourChainOfFour(server);
    const [farm, mill, shop] = [await openAs(firms[0], PHONE), await openAs(firms[1]), await openAs(firms[2])];
    await shop.press('Ask for a change');
    await shop.page.getByLabel('Lane').selectOption({ index: 1 });
    await shop.fill({ 'How much more': '60' });
    await shop.checkScreen();
    await shop.press('Work out the price');
    await shop.sees('Flour (sack): 60 more in Jan 2027 costs you 460.00');
    await shop.press('Ask at this price');

    await mill.sees('It adds 120.00');
    await farm.sees('You receive 580.00');
    expect(await farm.page.locator('main').innerText()).not.toMatch(/460\.00|120\.00/);
    for (const visitor of [mill, farm]) {
      await visitor.checkScreen();
      await visitor.press('Accept the change');
    }
    await shop.page
      .getByRole('row', { name: /S\/M\/1\/001/ })
      .getByText('260')
      .first()
      .waitFor();

    await deliverAll(firms);
    await FINISH.EXECUTION(firms);
    await shop.follow('Review the settlement');
    await shop.sees(/Shop pays 460\.00\sEUR to Farm/);
    await shop.page.getByRole('button', { name: /^Dispute: / }).click();
    await shop.fill({ Reason: 'We had agreed on half.' });
    await shop.press('Dispute this line');
    await shop.sees('from Shop to Farm is in dispute.');
    await shop.checkScreen();
  },
);

test('a close warns of goods not received, and a wrong receipt is reversed with a reason', async () => {
  const { mill, shop } = await flourChain(server, 'EXECUTION');
  await ship(mill, await orderOf(mill));
  const visitor = await openAs(shop);
  await visitor.press('Close the firm periods');
  await visitor.page.getByRole('dialog').getByText('S/M/1/001').waitFor();
  await visitor.press('Not now');
  await visitor.press('Tick all that are due');
  await visitor.press('Receive (1)');
  await visitor.page.getByRole('button', { name: /^Steps and problems/ }).click();
  await visitor.press('Reverse');
  await visitor.fill({ Reason: 'The wrong order.' });
  await visitor.press('Reverse this step');
  await visitor.sees('Reversed');
  await visitor.checkScreen();
  expect(await booksOf(shop)).toEqual({ STOCK: 0, IN_TRANSIT: 140 });
});
