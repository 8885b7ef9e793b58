import { type Expression, type LinearModel, sum } from '@chainplan/solver';

/** Where the pieces end, in grains from the target. Far ones are long, because they only have to deter. */
const ENDS = [1, 2, 4, 8, 16, 40, 200, 2000, Infinity];

export interface Pull {
  target: number;
  least: number;
  most: number;
  stiffness: number;
  grain: number;
  toll: number;
}

/**
 * The quantity as its target plus straight pieces either way, with what straying along them costs. They follow a
 * parabola, which neither solver takes beside whole numbers.
 */
export function straying(
  model: LinearModel,
  { target, least, most, stiffness, grain, toll }: Pull,
): { quantity: Expression; charge: Expression } {
  const centre = Math.min(most, Math.max(least, target));
  const [moves, charges]: [Expression[], Expression[]] = [[], []];
  for (const [direction, room] of [
    [1, most - centre],
    [-1, centre - least],
  ] as const) {
    let from = 0;
    for (const grains of ENDS) {
      if (from >= room) break;
      const end = Math.min(room, grain * grains);
      const moved = model.variable({ upper: end - from });
      moves.push(moved.times(direction));
      charges.push(moved.times(toll + stiffness * ((from + end) / 2 + direction * (centre - target))));
      from = end;
    }
  }
  return { quantity: sum([centre, ...moves]), charge: sum(charges) };
}
