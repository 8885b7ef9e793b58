import { expect, test } from 'vitest';
import { dice } from '../testing/random-chain.js';
import { roundAlongPaths, worstError } from './round-paths.js';

const inRow = (days) => days.map((each, i) => ({ from: [`${i}`], to: [`${i + 1}`], length: each / 7 }));
const weeksOf = (stretches) => stretches.map((each) => roundAlongPaths(stretches).of(each));

/** The error of every path, found by trying them all. */
function errorsOf(stretches, weeks) {
  const onward = (stretch, before) => {
    const error = before + stretch.length - weeks.of(stretch);
    const next = stretches.filter(({ from }) => from.some((place) => stretch.to.includes(place)));
    return [error, ...next.flatMap((each) => onward(each, error))];
  };
  return stretches.flatMap((each) => onward(each, 0)).map(Math.abs);
}

/** Each new place hangs on an earlier one, upstream or downstream. `more` steps then close forks again. */
function network(seed, more) {
  const between = dice(seed);
  const levels = [0];
  const step = (a, b) => {
    const [from, to] = levels[a] < levels[b] ? [a, b] : [b, a];
    const weeks = between(0, 5) === 0 ? between(0, 2) : undefined;
    return { from: [`${from}`], to: [`${to}`], length: weeks ?? between(0, 20) / 7, fixed: weeks };
  };
  const tree = Array.from({ length: between(2, 14) }, (_, i) => {
    const other = between(Math.max(0, i - 3), i);
    levels.push(levels[other] + (between(0, 2) ? 1 : -1));
    return step(other, i + 1);
  });
  const pairs = Array.from({ length: more }, () => [between(0, tree.length), between(0, tree.length)]);
  return [...tree, ...pairs.flatMap(([a, b]) => (levels[a] === levels[b] ? [] : step(a, b)))];
}

test.each([
  [[2], [0]],
  [[5], [1]],
  [
    [2, 2],
    [0, 1],
  ],
  [
    [2, 2, 2],
    [0, 1, 0],
  ],
  [
    [4, 4, 4],
    [1, 0, 1],
  ],
  [
    [10, 10],
    [1, 2],
  ],
])('steps of %j days take %j weeks', (days, weeks) => {
  expect(weeksOf(inRow(days))).toEqual(weeks);
});

test('where paths fork or join, none is off by a period', () => {
  for (let seed = 0; seed < 500; seed++) {
    const stretches = network(seed, 0);
    const weeks = roundAlongPaths(stretches);
    expect(Math.max(...errorsOf(stretches, weeks)), `seed ${seed}`).toBeLessThan(0.999);
    expect(stretches.filter((each) => Math.abs(each.length - weeks.of(each)) > 0.999)).toEqual([]);
  }
});

test('where they fork and join again, hardly any is, and the worst is known', () => {
  const worst = Array.from({ length: 500 }, (_, seed) => {
    const stretches = network(seed, 4);
    const weeks = roundAlongPaths(stretches);
    const found = Math.max(...errorsOf(stretches, weeks));
    expect(worstError(stretches, (each) => weeks.of(each))).toBeCloseTo(found, 9);
    return found;
  });
  expect(worst.filter((error) => error > 0.999).length).toBeLessThanOrEqual(3);
  expect(Math.max(...worst)).toBeLessThan(1.001);
});

test('transfers in both directions are each rounded', () => {
  const there = { from: ['a'], to: ['b'], length: 6 / 7 };
  expect(weeksOf([there, { ...there, from: ['b'], to: ['a'] }])).toEqual([1, 1]);
});
