import { solveChain } from '@chainplan/planning';
import { expect, test } from 'vitest';
import { widgetChain, widgetPlan } from '../../packages/planning/src/testing/cases.js';
import { transportComparison, transportReport } from '../../apps/cli/src/output/transport-report.js';

test("a haulier's bill, by bands with minimums of their own, is the one worked out by hand", async () => {
  const periods = ['p1', 'p2', 'p3', 'p4', 'p5'];
  const chainCase = widgetChain({
    periods,
    stocks: [{}, { capacity: 0 }],
    demands: [{ quantity: [100, 400, 0, 520, 1000] }],
    lanes: [{ route: 'coast' }],
    routes: [{ id: 'coast', company: 'maker', haulier: 'Rapid', rate: 0.2, minimumCharge: 30 }],
    tariffs: [{ route: 'coast', from: 500, rate: 0.15, minimumCharge: 90 }],
  });
  const { plan, objective } = await solveChain(chainCase, { gap: 0 });
  expect(objective).toBeCloseTo(7 * 2020 - (30 + 80 + 0 + 90 + 150));
  expect(transportReport(chainCase, plan, 'en')).toEqual([
    expect.stringMatching(/^coast +maker +Rapid +2,020 +350\.00$/m),
  ]);
});

test('a comparison shows what is taken of a commitment, and trips that are added', () => {
  const chainCase = widgetChain({
    lanes: [{ route: 'van' }],
    routes: [{ id: 'van', company: 'maker', vehicleCapacity: 10 }],
    commitments: [
      { id: 'deal', seller: 'maker', buyer: 'shop', first: 'p1', last: 'p2', least: 16, shortfallPrice: 2 },
    ],
  });
  const planOf = (ship) => ({
    ...widgetPlan({ ship }),
    trips: ship.map((_, i) => ({ route: 'van', period: `p${i + 1}`, scenario: null, count: 1 })),
  });
  const [, trips, commitments] = transportComparison(chainCase, planOf([10]), planOf([10, 5]), 'en');
  expect(trips).toMatch(/^van +1 → 2 +-1 +100% → 75% +0 → 5 +-5$/m);
  expect(commitments).toMatch(/^deal +maker → shop +p1 – p2 +16 +– +10 → 15 +12\.00 → 2\.00$/m);
});

test('a case without routes or commitments gets no table', () => {
  expect(transportComparison(widgetChain(), widgetPlan(), widgetPlan(), 'en')).toEqual([]);
});
