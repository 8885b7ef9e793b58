import { describe, expect, test } from 'vitest';
import { deliverAll, FINISH, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';
import { countOnRests } from '../support/steps.js';
import { threeInARow } from '../years/chain.js';

const server = useServer();
const JANUARY = '2027-01';
const REASON = 'A slip';

/** The mill and the shop in January's execution, with steps on that month's order of 7 t. */
async function january(changes) {
  const chain = await flourChain(server, 'EXECUTION', changes);
  await countOnRests(server, chain.mill);
  const { id: orderId } = (await chain.mill.orders()).find(({ isSeller }) => isSeller);
  const ship = (firm, name, more) => firm.step(name, { orders: [{ orderId, ...more }] });
  const take = (firm, kind) => firm.step('takeOrderStep', { step: { orderId, kind } });
  return { ...chain, ship, take, cycleId: chain.mill.cycleId };
}

const close = (firm) => firm.step('closePeriods', { restAsPlanned: true });
const linesOf = async (firm) => (await firm.cycle('settlement { lines { id kind amount } }')).settlement.lines;
const amountsOf = async (firm, kind) =>
  (await linesOf(firm)).flatMap((line) => (line.kind === kind ? line.amount : []));
const held = async (firm, book) =>
  (await firm.inCycle('balances', 'book quantity')).find((each) => each.book === book)?.quantity ?? 0;

async function figure(firm, kind, quantity) {
  const line = (await firm.lines('agreedPlan', kind)).find(({ customer }) => customer !== 'farms');
  return [{ lineKey: line.key, period: JANUARY, quantity }];
}

async function nextCycle(firms, stage) {
  await runTo(firms, 'CLOSED');
  for (const firm of firms) await firm.moveToCurrentCycle();
  await runTo(firms, stage);
}

/** Delivers what is ordered anew, and closes with all stocks counted as empty. */
async function closeAll(firms) {
  await deliverAll(firms);
  for (const firm of firms) {
    const [[{ key }], { startPeriod }] = [await firm.lines('agreedPlan', 'STOCK'), await firm.cycle('startPeriod')];
    await firm.step('recordActuals', { actuals: [{ lineKey: key, period: startPeriod, quantity: 0 }] });
    await close(firm);
  }
}

describe('charges', () => {
  /** The shop counts an empty shelf, so that it can close whatever it has received. */
  async function withEmptyShelf() {
    const chain = await january();
    await chain.shop.step('recordActuals', { actuals: await figure(chain.shop, 'STOCK', 0) });
    return chain;
  }

  test('a rest that turns out to have left in time is not charged in the cycle that counted on it', async () => {
    const { mill, shop, firms, ship } = await withEmptyShelf();
    await ship(mill, 'confirmOrders');
    await ship(mill, 'dispatchOrders', { quantity: 6 });
    await nextCycle(firms, 'EXECUTION');
    await ship(mill, 'dispatchOrders', { period: JANUARY });
    await ship(shop, 'receiveOrders');
    await closeAll(firms);
    expect([await amountsOf(mill, 'CORRECTION'), await amountsOf(mill, 'SHORTFALL')]).toEqual([['40.00'], []]);
  });

  test('cancelling a rest excuses that rest, and not what was never confirmed', async () => {
    const { mill, firms, ship, take } = await withEmptyShelf();
    await ship(mill, 'confirmOrders', { quantity: 5 });
    await ship(mill, 'dispatchOrders', { quantity: 4 });
    for (const firm of firms) await take(firm, 'CANCEL');
    await FINISH.EXECUTION(firms);
    expect(await amountsOf(mill, 'SHORTFALL')).toEqual(['-80.00']);
  });

  test('a correction that was waived is not paid back', async () => {
    const { mill, shop, firms, ship } = await withEmptyShelf();
    await ship(mill, 'confirmOrders');
    await ship(mill, 'dispatchOrders');
    await ship(shop, 'receiveOrders', { quantity: 120 });
    for (const firm of firms) await close(firm);
    const { id: orderId } = (await mill.orders()).find(({ isSeller }) => isSeller);
    const { history } = await mill.step('takeOrderStep', { step: { orderId, kind: 'LOSS' } }, 'history { id }');
    await nextCycle(firms, 'EXECUTION');
    await closeAll(firms);
    const line = (await linesOf(mill)).find(({ kind }) => kind === 'CORRECTION');
    expect(line.amount).toBe('-40.00');
    const { settlement } = await mill.call(
      'disputeLine',
      { lineId: line.id, reason: REASON },
      'settlement { disputes { id } }',
    );
    await shop.call('giveWay', { disputeId: settlement.disputes[0].id });
    await mill.call('reverseOrderStep', { stepId: history.at(-1).id, reason: REASON });
    await nextCycle(firms, 'EXECUTION');
    await closeAll(firms);
    const { lines } = (await mill.cycle('settlement { lines { label } }')).settlement;
    expect(lines.filter(({ label }) => label.startsWith('Correction to cycle 1'))).toEqual([]);
  });
});

describe('a count holds what was recorded late', () => {
  /** The shop receives 100 sacks of 140, sells 100, and has still to record the other 40. */
  async function fortyForgotten() {
    const chain = await january();
    for (const name of ['confirmOrders', 'dispatchOrders']) await chain.ship(chain.mill, name);
    await chain.ship(chain.shop, 'receiveOrders', { quantity: 100 });
    const actuals = (await chain.shop.lines('agreedPlan', 'SALE')).map(({ key, customer }) => ({
      ...{ lineKey: key, period: JANUARY },
      quantity: customer === 'town' ? 100 : 0,
    }));
    await chain.shop.step('recordActuals', { actuals });
    return { ...chain, receiveRest: () => chain.ship(chain.shop, 'receiveOrders', { period: JANUARY }) };
  }

  test.each(['before', 'after'])('if a correction adds it %s the late step', async (when) => {
    const { shop, firms, cycleId, receiveRest } = await fortyForgotten();
    const actuals = await figure(shop, 'STOCK', 38);
    for (const firm of firms) await close(firm);
    await nextCycle(firms, 'DEFINITION');
    if (when === 'after') await receiveRest();
    await shop.call('correctActuals', { cycleId, actuals, reason: REASON });
    if (when === 'before') await receiveRest();
    expect(await held(shop, 'STOCK')).toBe(38);
  });

  test.each([
    [null, 38, 38],
    [38, null, 40],
  ])('if it goes from %s to %s while the periods are open again', async (first, second, stock) => {
    const { shop, firms, receiveRest } = await fortyForgotten();
    await shop.step('recordActuals', { actuals: await figure(shop, 'STOCK', first) });
    await close(shop);
    await receiveRest();
    await shop.step('reopenPeriods');
    await shop.step('recordActuals', { actuals: await figure(shop, 'STOCK', second) });
    await nextCycle(firms, 'DEFINITION');
    expect(await held(shop, 'STOCK')).toBe(stock);
  });
});

test.runIf(IS_LONG)('a corrected backorder is there when the next periods are opened again', async () => {
  const markets = [{ customer: 'town', item: 'F50', unmet: 'backorder', shortageCost: 5 }];
  const { shop, firms, cycleId } = await january({ shopData: { markets } });
  const actuals = await figure(shop, 'UNMET', 30);
  await nextCycle(firms, 'EXECUTION');
  await deliverAll(firms);
  await close(shop);
  await shop.call('correctActuals', { cycleId, actuals, reason: REASON });
  expect(await held(shop, 'BACKORDER')).toBe(0);
  await shop.step('reopenPeriods');
  expect(await held(shop, 'BACKORDER')).toBe(30);
});

test.runIf(IS_LONG)('a backorder that is corrected after the next plan stays so at the next close', async () => {
  const markets = [{ customer: 'town', item: 'F50', unmet: 'backorder', shortageCost: 5 }];
  const { shop, firms, cycleId } = await january({ lane: { capacity: 3 }, shopData: { markets } });
  const actuals = await figure(shop, 'UNMET', 10);
  await nextCycle(firms, 'EXECUTION');
  await shop.call('correctActuals', { cycleId, actuals, reason: REASON });
  await FINISH.EXECUTION(firms);
  // The town wants 100 sacks a month, and gets 60.
  expect(await held(shop, 'BACKORDER')).toBe(50);
});

test('a silent member makes no more than its components allow', async () => {
  const { F: farm, M: mill, S: shop } = await threeInARow(server, 1);
  await runTo([farm, mill, shop], 'EXECUTION');
  await close(farm);
  await server.sql(`UPDATE "Cycle" SET deadline = now() - interval '3 days' WHERE id = $1`, mill.cycleId);
  await close(shop);
  // No wheat came, so its own 4 t give 3.2 t of flour, beside the 3 t that it had.
  expect(await mill.inCycle('balances', 'item quantity')).toEqual([
    { item: 'flour', quantity: 6.2 },
    { item: 'wheat', quantity: 0 },
  ]);
});
