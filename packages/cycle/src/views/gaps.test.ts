import { expect, test } from 'vitest';
import { gapOf } from './gaps.js';

const gap = (expected, found) => gapOf({ unitValues: expected.map(() => 10) }, expected, found, 0);

test('totals cover the whole span that differs, and nothing outside it', () => {
  expect(gap([9, 5, 100, 5, 9], [9, 3, 100, 4, 9])).toMatchObject({
    periods: [1, 3],
    expected: 110,
    found: 107,
    shifted: 0,
    value: '30.00',
  });
});

test.each([
  { found: [9, 6, 3], shifted: 3, direction: 'earlier' },
  { found: [4, 6, 8], shifted: 2, direction: 'later' },
  { found: [5, 8, 5], shifted: 2, direction: undefined },
  { found: [2, 6, 7], shifted: 1, direction: 'later' },
])('$found against 6 a period shifts $shifted', ({ found, shifted, direction }) => {
  const result = gap([6, 6, 6], found);
  expect([result.shifted, result.direction]).toEqual([shifted, direction]);
});
