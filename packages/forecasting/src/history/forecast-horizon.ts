import { at, hasSome, last, mapSome, zip } from '@chainplan/lists';
import { msg, type Text } from '@chainplan/tables';
import { type Band, mapBand, rounded } from '../series/band.js';
import { forecastSeries } from '../series/forecast-series.js';
import { known, listOf } from '../series/statistics.js';
import { evenSeries } from './even-series.js';
import { historiesOf, type History, isDated, type Sale } from './histories.js';
import { periodOn, readPeriod } from './periods.js';
import { type Rhythm, rhythmOf } from './rhythm.js';

/** Everything is in the periods of the horizon, whatever those of the history. */
export interface HorizonForecast extends Band {
  item: string;
  customer?: string;
  method: Text;
  notes: Text[];
  /** The last years before the horizon. */
  history: { period: string; quantity: number | null; outlier: boolean }[];
  /** What the history says of the horizon itself. The forecast does not use it. */
  actuals: (number | null)[];
}

export interface HorizonForecasts {
  forecasts: HorizonForecast[];
  /** How many series have no dates, or no sales in the ten years before the horizon. */
  skipped: number;
}

/** Quantities on the steps of a rhythm. NaN is unknown. */
interface Track {
  rhythm: Rhythm;
  firstStep: number;
  values: readonly number[];
}

interface Horizon {
  unit: 'week' | 'month';
  /** Step 0 is its first period. */
  rhythm: Rhythm;
  start: number;
  length: number;
}

const YEAR = 365;
const PERIODS_SHOWN = { month: 48, week: 156 };
/** A period is known if this share of its days is. The rest is taken to be like them. */
const ENOUGH_DAYS = 0.6;

/**
 * Forecasts each item and customer over these months or weeks, from the sales before them. A finer history is added
 * up first; the forecast of a coarser one is spread evenly over its days.
 */
export function forecastHorizon(sales: Iterable<Sale>, periods: readonly string[]): HorizonForecasts {
  const { unit, index } = readPeriod(at(periods, 0));
  const rhythm = rhythmOf(unit, { unit, stride: 1 }, index);
  const horizon = { unit, rhythm, start: index, length: periods.length } as Horizon;
  const histories = historiesOf(sales, true);
  const forecasts = histories.filter(isDated).flatMap((history) => forecastOne(history, horizon) ?? []);
  return { forecasts, skipped: histories.length - forecasts.length };
}

function forecastOne(history: History, horizon: Horizon): HorizonForecast | undefined {
  const opens = horizon.rhythm.firstDay(0);
  const before = historyBefore(history, opens);
  if (!before || before.rhythm.firstDay(1) < opens - 10 * YEAR) return undefined;
  const { past, notes } = pastOf(before, horizon);
  const next = past.firstStep + past.values.length;
  let steps = 1;
  while (past.rhythm.firstDay(next + steps) < horizon.rhythm.firstDay(horizon.length)) steps++;
  const result = forecastSeries(past.values, past.rhythm.seasons, steps);

  const shown = Math.max(-PERIODS_SHOWN[horizon.unit], stepOn(horizon, past.rhythm.firstDay(past.firstStep)));
  const odd = { ...past, values: past.values.map((_, t) => Number(result.outliers.includes(t))) };
  const isOutlier = recut(odd, horizon.rhythm, shown, -shown).map((share) => share > 0);
  const inHorizon = (track: Track): number[] => recut(track, horizon.rhythm, 0, horizon.length);
  return {
    item: history.item,
    ...(history.customer && { customer: history.customer }),
    method: result.method,
    notes: [...notes, ...result.notes],
    ...mapBand(result, (values) => inHorizon({ rhythm: past.rhythm, firstStep: next, values }).map(rounded)),
    history: zip(recut(past, horizon.rhythm, shown, -shown), isOutlier).map(([quantity, outlier], t) => ({
      period: horizon.rhythm.labelOf(shown + t),
      quantity: orNull(quantity),
      outlier,
    })),
    actuals: inHorizon({ rhythm: history.rhythm, ...evenSeries(history) }).map(orNull),
  };
}

const orNull = (quantity: number): number | null => (Number.isNaN(quantity) ? null : rounded(quantity));

function stepOn({ unit, start }: Horizon, day: number): number {
  return periodOn(day, unit) - start;
}

/** The history as it stood when the horizon opened. */
function historyBefore(history: History, day: number): History | undefined {
  const { rhythm } = history;
  const sales = history.sales.filter(({ step }) => rhythm.firstDay(step + 1) <= day);
  if (!hasSome(sales)) return undefined;
  const latest = last(sales).step;
  let tableEnd = latest;
  while (tableEnd < history.tableEnd && rhythm.firstDay(tableEnd + 2) <= day) tableEnd++;
  return {
    ...history,
    sales: mapSome(sales, ({ step, quantity }) => ({ step: step - latest, quantity })),
    tableEnd: tableEnd - latest,
    rhythm: {
      seasons: rhythm.seasons,
      stepOf: (index) => rhythm.stepOf(index) - latest,
      labelOf: (step) => rhythm.labelOf(step + latest),
      firstDay: (step) => rhythm.firstDay(step + latest),
    },
  };
}

/** The series to forecast: in the horizon's periods, unless its own are longer. */
function pastOf(history: History, horizon: Horizon): { past: Track; notes: Text[] } {
  const { rhythm, tableEnd } = history;
  const { firstStep, values, notes } = evenSeries(history);
  const silent = tableEnd + 1 - firstStep - values.length;
  if (silent > 0 && rhythm.firstDay(tableEnd) - rhythm.firstDay(0) >= YEAR) {
    values.push(...listOf(silent, () => 0));
    const last = rhythm.labelOf(0);
    notes.push(
      msg('It has no figure after {last}, a year or more before others do, so it counts as no longer sold.', { last }),
    );
  }
  const own = { rhythm, firstStep, values };
  const days = rhythm.firstDay(1) - rhythm.firstDay(0);
  if (days > (horizon.unit === 'week' ? 7 : 31)) {
    notes.push(msg("The history's periods are longer than the cycle's, so each is spread evenly over its days."));
    return { past: own, notes };
  }
  const first = stepOn(horizon, rhythm.firstDay(firstStep));
  const count = stepOn(horizon, rhythm.firstDay(firstStep + values.length) - 1) - first + 1;
  let added = recut(own, horizon.rhythm, first, count);
  // A few dated sales fill no period, and are all that there is to go by.
  if (known(added).length === 0) added = recut(own, horizon.rhythm, first, count, 0);
  const [from, to] = [added.findIndex(Number.isFinite), added.findLastIndex(Number.isFinite)];
  return { past: { rhythm: horizon.rhythm, firstStep: first + from, values: added.slice(from, to + 1) }, notes };
}

/** A track's quantities over `count` steps of another rhythm, shared out by the days that they have in common. */
function recut({ rhythm, firstStep, values }: Track, onto: Rhythm, first: number, count: number, gap = NaN): number[] {
  const isDaily = rhythm.seasons[0] === 7;
  let step = firstStep;
  return listOf(count, (offset) => {
    const [opens, closes] = [onto.firstDay(first + offset), onto.firstDay(first + offset + 1)];
    while (rhythm.firstDay(step) > opens) step--;
    while (rhythm.firstDay(step + 1) <= opens) step++;
    let [total, seen, counted] = [0, 0, 0];
    for (let each = step; rhythm.firstDay(each) < closes; each++) {
      const [from, to, t] = [rhythm.firstDay(each), rhythm.firstDay(each + 1), each - firstStep];
      const days = Math.min(to, closes) - Math.max(from, opens);
      const [value] = known([values[t] ?? NaN, gap]);
      // An unknown day is like the same day of the week before, which matters where weekends sell nothing.
      const [guess] = known([value ?? NaN, (isDaily ? values[t - 7] : undefined) ?? NaN]);
      if (value !== undefined) seen += days;
      if (guess === undefined) continue;
      total += (guess * days) / (to - from);
      counted += days;
    }
    return seen >= ENOUGH_DAYS * (closes - opens) ? (total * (closes - opens)) / counted : NaN;
  });
}
