import { expect, test } from 'vitest';
import { deliverAll, FINISH, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { flourChainOfFour } from '../support/flour-of-four.js';
import { useServer } from '../support/server.js';
import { close, JANUARY, orderOf, settlementOf, ship } from '../support/steps.js';

const server = useServer();
const byMonth = (...values) => Object.fromEntries(values.map((value, i) => [`2027-0${i + 1}`, value]));
const forecasting = (forecast) => ({
  outbound: [{ site: 'works', item: 'flour', partner: 'S', partnerSite: 'store', forecast }],
});
const messagesOf = async (firm) => (await firm.inCycle('exceptions', 'message')).map(({ message }) => message);

async function publishedWith(forecast, order) {
  const chain = await flourChain(server, 'LOCAL_PLAN');
  await chain.mill.enter(forecasting(forecast));
  await runTo(chain.firms, 'EXCHANGE');
  const [first, second] = order.map((name) => chain[name]);
  await first.step('publishPlan');
  // The buyer learns nothing of an offer before both are out.
  expect(await messagesOf(chain.shop)).toEqual([]);
  await second.step('publishPlan');
  return chain;
}

test('each end has an exception in its own units, with the totals of the span that it names', async () => {
  const { mill, shop } = await publishedWith(byMonth(8, 5, 4), ['shop', 'mill']);
  expect(await messagesOf(mill)).toEqual([
    'flour: works → Shop (store), 2027-01 – 2027-03: the buyer plans to order 15 t, and you forecast 17 t. There is also a shift in time of 1 t.',
  ]);
  const [{ id: exceptionId, ...exception }] = await shop.inCycle('exceptions', 'id message value');
  expect(exception).toEqual({
    value: '800.00',
    message:
      'Flour: Mill (works) → store [sack], 2027-01 – 2027-03: the seller offers 340, and you request 300. There is also a shift in time of 20.',
  });

  const resolve = (note) => shop.call('resolveException', { exceptionId, note }, 'note resolvedAt');
  const { resolvedAt } = await resolve('Called them');
  for (const note of ['Called them', null, 'Wrote too']) await resolve(note);
  expect(await resolve('Wrote too')).toEqual({ note: 'Called them\nWrote too', resolvedAt });
});

test('equal totals are called a shift in time', async () => {
  const { mill, shop } = await publishedWith(byMonth(8, 5, 2), ['mill', 'shop']);
  expect([...(await messagesOf(mill)), ...(await messagesOf(shop))]).toEqual([
    expect.stringContaining(
      'a shift in time. The buyer plans to order the 15 t that you forecast, but 3 t of it later.',
    ),
    expect.stringContaining('a shift in time. The seller offers the 300 that you request, but 60 of it earlier.'),
  ]);
});

test('a local plan says what has changed under it, as the refusal to approve it does', async () => {
  const { mill, firms } = await flourChain(server, 'LOCAL_PLAN');
  const copy = { chainId: mill.chainId, copyOf: (await mill.dataset()).id, name: 'Trial' };
  const trial = await mill.call('createDataset', copy, 'id revision');
  const solve = async ({ id }) => (await mill.solve('startLocalSolve', { datasetId: id })).plan.id;
  const [main, other] = [await solve({ id: copy.copyOf }), await solve(trial)];
  async function expectOutdated(planId, outdated) {
    expect(await mill.call('plan', { id: planId }, 'outdated')).toEqual({ outdated });
    expect(await mill.refused('approvePlan', { planId })).toMatchObject({
      code: 'STALE',
      message: `${outdated} Solve again.`,
    });
  }
  await mill.enter(forecasting(9), trial);
  await expectOutdated(other, 'The data “Trial” has changed since plan 2 was made.');
  await mill.call('deleteDataset', { datasetId: trial.id });
  await expectOutdated(other, 'The data “Trial” has been deleted since plan 2 was made.');
  expect(await mill.call('plan', { id: main }, 'outdated')).toEqual({ outdated: null });
  await mill.step('reopenStage', { stage: 'DEFINITION' });
  await mill.revise('changeSettings', { input: { shortfallRate: 0.3 } });
  await FINISH.DEFINITION(firms);
  await expectOutdated(main, 'The definition has changed since plan 1 was made.');
});

test('a refused batch names its row, and an actual replaces only the figure that was read', async () => {
  const { mill, shop } = await flourChain(server, 'EXECUTION');
  const { cycleId } = mill;
  const orders = [{ orderId: (await orderOf(mill)).id, quantity: 8 }];
  expect((await mill.refused('confirmOrders', { cycleId, orders })).message).toBe(
    'S/M/1/001: It is more than was ordered.',
  );
  await mill.step('confirmOrders', { orders: [{ ...orders[0], quantity: 7 }] });
  expect((await shop.list('notifications', {}, 'screen'))[0]).toEqual({ screen: 'orders' });

  const [{ key: lineKey }] = await mill.lines('agreedPlan', 'PRODUCTION');
  const actual = (quantity, read) => ({
    cycleId,
    actuals: [{ lineKey, period: JANUARY, quantity, replaces: { quantity: read } }],
  });
  expect((await mill.refused('recordActuals', actual(-1, null))).message).toBe(
    'flour: works, 2027-01: It must be 0 or more.',
  );
  await mill.call('recordActuals', actual(6, null));
  // Sent again, as after a lost reply.
  await mill.call('recordActuals', actual(6, null));
  expect(await mill.refused('recordActuals', actual(5, null))).toMatchObject({ code: 'STALE' });
  await mill.call('recordActuals', actual(4, 6));
  expect(await mill.inCycle('actuals', 'quantity')).toEqual([{ quantity: 4 }]);
});

test('a signature for a settlement that has changed since it was read is refused', async () => {
  const { mill, shop } = await flourChain(server, 'PERFORMANCE');
  const { version } = await settlementOf(shop, 'version');
  const [line] = (await settlementOf(mill, 'lines { id }')).lines;
  await mill.call('disputeLine', { lineId: line.id, reason: 'Too much.' });
  expect(await shop.refused('signSettlement', { cycleId: shop.cycleId, version })).toMatchObject({ code: 'STALE' });
  const { members } = await shop.step('signSettlement', await settlementOf(shop, 'version'), 'members { settled }');
  expect(members).toEqual([{ settled: false }, { settled: true }]);
});

test('a signature is void once its payments change, and stands while they do not', async () => {
  const { farm, mill, shop, dairy, firms } = await flourChainOfFour(server);
  // Only the dairy falls short, by 1 t of milk at 30, and pays the shop 20% of that.
  const milk = await orderOf(dairy);
  await ship(dairy, milk, { quantity: 2 });
  await deliverAll(firms);
  const { key: lineKey } = (await shop.lines('agreedPlan', 'SALE')).find(({ item }) => item === 'milk');
  await shop.step('recordActuals', { actuals: [{ lineKey, period: JANUARY, quantity: 2 }] });
  for (const firm of firms) await close(firm);
  const signed = async () =>
    (await mill.cycle('members { code settled }')).members.flatMap(({ code, settled }) => (settled ? code : []));
  for (const firm of [farm, shop]) await firm.step('signSettlement');
  const [{ id: lineId, amount }] = (await settlementOf(dairy, 'lines { id amount }')).lines;
  expect(amount).toBe('-6.00');
  await dairy.call('disputeLine', { lineId, reason: 'All of it left.' });
  expect(await signed()).toEqual(['F']);
  expect((await shop.list('notifications', {}, 'message'))[0].message).toContain('your signature is void');

  for (const firm of [shop, dairy]) await firm.step('signSettlement');
  const [{ id: disputeId }] = (await settlementOf(dairy, 'disputes { id }')).disputes;
  await dairy.call('giveWay', { disputeId });
  await mill.step('signSettlement');
  expect([await mill.stage(), await signed()]).toEqual(['PERFORMANCE', ['F', 'M']]);
  await FINISH.PERFORMANCE([shop, dairy]);
  expect(await mill.stage()).toBe('CLOSED');
});
