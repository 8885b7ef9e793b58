import fc from 'fast-check';
import { expect, test } from 'vitest';
import { spellNumber, writeNumber } from './numbers.js';
import { labelOf, parsePeriod, widen, yearIn } from './periods.js';

test.each([
  ['1,234.5', 1234.5, undefined],
  ['1.234,5', undefined, 1234.5],
  ['1\u00a0234,567', undefined, 1234.567],
  ["1'234.50", 1234.5, undefined],
  ['12,34,567', 1234567, undefined],
  ['1.234.567', undefined, 1234567],
  ['0,125', undefined, 0.125],
  ['1234,567', undefined, 1234.567],
  ['1,234', 1234, 1.234],
  ['$ 12.500', 12.5, 12500],
  ['12,5 €', undefined, 12.5],
  ['COP 3', 3, 3],
  ['R$ 1.234,50', undefined, 1234.5],
  ['(1,200.5)', -1200.5, undefined],
  ['$(5)', -5, -5],
  ['7-', -7, -7],
  ['−7', -7, -7],
  ['-$5', -5, -5],
  ['1.1 %', 0.011, undefined],
  ['1,5E-3', undefined, 0.0015],
  ['1.234E+03', 1234, undefined],
  ['１２', 12, 12],
  ['.5', 0.5, undefined],
])('%s is %s with a decimal point, and %s with a decimal comma', (words, point, comma) => {
  const spelt = spellNumber(words);
  expect([spelt.point, spelt.comma]).toEqual([point, comma]);
});

test.each([
  '1 2',
  '1,23,4',
  '1.2.3',
  '1,234,5',
  '12 kg',
  '5k',
  '--5',
  '(5',
  '-(5)',
  '12²',
  '0x10',
  '1e999',
  'Infinity',
  '2027-03',
  '1/2',
  '$',
  '',
])('%j is no number', (words) => {
  expect(spellNumber(words)).toBeUndefined();
});

test('a written number reads back exactly, and only one way', () => {
  const numbers = fc.oneof(
    fc.double({ min: -1e15, max: 1e15, noNaN: true }),
    fc.integer({ min: -999_999, max: 999_999 }).map((n) => n / 1000),
  );
  fc.assert(
    fc.property(numbers, fc.constantFrom('point', 'comma'), (value, mark) => {
      const { point, comma } = spellNumber(writeNumber(value, mark));
      expect([point ?? comma, comma ?? point]).toEqual([value + 0, value + 0]);
    }),
    { seed: 5, numRuns: 2000 },
  );
});

test.each([
  [
    '2027-03',
    [
      '2027/3',
      '03/2027',
      '202703',
      'Mar 2027',
      'mar-27',
      'MARZO DE 2027',
      'março 2027',
      '2027 Mar',
      '2027M03',
      "Mar. '27",
    ],
  ],
  [
    '2027-03-15',
    [
      '15/03/2027',
      '3/15/27',
      '15.03.2027',
      '15-mar-27',
      'March 15th, 2027',
      '20270315',
      '2027-03-15T00:00:00Z',
      '15/3/2027 0:00',
      '15 de marzo de 2027',
      'lunes, 15 de marzo de 2027',
      'lun 15/mar 27',
      'Monday, March 15, 2027',
      'mar 15 2027',
    ],
  ],
  ['2027-03-16', ['mar 16 de mar de 27', 'mar. 16/03/2027']],
  ['2027-W09', ['2027W09', 'W9 2027', 'Semana 9 de 2027', '2027-S09', 'week 9, 2027', '2027-W09-1']],
  ['2027-Q2', ['Q2 2027', '2T2027', '2027-q2']],
])('%s, however it is spelt', (label, spellings) => {
  expect(spellings.map((words) => labelOf(parsePeriod(words)))).toEqual(spellings.map(() => label));
});

test.each(['2027-13', '31/02/2027', '2027-W53', '13/13/2027', '2027.5', 'March 5', 'mars bar', '17', 'constructor'])(
  '%j is no period',
  (words) => {
    expect(parsePeriod(words)).toBeUndefined();
  },
);

test('a day lies in the ISO week of its Thursday', () => {
  expect(['2027-01-03', '2027-01-04', '1999-01-01'].map((day) => widen(day, 'week'))).toEqual([
    '2026-W53',
    '2027-W01',
    '1998-W53',
  ]);
});

test('a title gives a year only if it mentions just one', () => {
  expect(['Sales 2027*', 'sales-2027.csv', '2026/27', '2026 and 2027', 'as of 2027-03-01'].map(yearIn)).toEqual([
    2027,
    2027,
    undefined,
    undefined,
    undefined,
  ]);
});
