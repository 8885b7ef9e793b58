import fc from 'fast-check';
import { expect, test } from 'vitest';
import { forecastHorizon } from './index.js';
import { days, months, salesOf, times } from './testing/histories.js';

const one = (sales, periods) => forecastHorizon(sales, periods).forecasts[0];
const whole = (values) => values.map(Math.round);

test('skips the periods between the history and the horizon', () => {
  const sales = salesOf(
    times(24, (t) => 100 + 10 * t),
    months,
  );
  const { forecast, history } = one(sales, [months(26), months(27)]);
  expect(whole(forecast)).toEqual([360, 370]);
  expect(history.slice(-3).map(({ quantity }) => quantity)).toEqual([330, null, null]);
});

test('sales in the horizon are actuals, and do not change the forecast', () => {
  const result = one(salesOf([...times(12, () => 50), 900], months), [months(12), months(13)]);
  expect(result).toMatchObject({ forecast: [50, 50], actuals: [900, null] });
});

test('weekdays add up to weeks, and a week that has only begun is left out', () => {
  const upTo = (length) =>
    salesOf(
      times(length, (t) => (t % 7 < 5 ? 10 : null)),
      days,
    );
  for (const length of [70, 72]) expect(whole(one(upTo(length), ['2020-W13']).forecast)).toEqual([50]);
});

test('weeks add up to months, and months are spread over weeks', () => {
  const weekly = salesOf(
    times(51, () => 70),
    (t) => days(7 * t + 6),
  );
  const { history, forecast } = one(weekly, ['2021-01']);
  expect(history[1]).toEqual({ period: '2020-02', quantity: 4 * 70, outlier: false });
  expect(Math.abs(forecast[0] - 305)).toBeLessThan(6);
  const monthly = salesOf(
    times(12, () => 310),
    months,
  );
  expect(whole(one(monthly, ['2021-W04', '2021-W05']).forecast)).toEqual([70, 78]);
});

test('an item that ended long before the others is no longer sold', () => {
  const sales = [12, 36].flatMap((length) =>
    salesOf(
      times(length, () => 40),
      months,
      `${length} months`,
    ),
  );
  const [ended, going] = forecastHorizon(sales, [months(36)]).forecasts;
  expect(whole([...ended.forecast, ...going.forecast])).toEqual([0, 40]);
});

test('counts the series that have no dates, or nothing before the horizon', () => {
  const sales = [...salesOf([1, 2], String, 'numbered'), ...salesOf([1, 2], months, 'later')];
  expect(forecastHorizon(sales, [months(0)])).toEqual({ forecasts: [], skipped: 2 });
});

test('any dated history gives a figure for each period of any horizon', () => {
  const label = fc.constantFrom(
    months,
    days,
    (t) => days(7 * t),
    (t) => days(11 * t),
    (t) => String(2018 + t),
  );
  const values = fc.array(fc.option(fc.integer({ min: -2, max: 50 }), { freq: 2 }), { maxLength: 70, size: 'max' });
  const periods = fc.constantFrom(['2021-03', '2021-04'], ['2023-01'], ['2026-W53', '2027-W01']);
  fc.assert(
    fc.property(values, label, periods, (list, label, periods) => {
      const { forecast, low, high } = one(salesOf([3, ...list], label), periods);
      expect(forecast).toHaveLength(periods.length);
      forecast.forEach((value, t) => expect(0 <= low[t] && low[t] <= value && value <= high[t]).toBe(true));
    }),
    { seed: 7, numRuns: 300 },
  );
});
