import { expect, test } from 'vitest';
import { at, groupBy, hasSome, last, lookupBy, mapSome, obtain, pickerBy, remembered, zip } from './index.js';

test('an index outside a list is an error, and an empty place inside it is not', () => {
  expect([at([4, 0], 1), at([undefined], 0), at(Float64Array.of(2.5), 0)]).toEqual([0, undefined, 2.5]);
  for (const index of [-1, 2, 0.5, NaN]) expect(() => at([4, 0], index)).toThrow(RangeError);
});

test('lists go side by side only if they are equally long', () => {
  expect(zip(['a', 'b'], Int32Array.of(1, 2))).toEqual([
    ['a', 1],
    ['b', 2],
  ]);
  expect(() => zip([1, 2], [1])).toThrow('Lists of 2 and 1 do not match.');
});

test('a list with some elements has a last', () => {
  expect([hasSome([]), hasSome([undefined])]).toEqual([false, true]);
  expect(last(mapSome([5, 6], (number, index) => number + index))).toBe(7);
});

test('a lookup refuses a key that it lacks, without naming it', () => {
  const members = lookupBy([{ code: 'M' }], ({ code }) => code);
  expect(members.of('M')).toEqual({ code: 'M' });
  expect(() => members.of('secret')).toThrow(/^A lookup lacks a key that it should hold\.$/);
});

test('groups keep their order, and a missing value is made once', () => {
  const groups = groupBy([3, 2, 1], (number) => number % 2);
  obtain(groups, 5, () => [7]).push(8);
  expect(obtain(groups, 5, () => [0])).toEqual([7, 8]);
  expect([...groups.values()]).toEqual([[3, 1], [2], [7, 8]]);
});

test('a picker keeps the order of its list, and gives each value once', () => {
  const pick = pickerBy(['bolt', 'axle', 'belt', 'cog'], (word) => word[0]);
  expect(pick(['c', 'b', 'z', 'b'])).toEqual(['bolt', 'belt', 'cog']);
});

test('what is remembered is made once for each object and name', () => {
  const [one, other, copyOf] = [[1], [1], remembered((list, name) => [...list, name])];
  expect(copyOf(one, 'a')).toBe(copyOf(one, 'a'));
  expect(copyOf(other, 'a')).not.toBe(copyOf(one, 'a'));
  expect(copyOf(one, 'b')).toEqual([1, 'b']);
});
