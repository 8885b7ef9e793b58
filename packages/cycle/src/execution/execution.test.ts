import { solveChain, sumCents } from '@chainplan/planning';
import { CALENDARS } from '@chainplan/tables';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  bullwhip,
  explainTo,
  indicatorsOf,
  OrderWriter,
  profitInFirst,
  replayActuals,
  restOfHorizon,
  rollData,
  settle,
  viewsOf,
} from '../index.js';
import { flourChain, lineOf } from '../testing/flour.js';

const JANUARY = '2027-01';

/** Solves the flour chain, and replays a January in which these quantities happen. */
async function january(patch, { made, dispatched, received, sold, unmet = 0, counted }) {
  const chain = flourChain(patch);
  const snapshot = chain.snapshot();
  const agreed = await solveChain(snapshot.chainCase);
  const planned = viewsOf(snapshot, agreed);
  const orders = new OrderWriter(snapshot).firmOrders(agreed);
  const actual = (member, kind, quantity) =>
    quantity === undefined ? [] : { member, lineKey: lineOf(planned.get(member), kind).key, period: JANUARY, quantity };
  const moved = (quantity) => (quantity ? [{ period: JANUARY, quantity }] : []);
  const consignments = orders
    .filter(({ seller }) => seller)
    .map((order) => ({ ...order, dispatches: moved(dispatched), receipts: moved(received) }));
  const actuals = [
    actual('M', 'PRODUCTION', made),
    actual('S', 'SALE', sold),
    actual('S', 'UNMET', unmet),
    actual('S', 'STOCK', counted),
  ].flat();
  const replayed = replayActuals(snapshot, agreed.plan, { actuals, consignments });
  const views = viewsOf(snapshot, replayed.evaluation);
  const members = new Map([...planned].map(([code, view]) => [code, { planned: view, actual: views.get(code) }]));
  return {
    ...chain,
    ...replayed,
    snapshot,
    orders,
    views,
    results: { snapshot, members, consignments, periodsPerYear: 12 },
  };
}

const SHORT = { made: 5, dispatched: 4, received: 3, sold: 50, unmet: 70 };
const BACKORDERS = { shop: { markets: [{ customer: 'town', item: 'F50', unmet: 'backorder', shortageCost: 1 }] } };

test('orders are for the firm periods only', async () => {
  const { orders } = await january({}, SHORT);
  expect(
    orders.map(({ kind, buyer, seller, period, quantity, unitValue }) => [
      kind,
      buyer,
      seller,
      period,
      quantity,
      unitValue,
    ]),
  ).toEqual([
    ['PRODUCTION', 'M', null, JANUARY, 5, 100],
    ['PURCHASE', 'S', 'M', JANUARY, 5, 200],
  ]);
});

describe('a month with a short delivery', () => {
  test('profits follow what happened', async () => {
    const { views, shortfalls } = await january(BACKORDERS, SHORT);
    expect(shortfalls).toEqual([]);
    // The mill: 800 − 500 − 1 held. The shop: 750 − 800 − 1 held − 70 backordered.
    expect([...views.values()].map((view) => profitInFirst(view, 1))).toEqual([29900n, -12100n]);
  });

  test('stock, goods in transit and backorders roll on, in own units', async () => {
    const { snapshot, position, data } = await january(BACKORDERS, SHORT);
    expect(rollData(snapshot, position, 'S', data.get('S'), CALENDARS.MONTH)).toMatchObject({
      stocks: [{ item: 'F50', initial: 10, inTransit: { '2027-02': 20 }, holdingCost: 0.1 }],
      markets: [{ backlog: 70 }],
    });
    expect(rollData(snapshot, position, 'M', data.get('M'), CALENDARS.MONTH).stocks).toMatchObject([{ initial: 1 }]);
  });

  test('the rest is planned again from there', async () => {
    const { snapshot, position } = await january(BACKORDERS, SHORT);
    const rest = restOfHorizon(snapshot, position);
    // 170 sacks are wanted, and 30 are there or on their way.
    expect(lineOf(viewsOf(rest, await solveChain(rest.chainCase)).get('S'), 'INBOUND').quantities).toEqual([140, 100]);
  });

  test('the indicators', async () => {
    const { results } = await january({}, SHORT);
    const actuals = (member) =>
      Object.fromEntries(indicatorsOf(results, member).map(({ name, actual }) => [name, actual && +actual.toFixed(4)]));
    expect(actuals('M')).toEqual({
      FILL_RATE: 0.8,
      ON_TIME_IN_FULL: 0,
      FORECAST_ERROR: null,
      FORECAST_BIAS: null,
      STOCK_TURNS: 48,
    });
    expect(actuals('S')).toEqual({
      FILL_RATE: 0.4167,
      ON_TIME_IN_FULL: null,
      FORECAST_ERROR: 0.1667,
      FORECAST_BIAS: -0.1667,
      STOCK_TURNS: 60,
    });
    expect(actuals(undefined)).toMatchObject({ FILL_RATE: 0.4167, ON_TIME_IN_FULL: 0 });
  });
});

test.each([
  ['as planned', { sold: 100 }, 100 / 240],
  ['short, with the rest recorded as unmet', { sold: 60, unmet: 40 }, 60 / 240],
  ['short, with nothing recorded', { sold: 60 }, 60 / 240],
  ['in full after all', { sold: 240 }, 1],
])('where unmet demand is lost, a late order that is sold %s counts in the fill rate', async (_, sales, actual) => {
  const customerOrders = [{ id: 'A', customer: 'town', item: 'F50', quantity: 240, due: '2027-01-15' }];
  const patch = { lane: { capacity: 5 }, shop: { customerOrders } };
  const { results } = await january(patch, { made: 12, dispatched: 12, received: 12, ...sales });
  for (const member of ['S', undefined])
    expect(indicatorsOf(results, member)[0]).toMatchObject({
      planned: expect.closeTo(100 / 240),
      actual: expect.closeTo(actual),
    });
});

test('selling what never came is a shortfall, told to its owner alone, until the stock is counted', async () => {
  const { snapshot, shortfalls } = await january({}, { ...SHORT, sold: 100 });
  expect(explainTo(snapshot, 'S', shortfalls[0]).en).toBe('main, Sack of flour, 2027-01: 40 more leave than exist.');
  expect(explainTo(snapshot, 'M', shortfalls[0])).toBeUndefined();
  const counted = await january({}, { ...SHORT, sold: 100, counted: 6 });
  expect(counted.shortfalls).toEqual([]);
  expect(lineOf(counted.views.get('S'), 'STOCK').quantities[0]).toBe(6);
});

test('goods with a lead time are on time when dispatched, and arrive in the next cycle', async () => {
  const { position, results } = await january({ lane: { leadTime: 2 } }, { made: 5, dispatched: 5, sold: 0 });
  expect(position.inTransit).toEqual([{ site: 'S/main', item: '*/flour', after: 1, quantity: 5 }]);
  expect(indicatorsOf(results, 'M')[1].actual).toBe(1);
});

test('the bullwhip ratio compares variation, not size, and needs two periods', () => {
  const flows = (demand, orders) => ({ tier: 1, demand, orders });
  expect(bullwhip([flows([90, 110], [40, 60])], [flows([100], [50])])).toEqual([
    { tier: 1, planned: expect.closeTo(4), actual: null },
  ]);
  expect(bullwhip([flows([1, 1], [1, 1])], [flows([90], [45]), flows([110], [55])])).toEqual([
    { tier: 1, planned: null, actual: expect.closeTo(1) },
  ]);
});

describe('the settlement', () => {
  test('worked by hand', () => {
    const agreed = [
      { member: 'A', baseline: 10000n, joint: 4000n, share: 3000n },
      { member: 'B', baseline: 5000n, joint: 15000n, share: 9000n },
    ];
    const { accounts, payments } = settle(agreed, [{ seller: 'A', buyer: 'B', value: 250, missing: 50 }], 0.2);
    // The closed periods gain 40, a quarter of it for A. A delivered four fifths, so it
    // loses a fifth of its compensation, and pays a fifth of the 50 that it did not deliver.
    expect(accounts[0]).toEqual({
      member: 'A',
      share: 1000n,
      compensation: 7000n,
      withheld: -1400n,
      shortfall: -1000n,
      net: 4600n,
    });
    expect(payments).toEqual([{ payer: 'B', payee: 'A', amount: 4600n }]);
  });

  test('always nets to zero, in fewer payments than members', () => {
    const cents = fc.bigInt(-(10n ** 12n), 10n ** 12n);
    const members = fc.array(fc.record({ baseline: cents, joint: cents, share: fc.bigInt(0n, 10n ** 9n) }), {
      minLength: 1,
      maxLength: 9,
    });
    const property = fc.property(members, (rows) => {
      const { accounts, payments } = settle(
        rows.map((row, i) => ({ ...row, member: `m${i}` })),
        [],
        0,
      );
      expect(payments.length).toBeLessThan(rows.length);
      for (const { member, net } of accounts) {
        expect(
          sumCents(
            payments.map(({ payer, payee, amount }) => (payee === member ? amount : payer === member ? -amount : 0n)),
          ),
        ).toBe(net);
      }
    });
    fc.assert(property, { seed: 3 });
  });
});
