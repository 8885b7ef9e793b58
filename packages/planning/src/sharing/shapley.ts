import { at, Lookup, zip } from '@chainplan/lists';
import { sumOf, total } from '../numbers.js';
import { everyone, groupOfBits } from './game.js';
import type { FullSurvey, SampledSurvey, Survey } from './survey.js';

export interface Estimate {
  shares: number[];
  /** How far a share may be from the rule's exact one, in money; 0 when all groups are known. */
  error: number;
}

/** Each player's mean marginal contribution, over all orders in which the players could join. */
export function shapley(surveyed: Survey): Estimate {
  return surveyed.method === 'exact' ? { shares: exactShapley(surveyed), error: 0 } : sampledShapley(surveyed);
}

function exactShapley({ players, worths }: FullSurvey): number[] {
  // The chance that a player finds exactly one given group of each size there before it.
  let chance = 1 / players;
  const chances = everyone(players).map((size) =>
    size === 0 ? chance : (chance = (chance * size) / (players - size)),
  );
  const groups = worths.map((worth, bits) => ({ bits, worth, size: groupOfBits(bits, players).length }));
  return everyone(players).map((player) => {
    const bit = 1 << player;
    return sumOf(groups, ({ bits, worth, size }) =>
      bits & bit ? 0 : at(chances, size) * (at(worths, bits | bit) - worth),
    );
  });
}

/** The error is the widest 95% confidence interval among the players. A mirrored pair of orders is one observation. */
function sampledShapley({ players, orders }: SampledSurvey): Estimate {
  const pairs = orders.length / 2;
  const contributions = orders.map(
    ({ joining, worths }) =>
      new Lookup(zip(joining, worths).map(([player, worth], i) => [player, worth - (worths[i - 1] ?? 0)])),
  );
  const mirrored = Array.from({ length: pairs }, (_, pair) => contributions.slice(2 * pair, 2 * pair + 2));
  const estimates = everyone(players).map((player) => {
    const seen = mirrored.map((pair) => sumOf(pair, (byPlayer) => byPlayer.of(player) / 2));
    const share = total(seen) / pairs;
    return { share, variance: sumOf(seen, (value) => (value - share) ** 2) / (pairs - 1) };
  });
  const widest = Math.max(...estimates.map(({ variance }) => variance));
  return { shares: estimates.map(({ share }) => share), error: studentT(pairs - 1) * Math.sqrt(widest / pairs) };
}

/** The 97.5% point of Student's t, by its expansion around the normal one; within 1% from 3 degrees of freedom. */
function studentT(degrees: number): number {
  return 1.96 + 2.372 / degrees + 2.823 / degrees ** 2 + 2.556 / degrees ** 3;
}
