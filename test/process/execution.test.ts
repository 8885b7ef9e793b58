import { describe, expect, test } from 'vitest';
import { deliverAll, FINISH, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';

const server = useServer();
const JANUARY = '2027-01';
const laneOrder = async (firm) => (await firm.orders()).find(({ line }) => line.partner);
const actual = (line, quantity) => ({ lineKey: line.key, period: JANUARY, quantity });

describe('orders', () => {
  test('are confirmed, dispatched and received in part, each end in its own units', async () => {
    const { mill, shop } = await flourChain(server, 'EXECUTION');
    const { id: orderId } = await laneOrder(mill);
    const step = (firm, name, order) => firm.step(name, { orders: [{ orderId, ...order }] }, 'status');
    expect(await laneOrder(shop)).toMatchObject({
      number: 'S/M/1/001',
      status: 'ISSUED',
      quantity: 140,
      value: '1400.00',
      line: { unit: 'sack' },
    });
    await expect(step(mill, 'dispatchOrders')).rejects.toThrow('Confirm the order first.');
    await expect(step(shop, 'confirmOrders')).rejects.toThrow("This step is the other company's.");
    await expect(step(mill, 'confirmOrders', { quantity: 8 })).rejects.toThrow('more than was ordered');

    await step(mill, 'confirmOrders', { quantity: 6 });
    expect(
      (await shop.inCycle('exceptions', 'kind value message')).find(({ kind }) => kind === 'CONFIRMATION'),
    ).toMatchObject({
      value: '200.00',
      message: expect.stringContaining('store [sack], 2027-01: 120 confirmed, against 140 ordered'),
    });
    for (const reference of ['DN-1', 'DN-1']) await step(mill, 'dispatchOrders', { quantity: 4, reference });
    await expect(step(mill, 'dispatchOrders', { quantity: 1, reference: 'DN-1' })).rejects.toThrow('already used');
    await expect(step(shop, 'receiveOrders', { quantity: 81 })).rejects.toThrow('more than is dispatched');
    expect(await step(shop, 'receiveOrders', { quantity: 30 })).toEqual([{ status: 'UNDER_WAY' }]);
    expect(await step(shop, 'receiveOrders')).toEqual([{ status: 'PARTLY_DONE' }]);
    expect(await laneOrder(mill)).toMatchObject({ quantity: 7, confirmed: 6, dispatched: 4, received: 4 });
  });

  test('many steps are saved together or not at all', async () => {
    const { mill } = await flourChain(server, 'EXECUTION', { input: { firmPeriods: 2 } });
    const [first, second] = (await mill.orders()).filter(({ isSeller }) => isSeller);
    const error = await mill.refused('confirmOrders', {
      cycleId: mill.cycleId,
      orders: [{ orderId: first.id }, { orderId: second.id, quantity: -1 }],
    });
    expect(error.problems).toMatchObject([{ path: ['orders', 1, 'quantity'] }]);
    expect((await mill.orders()).filter(({ status }) => status === 'ISSUED')).toHaveLength(2);
  });

  test('goods with a lead time roll on in transit, and are received in the next cycle', async () => {
    const { mill, shop, firms } = await flourChain(server, 'EXECUTION', { lane: { leadTime: 1 } });
    const orders = [{ orderId: (await laneOrder(mill)).id }];
    for (const name of ['confirmOrders', 'dispatchOrders']) await mill.step(name, { orders });
    for (const firm of firms) await firm.step('closePeriods', { restAsPlanned: true });
    await FINISH.PERFORMANCE(firms);
    expect(await shop.step('receiveOrders', { orders }, 'status steps { period }')).toEqual([
      { status: 'COMPLETE', steps: [{ period: JANUARY }, { period: '2027-02' }] },
    ]);
    await Promise.all(firms.map((firm) => firm.moveToCurrentCycle()));
    await runTo(firms, 'NEGOTIATION');
    expect((await shop.lines('proposal', 'SALE')).map(({ quantities }) => quantities[0])).toEqual([40, 100]);
  });
});

test('periods close only with complete records, and then take no more', async () => {
  const { mill } = await flourChain(server, 'EXECUTION');
  expect((await mill.refused('closePeriods', { cycleId: mill.cycleId })).message).toBe(
    'Your records are not complete. flour: works, 2027-01: record what happened.',
  );
  const [making] = await mill.lines('agreedPlan', 'PRODUCTION');
  const deviations = async () =>
    (await mill.inCycle('exceptions', 'kind value')).filter(({ kind }) => kind === 'DEVIATION');
  await mill.step('recordActuals', { actuals: [actual(making, 3)] });
  expect(await deviations()).toEqual([{ kind: 'DEVIATION', value: '400.00' }]);
  await mill.step('recordActuals', { actuals: [actual(making, 7)] });
  expect(await deviations()).toEqual([]);
  await mill.step('closePeriods');
  expect(await mill.refused('recordActuals', { cycleId: mill.cycleId, actuals: [] })).toMatchObject({
    code: 'NOT_NOW',
  });
});

test('the rest is planned again from what has happened', async () => {
  const { mill, shop, firms } = await flourChain(server, 'EXECUTION');
  await deliverAll(firms);
  await shop.step('recordActuals', {
    actuals: [
      actual(
        (await shop.lines('agreedPlan', 'SALE')).find(({ customer }) => customer === 'town'),
        40,
      ),
    ],
  });
  await mill.solve('planRestAgain');
  expect((await shop.lines('outlook', 'INBOUND'))[0].quantities).toEqual([80, 140]);
  expect((await laneOrder(shop)).quantity).toBe(140);
});

test('the settlement of a month, worked by hand', async () => {
  const { mill, shop, firms } = await flourChain(server, 'EXECUTION');
  await mill.step('confirmOrders', { orders: [{ orderId: (await laneOrder(mill)).id, quantity: 5 }] });
  await shop.step('recordActuals', {
    actuals: [
      actual(
        (await shop.lines('agreedPlan', 'SALE')).find(({ customer }) => customer === 'farms'),
        0,
      ),
    ],
  });
  await FINISH.EXECUTION(firms);
  // Alone each earns 500; together the mill 700 and the shop 420. The 2 t that were short cost a fifth of their 400.
  // They stay with the mill, at their cost of 200.
  expect(
    await mill.cycle(
      'ownResults { baselineProfit plannedProfit actualProfit } settlement { share compensation shortfall net actualGain payments { payeeName amount } }',
    ),
  ).toEqual({
    ownResults: { baselineProfit: '500.00', plannedProfit: '700.00', actualProfit: '298.00' },
    settlement: {
      share: '60.00',
      compensation: '-140.00',
      shortfall: '-80.00',
      net: '-220.00',
      actualGain: '-222.00',
      payments: [{ payeeName: 'Shop', amount: '220.00' }],
    },
  });
  expect((await shop.cycle('chainResults { plannedGain actualGain }')).chainResults).toEqual({
    plannedGain: '120.00',
    actualGain: '-2.00',
  });
});

test('over overlapping horizons, each month is paid for once', async () => {
  const { shop, firms } = await flourChain(server, 'NEGOTIATION');
  const { compensation } = (await shop.cycle('proposal { outcome { compensation } }')).proposal.outcome;
  for (let month = 0; month < 3; month++) {
    await runTo(firms, 'CLOSED');
    await Promise.all(firms.map((firm) => firm.moveToCurrentCycle()));
  }
  const paid = (await shop.list('cycles', { chainId: shop.chainId }, 'settlement { net }')).map(({ settlement }) =>
    Number(settlement?.net ?? 0),
  );
  expect(paid).toEqual([0, 140, 140, 140]);
  expect(compensation).toBe('420.00');
});

test('on a vendor-managed lane, the seller sees the stock and replenishes it between the levels', async () => {
  const { mill, shop, firms } = await flourChain(server, 'EXECUTION', {
    lane: { vendorManaged: true, lowLevel: 1, highLevel: 3 },
  });
  const stock = async () => (await mill.step('managedStocks', {}, 'low high level onOrder needed room'))[0];
  expect(await laneOrder(mill)).toMatchObject({ kind: 'REPLENISHMENT', status: 'CONFIRMED', quantity: 8 });
  await deliverAll(firms);
  const [farms, town] = await shop.lines('agreedPlan', 'SALE');
  await shop.step('recordActuals', { actuals: [actual(farms, 40), actual(town, 110)] });
  expect(await stock()).toEqual({ low: 1, high: 3, level: 0.5, onOrder: 0, needed: 0.5, room: 2.5 });

  const order = { lineKey: (await laneOrder(mill)).line.key, period: JANUARY };
  await expect(mill.step('replenish', { ...order, quantity: 3 })).rejects.toThrow('over its high level');
  await expect(shop.step('replenish', { ...order, quantity: 1 })).rejects.toThrow('You manage no stock');
  expect(await mill.step('replenish', { ...order, quantity: 2 }, 'number')).toEqual({ number: 'S/M/1/002' });
  expect(await stock()).toMatchObject({ onOrder: 2, needed: 0, room: 0.5 });

  // The order is never sent, and the stock ends under its low level, so the seller pays for it.
  for (const firm of firms) await firm.step('closePeriods', { restAsPlanned: true });
  expect((await mill.cycle('settlement { shortfall }')).settlement.shortfall).toBe('-80.00');
});

test('with a lead time, what is still on the road is shared once, and both stay above their baselines', async () => {
  const { mill, shop, firms } = await flourChain(server, 'PERFORMANCE', { lane: { leadTime: 1 } });
  // January ships 2 t more than alone. On its own, the shop would hold them for 4 in place of buying them for 400.
  expect((await shop.cycle('ownResults { carried }')).ownResults.carried).toBe('396.00');
  for (let month = 0; month < 3; month++) {
    await runTo(firms, 'CLOSED');
    await Promise.all(firms.map((firm) => firm.moveToCurrentCycle()));
  }
  // From the second month on, they sell the 2 t that the last one shipped, and share the 120 that this gains.
  for (const firm of [mill, shop]) {
    const cycles = await firm.list('cycles', { chainId: firm.chainId }, 'settlement { share }');
    expect(cycles.slice(1).map(({ settlement }) => settlement.share)).toEqual(['60.00', '60.00', '-2.00']);
  }
});

test('a seller that delivers nothing gets no compensation', async () => {
  const { mill, shop, firms } = await flourChain(server, 'EXECUTION', { lane: { price: 50 } });
  await mill.step('recordActuals', {
    actuals: (await mill.lines('agreedPlan', 'PRODUCTION')).map((line) => actual(line, 0)),
  });
  await shop.step('recordActuals', {
    actuals: (await shop.lines('agreedPlan', 'SALE')).map((line) => actual(line, 0)),
  });
  for (const firm of firms) await firm.step('closePeriods', { restAsPlanned: true });
  expect((await mill.cycle('settlement { compensation withheld shortfall net }')).settlement).toEqual({
    compensation: '910.00',
    withheld: '-910.00',
    shortfall: '-70.00',
    net: '-70.00',
  });
});

test('what is not sold stays on backorder, unless something else is recorded', async () => {
  const markets = [{ customer: 'town', item: 'F50', unmet: 'backorder', backlog: 50 }];
  const { shop, firms } = await flourChain(server, 'EXECUTION', { lane: { capacity: 3 }, shopData: { markets } });
  await deliverAll(firms);
  await shop.step('recordActuals', {
    actuals: [
      actual(
        (await shop.lines('agreedPlan', 'SALE')).find(({ customer }) => customer === 'town'),
        45,
      ),
    ],
  });
  await expect(shop.step('closePeriods')).rejects.toThrow('Flour: town, 2027-01: record what happened.');
  await runTo(firms, 'CLOSED');
  expect(await shop.list('dataRows', { datasetId: (await shop.dataset()).id, table: 'MARKETS' })).toMatchObject([
    { backlog: 105 },
  ]);
});

test('in a shared market, each member answers for what it left unmet itself', async () => {
  const { mill, shop, firms } = await flourChain(server);
  await mill.revise('shareMarket', {
    input: {
      customer: 'town',
      item: 'flour',
      shortageCost: 20,
      shares: [
        { member: 'M', share: 1 },
        { member: 'S', share: 1 },
      ],
    },
  });
  await mill.enter({
    demands: [{ customer: 'town', item: 'flour', quantity: 5 }],
    outlets: [{ site: 'works', customer: 'town', item: 'flour', price: 250 }],
  });
  await runTo(firms, 'EXECUTION');
  await shop.step('recordActuals', {
    actuals: [
      actual(
        (await shop.lines('agreedPlan', 'UNMET')).find(({ customer }) => customer === 'town'),
        38,
      ),
    ],
  });
  await FINISH.EXECUTION(firms);
  const unmetOf = async (firm) =>
    (
      await firm.cycle(
        'ownResults { view { lines(kinds: [UNMET]) { nodes { quantities } } statement { line total } } }',
      )
    ).ownResults.view;
  expect((await unmetOf(shop)).statement).toContainEqual({ line: 'SHORTAGE', total: '-38.00' });
  expect((await unmetOf(mill)).lines.nodes).toEqual([{ quantities: [0] }]);
});

test('with a lead time, further replenishments count against the high level, and a missed one can be planned around', async () => {
  const { mill } = await flourChain(server, 'EXECUTION', {
    lane: { vendorManaged: true, lowLevel: 1, highLevel: 3, leadTime: 1 },
  });
  const order = { lineKey: (await laneOrder(mill)).line.key, period: JANUARY, quantity: 2 };
  await mill.step('replenish', order);
  await expect(mill.step('replenish', order)).rejects.toThrow('over its high level');
  await expect(
    mill.step('dispatchOrders', { orders: [{ orderId: (await laneOrder(mill)).id, reference: 'x'.repeat(9000) }] }),
  ).rejects.toMatchObject({ code: 'BAD_INPUT' });
  await mill.step('closePeriods', { restAsPlanned: true });
  expect(await mill.solve('planRestAgain')).toMatchObject({ status: 'DONE' });
});
