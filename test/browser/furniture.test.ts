import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { chainOfCase } from '../support/chain-of-case.js';
import { runTo } from '../support/firm.js';
import { FURNITURE } from '../support/furniture.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);

const rowOf = ({ page }, order) => page.getByRole('row').filter({ hasText: order }).innerText();

async function traceOf(planner, order) {
  await planner.press(`What it waits for: ${order}, cabinet`);
  await planner.sees('Holds it up');
  return planner.page.getByRole('dialog').innerText();
}

test('the furniture maker plans by day, and traces a late order to the hinges', async () => {
  const { firms, maker } = await chainOfCase(server, checkChainCase(FURNITURE));
  // The hinges in stock make 6 cabinets. More come on 10 March, and assembly takes a day.
  await maker.enter({
    outlets: [{ site: 'works', customer: 'builder', item: 'cabinet', price: 150 }],
    customerOrders: [{ id: 'M-1', customer: 'builder', item: 'cabinet', quantity: 10, due: '2027-03-04' }],
  });
  await runTo(firms, 'LOCAL_PLAN');
  const planner = await visit({ client: maker });
  await planner.open(`/plan/?id=${maker.cycleId}`);
  await planner.press('Solve “Main”');
  await planner.sees('One order is not on time');
  expect(await rowOf(planner, 'M-1')).toMatch(/Late\s+6 by Thu,? (4 Mar|Mar 4)\s+4 by Thu,? (11 Mar|Mar 11)/);
  const trace = await traceOf(planner, 'M-1');
  expect(trace).toMatch(/The lead time is too long: .*Forge/);
  expect(trace.match(/.*\s*Holds it up/g)).toEqual([expect.stringMatching(/Purchase.*Forge/)]);
});

test.runIf(IS_LONG)("a shop's late order is traced to the maker's shipment, and no further", async () => {
  const { firms, south } = await chainOfCase(server, checkChainCase(FURNITURE));
  await runTo(firms, 'NEGOTIATION');
  const planner = await visit({ client: south, ...PHONE });
  const answers = [];
  planner.page.on('response', (response) => {
    if (response.url().endsWith('/graphql'))
      response.text().then(
        (text) => answers.push(text),
        () => {},
      );
  });
  await planner.open(`/negotiation/?id=${south.cycleId}`);
  await planner.sees('One order is not on time');
  expect(await rowOf(planner, 'S-1')).toMatch(/Fri,? (12 Mar|Mar 12)\s+Late/);
  expect(await traceOf(planner, 'S-1')).toMatch(/Partner's shipment.*Maker \(works\) → harbour, cabinet\s+Holds it up/);
  await planner.checkScreen();
  const seen = [...answers, await planner.page.locator('body').innerText()].join();
  expect(seen).toContain('S-1');
  expect(seen).not.toMatch(/\b(saws|crew|hinge|Forge|Timberyard|hotel|N-1)\b/);
});
