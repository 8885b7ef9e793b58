import { describe, expect, test } from 'vitest';
import { sumOf, total } from '../numbers.js';
import { dice } from '../testing/random-chain.js';
import { drawPairs } from './draw-pairs.js';
import { everyone, groupOfBits } from './game.js';
import { shapley } from './shapley.js';
import { StandIn } from './stand-in.js';
import { survey } from './survey.js';

/** Twelve invented companies, each of which trades with all of the next tier. */
const TIERS = [
  [0, 1, 2],
  [3, 4],
  [5, 6, 7],
  [8, 9, 10, 11],
];
const PLAYERS = everyone(12);
const tierOf = (player) => TIERS.findIndex((tier) => tier.includes(player));
const trades = (one, other) => Math.abs(tierOf(one) - tierOf(other)) === 1;
const trade = (one, other) => (1 + ((one * other) % 3)) / TIERS[tierOf(one)].length / TIERS[tierOf(other)].length;
const partOf = (tier, group) => tier.filter((player) => group.includes(player)).length / tier.length;

function exactly(players, worth) {
  const worths = everyone(2 ** players).map((bits) => worth(groupOfBits(bits, players)));
  return shapley({ method: 'exact', players, worths }).shares;
}

test('every pair is drawn once, and all players are left out of the largest groups before any is twice', () => {
  for (const players of [1, 2, 5, 6]) {
    const groups = [...drawPairs(players)].flat().map(String);
    expect([groups.length, new Set(groups).size]).toEqual([2 ** players - 2, 2 ** players - 2]);
  }
  const firstHands = [...drawPairs(6)].slice(0, 3).flatMap(([smaller]) => smaller);
  expect(firstHands.toSorted()).toEqual(everyone(6));
});

test("the stand-in's terms have the Shapley values that it says", () => {
  const neighbours = [[1, 2], [0, 2, 3], [0, 1, 4], [1, 4], [2, 3], []];
  const standIn = new StandIn({ players: 6, neighbours, tradeBetween: (one, other) => one + other ** 2 });
  for (const { worthOf, shares } of [standIn.guess, ...standIn.terms])
    expect(exactly(6, (group) => worthOf(standIn.outline(group)))).toEqual(
      shares.map((share) => expect.closeTo(share, 9)),
    );
});

describe('a sample of the least size', () => {
  const RUNS = 60;
  const pairs = [...drawPairs(12)].slice(0, 22);
  const noise = dice(1);
  const unfound = everyone(2 ** 12).map((bits) => (bits === 2 ** 12 - 1 ? 0 : noise(0, 100) / 1000));
  const alongTiers = (group) => TIERS.reduce((worth, tier) => worth * partOf(tier, group) ** 0.7, 1);

  // The sample is the same on every run, so the companies change places instead.
  test.each([
    ['grows with every tier', alongTiers, 0.06],
    ['is found only within a gap', (g) => alongTiers(g) * (1 - unfound[sumOf(g, (player) => 2 ** player)]), 0.07],
    ['is that of the scarcest tier', (group) => Math.min(...TIERS.map((tier) => partOf(tier, group))), 0.2],
    ['needs one of each tier', (group) => +TIERS.every((tier) => partOf(tier, group) > 0), 0.35],
    ['needs one path', (group) => +[1, 3, 6, 9].every((player) => group.includes(player)), 0.4],
    ['needs one lane', (group) => +(group.includes(1) && group.includes(3)), 0.001],
  ])('is within its error in 19 of 20 runs, where the gain %s', async (_, worth, usualError) => {
    const exact = exactly(12, worth);
    const random = dice(2);
    const [errors, misses] = [[], []];
    for (let run = 0; run < RUNS; run++) {
      const at = [];
      for (const player of PLAYERS) at.splice(random(0, player), 0, player);
      const game = {
        players: 12,
        gain: 1,
        neighbours: at.map((one) => PLAYERS.filter((other) => trades(one, at[other]))),
        tradeBetween: (one, other) => trade(at[one], at[other]),
      };
      const valued = (group) => ({ group, worth: worth(group.map((player) => at[player])) });
      const sample = { ...game, method: 'sampled', pairs: pairs.map((pair) => pair.map(valued)), loners: new Map() };
      const { shares, error } = shapley(sample);
      expect([total(shares), Math.min(0, ...shares)]).toEqual([expect.closeTo(1, 9), 0]);
      errors.push(error);
      if (shares.some((share, player) => Math.abs(share - exact[at[player]]) > error)) misses.push(run);
    }
    expect(misses.length).toBeLessThanOrEqual(RUNS / 20);
    expect(total(errors) / RUNS).toBeLessThan(usualError);
  });
});

test('in a sample, a player whom nothing connects gets just its own worth', async () => {
  const worth = (group) => group.filter((player) => player > 1).length ** 3 + (group.includes(1) ? 7 : 0);
  const neighbours = everyone(16).map((player) => (player > 1 ? everyone(16).slice(2) : []));
  const game = { players: 16, gain: worth(everyone(16)), neighbours, worthOf: async (groups) => groups.map(worth) };
  const { shares } = shapley(await survey(game, 0));
  expect([shares[0], shares[1], total(shares)]).toEqual([0, 7, expect.closeTo(game.gain, 6)]);
});
