import { describe, expect, test } from 'vitest';
import { FINISH, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { contentsOf } from '../support/probe.js';
import { useServer } from '../support/server.js';
import {
  booksOf,
  close,
  countOnRests,
  FEBRUARY,
  JANUARY,
  linesOf,
  MARCH,
  nextCycle,
  orderOf,
  record,
  send,
  settlementOf,
  ship,
  take,
} from '../support/steps.js';

const server = useServer();
const FIRST = 'S/M/1/001';

describe('an order that is 2 t short', () => {
  /** The mill makes and dispatches 5 t of 7, and the shop sells those. */
  async function shortByTwo(stage) {
    const chain = await flourChain(server, 'EXECUTION');
    await countOnRests(server, chain.mill);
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

test.each([
  ['is ordered anew', undefined, 7],
  ['is counted on once it is promised', FEBRUARY, 5],
])('unless a chain has agreed otherwise, a rest of 2 t %s', async (_, period, quantity) => {
  const { mill, shop, firms } = await flourChain(server, 'EXECUTION');
  const order = await orderOf(mill);
  await ship(mill, order, { quantity: 5 });
  await send(shop, 'receiveOrders', order);
  await record(shop, 'SALE', { farms: 0 });
  if (period) await take(mill, 'PROMISE', order, { period });
  await nextCycle(firms, 'EXECUTION');
  expect([await orderOf(mill, FIRST), await orderOf(mill, 'S/M/2/001')]).toMatchObject([
    { toDispatch: 2 },
    { quantity },
  ]);
  // A program that knows only this cycle's orders goes on.
  if (!period) await FINISH.EXECUTION(firms);
});
