import { describe, expect, test } from 'vitest';
import { deliverAll, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';
import {
  booksOf,
  close,
  FEBRUARY,
  JANUARY,
  MARCH,
  nextCycle,
  orderOf,
  record,
  rowsOf,
  send,
  ship,
  take,
} from '../support/steps.js';

const server = useServer();
const FIRST = 'S/M/1/001';

const overdueOf = async (firm) =>
  (await firm.inCycle('exceptions', 'kind value message')).filter(({ kind }) => kind === 'OVERDUE');
const onTimeOf = async (firm, id) =>
  (await firm.call('cycle', { id }, 'ownResults { indicators { name actual } }')).ownResults.indicators.find(
    ({ name }) => name === 'ON_TIME_IN_FULL',
  ).actual;

describe('with a month on the road', () => {
  const withLeadTime = (shopData) => flourChain(server, 'EXECUTION', { lane: { leadTime: 1 }, shopData });

  test('goods that never come are no stock: they are overdue until they are recorded as lost', async () => {
    const { mill, shop, firms } = await withLeadTime();
    const order = await orderOf(mill);
    await ship(mill, order, { quantity: 5 });
    await take(mill, 'CLOSE_SHORT', order);
    await nextCycle(firms, 'EXECUTION');
    await expect(close(shop)).rejects.toThrow('store, Flour, 2027-02: 100 more leave than exist');
    await record(shop, 'SALE', { town: 0, farms: 0 }, FEBRUARY);
    await nextCycle(firms);

    expect(await booksOf(shop)).toEqual({ STOCK: 0, IN_TRANSIT: 100 });
    expect(await rowsOf(shop, 'STOCKS')).toEqual([
      { site: 'store', item: 'F50', holdingCost: 0.1, inTransit: { [MARCH]: 100 } },
    ]);
    expect(await overdueOf(shop)).toMatchObject([
      { value: '1000.00', message: expect.stringContaining('Overdue: 100 [sack].') },
    ]);

    await take(shop, 'LOSS', order, { reason: 'The lorry burnt out.' });
    expect(await booksOf(shop)).toEqual({ STOCK: 0, IN_TRANSIT: 0 });
    expect((await rowsOf(shop, 'STOCKS'))[0].inTransit).toBeUndefined();
    expect([await overdueOf(shop), await overdueOf(mill)]).toEqual([[], []]);
  });

  test('a receipt in the next cycle counts, and nothing else does', async () => {
    const { mill, shop, firms } = await withLeadTime({
      stocks: [{ site: 'store', item: 'F50', holdingCost: 0.1, initial: 40 }],
    });
    const order = await orderOf(mill);
    await ship(mill, order, { quantity: 7 });
    await record(shop, 'SALE', { town: 0 });
    await nextCycle(firms, 'EXECUTION');
    await send(shop, 'receiveOrders', order, { quantity: 80 });
    await record(shop, 'SALE', { town: 160, farms: 0 }, FEBRUARY);
    await expect(close(shop)).rejects.toThrow('40 more leave than exist');
    await send(shop, 'receiveOrders', order, { quantity: 40 });
    await close(shop);
    expect(await booksOf(shop)).toEqual({ STOCK: 0, IN_TRANSIT: 20 });
  });

  test('goods that come and go back before the next plan are in no plan, and in no stock', async () => {
    const { mill, shop, firms } = await withLeadTime();
    const order = await orderOf(mill);
    await ship(mill, order);
    await nextCycle(firms);
    await send(shop, 'receiveOrders', order);
    await take(shop, 'RETURN', order, { quantity: 100 });
    await take(mill, 'TAKE_BACK', order);
    expect((await rowsOf(shop, 'STOCKS'))[0].inTransit).toEqual({ [FEBRUARY]: 40 });
    await runTo(firms, 'EXECUTION');
    expect(await booksOf(shop)).toEqual({ STOCK: 40, IN_TRANSIT: 0 });
  });

  test('goods that left in two periods are received when each is due', async () => {
    const { mill, shop, firms } = await withLeadTime();
    const order = await orderOf(mill);
    await ship(mill, order, { quantity: 3 });
    await nextCycle(firms, 'EXECUTION');
    await send(mill, 'dispatchOrders', order);
    await send(shop, 'receiveOrders', order);
    expect(await booksOf(shop)).toEqual({ STOCK: 60, IN_TRANSIT: 80 });
  });

  test('a buyer has no gain from goods that were never shipped', async () => {
    const { shop, firms } = await withLeadTime();
    await nextCycle(firms);
    const { ownResults, settlement } = (
      await shop.list(
        'cycles',
        { chainId: shop.chainId },
        'ownResults { unplannedStock } settlement { share shortfall actualGain }',
      )
    )[1];
    // It has not paid the 1,400 for 7 t, and does not have them. The mill's charge is all that it has beyond its share.
    expect([ownResults, settlement]).toEqual([
      { unplannedStock: '-1400.00' },
      { share: '-2.00', shortfall: '280.00', actualGain: '278.00' },
    ]);
  });
});

test('selling less than planned, with stock on hand, leaves no demand unmet', async () => {
  const shopData = {
    markets: [{ customer: 'town', item: 'F50', unmet: 'backorder', shortageCost: 2 }],
    demands: [{ customer: 'town', item: 'F50', quantity: 160 }],
    outlets: [{ site: 'store', customer: 'town', item: 'F50', price: 15 }],
  };
  const { shop, firms } = await flourChain(server, 'EXECUTION', { shopData });
  await deliverAll(firms);
  await record(shop, 'SALE', { town: 120 });
  expect(await shop.step('closingWarnings')).toEqual([
    expect.stringContaining('had stock left, so no more was wanted'),
  ]);
  const { cycleId: id } = shop;
  await nextCycle(firms);
  const { view } = (await shop.call('cycle', { id }, 'ownResults { view { statement { line } } }')).ownResults;
  expect(view.statement).not.toContainEqual({ line: 'SHORTAGE' });
  expect((await rowsOf(shop, 'MARKETS'))[0].backlog).toBeUndefined();
  expect(await booksOf(shop)).toEqual({ STOCK: 40, IN_TRANSIT: 0 });
});

test('a dispatch or a comment whose reply was lost counts once', async () => {
  const { mill } = await flourChain(server, 'EXECUTION');
  const order = await orderOf(mill);
  await send(mill, 'confirmOrders', order);
  const dispatch = (quantity, requestId) =>
    mill.step('dispatchOrders', { orders: [{ orderId: order.id, quantity }], requestId }, 'dispatched');
  expect(await Promise.all([dispatch(4, 'a'), dispatch(4, 'a')])).toEqual([[{ dispatched: 4 }], [{ dispatched: 4 }]]);
  await expect(dispatch(3, 'a')).rejects.toMatchObject({ code: 'STALE' });
  await expect(dispatch(9, 'b')).rejects.toMatchObject({ code: 'BAD_INPUT' });
  expect(await dispatch(1, 'b')).toEqual([{ dispatched: 5 }]);
  const comment = () => mill.step('addComment', { text: 'On its way.', requestId: 'c' }, 'id');
  expect(await comment()).toEqual(await comment());
  expect(await mill.inCycle('comments', 'id')).toHaveLength(1);
});

test('a buyer that closes without receiving is warned, and its seller is on time once it has', async () => {
  const { mill, shop, firms } = await flourChain(server, 'EXECUTION');
  const [order, { cycleId }] = [await orderOf(mill), mill];
  await ship(mill, order);
  expect(await shop.step('closingWarnings')).toEqual([
    expect.stringContaining(`${FIRST}, Flour: Mill (works) → store: Due and not received: 140 [sack].`),
  ]);
  await record(shop, 'SALE', { town: 0, farms: 0 });
  await close(shop);
  expect(await overdueOf(shop)).toHaveLength(1);
  await nextCycle(firms);
  expect(await onTimeOf(mill, cycleId)).toBeNull();

  await send(shop, 'receiveOrders', order, { period: JANUARY });
  expect(await onTimeOf(mill, cycleId)).toBe(1);
  expect(await rowsOf(shop, 'STOCKS')).toEqual([{ site: 'store', item: 'F50', holdingCost: 0.1, initial: 140 }]);
  expect((await orderOf(shop, FIRST, 'history { kind period booked }')).history.at(-1)).toEqual({
    kind: 'RECEIPT',
    period: JANUARY,
    booked: FEBRUARY,
  });
});

test('a count holds goods whose receipt is recorded after it', async () => {
  const { mill, shop } = await flourChain(server, 'EXECUTION');
  const order = await orderOf(mill);
  await ship(mill, order);
  await record(shop, 'STOCK', { F50: 10 });
  await close(shop);
  await send(shop, 'receiveOrders', order, { period: JANUARY });
  const movements = await shop.list('movements', { chainId: shop.chainId }, 'book quantity');
  const sumOf = (name) => movements.reduce((sum, { book, quantity }) => sum + (book === name ? quantity : 0), 0);
  expect([sumOf('STOCK'), sumOf('IN_TRANSIT')]).toEqual([10, 0]);
  await expect(server.sql('DELETE FROM "Movement"')).rejects.toThrow('cannot be changed');
});

test("the rest is planned again on today's data", async () => {
  const { shop } = await flourChain(server, 'EXECUTION');
  await shop.enter({ demands: [{ customer: 'town', item: 'F50', quantity: { [FEBRUARY]: 100, [MARCH]: 250 } }] });
  await shop.solve('planRestAgain');
  expect((await shop.lines('outlook', 'SALE')).find(({ customer }) => customer === 'town').quantities).toEqual([
    100, 250,
  ]);
});

test('an operation that is running at the end of a cycle pays no changeover in the next', async () => {
  const { mill, firms } = await flourChain(server);
  await mill.enter({ operations: [{ site: 'works', item: 'flour', unitCost: 100, capacity: 20, changeoverCost: 30 }] });
  const changeovers = async () =>
    (await mill.cycle('agreedPlan { view { statement { line total } } }')).agreedPlan.view.statement.filter(
      ({ line }) => line === 'CHANGEOVERS',
    );
  await runTo(firms, 'EXECUTION');
  expect(await changeovers()).toEqual([{ line: 'CHANGEOVERS', total: '-30.00' }]);
  await deliverAll(firms);
  await nextCycle(firms, 'EXECUTION');
  expect(await changeovers()).toEqual([]);
});
