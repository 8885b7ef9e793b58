import { at, zip } from '@chainplan/lists';
import { msg } from '@chainplan/tables';
import { backTest, type Combination } from './back-test.js';
import { TAIL } from './band.js';
import { flatLevel } from './smoothing.js';
import { known, listOf, mean, quantile, type Values, weightedSum } from './statistics.js';

/** The usual rate for sparse demand, which holds too little evidence to fit one. */
const ALPHA = 0.1;
const RECENT_SALES = 30;

const METHODS = [
  { name: msg('Croston (SBA)'), trust: 1, rate: croston },
  { name: msg('TSB'), trust: 1, rate: tsb },
  {
    name: msg('exponential smoothing'),
    trust: 1,
    rate: (values: Values) => at(flatLevel(values, 1).middle, 0),
  },
];

/** For demand with many periods of none. The forecast is the mean per period, which no single period need match. */
export function forecastIntermittent(series: Values, horizon: number): Combination {
  const values = known(series);
  const contenders = METHODS.map(({ rate, ...method }) => ({
    ...method,
    forecastFrom(length: number, count: number): number[] {
      const seen = values.slice(0, length);
      return new Array<number>(count).fill(seen.some((value) => value > 0) ? rate(seen) : 0);
    },
  }));
  const weights = backTest(values, contenders, (misses) => Math.sqrt(mean(misses.map((miss) => miss ** 2))));
  const rate = weightedSum(
    weights,
    contenders.flatMap(({ forecastFrom }) => forecastFrom(values.length, 1)),
  );

  // A period has no sale, or one like the recent ones.
  const sizes = values.filter((value) => value > 0).slice(-RECENT_SALES);
  const chance = Math.min(1, rate / mean(sizes));
  const outcome = (share: number): number => (share <= 1 - chance ? 0 : quantile(sizes, 1 - (1 - share) / chance));
  const deviation = Math.sqrt(Math.max(0, chance * mean(sizes.map((size) => size ** 2)) - rate ** 2));
  const [low, high] = [Math.min(rate, outcome(TAIL)), Math.max(rate, outcome(1 - TAIL))];
  return {
    forecast: listOf(horizon, () => rate),
    low: listOf(horizon, () => low),
    high: listOf(horizon, () => high),
    deviation: listOf(horizon, () => deviation),
    methods: zip(METHODS, weights).map(([{ name }, weight]) => ({ name, weight })),
  };
}

/** Croston (1972): the size of a sale over the time between two, less the bias that Syntetos and Boylan (2005) found. */
function croston(values: Values): number {
  const sizes = values.filter((value) => value > 0);
  let [size, interval, waited] = [mean(sizes), values.length / sizes.length, 0];
  for (const value of values) {
    waited++;
    if (value === 0) continue;
    size += ALPHA * (value - size);
    interval += ALPHA * (waited - interval);
    waited = 0;
  }
  return ((1 - ALPHA / 2) * size) / interval;
}

/** Teunter, Syntetos and Babai (2011): the size of a sale times its chance, which fades while nothing sells. */
function tsb(values: Values): number {
  const sizes = values.filter((value) => value > 0);
  let [size, chance] = [mean(sizes), sizes.length / values.length];
  for (const value of values) {
    chance += ALPHA * (Math.sign(value) - chance);
    if (value > 0) size += ALPHA * (value - size);
  }
  return size * chance;
}
