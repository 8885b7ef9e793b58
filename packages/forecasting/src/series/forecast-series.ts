import { at } from '@chainplan/lists';
import { inEachLanguage, msg, type Text } from '@chainplan/tables';
import type { Combination } from './back-test.js';
import { type Band, bandOf, HALF_BAND, inPeriods, mapBand, TAIL } from './band.js';
import { forecastIntermittent } from './intermittent.js';
import { findOddSale, findOutliers } from './outliers.js';
import { forecastRegular } from './regular.js';
import { measureSeason } from './season.js';
import { known, listOf, mean, sum, type Values } from './statistics.js';

export interface SeriesForecast extends Band {
  method: Text;
  /** Places in the history. They are left out of the fit. */
  outliers: number[];
  notes: Text[];
}

/** Demand is intermittent above this share of zeros: a mean interval of 1.32 (Syntetos, Boylan and Croston, 2005). */
const MANY_ZEROS = 1 - 1 / 1.32;
const SOME_ZEROS = 0.08;
const FEWEST_FOR_A_TREND = 5;
/** With next to no history, demand is taken to vary by at least this share of itself. */
const LEAST_EARLY_SPREAD = 0.25;
/** A season this clear explains zeros that always fall at the same time. */
const CLEAR_SEASON = 0.75;

/** `values` are evenly spaced and never negative, with NaN for an unknown one. `seasons` go from short to long. */
export function forecastSeries(values: Values, seasons: Values, horizon: number): SeriesForecast {
  const [shortest] = seasons;
  const launch = values.findIndex((value) => value > 0);
  if (launch === -1) return noDemand(horizon, msg('Nothing was sold, so the forecast is zero.'));
  const sinceLaunch = values.slice(launch);
  if (launch >= 3 && sinceLaunch.length >= 4 && !isSparse(sinceLaunch) && !followsASeason(values, shortest)) {
    const result = forecastSeries(sinceLaunch, seasons, horizon);
    const note = msg('The periods before its first sale are left out.');
    return { ...result, outliers: result.outliers.map((t) => t + launch), notes: [note, ...result.notes] };
  }
  if (known(values).length < FEWEST_FOR_A_TREND) return tooShort(known(values), horizon);

  if (shortest && followsASeason(values, shortest)) {
    const open = listOf(shortest, (position) => values.some((value, t) => t % shortest === position && value > 0));
    if (open.includes(false)) return whileOpen(values, seasons, horizon, open);
  } else if (isSparse(values)) {
    return sparse(values, horizon);
  } else if (skipsNowAndThen(values)) {
    return nowAndThen(values, seasons, horizon);
  }
  return regular(values, seasons, horizon);
}

/** Zeros that keep coming back are no outliers. A longer run of them at the end is a new level. */
function skipsNowAndThen(values: Values): boolean {
  const marks = known(values).map((value) => (value === 0 ? '0' : ' '));
  const runs = marks.join('').split(/ +/);
  const atEnd = runs.pop()?.length ?? 0;
  const lengths = runs.map(({ length }) => length).filter(Boolean);
  return lengths.length >= 3 && sum(lengths) >= SOME_ZEROS * marks.length && atEnd <= Math.max(...lengths);
}

/** What a period with sales sells, times the chance of one. */
function nowAndThen(values: Values, seasons: Values, horizon: number): SeriesForecast {
  const chance = mean(known(values).map(Math.sign));
  const sold = values.map((value) => value || NaN);
  const result = regular(sold, seasons, horizon);
  const periods = inPeriods(result).map(({ forecast, low, high, deviation }) => ({
    forecast: chance * forecast,
    low: chance > 1 - TAIL ? Math.min(low, chance * forecast) : 0,
    high,
    deviation: Math.sqrt(chance * (deviation ** 2 + (1 - chance) * forecast ** 2)),
  }));
  const note = msg('{share}% of its periods sold nothing, and the forecast allows for that.', {
    share: Math.round(100 * (1 - chance)),
  });
  return { ...result, ...bandOf(periods), notes: [note, ...result.notes] };
}

function isSparse(values: Values): boolean {
  return values.filter((value) => value === 0).length > MANY_ZEROS * known(values).length;
}

/** Whether the series has zeros, and a season says when they come. */
function followsASeason(values: Values, season: number | undefined): boolean {
  if (!season || values.length < 2 * season || !values.includes(0)) return false;
  const sold = values.map(Math.sign);
  return sum(known(sold)) >= 2 && measureSeason(sold, season).strength > CLEAR_SEASON;
}

function without(values: Values, outliers: Values): number[] {
  return values.map((value, t) => (outliers.includes(t) ? NaN : value));
}

function regular(values: Values, seasons: Values, horizon: number): SeriesForecast {
  const [shortest] = seasons;
  const usable = seasons.filter((season) => values.length >= 2 * season);
  // One earlier season is too little to measure, but enough to tell a yearly peak from an accident.
  const outliers = findOutliers(values, shortest);
  const { methods, seasons: found, ...band } = forecastRegular(without(values, outliers), usable, horizon);
  const notes = [];
  if (shortest !== undefined && usable.length === 0) {
    notes.push(
      msg('The history is too short to show a season, which takes {seasons} periods.', { seasons: 2 * shortest }),
    );
  }
  return { ...band, method: describe(methods, found.length > 0), outliers, notes };
}

function sparse(values: Values, horizon: number): SeriesForecast {
  const outliers = findOddSale(values);
  const { methods, ...band } = forecastIntermittent(without(values, outliers), horizon);
  const note = msg('Demand is intermittent. The forecast is its mean per period; many periods will have none.');
  return { ...band, method: describe(methods, false), outliers, notes: [note] };
}

/** Forecasts only the times of the season that ever sell, such as weekdays, and nothing for the rest. */
function whileOpen(values: Values, seasons: Values, horizon: number, open: boolean[]): SeriesForecast {
  const isOpen = (t: number): boolean => at(open, t % open.length);
  const past = listOf(values.length, (t) => t).filter(isOpen);
  const share = open.filter(Boolean).length / open.length;
  const result = forecastSeries(
    values.filter((_, t) => isOpen(t)),
    seasons.map((season) => Math.round(season * share)).filter((season) => season > 1),
    horizon,
  );
  const spaced = (list: Values): number[] => {
    let next = 0;
    return listOf(horizon, (step) => (isOpen(values.length + step) ? at(list, next++) : 0));
  };
  const note = msg('Some times of the season never sell, and get a forecast of zero.');
  return {
    method: result.method,
    ...mapBand(result, spaced),
    outliers: result.outliers.map((t) => at(past, t)),
    notes: [note, ...result.notes],
  };
}

function tooShort(values: Values, horizon: number): SeriesForecast {
  const middle = mean(values);
  const variance = sum(values.map((value) => (value - middle) ** 2)) / Math.max(1, values.length - 1);
  const deviation = Math.max(Math.sqrt(variance), LEAST_EARLY_SPREAD * middle) * (1 + 1 / values.length);
  return {
    ...steady(horizon, middle, deviation),
    method: msg('mean'),
    outliers: [],
    notes: [msg('The history is too short to show a trend. The forecast is its mean, and the band is a rough guess.')],
  };
}

export function noDemand(horizon: number, why: Text): SeriesForecast {
  return {
    ...steady(horizon, 0, 0),
    method: msg('no demand'),
    outliers: [],
    notes: [why],
  };
}

function steady(horizon: number, middle: number, deviation: number): Band {
  return {
    forecast: listOf(horizon, () => middle),
    low: listOf(horizon, () => Math.max(0, middle - HALF_BAND * deviation)),
    high: listOf(horizon, () => middle + HALF_BAND * deviation),
    deviation: listOf(horizon, () => deviation),
  };
}

/** Such as "Theta 52%, damped trend 31%, exponential smoothing 17%; seasonal". */
function describe(methods: Combination['methods'], seasonal: boolean): Text {
  const weights = new Map<Text, number>();
  for (const { name, weight } of methods) weights.set(name, (weights.get(name) ?? 0) + weight);
  const shown = [...weights].filter(([, weight]) => weight >= 0.005).sort(([, a], [, b]) => b - a);
  const season = seasonal ? msg('; seasonal') : inEachLanguage(() => '');
  return inEachLanguage(
    (language) =>
      shown.map(([name, weight]) => `${name[language]} ${Math.round(100 * weight)}%`).join(', ') + season[language],
  );
}
