import { collaborate } from '@chainplan/planning';
import { expect, test } from 'vitest';
import { example, widgetChain } from '../../planning/src/testing/cases.js';
import { collaboratePrivately } from './index.js';
import { commonTerms, ownCaseOf } from './parts.js';

const LANE = { from: 'works', to: 'store', item: 'widget', price: 5 };
const stocks = [{ holdingCost: 1 }, { holdingCost: 1 }];
const ownTrucks = widgetChain({
  stocks,
  lanes: [{ route: 'road' }],
  fleets: [{ company: 'maker', id: 'vans', capacity: 7.3519 }],
  routes: [{ id: 'road', company: 'maker', fleet: 'vans', vehicleCapacity: 20, tripCost: 25 }],
});
const haulier = widgetChain({
  stocks,
  lanes: [{ route: 'road' }],
  routes: [{ id: 'road', company: 'maker', haulier: 'Someone', rate: 2 }],
  tariffs: [{ route: 'road', from: 20, rate: 0.73519 }],
});
const modes = widgetChain({
  stocks,
  lanes: [
    { mode: 'express', transportCost: 2 },
    { ...LANE, mode: 'rail', leadTime: 1 },
  ],
});

test.each([
  ['its own trucks', ownTrucks],
  ...(import.meta.env.MODE === 'long' ? [["a haulier's bands", haulier]] : []),
])('a member with %s has the usual baseline, and reaches the usual gain', async (_, chainCase) => {
  const [pooled, agreed] = [await collaborate(chainCase), await collaboratePrivately(chainCase)];
  expect(agreed.baseline.objective).toBe(pooled.baseline.objective);
  expect(agreed.gain).toBeCloseTo(pooled.gain, 1);
});

test('a private seller picks the mode too', async () => {
  const { baseline } = await collaboratePrivately(modes, { enough: AbortSignal.abort() });
  expect(baseline.plan.shipments).toMatchObject([
    { mode: 'express', period: 'p1' },
    { mode: 'rail', period: 'p1' },
  ]);
});

test('routes, fleets and tariffs stay with their owner', () => {
  for (const whole of [ownTrucks, haulier])
    expect(JSON.stringify([ownCaseOf(whole, 'shop'), commonTerms(whole)])).not.toMatch(/3519|road|Someone/);
});

test("another member's route and commitments are refused by name", async () => {
  await expect(collaboratePrivately(example('invented-trucks'))).rejects.toThrow("loads on another member's route");
  const commitments = [{ id: 'c', seller: 'maker', buyer: 'shop', first: 'p1', last: 'p2', least: 5 }];
  await expect(collaboratePrivately(widgetChain({ commitments }))).rejects.toThrow('cannot plan commitments');
});
