import { expect, test } from 'vitest';
import { readPeriod } from './read-period';

test.each([
  ['01/02/2027', '2027-02-01', undefined],
  ['6/1/27', '2027-01-06', undefined],
  ['14.02.2027', '2027-02-14', '2027-02-14'],
  ['02/14/2027', undefined, '2027-02-14'],
  ['3 de marzo de 2027', '2027-03-03', '2027-03-03'],
  ['March 5, 2027', '2027-03-05', '2027-03-05'],
  ['15-dic-26', '2026-12-15', '2026-12-15'],
  ['sept. 2026', '2026-09', '2026-09'],
  ['nov-26', '2026-11', '2026-11'],
  ['3/2027', '2027-03', '2027-03'],
  ['2027/3/5', '2027-03-05', '2027-03-05'],
  ['29/02/2027', undefined, undefined],
  ['13/2027', undefined, undefined],
  ['15/03', undefined, undefined],
  ['March 5', undefined, undefined],
  ['2027-W09', undefined, undefined],
])('%s is %s in Spanish and %s in English', (typed, ...periods) => {
  expect([readPeriod(typed, 'es'), readPeriod(typed, 'en')]).toEqual(periods);
});
