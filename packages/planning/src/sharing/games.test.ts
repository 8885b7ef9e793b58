import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { total } from '../numbers.js';
import { everyone } from './game.js';
import { apportion, roundTogether, sumCents, toCents } from './money.js';
import { nucleolus } from './nucleolus.js';
import { shapley } from './shapley.js';
import { survey } from './survey.js';

function game(players, worth, neighbours = everyone(players).map(() => everyone(players))) {
  const asked = [];
  const worthOf = async (groups) => (asked.push(...groups), groups.map(worth));
  return { players, gain: worth(everyone(players)), neighbours, worthOf, asked };
}
const listed = (worths) => game(3, (group) => worths[group.join('')] ?? 0);
/** Creditors share an estate; a group is worth what the others' claims leave over. */
const estate = (size, claims) =>
  game(claims.length, (group) => Math.max(0, size - total(claims.filter((_, i) => !group.includes(i)))));
const closeTo = (shares) => shares.map((share) => expect.closeTo(share, 6));

describe('games worked out by hand', () => {
  test.each([
    // One left glove and two right ones. The left adds the pair in 4 of 6 orders; the right ones bid each other down.
    ['gloves', listed({ '01': 6, '02': 6, '012': 6 }), [4, 1, 1], [6, 0, 0]],
    // Any two win all, so the core is empty; by symmetry each gets a third.
    ['majority', listed({ '01': 9, '02': 9, '12': 9, '012': 9 }), [3, 3, 3], [3, 3, 3]],
    // Shapley of the first: (60 + 80) / 6 + (135 − 100) / 3. The nucleolus leaves every pair a surplus of 10.
    ['pairs', listed({ '01': 60, '02': 80, '12': 100, '012': 135 }), [35, 45, 55], [25, 45, 65]],
    // The Talmud's divisions, which Aumann and Maschler (1985) showed to be the nucleolus.
    ['an estate of 200', estate(200, [100, 200, 300]), [100 / 3, 250 / 3, 250 / 3], [50, 75, 75]],
    ['an estate of 300', estate(300, [100, 200, 300]), [50, 100, 150], [50, 100, 150]],
    ['one player', game(1, () => 5), [5], [5]],
  ])('%s', async (_, played, byShapley, byNucleolus) => {
    const surveyed = await survey(played, Infinity);
    expect(shapley(surveyed)).toEqual({ shares: closeTo(byShapley), error: 0 });
    for (const solver of ['highs', 'glpk'])
      expect((await nucleolus(surveyed, played.gain, solver)).shares).toEqual(closeTo(byNucleolus));
  });

  test('five creditors of a small estate get equal parts, up to half their claims', async () => {
    const played = estate(100, [10, 30, 80, 90, 200]);
    expect((await nucleolus(await survey(played, Infinity), 100)).shares).toEqual(
      closeTo([5, 15, 80 / 3, 80 / 3, 80 / 3]),
    );
  });
});

describe('the survey of groups', () => {
  test('solves only connected groups, and adds up the rest', async () => {
    const inLine = game(4, (group) => group.length - 1, [[1], [0, 2], [1, 3], [2]]);
    const { worths } = await survey(inLine, Infinity);
    expect(inLine.asked).toHaveLength(9);
    expect(worths[0b1011]).toBe(1);
  });

  test('where no sample could stand in, small groups go first', async () => {
    const four = game(4, (group) => group.length - 1);
    await survey(four, 0);
    expect(four.asked.map(({ length }) => length).join('')).toBe('11112222223333');
  });

  test('a solve cut short makes no share negative', async () => {
    const surveyed = await survey(listed({ '0': 8, '01': 0, '02': 0, '12': 50, '012': 10 }), Infinity);
    expect(surveyed.worths).toEqual([0, 8, 0, 8, 0, 8, 10, 10]);
  });

  test('when time runs out, only finished pairs count', async () => {
    const cutOff = (after) => ({
      ...game(10, () => 1),
      worthOf: async (groups) => groups.map((group, i) => (i < after ? +group.includes(0) : undefined)),
    });
    const surveyed = await survey(cutOff(150), Infinity);
    expect(surveyed.method).toBe('sampled');
    expect(shapley(surveyed).shares).toEqual(closeTo([1, 0, 0, 0, 0, 0, 0, 0, 0, 0]));
    expect(await survey(cutOff(20), Infinity)).toBeUndefined();
  });

  test('a large game is sampled alike on every run, within its stated error', async () => {
    // A group is worth the cube of its size. Each triple's product goes to its players in equal parts.
    const sizes = everyone(20).map((player) => player + 1);
    const large = () => game(20, (group) => total(group.map((player) => sizes[player])) ** 3);
    const estimate = shapley(await survey(large(), 3000));
    expect(estimate).toEqual(shapley(await survey(large(), 3000)));
    expect(estimate.error).toBeGreaterThan(0);
    const exact = sizes.map(() => 0);
    for (const triple of sizes.flatMap((a) => sizes.flatMap((b) => sizes.map((c) => [a, b, c])))) {
      for (const size of new Set(triple)) exact[size - 1] += (triple[0] * triple[1] * triple[2]) / new Set(triple).size;
    }
    exact.forEach((share, player) => expect(Math.abs(estimate.shares[player] - share)).toBeLessThan(estimate.error));
    const { shares, error } = await nucleolus(await survey(large(), 300), large().gain);
    expect(total(shares) / large().gain).toBeCloseTo(1, 9);
    expect(error).toBeGreaterThan(0);
  });
});

describe('cents', () => {
  const amounts = fc.array(fc.double({ min: -1e11, max: 1e11, noNaN: true }), { minLength: 1, maxLength: 12 });

  test('amounts rounded together keep their sum, and each moves by at most a cent', () => {
    fc.assert(
      fc.property(amounts, (list) => {
        const rounded = roundTogether(list);
        expect(sumCents(rounded)).toBe(toCents(total(list)));
        rounded.forEach((cents, i) => expect(Math.abs(Number(cents - toCents(list[i])))).toBeLessThanOrEqual(1));
      }),
      { seed: 1 },
    );
  });

  test('an amount is apportioned whole, and no part has the other sign', () => {
    fc.assert(
      fc.property(fc.bigInt(-(10n ** 16n), 10n ** 16n), amounts, (amount, weights) => {
        const parts = apportion(amount, weights);
        expect(sumCents(parts)).toBe(amount);
        expect(parts.every((part) => part * amount >= 0n)).toBe(true);
      }),
      { seed: 2 },
    );
  });
});
