import { at } from '@chainplan/lists';
import { findOutliers } from '../series/outliers.js';
import { effectOf, measureSeason } from '../series/season.js';
import { known, mean, sum, type Values } from '../series/statistics.js';

/** What a series sells without any event. Places count from its first value. */
export interface Ordinary {
  at: (t: number) => number;
  /** How far the season alone lifts a place, also one ahead, over the level: 0.3 is 30%. */
  liftAt: (t: number) => number;
}

const FEWEST_VALUES = 3;
/** How many values on each side give the level. Where many are zero, it takes more. */
const NEIGHBOURS = { steady: 4, sparse: 21 };

/** From the values that no event touches; the others are NaN. Nothing, if they are too few. */
export function ordinaryOf(untouched: Values, seasons: Values): Ordinary | undefined {
  if (known(untouched).length < FEWEST_VALUES) return undefined;
  // A season multiplies sales, but a zero has no logarithm.
  const isSteady = known(untouched).every((value) => value > 0);
  const [into, back] = isSteady ? [Math.log, Math.exp] : [Number, (value: number) => Math.max(0, value)];
  const outliers = new Set(isSteady ? findOutliers(untouched, seasons[0]) : []);
  let rests = untouched.map((value, t) => (outliers.has(t) ? NaN : into(value)));
  const patterns = seasons
    .filter((length) => untouched.length >= 2 * length)
    .map((length) => {
      const season = measureSeason(rests, length);
      rests = rests.map((rest, t) => rest - effectOf(season, t));
      return season;
    });
  const places = rests.flatMap((rest, t) => (Number.isNaN(rest) ? [] : t));
  const reach = isSteady ? NEIGHBOURS.steady : NEIGHBOURS.sparse;
  const levelAt = (t: number): number => {
    const next = places.findLastIndex((place) => place < t) + 1;
    const first = Math.max(0, Math.min(next - reach, places.length - 2 * reach));
    const near = places.slice(first, first + 2 * reach);
    const [middle, level] = [mean(near), mean(near.map((place) => at(rests, place)))];
    if (!isSteady) return level;
    const rise = sum(near.map((place) => (place - middle) * at(rests, place)));
    const slope = rise / sum(near.map((place) => (place - middle) ** 2));
    // A trend is not followed far past the values that show it.
    return level + slope * (Math.min(Math.max(t, at(near, 0) - 2), at(near, near.length - 1) + 2) - middle);
  };
  const valueAt = (t: number, seen: typeof patterns): number =>
    back(levelAt(t) + sum(seen.map((season) => effectOf(season, t))));
  const withinAWeek = patterns.filter(({ effects }) => effects.length === 7);
  return {
    at: (t) => valueAt(t, patterns),
    liftAt: (t) => (valueAt(t, withinAWeek) > 0 ? valueAt(t, patterns) / valueAt(t, withinAWeek) - 1 : 0),
  };
}
