import { describe, expect, test } from 'vitest';
import { deliverAll, FINISH, runTo } from '../support/firm.js';
import { flourChainOfFour } from '../support/flour-of-four.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';
import { close, FEBRUARY, JANUARY, linesOf, MARCH, orderOf, record, send, ship } from '../support/steps.js';

const server = useServer();
const CHANGE =
  'id status amount profit mustAccept awaited promise { granted isWhole invoiced proven } moves { line { kind } period before after }';

async function price(firm, kind, wish) {
  const lines = await firm.lines('agreedPlan', kind === 'BREAKDOWN' ? 'PRODUCTION' : (wish.lane ?? 'INBOUND'));
  const { lane, ...given } = wish;
  const lineKeys = [lines.find(({ item }) => item !== 'milk').key];
  const { status, failure } = await firm.solve('priceChange', { wish: { kind, lineKeys, period: JANUARY, ...given } });
  return status === 'DONE' ? (await firm.inCycle('changes', CHANGE))[0] : failure;
}
const accept = (firm, { id: changeId }) => firm.call('acceptChange', { changeId }, 'status');
const movesOf = ({ moves }, kind) =>
  moves.flatMap(({ line, period, before, after }) => (line.kind === kind ? [[period, before, after]] : []));
const orderedBy = async (firm) =>
  (await firm.inCycle('orders', 'isBuyer period quantity line { kind item }')).flatMap(
    ({ isBuyer, line, period, quantity }) =>
      isBuyer && line.item !== 'milk' ? `${line.kind} ${period} ${quantity}` : [],
  );

describe('a rush order of 3 t', () => {
  // It takes 6 t of wheat: 2 t that earn the farm 10 each, and 4 t in overtime that lose it 150 each. The mill earns 40 a tonne.
  test('is priced at what the others lose, changes the orders that it has to, and is settled', async () => {
    const { farm, mill, shop, dairy, firms } = await flourChainOfFour(server);
    const change = await price(shop, 'MORE', { quantity: 60 });
    expect(change).toMatchObject({
      status: 'OFFERED',
      amount: '-460.00',
      awaited: 2,
      promise: { granted: 60, isWhole: true, invoiced: '-600.00', proven: true },
    });
    expect(await mill.inCycle('changes', 'id')).toEqual([]);
    await expect(accept(mill, change)).rejects.toMatchObject({ code: 'NOT_FOUND' });

    await accept(shop, change);
    const [ofFarm, ofMill, ofDairy] = await Promise.all(
      [farm, mill, dairy].map((firm) => firm.inCycle('changes', CHANGE)),
    );
    expect([ofFarm, ofMill, ofDairy]).toMatchObject([
      [{ profit: '-580.00', amount: '580.00', promise: null }],
      [{ profit: '120.00', amount: '-120.00' }],
      [],
    ]);
    expect(movesOf(ofFarm[0], 'OUTBOUND')).toEqual([[JANUARY, 20, 26]]);
    expect([await accept(mill, change), await accept(mill, change), await orderedBy(shop)]).toEqual([
      { status: 'ASKED' },
      { status: 'ASKED' },
      ['INBOUND 2027-01 200', 'INBOUND 2027-02 200'],
    ]);
    expect(await accept(farm, change)).toEqual({ status: 'AGREED' });
    expect(await orderedBy(mill)).toEqual([
      'PRODUCTION 2027-01 13',
      'PRODUCTION 2027-02 10',
      'INBOUND 2027-01 26',
      'INBOUND 2027-02 20',
    ]);

    await FINISH.EXECUTION(firms);
    expect(await Promise.all(firms.map((firm) => linesOf(firm)))).toEqual([
      ['CHANGE 580.00'],
      ['CHANGE -120.00'],
      ['CHANGE -460.00'],
      [],
    ]);
    for (const firm of [farm, mill, dairy])
      expect((await firm.cycle('settlement { actualGain }')).settlement.actualGain).toBe('0.00');
  });

  test('ends with one refusal, lapses when another change is agreed, and counts as a question unless it is agreed', async () => {
    const { farm, mill, shop, dairy } = await flourChainOfFour(server);
    const [refused, overtaken, agreed] = [
      await price(shop, 'MORE', { quantity: 60 }),
      await price(shop, 'MORE', { quantity: 60 }),
      await price(shop, 'MORE', { quantity: 20 }),
    ];
    await accept(shop, refused);
    await farm.call('declineChange', { changeId: refused.id });
    await expect(accept(mill, refused)).rejects.toMatchObject({ code: 'STALE' });
    for (const firm of [shop, mill, farm]) await accept(firm, agreed);
    expect((await shop.inCycle('changes', 'status amount')).map(Object.values)).toEqual([
      ['AGREED', '0.00'],
      ['LAPSED', overtaken.amount],
      ['DECLINED', '-460.00'],
    ]);
    // The farm's regular time is used up now.
    expect(await price(shop, 'MORE', { quantity: 20 })).toMatchObject({ amount: '-260.00' });
    expect((await dairy.cycle('members { trials }')).members.map(({ trials }) => trials)).toEqual([0, 0, 3, 0]);
    expect((await dairy.list('auditTrail', {}, 'actor message'))[0]).toEqual({
      actor: 'Shop',
      message: 'Asked trial question 3 of this stage.',
    });
    await server.sql(`UPDATE "Cycle" SET "mostTrials" = 3 WHERE id = $1`, shop.cycleId);
    await expect(price(shop, 'MORE', { quantity: 1 })).rejects.toThrow('has asked the 3 trial questions');
  });
});

test("more than is possible gets the most that is, and when the rest can follow, on today's data", async () => {
  const { farm, shop } = await flourChainOfFour(server);
  await farm.enter({ resources: [{ site: 'field', id: 'crew', capacity: 22, overtimeCapacity: 2 }] });
  const change = await price(shop, 'MORE', { quantity: 60 });
  expect(change.promise).toMatchObject({ granted: 40, isWhole: false });
  expect(movesOf(change, 'INBOUND')).toEqual([
    [JANUARY, 200, 240],
    [FEBRUARY, 200, 220],
  ]);
  await farm.enter({ resources: [{ site: 'field', id: 'crew', capacity: 20 }] });
  expect(await price(shop, 'MORE', { quantity: 60 })).toBe('None of it is possible within the horizon.');
});

test('less costs the margins that are lost, and lapses if the goods have left meanwhile', async () => {
  const { farm, mill, shop } = await flourChainOfFour(server);
  const change = await price(shop, 'LESS', { quantity: 40 });
  // 2 t of flour earn the mill 80, and their 4 t of wheat the farm 40.
  expect(change).toMatchObject({ amount: '-120.00', promise: { invoiced: '400.00' } });
  await accept(shop, change);
  await accept(farm, change);
  await ship(mill, await orderOf(mill, 'S/M/1/001'));
  expect(await accept(mill, change)).toEqual({ status: 'LAPSED' });
  expect(await orderedBy(mill)).toContain('INBOUND 2027-01 20');
});

test('a quantity that moves beyond the firm periods is an order that the next plan counts on', async () => {
  const { mill, shop, firms } = await flourChain(server, 'EXECUTION');
  const change = await price(shop, 'MOVE', { quantity: 40, toPeriod: FEBRUARY });
  for (const firm of [shop, mill]) await accept(firm, change);
  // The mill's production order stays as it is, and it holds 2 t for a month.
  expect([change.amount, await orderedBy(shop)]).toEqual(['-2.00', ['INBOUND 2027-01 100', 'INBOUND 2027-02 40']]);
  await expect(ship(mill, await orderOf(mill, 'S/M/1/002'))).rejects.toThrow('which no cycle carries out yet');
  await ship(mill, await orderOf(mill, 'S/M/1/001'));
  await shop.step('receiveOrders', { orders: [{ orderId: (await orderOf(shop, 'S/M/1/001')).id }] });
  await record(shop, 'SALE', { farms: 0 });
  for (const firm of firms) await close(firm);
  expect(await linesOf(mill)).toEqual(['COMPENSATION -140.00', 'CHANGE 2.00']);
  await FINISH.PERFORMANCE(firms);
  for (const firm of firms) await firm.moveToCurrentCycle();
  await runTo(firms, 'EXECUTION');
  expect(await orderedBy(shop)).toEqual(['INBOUND 2027-02 100', 'INBOUND 2027-02 40']);
});

test('a breakdown is planned around, and its author makes the others whole', async () => {
  const { farm, mill, shop, firms } = await flourChainOfFour(server);
  const change = await price(mill, 'BREAKDOWN', { quantity: 6 });
  // The shop loses 100 on each of 4 t, and the farm 10 on each of 8 t.
  expect([change.amount, movesOf(change, 'OUTBOUND')]).toEqual(['-480.00', [[JANUARY, 10, 6]]]);
  for (const firm of [mill, farm, shop]) await accept(firm, change);
  await deliverAll(firms);
  await FINISH.EXECUTION(firms);
  expect(await linesOf(mill)).toEqual(['CHANGE -480.00']);
  for (const firm of [farm, shop])
    expect((await firm.cycle('settlement { actualGain }')).settlement.actualGain).toBe('0.00');
});

test('after a breakdown, customers who wait are served as soon as they can be', async () => {
  const { mill, shop } = await flourChainOfFour(server);
  await shop.enter({ markets: [{ customer: 'town', item: 'F50', unmet: 'backorder', shortageCost: 1 }] });
  const change = await price(mill, 'BREAKDOWN', { quantity: 9 });
  // 20 sacks are a month late.
  expect([change.amount, movesOf(change, 'OUTBOUND')]).toEqual([
    '-20.00',
    [
      [JANUARY, 10, 9],
      [FEBRUARY, 10, 11],
    ],
  ]);
});

test('a buyer that takes less pays its own buyers for what it then cannot send them', async () => {
  const { farm, mill, shop } = await flourChainOfFour(server);
  const change = await price(mill, 'LESS', { quantity: 8 });
  await accept(mill, change);
  const amounts = await Promise.all(
    [farm, shop].map(async (firm) => (await firm.inCycle('changes', 'amount'))[0].amount),
  );
  expect([change.amount, change.awaited, amounts]).toEqual(['-480.00', 2, ['80.00', '400.00']]);
});

test('a promise counts on no more than a supplier has confirmed', async () => {
  const { farm, mill, shop } = await flourChainOfFour(server);
  await send(farm, 'confirmOrders', await orderOf(farm, 'M/F/1/001'), { quantity: 12 });
  const change = await price(shop, 'MORE', { quantity: 20 });
  await accept(shop, change);
  expect(movesOf(change, 'INBOUND')).toEqual([[JANUARY, 120, 140]]);
  expect(movesOf((await mill.inCycle('changes', CHANGE))[0], 'INBOUND')).toEqual([[JANUARY, 12, 14]]);
});

test('a wish that cannot be one is refused by its place, and costs no question', async () => {
  const { mill, shop } = await flourChainOfFour(server);
  const pathOf = async (kind, wish) => (await price(shop, kind, wish).catch((error) => error)).problems[0].path.at(-1);
  expect([
    await pathOf('MORE', { quantity: 0 }),
    await pathOf('LESS', { quantity: 1, period: MARCH }),
    await pathOf('MOVE', { quantity: 1 }),
    await pathOf('MORE', { quantity: 1, lineKeys: ['none'] }),
  ]).toEqual(['quantity', 'period', 'toPeriod', 0]);
  await record(mill, 'PRODUCTION', { flour: 0 });
  await record(mill, 'PRODUCTION', { flour: 0 }, FEBRUARY);
  await close(mill);
  await expect(price(shop, 'MORE', { quantity: 1 })).rejects.toThrow('Mill has closed these periods.');
  expect((await shop.cycle('members { trials }')).members[2].trials).toBe(0);
});

test('a band holds the next cycle near the last plan, in the baseline too, and trials of counters have a limit', async () => {
  const { mill, shop, firms } = await flourChain(server, 'CLOSED');
  for (const firm of firms) await firm.moveToCurrentCycle();
  await mill.revise('changeSettings', { input: { band: 0.2, bandPeriods: 1, mostTrials: 1 } });
  await shop.enter({
    demands: [{ customer: 'town', item: 'F50', quantity: { [FEBRUARY]: 50, [MARCH]: 300, '2027-04': 300 } }],
  });
  await runTo(firms, 'NEGOTIATION');
  // The last plan had 7 t for February.
  const shipped = async (plan) => (await mill.lines(plan, 'OUTBOUND'))[0];
  expect([(await shipped('baseline')).quantities[0], (await shipped('proposal')).quantities[0]]).toEqual([5.6, 5.6]);
  const trial = {
    proposalId: await mill.proposalId(),
    bounds: [{ lineKey: (await shipped('proposal')).key, period: FEBRUARY, least: 9 }],
  };
  expect(await mill.solve('tryCounter', trial)).toMatchObject({ status: 'FAILED' });
  await expect(mill.solve('tryCounter', trial)).rejects.toThrow('trial questions');
});
