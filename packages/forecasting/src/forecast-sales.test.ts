import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { forecastSales } from './index.js';
import { days, months, noise, salesOf, times } from './testing/histories.js';

const one = (sales, options = {}) => forecastSales(sales, { horizon: 6, ...options })[0];
const monthly = (values, options) => one(salesOf(values, months), options);
const notes = ({ notes }) => notes.map(({ en }) => en).join(' ');

function expectNear(found, wanted, share) {
  expect(found).toHaveLength(wanted.length);
  found.forEach((value, t) => expect(Math.abs(value - wanted[t]), `step ${t}`).toBeLessThanOrEqual(share * wanted[t]));
}

describe('patterns', () => {
  const weeks = (t) => days(7 * t);
  const quarters = (t) => `${2020 + (t >> 2)}-Q${(t % 4) + 1}`;
  test.each([
    ['a level', months, 36, () => 100],
    ['a trend', months, 24, (t) => 100 + 8 * t],
    ['a trend and a wave', months, 36, (t) => 200 + 3 * t + 60 * Math.sin((t * Math.PI) / 6)],
    ['a peak that grows with the level', months, 48, (t) => (100 + 2 * t) * (t % 12 === 2 ? 3 : 1)],
    ['quarters', quarters, 12, (t) => [100, 160, 70, 110][t % 4]],
    ['weeks that are written as dates', weeks, 156, (t) => 200 + 80 * Math.cos((t * Math.PI) / 26)],
    ['days of the week', days, 70, (t) => (t % 7 === 4 ? 250 : 100)],
    ['days of the week and of the year', days, 1100, (t) => (t % 7 ? 200 : 300) + 90 * Math.sin(t / 58.09)],
  ])('continues %s', (_, label, length, pattern) => {
    const random = noise(1);
    const history = times(length, (t) => pattern(t) * (1 + 0.015 * random()));
    const { forecast, periods, outliers } = one(salesOf(history, label), { horizon: 12 });
    expectNear(
      forecast,
      times(12, (t) => pattern(length + t)),
      0.08,
    );
    expect(periods).toEqual(times(12, (t) => label(length + t)));
    expect(outliers).toEqual([]);
  });

  test('takes the season that is given, and says when plain numbers have none', () => {
    const sales = salesOf(
      times(30, (t) => (t % 5 === 0 ? 80 : 20)),
      String,
    );
    expectNear(one(sales, { season: 5 }).forecast, [80, 20, 20, 20, 20, 80], 0.01);
    expect(notes(one(sales))).toContain('no season is given');
  });

  test('its band holds about 80% of what follows a wandering level', () => {
    const random = noise(2);
    const inside = times(150, () => {
      let level = 1000;
      const values = times(66, () => (level += 20 * random()) + 40 * random());
      const { low, high } = monthly(values.slice(0, 60));
      return values.slice(60).map((value, t) => value >= low[t] && value <= high[t]);
    }).flat();
    expect(inside.filter(Boolean).length / inside.length).toBeGreaterThan(0.74);
    expect(inside.filter(Boolean).length / inside.length).toBeLessThan(0.9);
  });
});

describe('awkward histories', () => {
  const steady = (length) => times(length, (t) => 100 + ((t * 7) % 5));
  const level = times(6, () => 102);

  test('nothing sold, or next to no history', () => {
    expect(monthly([0, 0, 0, 0, 0, 0])).toMatchObject({ forecast: times(6, () => 0), high: times(6, () => 0) });
    const short = monthly([10, 14]);
    expect(short.forecast[0]).toBe(12);
    expect(short.high[0]).toBeGreaterThan(14);
    expect(notes(short)).toContain('too short');
  });

  test('a gap is unknown, and keeps the season in place', () => {
    const pattern = (t) => (t % 12 === 1 ? 300 : 100);
    const result = monthly(times(48, (t) => ([5, 13, 30, 31].includes(t) ? null : pattern(t))));
    expectNear(result.forecast, times(6, pattern), 0.05);
    expect(notes(result)).toContain('unknown: 4');
  });

  test("a table that lists only sales has zeros in between, up to the table's end", () => {
    const sparse = salesOf(
      times(33, (t) => (t % 4 === 0 && t !== 8 ? 8 : t === 9 ? 8 : null)),
      months,
    );
    const result = one([...sparse, ...salesOf(steady(36), months, 'other')], { season: 1 });
    expect(result.periods[0]).toBe(months(36));
    expectNear(result.forecast.slice(0, 1), [2], 0.2);
  });

  test.each([
    ['a spike', 20, 900],
    ['a month out of stock', 30, 0],
    ['a spike at the very end', 35, 900],
  ])('flags %s, and leaves it out', (_, t, value) => {
    const result = monthly(steady(36).with(t, value));
    expect(result.outliers).toEqual([months(t)]);
    expectNear(result.forecast, level, 0.03);
  });

  test('follows a new level, and a launch', () => {
    const shifted = monthly([...steady(33), 200, 203, 201]);
    expect(shifted.outliers).toEqual([]);
    expect(shifted.forecast[0]).toBeGreaterThan(170);
    expectNear(monthly([...times(20, () => 0), ...steady(8)]).forecast, level, 0.05);
  });

  test('intermittent demand gets its mean, which fades once sales stop', () => {
    const values = [0, 3, 0, 0, 0, 5, 0, 4, 0, 0, 0, 0, 4, 0, 0, 3, 0, 0, 5, 0, 0, 0, 4, 0];
    const result = monthly(values);
    expect(result.method.en).toContain('Croston');
    expectNear(result.forecast.slice(0, 1), [28 / 24], 0.15);
    expect([result.low[0], result.high[0] >= 4]).toEqual([0, true]);
    expect(monthly([...values, ...times(24, () => 0)]).forecast[0]).toBeLessThan(0.3);
  });

  test.each([0, null])('weekends that sell nothing (%s) stay at zero', (weekend) => {
    const values = times(54, (t) => (t % 7 >= 5 ? weekend : 100));
    expectNear(one(salesOf(values, days)).forecast, [0, 0, 100, 100, 100, 100], 0.001);
  });

  test('a product of one season sells only then', () => {
    const pattern = (t) => [0, 0, 40, 90, 60, 0, 0, 0, 0, 0, 0, 0][t % 12];
    expectNear(monthly(times(36, pattern)).forecast, times(6, pattern), 0.02);
  });

  test('returns are netted, and customers add up unless they are asked for', () => {
    const of = (customer, quantity) =>
      salesOf(
        times(12, () => quantity),
        months,
      ).map((sale) => ({ ...sale, customer }));
    const sales = [...of('north', 50), ...of('north', -10), ...of('south', -5)];
    expect(one(sales).forecast[0]).toBe(35);
    const [north, south] = forecastSales(sales, { horizon: 1, byCustomer: true });
    expect([north.customer, north.forecast, south.forecast]).toEqual(['north', [40], [0]]);
    expect(notes(south)).toContain('more returns than sales');
  });

  test.each([
    [['2023-10-31', '2023-11-30', '2023-12-31'], '2024-01-31', '2024-02-29'],
    [['2023-01-02', '2023-02-01', '2023-04-03'], '2023-05-03', '2023-06-03'],
    [['2023-01-01', '2023-04-01', '2023-07-01'], '2023-10-01', '2024-01-01'],
    [['2020-W51', '2020-W52'], '2020-W53', '2021-W01'],
    [['2023-01-02', '2023-01-16', '2023-01-30'], '2023-02-13', '2023-02-27'],
    [['1998', '1999'], '2000', '2001'],
    [['0203-01', '2023-01', '2023-02'], '2023-03', '2023-04'],
  ])('after %j come %s and %s', (periods, ...next) => {
    const sales = periods.map((period) => ({ item: 'A', period, quantity: 5 }));
    expect(one(sales, { horizon: 2 })).toMatchObject({ periods: next, forecast: [5, 5] });
  });

  test('refuses an item with two kinds of period', () => {
    const sales = ['2023-01', '2023-W09'].map((period) => ({ item: 'A', period, quantity: 5 }));
    expect(() => one(sales)).toThrow('"A" has periods of two kinds, 2023-01 and 2023-W09');
  });
});

test('any history gives an ordered band that is never negative, whatever its order and the horizon', () => {
  const quantity = fc.oneof(
    fc.constantFrom(0, null),
    fc.integer({ min: -3, max: 30 }),
    fc.double({ min: 0, max: 1e12, noNaN: true }),
  );
  const values = fc.array(quantity, { minLength: 1, maxLength: 60, size: 'max' }).map((list) => [...list, 1]);
  const season = fc.constantFrom(undefined, 1, 2, 3, 7);
  fc.assert(
    fc.property(values, fc.constantFrom(months, days), season, (list, label, season) => {
      const sales = salesOf(list, label);
      const { forecast, low, high } = one(sales, { season });
      forecast.forEach((value, t) =>
        expect(0 <= low[t] && low[t] <= value && value <= high[t] && high[t] < Infinity).toBe(true),
      );
      expect(one(sales.toReversed(), { season, horizon: 2 }).forecast).toEqual(forecast.slice(0, 2));
    }),
    { seed: 7, numRuns: 300 },
  );
});
