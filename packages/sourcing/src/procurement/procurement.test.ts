import { describe, expect, test } from 'vitest';
import { leastTenderCost, tenderCost } from '../testing/brute-force.js';
import { example, forCases, randomTender, smallTender } from '../testing/cases.js';
import { Draft } from './draft.js';
import { evaluateTender, ordersOf } from './evaluate.js';
import { solveTender } from './solve-tender.js';
import { buildTender } from './tender.js';

const exactly = (tenderCase, options) => solveTender(tenderCase, { gap: 0, ...options });
const awarded = ({ orders }) => Object.fromEntries(orders.map(({ supplier, quantity }) => [supplier, quantity]));

function costByTheRules(tenderCase, orders) {
  const unitsOf = ({ supplier, item }, period) =>
    orders.find((order) => order.supplier === supplier && order.item === item && order.period === period)?.quantity ??
    0;
  return tenderCost(
    tenderCase,
    tenderCase.offers.map((offer) => tenderCase.periods.map((period) => unitsOf(offer, period))),
  );
}

describe('against brute force', () => {
  test('in lots, the optimum is the same, and so is whether there is one', async () => {
    const seen = { impossible: 0, onAnEdge: 0 };
    await forCases(
      120,
      (pick) => randomTender(pick, true),
      async (tenderCase) => {
        const [least, found] = [leastTenderCost(tenderCase, 10, 50), await exactly(tenderCase)];
        expect(found.status).toBe(least === Infinity ? 'infeasible' : 'optimal');
        if (least === Infinity) {
          seen.impossible++;
          return expect(found.message.en).toMatch(/Item [xy], period p\d/);
        }
        expect(found.objective).toBeCloseTo(least, 4);
        expect(costByTheRules(tenderCase, found.orders)).toBeCloseTo(least, 4);
        if (found.tiers.some(({ amount, from }) => amount === from)) seen.onAnEdge++;
      },
    );
    expect(Math.min(seen.impossible, seen.onAnEdge)).toBeGreaterThan(10);
  });

  test('in any quantity, no orders on a grid are cheaper, and both solvers agree', () =>
    forCases(
      60,
      (pick) => randomTender(pick, false),
      async (tenderCase) => {
        const [least, found] = [leastTenderCost(tenderCase, 10, 60), await exactly(tenderCase)];
        if (found.status === 'infeasible') return expect(least).toBe(Infinity);
        expect(found.status).toBe('optimal');
        expect(found.objective).toBeLessThanOrEqual(least + 1e-4);
        expect(costByTheRules(tenderCase, found.orders)).toBeCloseTo(found.objective, 4);
        expect((await exactly(tenderCase, { solver: 'glpk' })).objective).toBeCloseTo(found.objective, 2);
      },
    ));
});

/** The same tender, counted in units that are `factor` times smaller. */
function inOtherUnits(tender, factor) {
  const times = (row, fields, by) =>
    Object.fromEntries(
      Object.entries(row).map(([name, value]) => [
        name,
        fields.includes(name) ? (Array.isArray(value) ? value.map((each) => each * by) : value * by) : value,
      ]),
    );
  const convert = (row, quantities, perUnit) => times(times(row, quantities, factor), perUnit, 1 / factor);
  return {
    ...tender,
    items: tender.items.map((row) =>
      convert(
        row,
        ['demand', 'initial', 'maxStock', 'safetyStock'],
        ['holdingCost', 'backorderCost', 'defectPenalty', 'latePenalty'],
      ),
    ),
    offers: tender.offers.map((row) =>
      row.lotSize
        ? convert(row, ['lotSize', 'capacity'], ['price'])
        : convert({ ...row, capacityUse: row.capacityUse ?? 1 }, ['capacity'], ['price', 'capacityUse']),
    ),
    discounts: tender.discounts.map((row) => convert(row, row.item ? ['from'] : [], [])),
  };
}

test('the least cost does not depend on the units', () =>
  forCases(
    60,
    (pick) => randomTender(pick, pick(true, false)),
    async (tender) => {
      const usual = await exactly(tender);
      for (const factor of [1e-3, 1e7, 1e9]) {
        for (const solver of ['highs', 'glpk']) {
          const other = await exactly(inOtherUnits(tender, factor), { solver });
          expect([factor, solver, other.status]).toEqual([factor, solver, usual.status]);
          if (usual.status === 'optimal') expect(other.objective).toBeCloseTo(usual.objective, 1);
        }
      }
    },
  ));

test('trading cost for quality keeps every limit, and is proven', () =>
  forCases(
    25,
    (pick) => ({
      ...randomTender(pick, pick(true, false)),
      tradeOff: pick('weights', 'priority'),
      goals: ['defects', 'lateness', 'cost'].map((goal, i) => ({
        goal,
        weight: i === 0 ? 1 : pick(0, 1, 5),
        priority: pick(0, 3) + i,
        tolerance: pick(0, 0.1),
      })),
    }),
    async (tenderCase) => {
      const found = await exactly(tenderCase);
      if (found.status === 'infeasible') return;
      expect(found.status).toBe('optimal');
      expect(costByTheRules(tenderCase, found.orders)).toBeCloseTo(found.objective, 4);
    },
  ));

describe('discounts', () => {
  const tiered = (demand, tier) =>
    smallTender({ demand }, [{ supplier: 'A', price: 10 }], { discounts: [{ supplier: 'A', rate: 0.2, ...tier }] });

  test.each([
    [{ item: 'bolt', from: 100 }, 100, 800],
    [{ item: 'bolt', from: 100 }, 99.99, 999.9],
    [{ from: 1000 }, 100, 800],
    [{ from: 1000, type: 'incremental' }, 100, 1000],
    [{ item: 'bolt', from: 100, type: 'incremental' }, 150, 1400],
  ])('under %j, %d units cost %d', (tier, quantity, cost) => {
    const orders = [{ supplier: 'A', item: 'bolt', period: 'p1', quantity }];
    expect(evaluateTender(tiered(quantity, tier), orders)).toMatchObject({ objective: cost, breaches: [] });
  });

  test('buys extra to reach a tier, and reports the saving against list prices', async () => {
    expect(await exactly(tiered(90, { item: 'bolt', from: 100 }))).toMatchObject({
      objective: 800,
      tiers: [{ amount: 100, rate: 0.2, discount: 200, next: null }],
      listPrice: { cost: 900, saving: 100 },
    });
  });

  test('says how far the next tier is', async () => {
    const { tiers } = await exactly(tiered(60, { item: 'bolt', from: 100 }));
    expect(tiers).toMatchObject([{ rate: 0, next: { from: 100, rate: 0.2, distance: 40 } }]);
  });
});

describe('cost against quality', () => {
  const offers = [
    { supplier: 'cheap', price: 10, defectRate: 0.1, onTimeRate: 0.9 },
    { supplier: 'fair', price: 11, defectRate: 0.02, onTimeRate: 0.9 },
    { supplier: 'best', price: 20 },
  ];
  const traded = (tradeOff, goals, item) => exactly(smallTender({ demand: 100, ...item }, offers, { tradeOff, goals }));

  test.each([
    [100, 1, 'cheap'],
    [1, 1, 'fair'],
    [1, 100, 'best'],
    [0, 1, 'best'],
  ])('weights of %d on cost and %d on defects choose %s', async (cost, defects, supplier) => {
    const goals = [
      { goal: 'cost', weight: cost },
      { goal: 'defects', weight: defects },
    ];
    const found = await traded('weights', goals);
    expect(awarded(found)[supplier]).toBeCloseTo(100, 3);
    expect(found).toMatchObject({ status: 'optimal', leastCost: 1000 });
  });

  test('a later goal spends the tolerance of an earlier one, and no more', async () => {
    const found = await traded('priority', [
      { goal: 'cost', priority: 1, tolerance: 0.05 },
      { goal: 'defects', priority: 2 },
    ]);
    expect(found.objective).toBeCloseTo(1050, 3);
    expect(found.defects).toBeCloseTo(6, 3);
  });

  test('putting defects first gives whole answers, with no crumbs from rounding', async () => {
    expect(awarded(await traded('priority', [{ goal: 'defects', priority: 1 }]))).toEqual({ best: 100 });
  });

  test('defects are not avoided by leaving demand owed', async () => {
    const only = smallTender({ demand: 100, backorderCost: 50 }, offers.slice(0, 2), {
      tradeOff: 'priority',
      goals: [{ goal: 'defects', priority: 1 }],
    });
    expect(awarded(await exactly(only))).toEqual({ fair: 100 });
  });

  test('the curves run from the fewest defects to the least cost', async () => {
    const { curves } = await exactly(smallTender({ demand: 100 }, offers), { curves: true });
    const points = curves.filter(({ goal }) => goal === 'defects').map(({ defects, cost }) => [defects, cost]);
    expect(points.flat().map((number) => +number.toFixed(2))).toEqual([
      0, 2000, 2.5, 1093.75, 5, 1062.5, 7.5, 1031.25, 10, 1000,
    ]);
  });
});

test.each([
  [{ demand: 100 }, { capacity: 60 }, /Item bolt, period p1: 40 of the demand/, 'offerCapacity'],
  [{ demand: 100, maxDefectRate: 0.01 }, { defectRate: 0.05 }, /Item bolt, period p1/, 'maxDefectRate'],
  [{ demand: 100, minOnTimeRate: 0.99 }, { onTimeRate: 0.9 }, /Item bolt, period p1/, 'minOnTimeRate'],
  [{ demand: 100, maxStock: 10 }, { lotSize: 70 }, /Item bolt, period p1/, 'maxStock'],
  [{ demand: 100 }, { leadTime: 1 }, /too long a lead time/, 'demand'],
])('an impossible tender names the item, period and limit: %j from %j', async (item, offer, message, rule) => {
  const found = await exactly(smallTender(item, [{ supplier: 'A', price: 1, ...offer }]));
  expect(found).toMatchObject({ status: 'infeasible', breaches: [{ rule, item: 'bolt', period: 'p1' }] });
  expect(found.message.en).toMatch(message);
});

test('the evaluator lists what orders break', () => {
  const tender = smallTender({ demand: 100 }, [{ supplier: 'A', price: 1, lotSize: 20, capacity: 40 }]);
  const { breaches } = evaluateTender(tender, [{ supplier: 'A', item: 'bolt', period: 'p1', quantity: 45 }]);
  expect(breaches.map(({ rule, amount }) => [rule, amount])).toEqual([
    ['offerCapacity', 5],
    ['lotSize', 5],
    ['demand', 55],
  ]);
});

test('a search that is stopped gives its best orders, and says that they are not proven', async () => {
  const [tender, stop] = [example('lots-base'), new AbortController()];
  const onProgress = ({ objective, bound }) => objective !== null && bound !== null && stop.abort();
  const { status, objective, bound, orders } = await exactly(tender, { signal: stop.signal, onProgress });
  expect(status).toBe('feasible');
  expect(bound).toBeLessThan(50385);
  expect(costByTheRules(tender, orders)).toBeCloseTo(objective, 4);
});

test('a draft, as large tenders get, keeps every limit and comes close to the optimum', async () => {
  const tender = example('tender-0');
  const draft = new Draft(buildTender(tender), {});
  await draft.improve(await draft.settle());
  expect(costByTheRules(tender, ordersOf(draft.replay))).toBeCloseTo(draft.replay.cost, 4);
  expect(draft.replay.cost / 42154.3771).toBeCloseTo(1, 2);
});
