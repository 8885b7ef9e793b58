import { describe, expect, test } from 'vitest';
import { evaluatePlan, solveChain } from './index.js';
import { widgetChain, widgetPlan } from './testing/cases.js';

const SCENARIOS = {
  scenarios: [
    { id: 'low', probability: 0.5 },
    { id: 'high', probability: 0.5 },
  ],
  demands: [{ quantity: 4 }, { customer: 'town', item: 'widget', scenario: 'high', quantity: 10 }],
  stocks: [{ holdingCost: 1 }, { holdingCost: 1 }],
};
const [low, high] = [
  widgetPlan({ make: [4, 4], ship: [4, 4], sell: [4, 4], scenario: 'low' }),
  widgetPlan({ scenario: 'high' }),
];
const FOLLOWING_DEMAND = Object.fromEntries(Object.keys(low).map((table) => [table, [...low[table], ...high[table]]]));
const BOTH_SET_UP = [{ period: 'p1' }, { period: 'p2' }];
const NO_STOCK = [{ capacity: 0 }, { capacity: 0 }];

/**
 * `plan` breaks `rule` in the case patched by `applies`, and is valid in the one patched by `otherwise`.
 * `best` is the optimum where the rule applies, worked out in the comment. Each unit sold earns 7.
 */
const RULES = [
  // 3 on hand, 17 to make: 180 − 34.
  {
    rule: 'stockBalance',
    applies: { stocks: [{ initial: 3 }] },
    otherwise: { stocks: [{ initial: 3, receipts: [7, 0] }] },
    plan: { make: [0, 10] },
    best: 146,
  },
  // Each widget takes 2 of the 30 parts: 15 × 7.
  {
    rule: 'stockBalance',
    name: 'components',
    applies: {
      bom: [{ item: 'widget', component: 'part', quantity: 2 }],
      stocks: [{}, {}, { site: 'works', item: 'part', initial: 30 }],
    },
    best: 105,
  },
  // 25 started for 20 good: 180 − 50 − 5 × 3.
  { rule: 'stockBalance', name: 'defects', applies: { operations: [{ defectRate: 0.2, disposalCost: 3 }] }, best: 115 },
  { rule: 'operationCapacity', applies: { operations: [{ capacity: 8 }] }, best: 16 * 7 },
  // 6 units in 12 hours, twice.
  {
    rule: 'regularTime',
    applies: { resources: [{ capacity: 12 }], operations: [{ capacityUse: 2 }] },
    otherwise: { resources: [{ capacity: 12 }] },
    best: 84,
  },
  {
    rule: 'regularTime',
    name: 'setup time',
    applies: { resources: [{ capacity: 10 }], operations: [{ setupTime: 3 }] },
    plan: { setups: BOTH_SET_UP },
    best: 14 * 7,
  },
  // 6 regular at a margin of 7, 3 in overtime at 4, twice.
  {
    rule: 'overtime',
    applies: { resources: [{ capacity: 6, overtimeCapacity: 3 }], operations: [{ overtimeUnitCost: 5 }] },
    otherwise: { resources: [{ capacity: 6, overtimeCapacity: 4 }] },
    plan: { make: [6, 6], overtime: [4, 4] },
    best: 108,
  },
  // One setup makes all 20.
  { rule: 'setupNeeded', applies: { operations: [{ setupCost: 30 }] }, best: 110 },
  // Parts in the first period, widgets in the second.
  {
    rule: 'oneItemPerPeriod',
    applies: {
      resources: [{ oneItemPerPeriod: true }],
      stocks: [...NO_STOCK],
      operations: [{}, { site: 'works', item: 'part', resource: 'line' }],
      demands: [{}, { customer: 'town', item: 'part', quantity: [8, 0] }],
      outlets: [{}, { site: 'works', customer: 'town', item: 'part', price: 10 }],
    },
    otherwise: { operations: [{}, { site: 'works', item: 'part', resource: 'line' }] },
    plan: { setups: [...BOTH_SET_UP, { period: 'p1', item: 'part' }] },
    best: 70 + 80,
  },
  // 8 of the 20 are bought at 1.
  {
    rule: 'purchaseCapacity',
    applies: { purchases: [{ site: 'works', item: 'widget', unitCost: 1, capacity: 4 }] },
    otherwise: { purchases: [{ site: 'works', item: 'widget' }] },
    plan: { make: [5, 5], buy: [5, 5] },
    best: 148,
  },
  // 16 made, 4 bought at 1.
  {
    rule: 'subcontractShare',
    applies: { purchases: [{ site: 'works', item: 'widget', unitCost: 1, maxShare: 0.25 }] },
    otherwise: { purchases: [{ site: 'works', item: 'widget' }] },
    plan: { make: [5, 5], buy: [5, 5] },
    best: 144,
  },
  { rule: 'stockFloor', applies: { stocks: [{}, { floor: [0, 3] }] }, best: 134 },
  { rule: 'laneCapacity', applies: { lanes: [{ capacity: [6, 10] }] }, best: 16 * 7 },
  // Three lots of 7 for 20 sold: 180 − 42.
  { rule: 'lotSize', applies: { lanes: [{ lotSize: 7 }] }, otherwise: { lanes: [{ lotSize: 5 }] }, best: 138 },
  // 25 shipped for 20 sold: 180 − 50.
  { rule: 'laneMinimum', applies: { lanes: [{ minimum: 25 }] }, otherwise: { lanes: [{ minimum: 10 }] }, best: 130 },
  // Only the second period can be served.
  { rule: 'horizon', name: 'lanes', applies: { lanes: [{ leadTime: 1 }] }, plan: { sell: [0, 10] }, best: 70 },
  {
    rule: 'horizon',
    name: 'operations',
    applies: { operations: [{ leadTime: 1 }] },
    plan: { ship: [0, 10], sell: [0, 10] },
    best: 70,
  },
  // All is made in the first period, and 3 units of size 2 fit in store.
  {
    rule: 'storageCapacity',
    applies: {
      items: [{ size: 2 }],
      sites: [{ storageCapacity: 6 }, { storageCapacity: 0 }],
      operations: [{ capacity: [20, 0] }],
    },
    plan: { make: [20, 0] },
    best: 13 * 7,
  },
  {
    rule: 'inboundCapacity',
    applies: { items: [{ size: 2 }], sites: [{}, { inboundCapacity: 12 }] },
    otherwise: { sites: [{ inboundCapacity: 0 }] },
    best: 12 * 7,
  },
  { rule: 'outboundCapacity', applies: { sites: [{}, { outboundCapacity: 9 }] }, best: 18 * 7 },
  {
    rule: 'stockCapacity',
    applies: { stocks: [{ capacity: 2 }, { capacity: 1 }], operations: [{ capacity: [20, 0] }] },
    plan: { make: [20, 0] },
    best: 13 * 7,
  },
  // 4 more are made, and never sold.
  {
    rule: 'safetyStock',
    applies: { stocks: [{}, { safetyStock: 4 }] },
    otherwise: { stocks: [{}, { safetyStock: 4, safetyStockCost: 1 }] },
    best: 132,
  },
  {
    rule: 'demand',
    applies: { demands: [{ quantity: [14, 6] }] },
    otherwise: { demands: [{ quantity: [14, 6] }], markets: [{ unmet: 'backorder' }] },
    best: 140,
  },
  // All 20 are delivered, at a loss of 1 each.
  {
    rule: 'demandInFull',
    applies: { markets: [{ unmet: 'forbidden' }], outlets: [{ price: 1 }] },
    plan: { sell: [10, 9] },
    best: -20,
  },
  // 10 are made in the firm period. High: 140. Low: 72 − 20 − (6 + 2) held.
  {
    rule: 'firmPeriod',
    applies: SCENARIOS,
    otherwise: { ...SCENARIOS, firmPeriods: 0 },
    whole: FOLLOWING_DEMAND,
    best: (140 + 44) / 2,
  },
];

describe.each(RULES.map((row) => [row.name ? `${row.rule} (${row.name})` : row.rule, row]))(
  '%s',
  (_, { rule, applies, otherwise, plan, whole, best }) => {
    const rulesBroken = (patch) => [
      ...new Set(evaluatePlan(widgetChain(patch), whole ?? widgetPlan(plan)).breaches.map((breach) => breach.rule)),
    ];

    test('broken: the evaluator names it', () => expect(rulesBroken(applies)).toEqual([rule]));

    test.each(['highs', 'glpk'])('kept: %s finds the optimum worked out by hand', async (solver) => {
      const solution = await solveChain(widgetChain(applies), { solver, gap: 0 });
      expect(solution.objective).toBeCloseTo(best, 6);
      expect(evaluatePlan(widgetChain(applies), solution.plan).breaches).toEqual([]);
    });

    test('not applicable: the same plan is valid', () => expect(rulesBroken(otherwise)).toEqual([]));
  },
);

describe('money', () => {
  test.each([
    ['nothing but prices', {}, { maker: 60, shop: 80 }],
    [
      'transport, and a fixed cost paid once',
      { lanes: [{ transportCost: 1, fixedCost: 12 }] },
      { maker: 60 - 20 - 12, shop: 80 },
    ],
    [
      'defects on arrival',
      { lanes: [{ defectiveShare: 0.1, defectivePrice: 1, reworkCost: 3 }] },
      { maker: 60 - 8, shop: 80 + 8 - 6 },
    ],
    ['handling in and out', { stocks: [{ handlingCost: 1 }, { handlingCost: 0.5 }] }, { maker: 40, shop: 60 }],
    ['the price of the period of departure', { lanes: [{ leadTime: 1, price: [4, 8] }] }, { maker: 20, shop: 50 }],
    ['open backorders, on top of the first demand', { markets: [{ backlog: 5 }] }, { maker: 75, shop: 100 }],
    [
      "a site's own bill in place of the general one",
      {
        items: [{}, {}, { id: 'gold' }],
        bom: [
          { item: 'widget', component: 'gold', quantity: 1 },
          { item: 'widget', component: 'part', site: 'works', quantity: 2 },
        ],
        purchases: [{ site: 'works', item: 'part', unitCost: 1 }],
      },
      { maker: 20, shop: 80 },
    ],
    [
      "a stock's own size",
      { stocks: [{}, { size: 2 }], sites: [{ outboundCapacity: 10 }, { inboundCapacity: 10 }] },
      { maker: 30, shop: 40 },
    ],
    ['a delivery cost', { outlets: [{ deliveryCost: 2 }] }, { maker: 60, shop: 40 }],
    [
      'a safety stock cheaper to miss than to make',
      { stocks: [{}, { safetyStock: [0, 4], safetyStockCost: 1 }] },
      { maker: 60, shop: 76 },
    ],
    [
      'lost demand, once',
      { lanes: [{ capacity: [6, 10] }], markets: [{ shortageCost: 2 }] },
      { maker: 48, shop: 64 - 8 },
    ],
    [
      'a backorder, in each open period',
      { lanes: [{ capacity: [6, 11] }], markets: [{ unmet: 'backorder', shortageCost: 2 }] },
      { maker: 51, shop: 68 - 2 * (4 + 3) },
    ],
    [
      'shortage by share',
      {
        operations: [{ capacity: 6 }],
        markets: [{ shortageCost: 1 }],
        outlets: [{ share: 3 }, { site: 'works', customer: 'town', item: 'widget', price: 3 }],
      },
      { maker: 36 - 2, shop: 48 - 6 },
    ],
    [
      'no shortage cost of a stock',
      { lanes: [{ capacity: 5 }], stocks: [{ shortageCost: 100 }] },
      { maker: 30, shop: 40 },
    ],
    [
      'a setup kept through an idle period',
      {
        periods: ['p1', 'p2', 'p3'],
        demands: [{ quantity: [10, 0, 10] }],
        stocks: NO_STOCK,
        operations: [{ setupCost: 1, changeoverCost: 9 }],
      },
      { maker: 60 - 3 - 9, shop: 80 },
    ],
    [
      'a fixed cost for all scenarios when one ships',
      { ...SCENARIOS, firmPeriods: 0, demands: [{ quantity: 0 }, SCENARIOS.demands[1]], lanes: [{ fixedCost: 2 }] },
      { maker: 30 - 4, shop: 40 },
    ],
  ])('%s', async (_, patch, profits) => {
    const { companies } = await solveChain(widgetChain(patch), { gap: 0 });
    expect(Object.fromEntries(companies.map(({ id, profit }) => [id, +profit.toFixed(6)]))).toEqual(profits);
  });

  test('a statement is by line and period', () => {
    const { companies, stocks } = evaluatePlan(
      widgetChain({ stocks: [{ holdingCost: 1 }] }),
      widgetPlan({ make: [15, 5] }),
    );
    expect(companies[0].statement).toEqual({ memberSales: [50, 50], production: [-30, -10], holding: [-5, 0] });
    expect(stocks).toEqual([{ site: 'works', item: 'widget', period: 'p1', scenario: null, quantity: 5 }]);
  });
});

describe('a plan that is not sound', () => {
  test('a breach says where, and by how much, in both languages', () => {
    const [breach] = evaluatePlan(widgetChain({ lanes: [{ capacity: [7.5, 10] }] }), widgetPlan()).breaches;
    expect(breach).toMatchObject({
      at: { from: 'works', to: 'store', item: 'widget' },
      period: 'p1',
      amount: 2.5,
      companies: ['maker', 'shop'],
    });
    expect(breach.message.en).toBe("works → store, widget, p1: 2.5 more are shipped than the lane's capacity.");
    expect(breach.message.es).toContain('2,5');
  });

  test('negative quantities, and overtime without any, are breaches', () => {
    const rules = (plan, patch) => evaluatePlan(widgetChain(patch), widgetPlan(plan)).breaches.map(({ rule }) => rule);
    expect(rules({ sell: [10, -1] })).toEqual(['notNegative']);
    expect(rules({ overtime: [1, 0] }, { operations: [{ capacityUse: 0 }] })).toEqual(['overtime']);
  });

  test('rows that the case lacks are refused', () => {
    expect(() => evaluatePlan(widgetChain(), widgetPlan({ buy: [1] }))).toThrow(
      'purchases, row 1: The case has no row with this key.',
    );
    expect(() => evaluatePlan(widgetChain(), widgetPlan({ sell: [1, 1, 1] }))).toThrow(
      'deliveries, row 3, field period',
    );
    expect(() => evaluatePlan(widgetChain(), widgetPlan({ sell: [NaN] }))).toThrow('deliveries, row 1, field quantity');
  });
});
