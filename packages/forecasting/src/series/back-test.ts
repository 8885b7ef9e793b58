import { zip } from '@chainplan/lists';
import type { Text } from '@chainplan/tables';
import type { Band } from './band.js';
import { mean, sum, transposed, type Values, weightedSum } from './statistics.js';

export interface Contender {
  name: Text;
  /** Its weight before any evidence. */
  trust: number;
  /** The forecast that it makes from the first `length` values alone. */
  forecastFrom: (length: number, horizon: number) => number[];
}

/** A band, and the weights of the methods that made it. */
export interface Combination extends Band {
  methods: { name: Text; weight: number }[];
}

/** A method with half the error of another gets sixteen times its weight. */
const SHARPNESS = 4;
const SHORTEST_FIT = 4;

/**
 * Hides the end of the history, up to five times, and weighs each contender by how it forecasts what was hidden.
 * The weights sum to 1, and do not depend on the horizon asked for.
 */
export function backTest(values: Values, contenders: Contender[], errorOf: (misses: Values) => number): number[] {
  const { length } = values;
  const longest = Math.min(length / 3, Math.max(18, length / 12), 60);
  const hidden = [...new Set([1, 2, 3, 4, 6].map((sixths) => Math.ceil((longest * sixths) / 6)))].filter(
    (count) => length - count >= SHORTEST_FIT,
  );
  const errors = contenders.map(({ forecastFrom }) =>
    sum(
      hidden.map((count) => {
        const forecast = forecastFrom(length - count, count);
        const misses = zip(values.slice(length - count), forecast).map(([actual, expected]) => actual - expected);
        const seen = misses.filter((miss) => !Number.isNaN(miss));
        return seen.length > 0 ? errorOf(seen) : 0;
      }),
    ),
  );
  // Rounding must not decide among methods that are all exact.
  const floor = 1e-9 * mean(values.filter((value) => value > 0));
  const best = Math.min(...errors) + floor;
  const weights = zip(contenders, errors).map(([{ trust }, error]) => trust * (best / (error + floor)) ** SHARPNESS);
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

export function weighted(weights: Values, lists: readonly Values[]): number[] {
  return transposed(lists).map((values) => weightedSum(weights, values));
}
