import { at } from '@chainplan/lists';
import { sumOf } from '../numbers.js';
import { type Estimate, everyone, groupOfBits } from './game.js';
import { sampledShapley } from './sampled-shapley.js';
import type { FullSurvey, Survey } from './survey.js';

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
