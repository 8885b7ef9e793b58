import { describe, expect, test } from 'vitest';
import { buildChain } from './chain/build-chain.js';
import { doingNothing } from './evaluator/expired.js';
import { collaborate, evaluatePlan, planBaseline, solveChain, sumOf } from './index.js';
import { widgetChain } from './testing/cases.js';
import { forRandomPlants } from './testing/random-plant.js';

const WIDGETS = { site: 'works', item: 'widget' };
const quantities = (rows) => rows.map(({ period, quantity, regular }) => [period, quantity ?? regular]);

describe('alone', () => {
  test('a seller confirms whole units', async () => {
    const { plan, settled } = await planBaseline(
      widgetChain({ items: [{ whole: true }], operations: [{ capacity: 7.5 }] }),
    );
    expect([settled, ...plan.shipments.map(({ quantity }) => quantity)]).toEqual([true, 7, 7]);
  });

  test('a seller confirms what its batches cover, and starts none for a small rest', async () => {
    // A fourth lot of 6 would cost 12, for 2 more units at 5.
    const { plan, objective } = await planBaseline(widgetChain({ operations: [{ lotSize: 6 }] }));
    expect([sumOf(plan.shipments, ({ quantity }) => quantity), objective]).toEqual([18, 18 * 7]);
  });

  test("a buyer learns of its seller's supplier's lead time at once", async () => {
    const { rounds, objective } = await planBaseline(
      widgetChain({
        periods: Array.from({ length: 12 }, (_, i) => `p${i}`),
        operations: [{ capacity: 0 }],
        purchases: [{ ...WIDGETS, unitCost: 2, leadTime: 8 }],
      }),
    );
    expect([rounds, objective]).toEqual([2, 4 * 70]);
  });

  test.each([
    ['a chain', []],
    ['a circle, where the seller plans first', [{}, { from: 'store', to: 'works', item: 'part', price: 1 }]],
  ])('a small shortage is not moved on until the rounds run out, in %s', async (_, lanes) => {
    // The works can make 399 of the 400, and all of it in the first period. Ordering the last one sooner is no use.
    const { settled, objective, plan } = await planBaseline(
      widgetChain({
        periods: ['p1', 'p2', 'p3', 'p4'],
        items: [{ whole: true }],
        stocks: [{}, { holdingCost: 0.5 }],
        operations: [{ capacity: [399, 0, 0, 0] }],
        demands: [{ quantity: 100 }],
        lanes,
      }),
    );
    expect([settled, objective]).toEqual([true, 399 * 7]);
    expect(plan.shipments.map(({ quantity }) => quantity)).toEqual([100, 100, 100, 99]);
  });

  test('a company that does nothing still scraps what expires', () => {
    const stocks = [{ initial: 30, receipts: [4, 0, 0], maxAge: 2, expiring: [0, 12, 0], scrapCost: 1 }];
    const chain = buildChain(widgetChain({ periods: ['p1', 'p2', 'p3'], stocks }));
    const { decisions, breaches } = doingNothing(chain);
    const stock = chain.stocks.find(({ site }) => site.id === 'works');
    expect([breaches, [0, 1, 2].map((period) => decisions.scrap.get(stock, period))]).toEqual([[], [0, 12, 22]]);
  });
});

describe('together', () => {
  const expiring = { initial: 100, maxAge: 1, scrapCost: 3 };

  test('a seller does not dump goods on a buyer that scraps for free', async () => {
    const chainCase = widgetChain({ stocks: [expiring, { maxAge: 1 }] });
    const { gain, withheld, joint } = await collaborate(chainCase);
    expect([gain, withheld.cause, joint.objective]).toEqual([0, 'keptGoods', 180 - 80 * 3]);
    expect((await solveChain(chainCase)).objective).toBe(180);
  });

  test('goods that would be scrapped and are sold instead are a gain, shared by what groups are worth', async () => {
    const { gain, companies } = await collaborate(
      widgetChain({
        stocks: [expiring, { maxAge: 1 }],
        demands: [{}, { customer: 'farms', item: 'widget', quantity: 5 }],
        outlets: [{}, { site: 'store', customer: 'farms', item: 'widget', price: 4 }],
      }),
    );
    expect([gain, ...companies.map(({ share }) => share)]).toEqual([10 * (4 + 3), 35, 35]);
  });

  test('on random plants, both plans keep every rule, and the gain lies within its range', () =>
    forRandomPlants(import.meta.env.MODE === 'long' ? 12 : 1, async (plant) => {
      const { baseline, joint, gain, gainHigh, companies, sharing } = await collaborate(plant);
      for (const { plan, objective } of [baseline, joint])
        expect(evaluatePlan(plant, plan)).toMatchObject({ breaches: [], objective: expect.closeTo(objective, 1) });
      expect(gain).toBeLessThanOrEqual(gainHigh);
      expect(sharing.unprovenGroups).toBe(0);
      for (const { final, baseline } of companies) expect(final).toBeGreaterThanOrEqual(baseline);
    }));
});

test('a limit names one supplier, or one recipe', async () => {
  const chainCase = widgetChain({
    operations: [{}, { ...WIDGETS, resource: 'line', recipe: 'lean', unitCost: 3, lotSize: 4, setupCost: 1 }],
    purchases: [
      { ...WIDGETS, unitCost: 8 },
      { ...WIDGETS, supplier: 'far', unitCost: 7, orderCost: 1 },
    ],
  });
  const limits = [
    { decision: 'purchases', at: { ...WIDGETS, supplier: 'far' }, period: 'p1', least: 500 },
    { decision: 'purchases', at: WIDGETS, period: 'p1', least: 1 },
    { decision: 'production', at: { ...WIDGETS, resource: 'line', recipe: 'lean' }, period: 'p2', least: 5 },
  ];
  const { plan } = await solveChain(chainCase, { limits });
  expect(quantities(plan.production)).toEqual([['p2', 8]]);
  expect(Object.fromEntries(plan.purchases.map(({ supplier, quantity }) => [supplier, quantity]))).toEqual({
    far: 500,
    null: 1,
  });
});
