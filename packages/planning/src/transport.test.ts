import { describe, expect, test } from 'vitest';
import {
  analyse,
  collaborate,
  OrderTracer,
  planAlone,
  planBaseline,
  planChange,
  solveChain,
  withDates,
} from './index.js';
import { example, widgetChain } from './testing/cases.js';

const TRUCKS = example('invented-trucks');
const [W1, W2, W3] = TRUCKS.periods;
const LANE = { from: 'works', to: 'store', item: 'widget' };

const inPeriods = (rows, field, periods) =>
  periods.map((label) => rows.find(({ period }) => period === label)?.[field] ?? 0);
const shipped = ({ plan }, mode = null) =>
  inPeriods(
    plan.shipments.filter((row) => row.mode === mode),
    'quantity',
    ['p1', 'p2'],
  );
const tripsOf = ({ plan }, periods = TRUCKS.periods) => inPeriods(plan.trips, 'count', periods);
const loadsOf = ({ plan }, item) =>
  inPeriods(
    plan.shipments.filter((row) => row.item === item),
    'quantity',
    TRUCKS.periods,
  );
const profitsOf = ({ companies }) => Object.fromEntries(companies.map(({ id, profit }) => [id, profit]));

/** The half trucks with other demands for flour, oil and cartons, and other figures for their route. */
const trucksWith = (quantities, route = {}, more = {}) => ({
  ...TRUCKS,
  demands: TRUCKS.demands.map((row, i) => ({ ...row, quantity: quantities[i] })),
  routes: [{ ...TRUCKS.routes[0], ...route }],
  ...more,
});

/** The widget chain on a carrier's route. Holding a widget costs 1 a period. */
const carried = (route, { lanes = [{}], ...patch } = {}) =>
  widgetChain({
    companies: [{}, {}, { id: 'carrier' }],
    stocks: [{ holdingCost: 1 }, { holdingCost: 1 }],
    routes: [{ id: 'road', company: 'carrier', vehicleCapacity: 20, ...route }],
    lanes: lanes.with(0, { route: 'road', ...lanes[0] }),
    ...patch,
  });
const ONE_COMPANY = { sites: [{}, { company: 'maker' }], lanes: [{ price: undefined }] };

/*
 * A truck takes 20 pallets, a trip costs 210, and a load of 10 pays the minimum charge of 240.
 *
 * Alone, each buyer orders for the week of its sale: flour, then oil, then the cartons that go back. That is 3 trips.
 *   mill    10 × (150 − 100) − 240 + 10 × (60 − 40)                       =   460
 *   press   10 × (260 − 200) − 240                                        =   360
 *   shop    10 × (200 − 150) + 10 × (330 − 260) + 10 × (40 − 10) − 240    = 1,260
 *   trucks  3 × (240 − 210)                                               =    90
 *
 * Together, one trip in the first week takes flour and oil out, and the cartons back. The trucks save 420. The shop
 * holds the oil for a week (10 × 3) and the mill the cartons for two (10 × 1.5 × 2). The gain is 420 − 30 − 30 = 360.
 *
 * No trip is saved without the trucks and the shop. With the press they save 210 − 30 = 180. With the mill they bring
 * the cartons back on the oil's trip, and save 210 − 15 = 195. Shapley shares each of those among its three, and what
 * all four reach beyond both, 360 − 180 − 195 = −15, among four:
 *   press 60 − 3.75 = 56.25, mill 65 − 3.75 = 61.25, shop and trucks 125 − 3.75 = 121.25 each.
 */
test.each(['highs', 'glpk'])('two half trucks and a return load, worked by hand, on %s', async (solver) => {
  const { baseline, joint, gain, companies, sharing } = await collaborate(TRUCKS, { solver });
  expect([tripsOf(baseline), tripsOf(joint), gain, sharing.stable]).toEqual([[1, 1, 1], [1, 0, 0], 360, true]);
  expect(companies).toMatchObject([
    { id: 'mill', baseline: 460, joint: 430, compensation: 91.25, final: 521.25 },
    { id: 'press', baseline: 360, joint: 360, compensation: 56.25, final: 416.25 },
    { id: 'shop', baseline: 1260, joint: 1230, compensation: 151.25, final: 1381.25 },
    { id: 'trucks', baseline: 90, joint: 510, compensation: -298.75, final: 211.25 },
  ]);
});

test('shared in proportion, trips count as costs and freight between members does not', async () => {
  // The operating costs are 1,000, 2,000, 100 and 630.
  const { companies } = await collaborate(TRUCKS, { rule: 'proportional' });
  expect(companies.map(({ final, baseline }) => +(final - baseline).toFixed(2))).toEqual([96.52, 193.03, 9.65, 60.8]);
});

describe('the baseline is no straw man', () => {
  test('a carrier alone combines loads and legs', async () => {
    const { baseline, gain } = await collaborate(
      trucksWith([
        [10, 0, 0],
        [10, 0, 0],
        [10, 0, 0],
      ]),
    );
    expect([tripsOf(baseline), gain]).toEqual([[1, 0, 0], 0]);
  });

  test.each([
    ["a carrier's minimum charge", { minimumCharge: 30, tripCost: 25 }],
    ["a haulier's minimum charge", { minimumCharge: 30, haulier: 'Someone' }],
    ['its own trips', { tripCost: 25, company: 'maker' }],
  ])('a shipper alone weighs %s', async (_, route) => {
    const { baseline, gain } = await collaborate(carried(route, ONE_COMPANY));
    expect([shipped(baseline), gain]).toEqual([[20, 0], 0]);
  });

  test('it ships more than anyone needs if that reaches a cheaper band, also behind a setup', async () => {
    // 20 pay 120. Five more cost 2 to make and 2 to hold, and bring the freight down to 25.
    const tariffs = [{ route: 'road', from: 25, rate: 1 }];
    const chainCase = carried(
      { rate: 6, haulier: 'Someone' },
      { ...ONE_COMPANY, tariffs, operations: [{ setupCost: 1 }] },
    );
    const { baseline, gain } = await collaborate(chainCase);
    expect([shipped(baseline), baseline.objective, gain]).toEqual([[25, 0], 180 - 50 - 25 - 20 - 1, 0]);
  });

  test('a buyer that fetches its goods weighs its trips', async () => {
    const { baseline, gain } = await collaborate(carried({ company: 'shop', tripCost: 25, rate: 1 }));
    expect([shipped(baseline), tripsOf(baseline, ['p1', 'p2']), gain]).toEqual([[20, 0], [1, 0], 0]);
  });

  test("a runner sells what pays only beside another's load", async () => {
    // The flour earns 500, and a trip costs 600. But the oil takes that trip anyway, and pays 240.
    const { baseline, gain } = await collaborate(
      trucksWith([[10, 0, 0], [10, 0, 0], 0], { company: 'mill', tripCost: 600 }),
    );
    expect([loadsOf(baseline, 'flour'), profitsOf(baseline).mill, gain]).toEqual([[10, 0, 0], 140, 0]);
  });

  test('a seller picks the mode where that is all the same to the buyer', async () => {
    const lanes = [
      { mode: 'express', transportCost: 2 },
      { ...LANE, mode: 'rail', price: 5, leadTime: 1 },
    ];
    const { baseline, gain } = await collaborate(widgetChain({ lanes, stocks: [{}, { holdingCost: 3 }] }));
    expect([shipped(baseline, 'express'), shipped(baseline, 'rail'), gain]).toEqual([[10, 0], [10, 0], 0]);
  });
});

describe('what a carrier cannot carry', () => {
  const tight = { trips: 1, minimumCharge: 0 };

  test('is cut in proportion', async () => {
    const baseline = await planBaseline(trucksWith([[10, 0, 0], [30, 0, 0], 0], tight));
    expect([loadsOf(baseline, 'flour'), loadsOf(baseline, 'oil')]).toEqual([
      [5, 0, 0],
      [15, 0, 0],
    ]);
    expect(baseline.settled).toBe(true);
    expect(baseline.rounds).toBeLessThanOrEqual(4);
  });

  test('goes earlier, or by another mode', async () => {
    const earlier = await planBaseline(carried({ trips: 1 }, { demands: [{ quantity: [0, 30] }] }));
    expect(shipped(earlier)).toEqual([10, 20]);
    const lanes = [{}, { ...LANE, mode: 'express', price: 5.5 }];
    const express = await planBaseline(carried({ trips: 1 }, { lanes, demands: [{ quantity: [30, 0] }] }));
    expect([shipped(express), shipped(express, 'express')]).toEqual([
      [20, 0],
      [10, 0],
    ]);
  });

  test('takes the room that another shipper gives up', async () => {
    // Five pallets of flour do not pay the minimum charge, so the mill leaves them to the oil.
    const baseline = await planBaseline(trucksWith([[10, 0, 0], [30, 0, 0], 0], { trips: 1, minimumCharge: 300 }));
    expect([loadsOf(baseline, 'flour'), loadsOf(baseline, 'oil')]).toEqual([
      [0, 0, 0],
      [20, 0, 0],
    ]);
  });

  test("is cut among the runner's own loads too", async () => {
    const baseline = await planBaseline(trucksWith([[10, 0, 0], [30, 0, 0], 0], { ...tight, company: 'mill' }));
    expect([loadsOf(baseline, 'flour'), loadsOf(baseline, 'oil')]).toEqual([
      [5, 0, 0],
      [15, 0, 0],
    ]);
  });

  test('is not taken from demand that must be met', async () => {
    const markets = [{ customer: 'town', item: 'flour', unmet: 'forbidden' }];
    const baseline = await planBaseline(trucksWith([[10, 0, 0], [30, 0, 0], 0], tight, { markets }));
    expect([loadsOf(baseline, 'flour'), loadsOf(baseline, 'oil')]).toEqual([
      [10, 0, 0],
      [10, 0, 0],
    ]);
  });
});

describe('a commitment', () => {
  const committed = (terms, patch) =>
    widgetChain({
      stocks: [{ holdingCost: 1 }, { holdingCost: 1 }],
      commitments: [{ id: 'c', seller: 'maker', buyer: 'shop', first: 'p1', last: 'p2', ...terms }],
      ...patch,
    });

  test.each([
    ['a low shortfall price is paid', { least: 30, shortfallPrice: 2 }, [10, 10], { maker: 80, shop: 60 }],
    ['a high one is avoided', { least: 30, shortfallPrice: 7 }, [10, 20], { maker: 90, shop: 20 }],
    ['a hard floor is ordered', { least: 30 }, [10, 20], { maker: 90, shop: 20 }],
    ['a ceiling is kept', { most: 4, last: 'p1' }, [4, 10], { maker: 42, shop: 56 }],
  ])('in the baseline, %s', async (_, terms, quantities, profits) => {
    const baseline = await planBaseline(committed(terms, { operations: [{ setupCost: 1e-6 }] }));
    expect(shipped(baseline)).toEqual(quantities);
    for (const [id, profit] of Object.entries(profits)) expect(profitsOf(baseline)[id]).toBeCloseTo(profit);
  });

  test('a hard floor far above demand passes a setup in the joint plan', async () => {
    expect(
      shipped(await solveChain(committed({ least: 5000 }, { operations: [{ setupCost: 1 }] })))[1],
    ).toBeGreaterThan(4900);
  });

  test('a seller does not refuse orders and collect the shortfall', async () => {
    const baseline = await planBaseline(committed({ least: 20, shortfallPrice: 2 }, { operations: [{ unitCost: 6 }] }));
    expect([shipped(baseline), profitsOf(baseline).maker]).toEqual([[10, 10], -20]);
  });

  test('a floor that cannot be shipped when it is first ordered comes later', async () => {
    const late = { demands: [{ quantity: [20, 0] }], operations: [{ capacity: 10 }] };
    expect(await planBaseline(committed({ least: 20 }, late))).toMatchObject({
      settled: true,
      objective: 90 - 40 - 10,
    });
  });

  test('a seller alone owes what is ordered and it can make', async () => {
    const chainCase = committed({ least: 30 }, { operations: [{ capacity: 10, unitCost: 6 }] });
    expect(shipped(await planAlone(chainCase, 'maker', []))).toEqual([0, 0]);
    const orders = [{ decision: 'shipments', at: LANE, period: 'p1', most: 30 }];
    expect(shipped(await planAlone(chainCase, 'maker', orders))[0]).toBeCloseTo(10, 5);
  });

  test('a change pays the shortfall that it causes, and a breakdown is not held to a floor', async () => {
    const change = async (terms, author, wish) => {
      const chainCase = committed(terms);
      const { plan } = await solveChain(chainCase);
      return planChange(chainCase, { author, unchanging: [], standing: plan, done: {}, from: 'p1', wish });
    };
    const less = { lane: LANE, quantity: 4, lessIn: 'p2' };
    expect(profitsOf((await change({ least: 20, shortfallPrice: 2 }, 'shop', less)).after).maker).toBe(16 * 3 + 4 * 2);
    expect(shipped((await change({ least: 19 }, 'shop', less)).after).reduce((a, b) => a + b)).toBeGreaterThanOrEqual(
      19,
    );
    const at = { site: 'works', item: 'widget', resource: 'line' };
    const breakdown = ['p1', 'p2'].map((period) => ({ decision: 'production', at, period, most: 3 }));
    expect(shipped((await change({ least: 20 }, 'maker', { breakdown })).after)).toEqual([3, 3]);
  });
});

test("limits bound a carrier's trips, and one mode's lane", async () => {
  const onTrips = (period, range) => ({ decision: 'trips', at: { route: 'valley' }, period, ...range });
  expect(tripsOf(await solveChain(TRUCKS, { limits: [onTrips(W1, { most: 0 }), onTrips(W3, { least: 2 })] }))).toEqual([
    0, 1, 2,
  ]);
  const chainCase = carried({}, { lanes: [{}, { ...LANE, mode: 'express', transportCost: 1 }] });
  const limits = [{ decision: 'shipments', at: { ...LANE, mode: 'express' }, period: 'p2', least: 4 }];
  const found = await solveChain(chainCase, { limits });
  expect([shipped(found), shipped(found, 'express')]).toEqual([
    [10, 6],
    [0, 4],
  ]);
});

describe('a change to a running plan', () => {
  const ask = async (chainCase, question) => {
    const { plan } = await planBaseline(chainCase);
    return planChange(chainCase, { author: 'shop', unchanging: [], standing: plan, done: {}, from: 'p1', ...question });
  };
  const road = { tripCost: 8, rate: 1, vehicleCapacity: 12 };
  const more = { lane: LANE, quantity: 5, moreIn: 'p2' };
  const trips = (plan) => tripsOf(plan, ['p1', 'p2']);

  test('costs the carrier a further trip, and the shipper the freight', async () => {
    const { before, after } = await ask(carried(road), { wish: more });
    expect([trips(before), trips(after)]).toEqual([
      [1, 1],
      [1, 2],
    ]);
    expect([profitsOf(before), profitsOf(after)]).toMatchObject([
      { maker: 40, carrier: 4 },
      { maker: 50, carrier: 1 },
    ]);
  });

  test('gets only the free room of a carrier that is not planned again', async () => {
    const { after } = await ask(carried(road), { wish: more, unchanging: ['carrier'] });
    expect([shipped(after), trips(after)]).toEqual([
      [10, 12],
      [1, 1],
    ]);
  });

  test("adds a trip of the author's own", async () => {
    const { after } = await ask(carried({ ...road, company: 'shop', tripCost: 1 }), { wish: more });
    expect([shipped(after), trips(after)]).toEqual([
      [10, 15],
      [1, 2],
    ]);
  });

  test('saves no trip that has run, even beyond the most', async () => {
    const done = { trips: [{ route: 'road', period: 'p1', scenario: null, count: 3 }] };
    const wish = { lane: LANE, quantity: 10, lessIn: 'p2' };
    const { before, after } = await ask(carried({ ...road, trips: 2 }), { wish, done, from: 'p2' });
    expect([trips(before), trips(after)]).toEqual([
      [3, 1],
      [3, 0],
    ]);
  });

  test('moves loads around vehicles that have broken down', async () => {
    const { plan } = await planBaseline(TRUCKS);
    const breakdown = [{ decision: 'trips', at: { route: 'valley' }, period: W2, most: 0 }];
    const question = { author: 'trucks', unchanging: [], standing: plan, done: {}, from: W1, wish: { breakdown } };
    const { after } = await planChange(TRUCKS, question);
    expect([loadsOf(after, 'oil'), tripsOf(after)]).toEqual([
      [10, 0, 0],
      [1, 0, 1],
    ]);
  });
});

test.each([1e-4, 1e7])('the unit of room changes nothing: %s', async (factor) => {
  const route = { vehicleCapacity: 20 * factor, rate: 20 / factor, trips: 1 };
  const lanes = TRUCKS.lanes.map((lane) => ({ ...lane, size: factor }));
  const chainCase = trucksWith(
    [
      [10, 0, 0],
      [30, 0, 0],
      [0, 0, 10],
    ],
    route,
    { lanes },
  );
  const baseline = await planBaseline(chainCase);
  expect([loadsOf(baseline, 'oil'), tripsOf(baseline)]).toEqual([
    [15, 0, 0],
    [1, 0, 1],
  ]);
  expect(tripsOf(await solveChain(chainCase))).toEqual([1, 0, 0]);
});

test('each mode has its own days', async () => {
  const lanes = [
    { mode: 'air', leadDays: 1, transportCost: 1 },
    { ...LANE, mode: 'sea', leadDays: 7 },
  ];
  const chainCase = widgetChain({ periods: [W1, W2], lanes, stocks: [{}, { holdingCost: 1 }] });
  const { shipments } = withDates(chainCase, (await solveChain(chainCase)).plan);
  const days = shipments.map(({ mode, startDate, dueDate }) => [
    mode,
    (Date.parse(dueDate) - Date.parse(startDate)) / 864e5,
  ]);
  expect(days).toEqual([
    ['air', 1],
    ['sea', 7],
  ]);
});

test('a stress test misses a hard floor that an outage puts out of reach, and cancels the trips', async () => {
  const commitments = [{ id: 'c', seller: 'maker', buyer: 'shop', first: 'p1', last: 'p2', least: 20 }];
  const shock = { periods: ['p1', 'p2'], site: 'works' };
  const { stress } = await analyse(carried({ tripCost: 5 }, { commitments }), { shock });
  expect([stress.before.profit, stress.after.profit]).toEqual([130, 0]);
});

describe('a late customer order', () => {
  const customerOrders = [{ id: 'A', customer: 'town', item: 'widget', quantity: 30, due: 'p1' }];
  const causesIn = async (chainCase, listener) => {
    const tracer = new OrderTracer(chainCase, (await solveChain(chainCase)).plan, listener);
    return (await tracer.trace('A', 'widget', {})).causes.map(({ kind }) => kind);
  };

  test('is traced to full vehicles, which a buyer is not told of', async () => {
    const chainCase = carried({ trips: 1 }, { customerOrders });
    expect([await causesIn(chainCase), await causesIn(chainCase, 'shop')]).toEqual([['vehicles'], ['partner']]);
  });

  test("is traced to a commitment's most", async () => {
    const commitments = [{ id: 'c', seller: 'maker', buyer: 'shop', first: 'p1', last: 'p1', most: 20 }];
    expect(await causesIn(widgetChain({ customerOrders, commitments }))).toEqual(['commitment']);
  });
});
