import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BAND_SCENARIOS, overridden, pooled, safetyStock, scenariosOf } from './index.js';

const BAND = { forecast: [100, 200], low: [90, 170], high: [120, 240], deviation: [30, 40] };

test("the band's own scenarios are its low, its forecast and its high", () => {
  const probabilities = BAND_SCENARIOS.map(({ probability }) => probability);
  const demands = scenariosOf(BAND, probabilities).map((demand) => demand.map((value) => +value.toFixed(6)));
  expect(demands).toEqual([BAND.low, BAND.forecast, BAND.high]);
  expect(scenariosOf(BAND, [1])).toEqual([BAND.forecast]);
});

test('any scenarios rise in order, and keep the mean and the spread of an even band', () => {
  const band = { forecast: [1000], low: [990], high: [1010], deviation: [8] };
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 2 }), (weights) => {
      const demands = scenariosOf(band, weights).flat();
      const total = weights.reduce((a, b) => a + b);
      const expected = (of) => demands.reduce((sum, demand, s) => sum + (of(demand) * weights[s]) / total, 0);
      expect(demands).toEqual(demands.toSorted((a, b) => a - b));
      expect(expected((demand) => demand)).toBeCloseTo(1000);
      expect(expected((demand) => (demand - 1000) ** 2)).toBeCloseTo(60);
    }),
    { seed: 7 },
  );
});

test('the band follows an override', () => {
  expect(overridden(BAND, [150, null])).toEqual({ ...BAND, forecast: [150, 200], low: [140, 170], high: [170, 240] });
  expect(overridden(BAND, [0, 100])).toEqual({ forecast: [0, 100], low: [0, 85], high: [0, 120], deviation: [0, 20] });
});

test('errors of separate demands partly cancel', () => {
  expect(pooled([BAND, BAND, BAND, BAND])).toEqual({
    forecast: [400, 800],
    low: [380, 740],
    high: [440, 880],
    deviation: [60, 80],
  });
});

test('a safety stock covers the errors of the periods that it is exposed to', () => {
  const near = (...stocks) => stocks.map((stock) => expect.closeTo(stock, 1));
  expect(safetyStock({ deviation: [30, 40, 0, 0] }, 2, 0.95)).toEqual(near(1.645 * 50, 1.645 * 50, 1.645 * 40, 0));
  expect(safetyStock(BAND, 3, 0.99)[0]).toBeCloseTo(2.3263 * Math.hypot(30, 40, 40), 1);
  expect(safetyStock(BAND, 1, 0.5)).toEqual([0, 0]);
});
