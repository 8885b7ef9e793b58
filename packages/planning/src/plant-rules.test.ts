import { SOLVERS } from '@chainplan/solver';
import { describe, expect, test } from 'vitest';
import { buildChain } from './chain/build-chain.js';
import { evaluatePlan, solveChain } from './index.js';
import { formulate } from './model/formulate.js';
import { wholeChain } from './model/scope.js';
import { widgetChain, widgetPlan } from './testing/cases.js';

// The widget chain makes 10 widgets a period at 2 and sells them at 9, so it earns 140. Rule 10 has a file of its own.

const WIDGETS = { site: 'works', item: 'widget' };
const ON_LINE = { ...WIDGETS, resource: 'line' };
const HOLDING = [{ holdingCost: 1 }, { holdingCost: 1 }];
const buying = (terms, more) => ({
  operations: [{ capacity: 0 }],
  purchases: [{ ...WIDGETS, supplier: 'far', unitCost: 2, ...terms }],
  ...more,
});
const tier = (from, unitCost) => ({ ...WIDGETS, supplier: 'far', from, unitCost });
const threePeriods = { periods: ['p1', 'p2', 'p3'] };
const lowOrHigh = {
  firmPeriods: 0,
  scenarios: [
    { id: 'low', probability: 0.5 },
    { id: 'high', probability: 0.5 },
  ],
  demands: [{}, { customer: 'town', item: 'widget', scenario: 'low', quantity: 0 }],
};
/** The works also sells 10 parts a period, at 9. */
const sellingParts = {
  demands: [{}, { customer: 'trade', item: 'part', quantity: 10 }],
  outlets: [{}, { site: 'works', customer: 'trade', item: 'part', price: 9 }],
};
const PERISHING = [{ maxAge: 1 }, { maxAge: 0 }];

describe.each(SOLVERS)('%s', (solver) => {
  test.each([
    ['1: an order arrives after its lead time, so the first period sells nothing', buying({ leadTime: 1 }), 90 - 20],
    ['1: an order is whole lots', buying({ lotSize: 7 }), 180 - 42],
    ['1: an order reaches the minimum', buying({ minimum: 25 }), 180 - 50],
    ['1: one order and holding cost less than two orders', buying({ orderCost: 15 }, { stocks: HOLDING }), 140 - 25],
    ['1: an order costs once for all scenarios', buying({ orderCost: 15 }, lowOrHigh), 70 - 15],
    [
      '1: a near supplier fills in until the far one delivers',
      { ...buying(), purchases: [...buying({ leadTime: 1 }).purchases, { ...WIDGETS, supplier: 'near', unitCost: 6 }] },
      180 - 60 - 20,
    ],
    ["2: a tier's price holds for all units", buying({}, { purchaseTiers: [tier(15, 1.5)] }), 180 - 30],
    ['2: more is bought than is wanted to reach a tier', buying({}, { purchaseTiers: [tier(300, 0.1)] }), 180 - 30],
    ['2: the cheapest tier that is reached holds', buying({}, { purchaseTiers: [tier(5, 1), tier(8, 1.5)] }), 180 - 20],
    ['3: a batch is whole lots', { operations: [{ lotSize: 7, setupCost: 1 }] }, 180 - 42 - 1],
    ['3: a batch reaches the minimum', { operations: [{ minimum: 30 }] }, 180 - 60],
    [
      '3: regular time and overtime fill one batch',
      { operations: [{ minimum: 10, overtimeUnitCost: 3 }], resources: [{ capacity: 6, overtimeCapacity: 4 }] },
      140 - 8,
    ],
    [
      '4: each recipe has its own bill',
      {
        operations: [{}, { ...ON_LINE, recipe: 'lean', unitCost: 3, capacity: 5 }],
        bom: [
          { item: 'widget', component: 'part', quantity: 2 },
          { item: 'widget', recipe: 'lean', component: 'part', quantity: 1 },
        ],
        purchases: [{ site: 'works', item: 'part', unitCost: 2 }],
      },
      180 - 10 * 6 - 10 * 5,
    ],
    [
      '4: an item is made for its by-product, which has no defects',
      {
        ...sellingParts,
        operations: [{ setupCost: 1, defectRate: 0.5 }],
        byProducts: [{ item: 'widget', product: 'part', quantity: 0.25 }],
      },
      360 - 80 * 2 - 1,
    ],
    [
      '4: a by-product goes back into its own operation',
      {
        operations: [{ setupCost: 1 }],
        bom: [{ item: 'widget', component: 'part', quantity: 1 }],
        byProducts: [{ item: 'widget', product: 'part', quantity: 0.5 }],
        purchases: [{ site: 'works', item: 'part', unitCost: 2, orderCost: 1 }],
      },
      140 - 10 * 2 - 2,
    ],
    [
      '5: a crew limits regular time and overtime apart',
      {
        resources: [{ overtimeCapacity: 9 }, { site: 'works', id: 'crew', capacity: 12, overtimeCapacity: 4 }],
        operations: [{ overtimeUnitCost: 3 }],
        loads: [{ ...ON_LINE, uses: 'crew', capacityUse: 2 }],
      },
      2 * (6 * 7 + 2 * 6),
    ],
    [
      '6: a setup lasts through an idle period',
      {
        ...threePeriods,
        resources: [{ carriesSetup: true }],
        operations: [{ setupCost: 15 }],
        stocks: HOLDING,
        demands: [{ quantity: [10, 0, 10] }],
      },
      140 - 15,
    ],
    [
      '6: only one of two setups is carried over',
      {
        ...sellingParts,
        resources: [{ carriesSetup: true }],
        operations: [{ setupCost: 5 }, { ...ON_LINE, item: 'part', unitCost: 2, setupCost: 3 }],
        stocks: [...HOLDING, { site: 'works', item: 'part', holdingCost: 1 }],
      },
      280 - 5 - 3 - 3,
    ],
    [
      '7: a running setup takes no time and no money',
      {
        resources: [{ carriesSetup: true, capacity: 10 }],
        operations: [{ setupCost: 9, setupTime: 4, running: true }],
      },
      140,
    ],
    [
      '8: shifts are whole, and no more than can be booked',
      { resources: [{ capacity: 3, shifts: [1, 3], shiftSize: 4, shiftCost: 5 }], operations: [{ setupCost: 1 }] },
      17 * 7 - 3 * 5 - 2,
    ],
    [
      '8: shifts are booked once for all scenarios',
      { ...lowOrHigh, resources: [{ capacity: 0, shifts: 1, shiftSize: 10, shiftCost: 20 }] },
      70 - 40,
    ],
    [
      '9: stock lasts no longer than its shelf life',
      { ...threePeriods, operations: [{ unitCost: [2, 5, 5] }], stocks: PERISHING },
      270 - 20 * 2 - 10 * 5,
    ],
    [
      '9: each site has its part of a shelf life',
      { ...threePeriods, operations: [{ unitCost: [2, 5, 5] }], stocks: [{ maxAge: 1 }, { maxAge: 1 }] },
      270 - 30 * 2,
    ],
    [
      '9: what expires is scrapped',
      { stocks: [{ initial: 30, maxAge: 2, expiring: [25, 0], scrapCost: 1 }], lanes: [{ capacity: 10 }] },
      180 - 15 - 5 * 2,
    ],
    [
      '9: a safety stock is renewed',
      {
        ...threePeriods,
        operations: [{ setupCost: 100 }],
        stocks: [{}, { maxAge: 1, safetyStock: 50 }],
        demands: [{ quantity: 0 }],
      },
      -150 * 2 - 100,
    ],
    [
      '11: whole items are made and shipped whole, and sold in fractions',
      { items: [{ whole: true }], demands: [{ quantity: [9.5, 0] }] },
      9.5 * 9 - 10 * 2,
    ],
    ['11: and bought whole', buying({ capacity: 7.9 }, { items: [{ whole: true }] }), 14 * 7],
  ])('rule %s', async (_, patch, profit) => {
    const { status, objective, plan } = await solveChain(widgetChain(patch), { solver, gap: 0 });
    expect([status, objective]).toEqual(['optimal', expect.closeTo(profit, 5)]);
    expect(evaluatePlan(widgetChain(patch), plan).breaches).toEqual([]);
  });
});

const inP1 = (row) => [{ ...row, period: 'p1', scenario: null }];
const BOUGHT = { make: [0, 0], buy: [10, 10] };

test.each([
  ['orderLot', 3, { purchases: [{ ...WIDGETS, lotSize: 7 }] }, widgetPlan(BOUGHT)],
  ['orderMinimum', 2, { purchases: [{ ...WIDGETS, minimum: 12 }] }, widgetPlan(BOUGHT)],
  ['horizon', 10, { purchases: [{ ...WIDGETS, leadTime: 1 }], stocks: [{ initial: 10 }] }, widgetPlan(BOUGHT)],
  ['batchLot', 3, { operations: [{ lotSize: 7 }] }, widgetPlan()],
  ['batchMinimum', 2, { operations: [{ minimum: 12 }] }, widgetPlan()],
  [
    'regularTime',
    5,
    { resources: [{}, { site: 'works', id: 'crew', capacity: 5 }], loads: [{ ...ON_LINE, uses: 'crew' }] },
    widgetPlan(),
  ],
  [
    'carryOver',
    1,
    { resources: [{ carriesSetup: true }], operations: [{ setupCost: 1 }] },
    { ...widgetPlan({ setups: [{ period: 'p2' }] }), carryOvers: inP1(ON_LINE) },
  ],
  [
    'extraShifts',
    1,
    { resources: [{ shifts: 1, shiftSize: 5 }] },
    { ...widgetPlan(), shifts: inP1({ site: 'works', resource: 'line', count: 2 }) },
  ],
  ['shelfLife', 10, { stocks: [{ maxAge: 0 }] }, widgetPlan({ make: [20, 0] })],
  ['scrap', 1, {}, { ...widgetPlan({ make: [11, 10] }), scrap: inP1({ ...WIDGETS, quantity: 1 }) }],
  ['batchLot', 0.25, { items: [{ whole: true }] }, widgetPlan({ make: [10.25, 10] })],
])('the evaluator finds %s missed by %d', (rule, amount, patch, plan) => {
  const { breaches } = evaluatePlan(widgetChain(patch), plan);
  expect([...new Set(breaches.map((breach) => `${breach.rule} ${breach.amount}`))]).toEqual([`${rule} ${amount}`]);
});

test('whole units that meet awkward lots leave no ceiling a guess, where a plant has a capacity', () => {
  const chain = buildChain(
    widgetChain({
      items: [{ whole: true }],
      resources: [{ capacity: 40 }],
      operations: [{ setupCost: 5, defectRate: 0.0137 }],
      bom: [{ item: 'widget', component: 'part', quantity: 0.03719 }],
      purchases: [{ site: 'works', item: 'part', lotSize: 5, orderCost: 9 }],
      lanes: [{ fixedCost: 3 }],
    }),
  );
  expect(formulate(chain, wholeChain(chain)).model.guessedGates.size).toBe(0);
});
