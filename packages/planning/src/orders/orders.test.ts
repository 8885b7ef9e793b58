import { chainWarnings } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { buildChain } from '../chain/build-chain.js';
import { chainProfit, replayPlan } from '../evaluator/evaluate.js';
import { collaborate, evaluatePlan, planAlone, solveChain } from '../index.js';
import { formulate } from '../model/formulate.js';
import { wholeChain } from '../model/scope.js';
import { widgetChain, widgetPlan } from '../testing/cases.js';
import { rankOrders, withMoney } from './rank.js';

const order = (id, quantity, more = {}) => ({ id, customer: 'town', item: 'widget', quantity, due: 'p1', ...more });
const line = (capacity) => ({ resources: [{ capacity }] });
/** By order, what it gets in each period. */
const partsOf = ({ customerOrders }, periods = ['p1', 'p2']) =>
  Object.fromEntries(
    customerOrders.map(({ order: id, parts }) => [
      id,
      periods.map((period) => +(parts.find((part) => part.period === period)?.quantity ?? 0).toFixed(6)),
    ]),
  );
async function solved(patch, options) {
  const chainCase = widgetChain(patch);
  const solution = await solveChain(chainCase, options);
  expect(solution.status).toBe('optimal');
  expect(evaluatePlan(chainCase, solution.plan)).toMatchObject({ breaches: [], objective: solution.objective });
  expect(solution.bound).toBeCloseTo(solution.objective, 1);
  return solution;
}
/** The works also makes parts, which take twice the time and earn far more. */
const withParts = {
  operations: [{}, { site: 'works', item: 'part', resource: 'line', capacityUse: 2 }],
  outlets: [{}, { site: 'works', customer: 'town', item: 'part', price: 100 }],
};

describe('orders and the forecast', () => {
  test('demand is the larger of the two', async () => {
    const { objective } = await solved({ customerOrders: [order('A', 4), order('B', 15, { due: 'p2' })] });
    expect(objective).toBe((10 + 15) * 7);
  });

  test('in each scenario, and a promise holds in all', async () => {
    const solution = await solved({
      firmPeriods: 0,
      scenarios: ['low', 'high'].map((id) => ({ id, probability: 0.5 })),
      demands: [{}, { customer: 'town', item: 'widget', scenario: 'low', quantity: 2 }],
      customerOrders: [order('A', 6)],
    });
    expect(solution.objective).toBe((7 * (20 + 8)) / 2);
    expect(partsOf(solution)).toEqual({ A: [6, 0] });
  });

  test('dates fall into periods; overdue orders are due first, and later ones wait', async () => {
    const { customerOrders, objective } = await solved({
      periods: ['2027-03', '2027-04'],
      customerOrders: [
        order('old', 12, { due: '2027-01-20' }),
        order('gone', 3, { due: '2027-02-20', mayBeLate: false }),
        order('april', 9, { due: '2027-04-09', delivered: 4 }),
        order('may', 50, { due: '2027-05-01' }),
      ],
    });
    // The overdue 12 come on top of both months' 10.
    expect(objective).toBe(32 * 7);
    expect(customerOrders.map(({ status, promised, quantity }) => [status, promised, quantity])).toEqual([
      ['late', '2027-03-31', 12],
      ['lapsed', null, 3],
      ['onTime', '2027-04-09', 5],
      ['beyondHorizon', null, 50],
    ]);
  });

  test('an overdue order is a part of the open backorders, not more', async () => {
    const { objective } = await solved({
      periods: ['2027-03', '2027-04'],
      markets: [{ unmet: 'backorder', backlog: 6 }],
      customerOrders: [order('old', 4, { due: '2027-02-01' })],
    });
    expect(objective).toBe(26 * 7);
  });
});

describe.each(['highs', 'glpk'])('a shortage, with %s', (solver) => {
  test('orders come first whatever the margins, and by priority', async () => {
    const solution = await solved(
      {
        ...line(10),
        ...withParts,
        outlets: [{ price: 1 }, withParts.outlets[1]],
        demands: [{}, { customer: 'town', item: 'part', quantity: 50 }],
        customerOrders: [order('last', 4, { item: 'part' }), order('first', 8, { priority: 1 })],
      },
      { solver },
    );
    expect(partsOf(solution)).toEqual({ first: [8, 0], last: [1, 3] });
    expect(solution.objective).toBe(6 * 100 - 8);
  });

  test('equals get the same part, across items, beside one that can get nothing', async () => {
    const customerOrders = [
      order('A', 10),
      order('B', 30),
      order('C', 10, { item: 'part' }),
      order('D', 5, { item: 'x' }),
    ];
    const solution = await solved(
      {
        ...line([30, 15]),
        ...withParts,
        items: [{}, {}, { id: 'x' }],
        outlets: [...withParts.outlets, { site: 'store', customer: 'town', item: 'x' }],
        customerOrders,
      },
      { solver },
    );
    expect(partsOf(solution)).toEqual({ A: [5, 2.5], B: [15, 7.5], C: [5, 2.5], D: [0, 0] });
    expect(solution.customerOrders.map(({ status }) => status)).toEqual(['partly', 'partly', 'partly', 'unpromised']);
  });

  test.each([
    ['whole, and late', { maySplit: false }, [0, 15]],
    ['on time, in part', { mayBeLate: false }, [10, 0]],
    ['not at all', { maySplit: false, mayBeLate: false }, [0, 0]],
  ])('an order is delivered %s', async (_, terms, parts) => {
    const patch = { ...line(10), markets: [{ shortageCost: 1 }], customerOrders: [order('A', 15, terms)] };
    expect(partsOf(await solved(patch, { solver }))).toEqual({ A: parts });
  });
});

test('whole items are shared in pieces, and one that cannot wait gets no more than its part', async () => {
  const customerOrders = [order('A', 4, { mayBeLate: false }), order('B', 4)];
  const { A, B } = partsOf(await solved({ ...line([5, 9]), items: [{ whole: true }], customerOrders }));
  expect([A[0], B[0]].sort()).toEqual([2, 3]);
  expect(B[0] + B[1]).toBe(4);
});

test.each([
  ['only in its own data', false, 1, [2, 3]],
  ['in twelfths of the unit', false, 1 / 12, [2, 3]],
  ["in twentieths of the chain's whole unit", true, 1 / 20, [2, 3]],
  ['only between members', true, 0, [2.5, 2.5]],
])('a member whose item is whole %s shares out its own pieces', async (_, whole, wholeUnit, pieces) => {
  const piece = wholeUnit || 1;
  const patch = {
    ...{ ...line(0), items: [{ whole }], stocks: [{}, { wholeUnit, initial: 5 * piece }] },
    customerOrders: [order('A', 4 * piece), order('B', 4 * piece)],
  };
  const solution = await solved(patch);
  const allocated = evaluatePlan(widgetChain(patch), { deliveries: solution.plan.deliveries });
  for (const { customerOrders } of [solution, allocated])
    expect(customerOrders.map(({ parts }) => +(parts[0].quantity / piece).toFixed(4)).sort()).toEqual(pieces);
});

test('an order that cannot be served leaves a plan, also where demand must be met', async () => {
  const solution = await solved({ ...line(10), markets: [{ unmet: 'forbidden' }], customerOrders: [order('A', 99)] });
  expect(solution.customerOrders[0]).toMatchObject({ status: 'partly', promised: null, unpromised: 89 });
});

test('the evaluator finds a plan that breaks the terms of an order', () => {
  const chainCase = widgetChain({ customerOrders: [order('A', 12, { maySplit: false, mayBeLate: false })] });
  const rulesBrokenBy = (period, quantity) => {
    const orderDeliveries = [{ order: 'A', customer: 'town', item: 'widget', period, quantity }];
    return evaluatePlan(chainCase, { ...widgetPlan(), orderDeliveries }).breaches.map(({ rule }) => rule);
  };
  expect(rulesBrokenBy('p1', 10)).toEqual(['orderWhole']);
  expect(rulesBrokenBy('p1', 12)).toEqual(['orderGoods']);
  expect(rulesBrokenBy('p2', 12)).toContain('order');
});

describe('between companies', () => {
  const cheapLane = { lanes: [{ price: 1 }], customerOrders: [order('A', 10)] };

  test('a company alone serves its orders at a loss', async () => {
    const chainCase = widgetChain({ outlets: [{ price: 4 }], customerOrders: [order('A', 6)] });
    expect(partsOf(await planAlone(chainCase, 'shop', []))).toEqual({ A: [6, 0] });
    const { baseline, joint, gain } = await collaborate(chainCase);
    expect([partsOf(baseline), partsOf(joint), gain]).toEqual([{ A: [6, 0] }, { A: [6, 0] }, 28]);
  });

  test('the joint plan serves an order that the baseline cannot', async () => {
    const { baseline, joint, gain } = await collaborate(widgetChain(cheapLane));
    expect([partsOf(baseline), partsOf(joint), gain]).toEqual([{ A: [0, 0] }, { A: [10, 0] }, 140]);
  });

  test('but not at the cost of the whole gain', async () => {
    const chainCase = widgetChain({ ...cheapLane, operations: [{ unitCost: [50, 2] }] });
    const { joint, gain, gainLow, gainHigh } = await collaborate(chainCase);
    expect([partsOf(joint), gain, gainLow, gainHigh]).toEqual([{ A: [0, 10] }, 140, 140, 140]);
  });

  test('a counter may not delay an order', async () => {
    const chainCase = widgetChain({ customerOrders: [order('A', 6)] });
    const { baseline } = await collaborate(chainCase);
    const upTo = (most) =>
      solveChain(chainCase, {
        baseline: baseline.plan,
        limits: [{ decision: 'shipments', at: { from: 'works', to: 'store', item: 'widget' }, period: 'p1', most }],
      });
    expect(partsOf(await upTo(6))).toEqual({ A: [6, 0] });
    expect((await upTo(5)).message.en).toMatch(/a customer order would be served later/);
  });

  test("in a shared market, an order consumes its own company's share, and only its outlets serve it", async () => {
    const outlets = [{}, { site: 'works', customer: 'town', item: 'widget', price: 20 }];
    const { joint } = await collaborate(widgetChain({ outlets, customerOrders: [order('A', 8, { company: 'shop' })] }));
    const first = joint.plan.deliveries.filter(({ period }) => period === 'p1');
    expect(first.map(({ site, quantity }) => [site, quantity])).toEqual([
      ['store', 8],
      ['works', 5],
    ]);
    expect(() => widgetChain({ outlets, customerOrders: [order('A', 8)] })).toThrow(/Say whose order it is/);
  });
});

test.each([
  [{ customer: 'twon' }, /No outlet sells "widget" to "twon".*"town"/],
  [{ item: 'part' }, /No outlet sells "part" to "town"/],
  [{ due: '2027-03-01' }, /give one of them in place of a date/],
  [{ company: 'maker' }, /"maker" has no outlet/],
])('an order with %j is refused', (fault, message) => {
  expect(() => widgetChain({ customerOrders: [order('A', 1, fault)] })).toThrow(message);
});

test('an order for a part of a whole item gets a warning', () => {
  const customerOrders = [order('A', 2), order('B', 2.5)];
  expect(chainWarnings(widgetChain({ items: [{ whole: true }], customerOrders }))).toMatchObject([
    { table: 'customerOrders', row: 2, field: 'quantity' },
  ]);
});

test("the plan that a search starts from serves the forecast too, as far as the ranking's setups allow", async () => {
  const chain = buildChain(
    widgetChain({ periods: ['p1'], operations: [{ setupCost: 5 }], customerOrders: [order('A', 4)] }),
  );
  const formulation = formulate(chain, wholeChain(chain));
  const { plan } = await rankOrders(formulation, formulation.model, undefined, {});
  const start = await withMoney(formulation, formulation.model, plan, {});
  expect(chainProfit(replayPlan(chain, start))).toBeCloseTo(10 * 7 - 5);
});
