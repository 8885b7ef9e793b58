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
  const chances = [1 / players];
  for (let size = 1; size < players; size++) chances.push((chances[size - 1]! * size) / (players - size));
  const sizes = worths.map((_, bits) => groupOfBits(bits, players).length);
  return everyone(players).map((player) => {
    const bit = 1 << player;
    return sumOf(worths.keys(), (bits) =>
      bits & bit ? 0 : chances[sizes[bits]!]! * (worths[bits | bit]! - worths[bits]!),
    );
  });
}

/** The error is the widest 95% confidence interval among the players. A mirrored pair of orders is one observation. */
function sampledShapley({ players, orders }: SampledSurvey): Estimate {
  const pairs = orders.length / 2;
  const observations = everyone(players).map(() => new Array<number>(pairs).fill(0));
  orders.forEach(({ joining, worths }, order) => {
    joining.forEach((player, i) => (observations[player]![order >> 1]! += (worths[i]! - (worths[i - 1] ?? 0)) / 2));
  });
  const shares = observations.map((seen) => total(seen) / pairs);
  const variances = observations.map(
    (seen, player) => sumOf(seen, (value) => (value - shares[player]!) ** 2) / (pairs - 1),
  );
  return { shares, error: studentT(pairs - 1) * Math.sqrt(Math.max(...variances) / pairs) };
}

/** The 97.5% point of Student's t, by its expansion around the normal one; within 1% from 3 degrees of freedom. */
function studentT(degrees: number): number {
  return 1.96 + 2.372 / degrees + 2.823 / degrees ** 2 + 2.556 / degrees ** 3;
}
