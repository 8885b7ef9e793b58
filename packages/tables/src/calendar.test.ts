import { expect, test } from 'vitest';
import { calendarOfPeriods, CALENDARS } from './calendar.js';
import { checkValue } from './check-value.js';
import { msg } from './text.js';

test.each([
  ['MONTH', '2028-02', '2028-02-01', '2028-02-29'],
  ['MONTH', '2027-12', '2027-12-01', '2027-12-31'],
  ['WEEK', '2026-W53', '2026-12-28', '2027-01-03'],
  ['WEEK', '2027-W09', '2027-03-01', '2027-03-07'],
  ['DAY', '2027-03-15', '2027-03-15', '2027-03-15'],
] as const)('the %s %s lasts from %s to %s', (unit, period, first, last) => {
  const { firstDay, lastDay, periodOf } = CALENDARS[unit];
  expect([firstDay(period), lastDay(period)]).toEqual([first, last]);
  expect([first, last, period].map(periodOf)).toEqual([period, period, period]);
});

test("periods are a calendar's only if they follow each other", () => {
  expect(calendarOfPeriods(['2028-02-28', '2028-02-29', '2028-03-01'])).toBe(CALENDARS.DAY);
  expect(calendarOfPeriods(['2026-W53', '2027-W01'])).toBe(CALENDARS.WEEK);
  expect(calendarOfPeriods(['2027-01', '2027-03'])).toBeUndefined();
  expect(calendarOfPeriods(['Jan', 'Feb'])).toBeUndefined();
});

test('a date must exist, and a period must be one of the plan', () => {
  const words = { type: 'text', label: msg('Date'), help: msg('Date') } as const;
  const causes = (holds: 'date' | 'dateOrPeriod', value: string): string[] =>
    checkValue({ ...words, holds }, value, CALENDARS.WEEK).map(({ en }) => en);
  expect(causes('date', '2027-02-29')).toEqual(['"2027-02-29" is not a date. Write one like 2027-03-15.']);
  expect(causes('date', '2027-W09')).toHaveLength(1);
  expect([...causes('dateOrPeriod', '2027-W09'), ...causes('dateOrPeriod', '2028-02-29')]).toEqual([]);
  expect(causes('dateOrPeriod', '2027-03')).toEqual([
    '"2027-03" is neither a date nor a period. Write one like 2027-03-15 or 2027-W09.',
  ]);
});
