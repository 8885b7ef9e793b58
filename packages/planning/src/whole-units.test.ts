import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { collaborate, evaluatePlan, generateChain, solveChain } from './index.js';
import { example, widgetChain } from './testing/cases.js';
import { forRandomPlants } from './testing/random-plant.js';
import { inOtherUnits } from './testing/units.js';

const inWholeUnits = (chainCase, isWhole = () => true) =>
  checkChainCase({ ...chainCase, items: chainCase.items.map((item) => ({ ...item, whole: isWhole(item) })) });

const quantitiesIn = ({ production, purchases, shipments }) => [
  ...production.map(({ item, regular, overtime }) => ({ item, quantity: regular + overtime })),
  ...purchases,
  ...shipments,
];
const fractionsIn = (plan) => quantitiesIn(plan).filter(({ quantity }) => !Number.isInteger(quantity));

test.each(['highs', 'glpk'])('on %s, thirty tags take a whole board', async (solver) => {
  const tags = widgetChain({
    periods: ['p1'],
    items: [{ whole: true }, { whole: true }],
    bom: [{ item: 'widget', component: 'part', quantity: 1 / 160 }],
    purchases: [{ site: 'works', item: 'part', unitCost: 80 }],
    demands: [{ quantity: 30 }],
  });
  expect(await solveChain(tags, { solver })).toMatchObject({ status: 'optimal', objective: 30 * 7 - 80 });
});

test('cement is planned in whole sacks, together and alone, within the gap of its optimum in fractions', async () => {
  const cement = inWholeUnits(example('cement'), ({ unit }) => unit === 'sack');
  const { status, joint, baseline } = await collaborate(cement, { method: 'equal' });
  expect([status, baseline.proven]).toEqual(['optimal', true]);
  expect(joint.objective / 2846717269.68).toBeGreaterThan(1 - 1e-4);
  for (const { plan } of [joint, baseline])
    expect(fractionsIn(plan).filter(({ item }) => item === 'A' || item === 'B')).toEqual([]);
});

test('a repair opens a setup that the plan in fractions did without', async () => {
  // Fractions make all 2,001 in the first period. Whole units fit only 2,000 there, and none may be short.
  const tight = widgetChain({
    items: [{ whole: true }],
    resources: [{ capacity: 2000.8 }],
    operations: [{ setupCost: 500 }],
    markets: [{ unmet: 'forbidden' }],
    demands: [{ quantity: 1000.3 }],
  });
  const { objective, plan } = await solveChain(tight);
  expect([plan.setups.length, fractionsIn(plan)]).toEqual([2, []]);
  expect(objective).toBeCloseTo(2000.6 * 9 - 2001 * 2 - 1000);
});

test('demand that only fractions could meet has no plan', async () => {
  const patch = { resources: [{ capacity: 1000.8 }], demands: [{ quantity: 1000.7 }] };
  const tooTight = widgetChain({ ...patch, items: [{ whole: true }], markets: [{ unmet: 'forbidden' }] });
  expect((await solveChain(tooTight)).status).toBe('infeasible');
});

test.each([1e4, 1e7, 1e10])('a demand of %d is served in whole units', async (size) => {
  const many = widgetChain({
    items: [{ whole: true }, { whole: true }],
    bom: [{ item: 'widget', component: 'part', quantity: 0.37 }],
    purchases: [{ site: 'works', item: 'part', unitCost: 1 }],
    operations: [{ defectRate: 0.013 }],
    demands: [{ quantity: size + 0.4 }],
  });
  const { objective, plan } = await solveChain(many);
  expect(fractionsIn(plan)).toEqual([]);
  expect(objective / (2 * size * (9 - 2.37 / 0.987))).toBeCloseTo(1, 3);
});

test('a plan that rounding keeps from its gap is called neither optimal nor cut short', async () => {
  const chainCase = generateChain({ seed: 2, companies: 8, products: 5, periods: 12, scenarios: 1, linear: true });
  const [fractions, whole] = [await solveChain(chainCase), await solveChain(inWholeUnits(chainCase), { gap: 2e-5 })];
  expect([whole.status, whole.isCutShort, fractionsIn(whole.plan)]).toEqual(['feasible', undefined, []]);
  expect(whole.bound).toBeCloseTo(fractions.objective, 2);
  expect(whole.gap).toBeGreaterThan(2e-5);
  expect(whole.gap).toBeLessThan(1e-3);
});

test('any plant with many units has a plan in whole ones, which is optimal and no better than fractions allow', () =>
  forRandomPlants(import.meta.env.MODE === 'long' ? 60 : 2, async (small, seed) => {
    const large = inOtherUnits(small, (item) => 900.37 + ((seed + 37 * item.length) % 200));
    for (const row of [...large.operations, ...large.purchases, ...large.lanes])
      row.lotSize &&= Math.round(row.lotSize);
    const whole = inWholeUnits(large);
    const [best, found] = [await solveChain(large, { gap: 0 }), await solveChain(whole, { gap: 0.01 })];
    expect([found.status, evaluatePlan(whole, found.plan).breaches]).toEqual(['optimal', []]);
    expect(found.objective).toBeLessThanOrEqual(best.objective + 1e-3);
  }));
