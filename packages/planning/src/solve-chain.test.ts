import { describe, expect, test } from 'vitest';
import { evaluatePlan, planAlone, solveChain } from './index.js';
import { example, widgetChain } from './testing/cases.js';

const IS_LONG = import.meta.env.MODE === 'long';

describe('known optima', () => {
  const slow = [
    ['invented-4', 'highs', 76937.6149],
    ['invented-6', 'highs', 78273.97],
    ['invented-8', 'highs', 77177.8887],
  ];
  test.each([
    ['cement', 'highs', 2846717269.6804],
    ['cement', 'glpk', 2846717269.6804],
    ['cement-scenarios', 'highs', 2773160734.8892],
    ['cement-scenarios', 'glpk', 2773160734.8892],
    ['cement-scenarios-foresight', 'highs', 2773211862.2805],
    ['invented-1', 'highs', 88712.0496],
    ['invented-1', 'glpk', 88712.0496],
    ['invented-5', 'highs', 80153.9911],
    ['invented-7', 'highs', 96377.6086],
    ['invented-12', 'highs', 82228.7277],
    ...(IS_LONG ? slow : []),
  ])('%s on %s', async (name, solver, optimum) => {
    const { status, objective } = await solveChain(example(name), { solver, gap: 1e-8 });
    expect(status).toBe('optimal');
    expect(Math.abs(objective / optimum - 1)).toBeLessThan(1e-8);
  });
});

describe.each(['highs', 'glpk'])('real plants on %s', (solver) => {
  const quick = [
    ['plant-2', 66596.6989],
    ['plant-3', 88770.6717],
    ['plant-5', 77680.3789],
  ];
  const slow = [
    ['plant-1', 52563.9231],
    ['plant-6', 69504.3358],
  ];
  test.each(IS_LONG ? [...quick, ...slow] : quick)('%s', async (name, optimum) => {
    const { status, objective } = await solveChain(example(name), { solver, gap: 1e-8 });
    expect([status, objective]).toEqual(['optimal', expect.closeTo(optimum, 3)]);
  });
});

const HAULAGE = [
  ['haulage-1', 59402.7826],
  ['haulage-2', 70627.3884],
  ['haulage-3', 72232.0207],
];

test.each(HAULAGE.slice(0, IS_LONG ? undefined : 1))('%s reaches its optimum', async (name, optimum) => {
  const { status, objective } = await solveChain(example(name), { gap: 1e-8 });
  expect([status, objective]).toEqual(['optimal', expect.closeTo(optimum, 3)]);
});

describe('bounds come from the data', () => {
  test.each([1e-3, 1, 1e9])('a setup and a fixed lane cost hold at a demand of %d', async (quantity) => {
    const patch = { demands: [{ quantity }], operations: [{ setupCost: quantity }], lanes: [{ fixedCost: quantity }] };
    expect((await solveChain(widgetChain(patch), { gap: 0 })).objective / quantity).toBeCloseTo(14 - 2, 6);
  });

  test('stock that nobody wants may still move to where it is cheaper', async () => {
    const patch = { demands: [{ quantity: 0 }], stocks: [{ initial: 500, holdingCost: 1 }], lanes: [{ fixedCost: 3 }] };
    expect((await solveChain(widgetChain(patch))).objective).toBeCloseTo(-3);
  });

  test('components that nobody wants may still be used up', async () => {
    const patch = {
      demands: [{ quantity: 0 }],
      bom: [{ item: 'widget', component: 'part', quantity: 0.5 }],
      stocks: [{}, {}, { site: 'works', item: 'part', initial: 100, capacity: 0 }],
      operations: [{ setupCost: 1 }],
    };
    expect((await solveChain(widgetChain(patch))).objective).toBeCloseTo(-401);
  });

  test('what one scenario leaves over may still move to an overflow depot', async () => {
    const patch = {
      periods: ['p1', 'p2'],
      firmPeriods: 1,
      scenarios: [
        { id: 'low', probability: 0.5 },
        { id: 'high', probability: 0.5 },
      ],
      demands: [{ quantity: 0 }, { customer: 'town', item: 'widget', scenario: 'high', quantity: [100, 0] }],
      sites: [{}, {}, { id: 'depot', company: 'shop' }],
      stocks: [{}, { holdingCost: 1 }],
      lanes: [{}, { from: 'store', to: 'depot', item: 'widget', fixedCost: 1 }],
    };
    // 100 are made. Half the time they sell for 900; otherwise they are held for one period, and then moved.
    expect((await solveChain(widgetChain(patch), { gap: 0 })).objective).toBeCloseTo(450 - 200 - 50 - 1);
  });

  test.each([
    ['glpk', 1e7],
    ['highs', 1e12],
  ])('on %s, an opening stock of %d does not hide a small shipment', async (solver, initial) => {
    const patch = { stocks: [{ initial, capacity: initial }, { capacity: 0 }], lanes: [{ fixedCost: 15 }] };
    expect((await solveChain(widgetChain(patch), { solver })).objective).toBeCloseTo(150);
  });

  test('a case without a workable bound says what to limit', async () => {
    const patch = { demands: [{ quantity: 1e12 }], operations: [{ setupCost: 1, defectRate: 0.999 }] };
    await expect(solveChain(widgetChain(patch))).rejects.toThrow(
      /operations, field capacity: .*works, widget, line is unbounded.*Limit it/,
    );
  });
});

describe('without a plan', () => {
  test.each(['highs', 'glpk'])('%s says which demand cannot be met, and by how much', async (solver) => {
    const result = await solveChain(
      widgetChain({ markets: [{ unmet: 'forbidden' }], lanes: [{ capacity: [7, 10] }] }),
      { solver },
    );
    expect(result.status).toBe('infeasible');
    expect(result.breaches).toMatchObject([{ rule: 'demandInFull', period: 'p1', amount: 3 }]);
  });

  test('a demand that must be met and has no outlet is infeasible', async () => {
    const market = { customer: 'village', item: 'widget' };
    const result = await solveChain(
      widgetChain({ markets: [{}, { ...market, unmet: 'forbidden' }], demands: [{}, { ...market, quantity: 1 }] }),
    );
    expect(result.breaches[0].at).toEqual(market);
  });
});

test('stopped early, the best plan so far comes back with its gap', async () => {
  const stop = new AbortController();
  const onProgress = ({ objective }) => objective !== null && stop.abort();
  const result = await solveChain(example('invented-4'), { gap: 0, signal: stop.signal, onProgress });
  expect(result.status).toBe('feasible');
  expect(result.bound).toBeGreaterThan(76937);
  expect(result.gap).toBeGreaterThan(0);
  expect(evaluatePlan(example('invented-4'), result.plan).breaches).toEqual([]);
});

describe('limits', () => {
  const lane = { decision: 'shipments', at: { from: 'works', to: 'store', item: 'widget' } };

  test.each([
    ['a lane is bounded', [{ ...lane, period: 'p1', most: 4 }], 14 * 7],
    ['more is shipped than is wanted', [{ ...lane, period: 'p2', least: 30 }], 180 - 80],
    [
      'production is fixed',
      [
        {
          decision: 'production',
          at: { site: 'works', item: 'widget', resource: 'line' },
          period: 'p1',
          least: 50,
          most: 50,
        },
      ],
      80,
    ],
  ])('%s', async (_, limits, best) => {
    const free = { lanes: [{ fixedCost: 1e-9 }], operations: [{ setupCost: 1e-9 }] };
    expect((await solveChain(widgetChain(free), { limits })).objective).toBeCloseTo(best);
  });

  test.each([
    [[{ ...lane, period: 'p1', least: 9 }]],
    [
      [
        { ...lane, period: 'p1', least: 5 },
        { ...lane, period: 'p1', most: 4 },
      ],
    ],
  ])('an impossible one is named as the reason', async (limits) => {
    const { breaches } = await solveChain(widgetChain({ lanes: [{ capacity: 8 }] }), { limits });
    expect(breaches).toMatchObject([{ rule: 'agreedLimit', period: 'p1', amount: 1 }]);
  });

  test('alone, a seller plans for the orders it expects, and a buyer for all it can sell', async () => {
    expect((await planAlone(widgetChain(), 'maker', [{ ...lane, period: 'p2', most: 6 }])).companies[0].profit).toBe(
      18,
    );
    expect((await planAlone(widgetChain(), 'shop', [])).companies[1].profit).toBe(80);
  });
});
