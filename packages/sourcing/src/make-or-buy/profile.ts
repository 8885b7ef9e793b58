import type { Line, Mix, Stage } from './line.js';

/** Pairs of a number of units and a weight, laid end to end. */
export type Pairs = number[];

/** All that the search needs of a stage under one mix. */
export interface Profile {
  fixedCost: number;
  /** From each of these units on, one more unit that enters costs this much more, in expectation, worked or lost. */
  bends: Pairs;
  /** The most units that the stage passes on, and the chance of each. */
  limits: Pairs;
}

/** The most sources that share one stage. Each one more doubles its events. */
export const MOST_USED = 14;

export function profileOf({ demand, steps, lossCost }: Line, { sources }: Stage, mix: Mix): Profile {
  const used = sources.flatMap((source, i) =>
    mix[i] ? { source, units: (demand * mix[i]) / steps, works: false } : [],
  );
  const rushed = used
    .map((part) => ({
      part,
      price: part.source.unitCost + part.source.emergencyCost,
      units: part.units * part.source.flexibility,
    }))
    .sort((a, b) => a.price - b.price);
  const profile: Profile = {
    fixedCost: used.reduce((sum, { source }) => sum + source.fixedCost, 0),
    bends: [],
    limits: [],
  };
  const { bends, limits } = profile;
  const whole = demand * (1 - 1e-12);

  // `filled` units are taken by the sources before this one, the last of them at `price`.
  function branch(next: number, chance: number, filled: number, price: number): void {
    if (chance === 0) return;
    const part = used[next];
    if (part) {
      const { failureProbability: fails, unitCost } = part.source;
      part.works = false;
      branch(next + 1, chance * fails, filled, price);
      part.works = true;
      bends.push(filled, chance * (1 - fails) * (unitCost - price));
      return branch(next + 1, chance * (1 - fails), filled + part.units, unitCost);
    }
    for (const extra of rushed) {
      if (!extra.part.works || filled >= whole) continue;
      bends.push(filled, chance * (extra.price - price));
      filled += extra.units;
      price = extra.price;
    }
    if (filled < whole) bends.push(filled, chance * (lossCost - price));
    limits.push(filled < whole ? filled : demand, chance);
  }
  branch(0, 1, 0, 0);
  return profile;
}

/** The same profile with its pairs in rising order, as `costOf` and `passedOn` need it. */
export function inOrder({ fixedCost, bends, limits }: Profile): Profile {
  const sorted = (pairs: Pairs): Pairs => {
    const weights = new Map<number, number>();
    for (let i = 0; i < pairs.length; i += 2) weights.set(pairs[i]!, (weights.get(pairs[i]!) ?? 0) + pairs[i + 1]!);
    return [...weights].sort((a, b) => a[0] - b[0]).flat();
  };
  return { fixedCost, bends: sorted(bends), limits: sorted(limits) };
}

/** The stage's expected cost, with the units that it loses, for this distribution of the units that enter. */
export function costOf({ fixedCost, bends }: Profile, entering: Pairs): number {
  let cost = fixedCost;
  for (let i = 0, bend = 0, slope = 0, offset = 0; i < entering.length; i += 2) {
    for (; bend < bends.length && bends[bend]! < entering[i]!; bend += 2) {
      slope += bends[bend + 1]!;
      offset += bends[bend + 1]! * bends[bend]!;
    }
    cost += entering[i + 1]! * (slope * entering[i]! - offset);
  }
  return cost;
}

/** The distribution of the lesser of what enters and what the stage can work. */
export function passedOn({ limits }: Profile, entering: Pairs): Pairs {
  const leaving: Pairs = [];
  for (let i = 0, j = 0, moreEnters = 1, moreFits = 1; i < entering.length && j < limits.length;) {
    const units = Math.min(entering[i]!, limits[j]!);
    const before = moreEnters * moreFits;
    if (entering[i] === units) moreEnters = (i += 2) < entering.length ? moreEnters - entering[i - 1]! : 0;
    if (limits[j] === units) moreFits = (j += 2) < limits.length ? moreFits - limits[j - 1]! : 0;
    leaving.push(units, before - moreEnters * moreFits);
  }
  return leaving;
}
