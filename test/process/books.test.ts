import { describe, expect, test } from 'vitest';
import { deliverAll, FINISH, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { contentsOf } from '../support/probe.js';
import { useServer } from '../support/server.js';
import {
  booksOf,
  close,
  FEBRUARY,
  JANUARY,
  linesOf,
  MARCH,
  orderOf,
  record,
  rowsOf,
  send,
  settlementOf,
  ship,
  take,
} from '../support/steps.js';

const server = useServer();
const FIRST = 'S/M/1/001';

/** Ends the present cycle as planned, but without moving any goods, and takes the next as far as a stage. */
async function nextCycle(firms, stage = 'DEFINITION') {
  for (const firm of firms)
    if (!(await firm.cycle('members { isMe closed }')).members.find(({ isMe }) => isMe).closed) await close(firm);
  await FINISH.PERFORMANCE(firms);
  for (const firm of firms) await firm.moveToCurrentCycle();
  await runTo(firms, stage);
}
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

describe('an order that is 2 t short', () => {
  /** The mill makes and dispatches 5 t of 7, and the shop sells those. */
  async function shortByTwo(stage) {
    const chain = await flourChain(server, 'EXECUTION');
    const [{ mill, shop, firms }, order] = [chain, await orderOf(chain.mill)];
    await ship(mill, order, { quantity: 5 });
    await send(shop, 'receiveOrders', order);
    await record(mill, 'PRODUCTION', { flour: 5 });
    await record(shop, 'SALE', { farms: 0 });
    const { cycleId: first } = mill;
    if (stage) await nextCycle(firms, stage);
    return { ...chain, order, first };
  }

  test('stands in the next lists, is not ordered twice, and is charged once if it then comes', async () => {
    const { mill, shop, firms, first } = await shortByTwo('EXECUTION');
    expect(await mill.inCycle('orders', 'number kind toDispatch')).toEqual([
      { number: 'M/2/001', kind: 'PRODUCTION', toDispatch: 0 },
      { number: 'S/M/2/001', kind: 'PURCHASE', toDispatch: 5 },
      { number: FIRST, kind: 'PURCHASE', toDispatch: 2 },
    ]);
    const { endCursor: after } = (await mill.step('orders', { first: 2 }, 'pageInfo { endCursor }')).pageInfo;
    expect(await mill.inCycle('orders', 'number', { after })).toEqual([{ number: FIRST }]);
    for (const number of [FIRST, 'S/M/2/001']) {
      await ship(mill, await orderOf(mill, number));
      await send(shop, 'receiveOrders', await orderOf(shop, number));
    }
    await FINISH.EXECUTION(firms);
    expect([await linesOf(mill, first), await linesOf(mill)]).toEqual([
      ['COMPENSATION -140.00', 'SHORTFALL -80.00'],
      ['COMPENSATION -140.00'],
    ]);
  });

  test('that did leave in time is corrected in the next settlement, and the signed one stays', async () => {
    const { mill, shop, firms, order, first } = await shortByTwo('DEFINITION');
    const signed = await settlementOf(mill, 'net payments { amount }', first);
    const actuals = [
      {
        lineKey: (await mill.call('cycle', { id: first }, 'agreedPlan { view { lines { nodes { key } } } }')).agreedPlan
          .view.lines.nodes[0].key,
        period: JANUARY,
        quantity: 7,
      },
    ];
    await mill.call('correctActuals', { cycleId: first, actuals, reason: 'A batch was left out.' });
    await send(mill, 'dispatchOrders', order, { period: JANUARY });
    await send(shop, 'receiveOrders', order, { period: JANUARY });
    expect([await booksOf(mill), await booksOf(shop)]).toMatchObject([{ STOCK: 0 }, { STOCK: 40 }]);
    await runTo(firms, 'PERFORMANCE');
    expect(await settlementOf(mill, 'net payments { amount }', first)).toEqual(signed);
    expect(await linesOf(mill)).toContain('CORRECTION 80.00');
    // The batch cost 200. The books held it for 2 more, until this cycle booked its dispatch.
    expect((await mill.cycle('ownResults { correctedProfit }')).ownResults.correctedProfit).toBe('-202.00');
  });

  test('is not counted on before it is promised, and can be closed short by its buyer once it is late', async () => {
    const { mill, shop, firms, order } = await shortByTwo();
    await expect(take(shop, 'CLOSE_SHORT', order)).rejects.toThrow('not late');
    await take(mill, 'PROMISE', order, { period: MARCH });
    await nextCycle(firms, 'EXECUTION');
    expect(await orderOf(mill, 'S/M/2/001')).toMatchObject({ quantity: 7 });
    expect(await take(shop, 'CLOSE_SHORT', order)).toEqual({ status: 'CLOSED_SHORT' });
    await expect(send(mill, 'dispatchOrders', order)).rejects.toThrow('closed or cancelled');
  });

  test('costs no charge if both ends cancel it, and a return is credited once it is back', async () => {
    const { mill, shop, firms, order } = await shortByTwo();
    expect(await take(mill, 'CANCEL', order)).toEqual({ status: 'PARTLY_DONE' });
    expect(await take(shop, 'CANCEL', order)).toEqual({ status: 'CANCELLED' });
    await take(shop, 'RETURN', order, { quantity: 20 });
    await record(shop, 'SALE', { town: 80 });
    await take(mill, 'TAKE_BACK', order);
    await FINISH.EXECUTION(firms.toReversed());
    expect(await linesOf(mill)).toEqual(['COMPENSATION -140.00']);
    // It invoices 4 t, made 5, and holds 1.
    expect((await mill.cycle('ownResults { actualProfit unplannedStock }')).ownResults).toEqual({
      actualProfit: '299.00',
      unplannedStock: '100.00',
    });
  });

  test('has its charge disputed: the rest is paid, and the charge follows when the mill gives way', async () => {
    const { mill, shop, firms, order, first } = await shortByTwo();
    await take(mill, 'CLOSE_SHORT', order);
    for (const firm of firms) await close(firm);
    const { id: lineId } = (await settlementOf(mill, 'lines { id kind }')).lines.find(
      ({ kind }) => kind === 'SHORTFALL',
    );
    await expect(shop.call('disputeLine', { lineId, reason: 'No.' })).rejects.toMatchObject({ code: 'NOT_FOUND' });
    for (let time = 0; time < 2; time++) await mill.call('disputeLine', { lineId, reason: 'They were ready.' });
    const seen = await settlementOf(shop, 'net disputed due payments { amount } disputes { id reason amount }');
    expect(seen).toMatchObject({ net: '220.00', disputed: '80.00', due: '140.00', payments: [{ amount: '140.00' }] });
    expect(seen.disputes).toMatchObject([{ reason: 'They were ready.', amount: '80.00' }]);
    await nextCycle(firms);
    await mill.call('giveWay', { disputeId: seen.disputes[0].id });
    await runTo(firms, 'PERFORMANCE');
    expect(await linesOf(shop)).toEqual(['COMPENSATION 140.00', 'RELEASED 80.00']);
    expect(await settlementOf(shop, 'due', first)).toEqual({ due: '140.00' });
  });
});

test('a step is reversed with a reason, after those that rest on it, and the trail has the figures', async () => {
  const { mill, shop } = await flourChain(server, 'EXECUTION');
  const order = await orderOf(mill);
  await ship(mill, order, { quantity: 7, reference: 'DN-1' });
  await send(shop, 'receiveOrders', order);
  const [dispatch, receipt] = (await orderOf(mill, FIRST, 'history { id }')).history;
  const reverse = (firm, { id: stepId }) =>
    firm.call('reverseOrderStep', { stepId, reason: 'A typing mistake.' }, 'dispatched received steps { kind }');
  await expect(reverse(mill, dispatch)).rejects.toThrow('has to be reversed first');
  await expect(reverse(mill, receipt)).rejects.toThrow("the other company's");
  await reverse(shop, receipt);
  for (let time = 0; time < 2; time++)
    expect(await reverse(mill, dispatch)).toEqual({ dispatched: 0, received: 0, steps: [] });
  await send(mill, 'dispatchOrders', order, { quantity: 4, reference: 'DN-1' });
  expect([await booksOf(mill), await booksOf(shop)]).toMatchObject([{ STOCK: -4 }, { STOCK: 0, IN_TRANSIT: 80 }]);
  const [latest] = await shop.list('auditTrail', {}, 'changes { subject before after }');
  expect(latest.changes).toContainEqual({ subject: `${FIRST}: Dispatched`, before: '0', after: '80' });
});

test('a close can be taken back while others have still to close', async () => {
  const { mill } = await flourChain(server, 'EXECUTION');
  await close(mill);
  expect(await booksOf(mill)).toMatchObject({ STOCK: 7 });
  await mill.step('reopenPeriods');
  expect([await booksOf(mill), await mill.inCycle('actuals', 'quantity')]).toMatchObject([{ STOCK: 0 }, []]);
  await record(mill, 'PRODUCTION', { flour: 3 });
  await close(mill);
  expect(await booksOf(mill)).toMatchObject({ STOCK: 3 });
});

test('with a tolerance, a little more may be delivered, at the order’s price', async () => {
  const { mill, firms } = await flourChain(server, 'EXECUTION', { settings: { deliveryTolerance: 0.1 } });
  const order = await orderOf(mill);
  await expect(ship(mill, order, { quantity: 7.8 })).rejects.toThrow('even with the agreed tolerance');
  await ship(mill, order, { quantity: 7.7 });
  await record(mill, 'PRODUCTION', { flour: 7.7 });
  await FINISH.EXECUTION(firms);
  expect((await mill.cycle('ownResults { actualProfit }')).ownResults.actualProfit).toBe('770.00');
});

test.each([
  [1.5, '0.00'],
  [1, '-40.00'],
])(
  'on a vendor-managed lane with a low level of 1, a stock that ends at %s owes %s for a missing tonne',
  async (level, owed) => {
    const { mill, shop, firms } = await flourChain(server, 'EXECUTION', {
      lane: { vendorManaged: true, lowLevel: 1, highLevel: 3 },
    });
    const order = await orderOf(mill);
    await send(mill, 'dispatchOrders', order, { quantity: 7 });
    await send(shop, 'receiveOrders', order);
    await record(shop, 'SALE', { farms: 40 - 20 * level });
    for (const firm of firms) await close(firm);
    expect(await settlementOf(mill, 'shortfall')).toEqual({ shortfall: owed });
  },
);

test('the trail has the values before and after for those who may see them, and approved data can be exported', async () => {
  const { mill, shop } = await flourChain(server, 'EXECUTION');
  await mill.enter({ operations: [{ site: 'works', item: 'flour', unitCost: { [JANUARY]: 111 }, capacity: 20 }] });
  const changesOf = async (firm) =>
    (await firm.list('auditTrail', {}, 'changes { subject before after }')).flatMap(({ changes }) => changes);
  expect((await changesOf(mill)).slice(0, 2)).toEqual([
    { subject: 'Operations, works, flour: Unit cost', before: '100', after: null },
    { subject: 'Operations, works, flour: Unit cost 2027-01', before: null, after: '111' },
  ]);
  const seenByShop = JSON.stringify(await changesOf(shop));
  expect([seenByShop.includes('Unit cost'), seenByShop.includes('Price","before":null,"after":"200"')]).toEqual([
    false,
    true,
  ]);
  expect(JSON.stringify(await changesOf(mill))).not.toContain('F50');

  const { id: planId } = (await mill.cycle('approvedPlan { id }')).approvedPlan;
  const { base64 } = await mill.call('exportPlanData', { planId, format: 'CSV' }, 'base64');
  const operations = Object.entries(contentsOf(Buffer.from(base64, 'base64'))).find(([name]) =>
    name.includes('Operations'),
  )[1];
  expect([operations.includes('100'), operations.includes('111')]).toEqual([true, false]);
  await expect(shop.call('exportPlanData', { planId }, 'name')).rejects.toMatchObject({ code: 'NOT_FOUND' });
});
