import { at, zip } from '@chainplan/lists';
import { msg, type Text } from '@chainplan/tables';
import { backTest, type Combination, weighted } from './back-test.js';
import { HALF_BAND } from './band.js';
import { effectOf, measureSeason } from './season.js';
import {
  dampedTrend,
  flatLevel,
  type Projection,
  type Smoother,
  straightTrend,
  theta,
  thetaOnBlocks,
} from './smoothing.js';
import { bridged, known, mean, type Values } from './statistics.js';

interface Method {
  name: Text;
  smoother: Smoother;
  trust: number;
  /** Without one, it works on fourth roots. With one, on the quantities, and this is how their season acts. */
  season?: 'added' | 'multiplied';
}

const THETA = msg('Theta');
const DAMPED = msg('damped trend');
const LINEAR = msg('linear trend');
const METHODS: Method[] = [
  { name: THETA, smoother: theta, trust: 2 },
  { name: THETA, smoother: thetaOnBlocks, trust: 1 },
  { name: msg('exponential smoothing'), smoother: flatLevel, trust: 1 },
  { name: DAMPED, smoother: dampedTrend(1), trust: 1 },
  { name: DAMPED, smoother: dampedTrend(6), trust: 1 },
  { name: LINEAR, smoother: straightTrend, trust: 0.15, season: 'added' },
  { name: LINEAR, smoother: straightTrend, trust: 0.15, season: 'multiplied' },
];

/** On fourth roots, season and noise grow with the level almost in proportion, as they do in most sales. */
const ROOT = 4;
/** So high a root acts like a logarithm. */
const HIGH_ROOT = 32;
/** Older periods still shape the season, but no longer the level or the trend. */
const LONGEST_FIT = 750;
/** Errors on unseen periods are larger than those of the fit. Set on hold-outs, for a band that covers 80%. */
const UNSEEN = 1.05;

/** A series on the scale where it is smoothed, without its seasons and its gaps. */
interface Adjusted {
  values: number[];
  /** The quantity that a value on this scale stands for in period `t`. */
  restore: (value: number, t: number) => number;
  /** By how much the fit's variance understates that of a forecast, because the seasons were fitted too. */
  inflation: number;
  seasons: number[];
}

/** For demand that comes in nearly every period. Also returns the seasons that it found. */
export function forecastRegular(values: Values, seasons: Values, horizon: number): Combination & { seasons: number[] } {
  const added = adjust(values, seasons, 1);
  // Among roots, a zero is further from the rest than any outlier.
  const scales = values.includes(0)
    ? { added, multiplied: added, rooted: added }
    : { added, multiplied: unrooted(adjust(values, seasons, HIGH_ROOT)), rooted: adjust(values, seasons, ROOT) };
  const contenders = METHODS.map((method) => {
    const { values: adjusted, restore, inflation } = scales[method.season ?? 'rooted'];
    const project = (length: number, count: number): Projection =>
      method.smoother(adjusted.slice(Math.max(0, length - LONGEST_FIT), length), count);
    /** `side` is in standard deviations from the middle. */
    const edge = ({ middle, variance }: Projection, length: number, side: number): number[] =>
      middle.map((value, step) => restore(value + side * Math.sqrt(at(variance, step) * inflation), length + step));
    const forecastFrom = (length: number, count: number): number[] => edge(project(length, count), length, 0);
    return { ...method, project, edge, forecastFrom };
  });
  const weights = backTest(values, contenders, (misses) => mean(misses.map(Math.abs)));

  // Student's t to the first order, since a short history says little about its own noise.
  const reach = UNSEEN * HALF_BAND * (1 + (HALF_BAND ** 2 + 1) / (4 * Math.max(1, known(values).length - 3)));
  const fits = contenders.map(({ project, edge }) => ({ projection: project(values.length, horizon), edge }));
  const combined = (side: number): number[] =>
    weighted(
      weights,
      fits.map(({ projection, edge }) => edge(projection, values.length, side)),
    );
  const [low, forecast, high] = [combined(-reach), combined(0), combined(reach)];
  return {
    forecast,
    low,
    high,
    deviation: zip(low, high).map(([bottom, top]) => (top - bottom) / (2 * HALF_BAND)),
    methods: zip(METHODS, weights).map(([{ name }, weight]) => ({ name, weight })),
    seasons: scales.rooted.seasons,
  };
}

function adjust(quantities: Values, lengths: Values, root: number): Adjusted {
  let values = quantities.map((quantity) => quantity ** (1 / root));
  let fitted = 0;
  const seasons = lengths.map((length) => {
    const season = measureSeason(values, length);
    values = values.map((value, t) => value - effectOf(season, t));
    fitted += (season.strength * (length - 1)) / values.length;
    return season;
  });
  return {
    values: bridged(values),
    restore: (value, t) =>
      Math.max(
        0,
        seasons.reduce((total, season) => total + effectOf(season, t), value),
      ) ** root,
    inflation: 1 / Math.max(0.4, 1 - fitted),
    seasons: seasons.filter(({ strength }) => strength > 0.3).map(({ effects }) => effects.length),
  };
}

function unrooted(adjusted: Adjusted): Adjusted {
  return {
    ...adjusted,
    values: adjusted.values.map((value) => value ** HIGH_ROOT),
    restore: (value, t) => (value > 0 ? adjusted.restore(value ** (1 / HIGH_ROOT), t) : 0),
  };
}
