import { CALENDARS } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { datesOf, daysIn } from './dates.js';

test('periods have their days', () => {
  expect(['2028-02', '2026-W53', '2027-W01', '2030-W01'].map(datesOf)).toEqual([
    { start: '2028-02-01', end: '2028-02-29' },
    { start: '2026-12-28', end: '2027-01-03' },
    { start: '2027-01-04', end: '2027-01-10' },
    { start: '2029-12-31', end: '2030-01-06' },
  ]);
});

test.each(['MONTH', 'WEEK'])('each %s starts where the last ends, and its days lead back to it', (unit) => {
  const periods = CALENDARS[unit].horizon(CALENDARS[unit].example, 600);
  periods.slice(1).forEach((period, before) => {
    const { start, end } = datesOf(period);
    expect([start, end].map(CALENDARS[unit].periodOf)).toEqual([period, period]);
    expect(daysIn({ start: datesOf(periods[before]).end, end: start })).toBe(2);
  });
});
