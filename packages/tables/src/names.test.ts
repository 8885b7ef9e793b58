import { expect, test } from 'vitest';
import { matchNames, sameName } from './index.js';

test.each([
  ['town', 'Town'],
  ['Bogotá D.C.', ' bogota  dc'],
  ['Peña, S.A.', 'PENA SA'],
  ['000000000000012345', '12345'],
  ['A-001', 'a 1'],
  ['Agua 1,5 L', 'agua 1.5l'],
  ['O´Neil', "O'Neil"],
])('%s is %s', (one, other) => expect(sameName(one, other)).toBe(true));

test.each([
  ['Agua 1.5 L', 'Agua 15 L'],
  ['1.05', '1.5'],
  ['A-1-12', 'A-11-2'],
  ['100', '10'],
  ['Plan A+', 'Plan A'],
  ['東京', '京都'],
  ['-', '?'],
  ['Town', 'Towns'],
])('%s is not %s', (one, other) => expect(sameName(one, other)).toBe(false));

test('finds a thing by its code or its name, and never one of two that fit', () => {
  const items = [['R1', 'Rope'], ['ab', 'Lid'], ['AB', 'Lid'], ['rope 2'], ['X', 'Rope 2'], ['R1', 'Rope']];
  const find = matchNames(items, (names) => names);
  const found = ['r-1', 'ROPE', 'ab', 'AB', 'Ab', 'Lid', 'ROPE2', 'Rope 2', 'Glue', ''].map((name) => find(name)?.[0]);
  expect(found).toEqual(['R1', 'R1', 'ab', 'AB', undefined, undefined, 'rope 2', 'X', undefined, undefined]);
});
