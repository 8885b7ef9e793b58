import { expect, test } from 'vitest';
import { collaborate, solveChain } from '../index.js';
import { widgetChain } from '../testing/cases.js';

const LOAD = { route: 'road', leg: null, from: 'works', to: 'store' };

/** Each period, 10 widgets and 10 parts of size 1 ride in one load, and each unit earns the chain 7. */
function withCarrier(markets = {}) {
  const part = { item: 'part' };
  return widgetChain({
    companies: [{}, {}, { id: 'carrier' }],
    routes: [{ id: 'road', company: 'carrier', vehicleCapacity: 50, tripCost: 1 }],
    stocks: [
      { holdingCost: 8 },
      { holdingCost: 8 },
      ...['works', 'store'].map((site) => ({ site, ...part, holdingCost: 8 })),
    ],
    operations: [{}, { site: 'works', ...part, unitCost: 2 }],
    lanes: [{ route: 'road' }, { from: 'works', to: 'store', ...part, price: 5, route: 'road' }],
    markets: [markets, { customer: 'town', ...part }],
    demands: [{}, { customer: 'town', ...part, quantity: 10 }],
    outlets: [{}, { site: 'store', customer: 'town', ...part, price: 9 }],
  });
}

const shippedIn = ({ plan }, label) =>
  plan.shipments.filter(({ period }) => period === label).map((row) => row.quantity);

test("the lanes of a load share its carrier's limit in the baseline, and the joint plan is free of it", async () => {
  const { baseline, joint, gain } = await collaborate(withCarrier(), {
    loadLimits: [{ at: LOAD, period: 'p2', most: 12 }],
  });
  expect([shippedIn(baseline, 'p1'), shippedIn(baseline, 'p2'), shippedIn(joint, 'p2')]).toEqual([
    [10, 10],
    [6, 6],
    [10, 10],
  ]);
  expect(gain).toBe(8 * 7);
});

test('a bound on a load holds for all its lanes together in the joint plan', async () => {
  const limits = [{ decision: 'loads', at: LOAD, period: 'p2', most: 12 }];
  const joint = await solveChain(withCarrier(), { limits });
  expect(['p1', 'p2'].map((period) => shippedIn(joint, period).reduce((a, b) => a + b))).toEqual([20, 12]);
  const none = [{ ...limits[0], period: 'p1', most: 0 }];
  for (const listener of [
    'carrier',
    ...withCarrier()
      .companies.slice(0, 2)
      .map(({ id }) => id),
  ])
    expect(await solveChain(withCarrier({ unmet: 'forbidden' }), { limits: none, listener })).toMatchObject({
      status: 'infeasible',
    });
});

test('demand that must be met is carried in spite of a refusal, and nothing else is', async () => {
  const { baseline } = await collaborate(withCarrier({ unmet: 'forbidden' }), {
    loadLimits: [{ at: LOAD, period: 'p1', most: 0 }],
  });
  expect(shippedIn(baseline, 'p1')).toEqual([10]);
});

test('a limit on a load that the case lacks is refused', async () => {
  const loadLimits = [{ at: { ...LOAD, leg: 'back' }, period: 'p1', most: 0 }];
  await expect(collaborate(withCarrier(), { loadLimits })).rejects.toThrow(/no such row and period/);
});
