import { CALENDARS } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { forecastHorizon } from './forecast-horizon.js';

// From Thursday to Wednesday.
const DAYS = CALENDARS.DAY.horizon('2027-03-04', 7);
const salesIn = (periods, quantityOf) =>
  periods.map((period, t) => ({ item: 'bread', period, quantity: quantityOf(t) }));
const forecastOf = (sales, options) => forecastHorizon(sales, DAYS, options).forecasts[0].forecast.map(Math.round);

test("a week's forecast is spread over its open days", () => {
  const sales = salesIn(CALENDARS.WEEK.horizon('2026-W40', 22), () => 420);
  expect(forecastOf(sales)).toEqual([60, 60, 60, 60, 60, 60, 60]);
  expect(forecastOf(sales, { closed: ['2027-03-06', '2027-03-07', '2027-03-14'] })).toEqual([84, 84, 0, 0, 70, 70, 70]);
});

test('sales by day keep their weekdays', () => {
  const week = [10, 20, 50, 0, 10, 10, 10];
  const sales = salesIn(CALENDARS.DAY.horizon(CALENDARS.DAY.shift(DAYS[0], -84), 84), (t) => week[t % 7]);
  expect(forecastOf(sales)).toEqual(week);
});
