import fc from 'fast-check';
import { expect, test } from 'vitest';
import { forecastHorizon, forecastSales, strayEvents } from './index.js';
import { days, months, noise, salesOf, times } from './testing/histories.js';

const marked = (kind, places, more) => places.map((t) => ({ kind, from: months(t), ...more }));
const monthly = (length, at, events, horizon = 3) =>
  forecastSales(salesOf(times(length, at), months), { horizon, events })[0];
const said = ({ notes }) => notes.map(({ en }) => en).join(' ');
const whole = ({ forecast }) => forecast.map(Math.round);

test('a promotion is cleaned out of the past, measured, and put on the one ahead', () => {
  const past = [5, 14, 21, 35];
  const result = monthly(36, (t) => (past.includes(t) ? 150 : 100), marked('promotion', [...past, 37]));
  expect([whole(result), result.outliers]).toEqual([[100, 150, 100], []]);
  expect(said(result)).toContain('Promotions: sales were +50% on their days, measured on 4 cases.');
});

test('a known uplift is found under noise, trend and season', () => {
  const places = fc.uniqueArray(fc.integer({ min: 0, max: 47 }), { minLength: 4, maxLength: 7 });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 1e6 }), fc.integer({ min: -40, max: 150 }), places, (seed, percent, past) => {
      const [random, all] = [noise(seed), [...past, 49]];
      const truth = (t) =>
        (200 + t) * (1 + 0.2 * Math.sin((t * Math.PI) / 6)) * (all.includes(t) ? 1 + percent / 100 : 1);
      const { forecast } = monthly(48, (t) => truth(t) * (1 + 0.02 * random()), marked('promotion', all));
      forecast.forEach((value, t) => expect(Math.abs(value / truth(48 + t) - 1)).toBeLessThan(0.09));
    }),
    { seed: 5, numRuns: 60 },
  );
});

test("a stock-out's sales are not demand, however long it lasts, and one ahead lowers nothing", () => {
  const result = monthly(36, (t) => (t >= 31 ? 20 : 100), [{ kind: 'stock-out', from: months(31), to: months(36) }]);
  expect(whole(result)).toEqual([100, 100, 100]);
  expect(said(result)).toMatch(/Stock-outs: sales were −80% .* 1 case\..* does not lower the forecast/);
});

test('an event with no past case has no effect but the one that is typed', () => {
  const unmeasured = monthly(24, () => 100, marked('promotion', [25]));
  expect(whole(unmeasured)).toEqual([100, 100, 100]);
  expect(said(unmeasured)).toContain('Promotions ahead have no past case');
  const typed = monthly(24, () => 100, marked('promotion', [25], { effect: 0.3 }));
  expect([whole(typed), typed.high[1] > 140]).toEqual([[100, 130, 100], true]);
  expect(said(typed)).toContain('not measured: +30%');
});

test.each([
  ['every year and ahead', marked('holiday', [11, 23, 35, 47])],
  ['only in the past', marked('holiday', [11, 23, 35])],
  ['last year and ahead', marked('holiday', [35, 47])],
  ['only ahead', marked('holiday', [47])],
  ['only ahead, with its effect', marked('holiday', [47], { effect: 0.6 })],
])('a yearly holiday that is marked %s counts once', (_, events) => {
  const { forecast } = monthly(46, (t) => (t % 12 === 11 ? 160 : 100), events);
  [100, 160, 100].forEach((wanted, t) => expect(Math.abs(forecast[t] / wanted - 1)).toBeLessThan(0.05));
});

test('the fewer the cases, the wider the band', () => {
  const widths = [[7], [7, 16], [2, 7, 16, 21, 27, 32]].map((past) => {
    const { low, high } = monthly(36, (t) => (past.includes(t) ? 150 : 100), marked('promotion', [...past, 36]));
    return high[0] - low[0];
  });
  expect([widths[0] > widths[1], widths[1] > widths[2], widths[2] > 0]).toEqual([true, true, true]);
});

test('events of a few days are measured on the days of a ledger, and marked on its months', () => {
  const within = (t, from, length) => t >= from && t < from + length;
  const sold = (t) => (t % 7 > 4 || within(t, 336, 14) ? null : within(t, 70, 7) || within(t, 210, 7) ? 30 : 10);
  const events = [
    ...[70, 210, 371].map((t) => ({ kind: 'promotion', from: days(t), to: days(t + 6) })),
    { kind: 'stock-out', from: days(336), to: days(349) },
  ];
  const [result] = forecastHorizon(salesOf(times(361, sold), days), ['2021-01', '2021-02'], { events }).forecasts;
  expect(said(result)).toContain('+200% on their days, measured on 2 cases');
  // January has 21 weekdays, five of them in the promotion, and February has 20.
  expect(whole(result)).toEqual([310, 200]);
  expect(result.history.at(-1).quantity).toBe(130);
  expect(result.events.map(({ period, kind }) => `${period} ${kind}`)).toEqual([
    '2020-03 promotion',
    '2020-08 promotion',
    '2020-12 stock-out',
    '2021-01 promotion',
  ]);
});

test("an event for one customer leaves the others alone, and bears on its part of the item's total", () => {
  const sales = ['Town', 'Farms'].flatMap((customer) =>
    salesOf(
      times(24, () => 100),
      months,
    ).map((sale) => ({ ...sale, customer })),
  );
  const events = [
    ...marked('promotion', [24], { item: 'a', customer: 'town', effect: 0.5 }),
    ...marked('holiday', [24], { item: 'B' }),
  ];
  const found = (byCustomer) => forecastSales(sales, { horizon: 1, byCustomer, events }).flatMap(whole);
  expect([found(true), found(false)]).toEqual([[150, 100], [250]]);
  expect(strayEvents(sales, events).map(({ en }) => en)).toEqual([expect.stringContaining('no sales for "B"')]);
});

test('any events on any history give an ordered band that is never negative', () => {
  const values = fc.array(fc.option(fc.integer({ min: -2, max: 50 }), { freq: 4 }), { maxLength: 60, size: 'max' });
  const event = fc.record({
    kind: fc.constantFrom('promotion', 'holiday', 'stock-out'),
    start: fc.nat(70),
    length: fc.nat(30),
    effect: fc.constantFrom(undefined, -1, 0.4),
  });
  const label = fc.constantFrom(months, days, (t) => days(7 * t));
  fc.assert(
    fc.property(values, label, fc.array(event, { maxLength: 5 }), (list, label, spans) => {
      const events = spans.map(({ start, length, ...rest }) => ({
        ...rest,
        from: label(start),
        to: label(start + length),
      }));
      const sales = salesOf([3, ...list], label);
      const results = [
        ...forecastSales(sales, { horizon: 4, events }),
        ...[['2021-03'], ['2020-W12']].flatMap((periods) => forecastHorizon(sales, periods, { events }).forecasts),
      ];
      for (const { forecast, low, high } of results)
        forecast.forEach((value, t) =>
          expect(0 <= low[t] && low[t] <= value && value <= high[t] && high[t] < Infinity).toBe(true),
        );
    }),
    { seed: 7, numRuns: 150 },
  );
});
