import { at } from '@chainplan/lists';
import { listOf, mean, slope, sum, type Values } from './statistics.js';

/** By period ahead. */
export interface Projection {
  middle: number[];
  variance: number[];
}

export type Smoother = (values: Values, horizon: number) => Projection;

/** Exponential smoothing with a damped trend and a fixed drift. Each method here is a set of these. */
interface Setting {
  /** The share of an error that goes into the level. */
  alpha: number;
  /** The share that goes into the trend. */
  beta: number;
  damping: number;
  firstTrend: number;
  drift: number;
}

interface Run extends Setting {
  level: number;
  trend: number;
  /** The sum of squared errors, by which the setting is judged. */
  loss: number;
  /** Of the error one period ahead, with more weight on recent ones. */
  variance: number;
}

const ALPHAS = [0.02, 0.05, 0.1, 0.15, 0.2, 0.27, 0.35, 0.45, 0.55, 0.65, 0.8, 0.9, 1];
const FLAT = { beta: 0, damping: 0, firstTrend: 0, drift: 0 };
/** An error counts this much of the next one towards the band. */
const ERROR_MEMORY = 0.96;

export const flatLevel: Smoother = (values, horizon) =>
  blend(
    values,
    horizon,
    ALPHAS.map((alpha) => ({ ...FLAT, alpha })),
  );

/** Assimakopoulos and Nikolopoulos (2000), as smoothing with half the slope for a drift (Hyndman and Billah, 2003). */
export const theta: Smoother = (values, horizon) => {
  const drift = slope(values) / 2;
  const settings = ALPHAS.filter((alpha) => alpha >= 0.1).map((alpha) => ({ ...FLAT, alpha, drift }));
  return blend(values, horizon, settings);
};

/** Gardner and McKenzie (1985), judged by its errors this many periods ahead. */
export function dampedTrend(ahead: number): Smoother {
  return (values, horizon) => {
    const firstTrend = slope(values.slice(0, Math.max(12, values.length >> 1)));
    const settings = ALPHAS.flatMap((alpha) =>
      [0.02, 0.1, 0.3].flatMap((share) =>
        [0.8, 0.9, 0.97].map((damping) => ({ alpha, beta: alpha * share, damping, firstTrend, drift: 0 })),
      ),
    );
    return blend(values, horizon, settings, Math.min(ahead, Math.ceil(values.length / 4)));
  };
}

export const straightTrend: Smoother = (values, horizon) => {
  const drift = slope(values);
  const settings = ALPHAS.map((alpha) => ({ ...FLAT, alpha, drift }));
  return blend(values, horizon, settings);
};

/** Theta on the means of blocks of periods, where noise cancels and slow movements show. */
export const thetaOnBlocks: Smoother = (values, horizon) => {
  const fine = theta(values, horizon);
  const size = Math.min(6, Math.floor(values.length / 4));
  if (size < 2) return fine;
  const skipped = values.length % size;
  const blocks = listOf((values.length - skipped) / size, (block) =>
    mean(values.slice(skipped + block * size, skipped + (block + 1) * size)),
  );
  const { middle } = theta(blocks, 2);
  const [first, second] = [at(middle, 0), at(middle, 1)];
  return { ...fine, middle: listOf(horizon, (step) => first + (second - first) * ((step + 0.5) / size - 0.5)) };
};

/** The mean over all settings, each weighted by its likelihood. That is steadier than the best one alone. */
function blend(values: Values, horizon: number, settings: Setting[], ahead = 1): Projection {
  const runs = settings.map((setting) => smooth(values, setting, ahead));
  const best = Math.min(...runs.map(({ loss }) => loss));
  // Errors several periods ahead overlap, so they are fewer pieces of evidence.
  const weights = runs.map(({ loss }) => (loss === best ? 1 : (best / loss) ** (values.length / 2 / ahead)));
  const total = sum(weights);
  const middle = listOf(horizon, () => 0);
  const variance = listOf(horizon, () => 0);
  runs.forEach((run, index) => {
    const weight = at(weights, index) / total;
    let carried = 0;
    let spread = 1;
    for (let step = 0; step < horizon; step++) {
      carried = run.damping * (1 + carried);
      middle[step]! += weight * (run.level + run.drift * (step + 1) + run.trend * carried);
      // The last factor stands for what is not known of the slope.
      variance[step]! += weight * run.variance * spread * (1 + (step + 1) / values.length);
      spread += (run.alpha + run.beta * carried) ** 2;
    }
  });
  return { middle, variance };
}

/** Forecasts spend most of their time here and in `blend`, so both index unchecked, and destructure no sums, which would box them. */
function smooth(values: Values, setting: Setting, ahead: number): Run {
  const { alpha, beta, damping, drift, firstTrend } = setting;
  const start = Math.min(values.length, Math.round(1 / alpha), 12);
  let level = 0;
  let trend = firstTrend;
  let carried = 0;
  for (let t = 0; t < start; t++) level += (values[t]! - (drift + firstTrend) * (t + 1)) / start;
  for (let step = 0; step < ahead; step++) carried = damping * (1 + carried);
  let loss = 0;
  let squares = 0;
  let count = 0;
  for (let t = 0; t < values.length; t++) {
    const error = values[t]! - (level + drift + damping * trend);
    if (t > 0) {
      if (t + ahead <= values.length) loss += (values[t + ahead - 1]! - (level + drift * ahead + carried * trend)) ** 2;
      squares = ERROR_MEMORY * squares + error ** 2;
      count = ERROR_MEMORY * count + 1;
    }
    level += drift + damping * trend + alpha * error;
    trend = damping * trend + beta * error;
  }
  return { alpha, beta, damping, drift, firstTrend, level, trend, loss, variance: squares / count };
}
