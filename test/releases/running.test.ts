// Release 0.1.0 stored these four chains of the mill and the shop, each in the middle of its work. In the first three,
// flour is a month on the road: the shop had 150 sacks, sold 140 in January, and 130 left the mill then.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Firm, PASSWORD, runTo } from '../support/firm.js';
import { databaseFrom, useServer } from '../support/server.js';
import { booksOf, close, linesOf, orderOf, record, send } from '../support/steps.js';

const file = (name) => path.join(import.meta.dirname, 'running-0.1.0', name);
const members = JSON.parse(fs.readFileSync(file('members.json'), 'utf8'));
const server = useServer(async () => ({ databaseUrl: await databaseFrom(file('database.sql.gz')) }));

function signIn(chain) {
  return Promise.all(
    members[chain].map(async (member) => {
      const firm = Object.assign(new Firm(server.url), member);
      await firm.call('signIn', { email: member.email, password: PASSWORD });
      await firm.moveToCurrentCycle();
      return firm;
    }),
  );
}

async function endCycle(firms) {
  await runTo(firms, 'CLOSED');
  for (const firm of firms) await firm.moveToCurrentCycle();
}

test.each([
  ['defining', 0],
  ['executing', 80],
  ['settling', 0],
])('a chain that was %s has its stock, and receives what was under way', async (chain, sentSince) => {
  const firms = await signIn(chain);
  const [, shop] = firms;
  if (chain === 'settling') await endCycle(firms);
  expect(await booksOf(shop)).toEqual({ STOCK: 10, IN_TRANSIT: 130 + sentSince });
  await send(shop, 'receiveOrders', await orderOf(shop, 'S/M/1/001'));
  expect(await booksOf(shop)).toEqual({ STOCK: 140, IN_TRANSIT: sentSince });
  await runTo(firms, 'EXECUTION');
  for (const firm of firms) await close(firm);
  expect(await booksOf(shop)).toEqual({ STOCK: 0, IN_TRANSIT: sentSince });
});

test('a chain whose mill had made 7 t, sent 5 and closed is settled, and the rest stays open', async () => {
  const firms = await signIn('halfClosed');
  const [mill, shop] = firms;
  expect([await booksOf(mill), await booksOf(shop)]).toMatchObject([{ STOCK: 2 }, { STOCK: 0, IN_TRANSIT: 100 }]);
  await send(shop, 'receiveOrders', await orderOf(shop));
  await record(shop, 'SALE', { farms: 0 });
  await close(shop);
  expect(await linesOf(mill)).toEqual(['COMPENSATION -140.00', 'SHORTFALL -80.00']);
  await endCycle(firms);
  expect([await booksOf(mill), await orderOf(mill, 'S/M/1/001')]).toMatchObject([{ STOCK: 2 }, { toDispatch: 2 }]);
});
