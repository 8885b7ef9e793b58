import { at } from '@chainplan/lists';
import { type Line, type Mix, type Stage, unitsOf } from './line.js';
import type { Profile } from './pairs.js';

/** The most sources that share one stage. Each one more doubles its events. */
export const MOST_SOURCES_USED = 14;

export function profileOf(line: Line, stage: Stage, mix: Mix): Profile {
  const [{ demand, lossCost }, allotted] = [line, unitsOf(line, stage, mix)];
  const used = stage.sources.flatMap((source, i) => (mix[i] ? { source, units: at(allotted, i), works: false } : []));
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
