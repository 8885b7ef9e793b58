import { at } from '@chainplan/lists';
import { msg, quote, type Text } from '@chainplan/tables';
import { withEvents } from '../events/apply.js';
import type { Span } from '../events/events.js';
import { measure } from '../events/measure.js';
import { mapBand } from '../series/band.js';
import { forecastSeries, noDemand, type SeriesForecast } from '../series/forecast-series.js';
import { known } from '../series/statistics.js';
import { addedUp, type Calendar, filledOut, soldIn } from './add-up.js';
import { evenSeries } from './even-series.js';
import type { History } from './histories.js';
import { monthSizes } from './open-days.js';
import type { Rhythm, Track } from './rhythm.js';
import { silenceOf } from './silence.js';

interface Request {
  /** Without it, the forecast is in the history's own periods. */
  calendar?: Calendar;
  /** The length of the season in the forecast's periods, or 1 for none. */
  season?: number;
  spans: readonly Span[];
  /** The steps to forecast, given the one that follows the history. */
  steps: (rhythm: Rhythm, next: number) => { first: number; count: number };
  /** A series that ended a year before the table did is no longer sold, even if the table is no ledger. */
  mayHaveEnded?: boolean;
}

/** Its `outliers` are steps of the rhythm. */
export interface HistoryForecast extends SeriesForecast {
  rhythm: Rhythm;
  first: number;
  /** The history as it was sold, in its own periods. */
  sold: Track;
}

/** Cleans a history of its events, adds it up, forecasts it, and puts on the events ahead. */
export function forecastHistory(history: History, request: Request): HistoryForecast {
  const { calendar, season, spans } = request;
  const { notes, ...even } = evenSeries(history);
  const sold = calendar ? filledOut(history, even, calendar) : even;
  const given = season === undefined ? undefined : [season].filter((length) => length > 1);
  const measured =
    spans.length > 0 ? measure(sold, spans, (calendar ? undefined : given) ?? sold.rhythm.seasons) : undefined;
  const cleaned = measured?.cleaned ?? sold;
  const { rhythm, firstStep, values } = calendar ? addedUp(cleaned, calendar) : cleaned;
  const { first, count } = request.steps(rhythm, firstStep + values.length);

  // An estimate would pass for a sale without any noise, so it is used only to complete a longer period.
  const isOwn =
    values.length === sold.values.length && rhythm.firstDay(firstStep) === sold.rhythm.firstDay(sold.firstStep);
  const isEstimate = (t: number): boolean => isOwn && !!measured?.estimated.has(t);
  const sizeOf = calendar?.unit === 'month' ? monthSizes(cleaned, { rhythm, firstStep, values }) : () => 1;
  const usable = values
    .slice(0, first - firstStep)
    .map((value, t) => (isEstimate(t) ? NaN : Math.max(0, value) / sizeOf(firstStep + t)));
  const [from, until] = [Math.max(0, usable.findIndex(Number.isFinite)), usable.findLastIndex(Number.isFinite) + 1];
  const skipped = first - firstStep - until;
  const silence = silenceOf(history, cleaned, request.mayHaveEnded);
  const result = silence?.hasEnded
    ? noDemand(skipped + count, silence.note)
    : forecastSeries(usable.slice(from, until), given ?? rhythm.seasons, skipped + count);
  const ordinary = mapBand(result, (quantities) =>
    quantities.slice(skipped).map((each, t) => each * sizeOf(first + t)),
  );
  if (silence && !silence.hasEnded) {
    ordinary.low = ordinary.low.map(() => 0);
    notes.unshift(silence.note);
  }
  const marked = measured ? withEvents(ordinary, { rhythm, first }, spans, measured) : { ...ordinary, notes: [] };

  const returns = values.filter((value) => value < 0).length;
  if (returns > 0) notes.push(msg('Periods with more returns than sales count as zero: {returns}.', { returns }));
  if (history.spellings.length > 0) {
    const spellings = history.spellings.map((name) => quote(name)).join(', ');
    notes.push(msg('It includes the rows that say {spellings}.', { spellings }));
  }
  if (calendar) notes.push(...partPeriods(history, sold, calendar, { rhythm, firstStep, values }));
  return {
    ...marked,
    method: result.method,
    outliers: result.outliers.map((t) => firstStep + from + t),
    notes: [...notes, ...result.notes, ...marked.notes],
    rhythm,
    first,
    sold,
  };
}

function partPeriods(history: History, sold: Track, calendar: Calendar, { firstStep, values }: Track): Text[] {
  const all = soldIn(history, sold, calendar, firstStep, values.length);
  const ends = [...new Set([0, values.length - 1])].filter((t) => at(all, t).part);
  const periods = ends.map((t) => at(all, t).period).join(', ');
  if (ends.length === 0) return [];
  return known(ends.map((t) => at(values, t))).length === 0
    ? [msg('The history covers only part of {periods}, which the forecast leaves out.', { periods })]
    : [msg('The history covers only part of {periods}. The forecast estimates the rest.', { periods })];
}
