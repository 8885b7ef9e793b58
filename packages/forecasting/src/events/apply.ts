import { msg, type Text } from '@chainplan/tables';
import { dayWeights } from '../history/open-days.js';
import { dateOf, dayOf } from '../history/periods.js';
import type { Rhythm } from '../history/rhythm.js';
import { type Band, bandOf, HALF_BAND, inPeriods } from '../series/band.js';
import { listOf, mean, sum } from '../series/statistics.js';
import { meanOver, overlaps, type Span } from './events.js';
import { type Measured, roomFor } from './measure.js';
import { describeEvents } from './notes.js';

/** An effect that rests on no case may well be off by this share of itself. */
const TYPED_DOUBT = 0.5;
/** In days: how far a yearly holiday may lie from its date, and how far one that the planner has marked for it. */
const [SAME_DATE, SAME_HOLIDAY] = [3, 27];

/** Puts the events ahead onto a forecast of ordinary demand, whose steps begin at `first`. */
export function withEvents(
  band: Band,
  { rhythm, first }: { rhythm: Rhythm; first: number },
  spans: readonly Span[],
  measured: Measured,
): Band & { notes: Text[] } {
  const { cleaned, effects } = measured;
  const [opens, closes] = [rhythm.firstDay(first), rhythm.firstDay(first + band.forecast.length)];
  const ends = cleaned.rhythm.firstDay(cleaned.firstStep + cleaned.values.length);
  const repeated = effects.holiday ? yearlyHolidays(spans, ends, closes).filter(({ until }) => until > opens) : [];
  const ahead = [...spans.filter((span) => overlaps(span, opens, closes)), ...repeated];
  const sized = ahead.flatMap((span) => {
    if (span.kind === 'stock-out') return [];
    if (span.effect === undefined) return { ...span, size: 0, doubt: 0, cases: Infinity, ...effects[span.kind] };
    const size = span.kind === 'holiday' ? beyondTheSeason(span, span.effect, measured) : span.effect;
    return { ...span, size, doubt: TYPED_DOUBT * roomFor(size), cases: Infinity };
  });
  // A holiday on a Sunday costs a firm that never sells on Sundays nothing.
  const weightOf = dayWeights(cleaned);
  const periods = inPeriods(band).map(({ forecast, low, high, deviation }, t) => {
    const days = [rhythm.firstDay(first + t), rhythm.firstDay(first + t + 1)] as const;
    const byKind = (valueOf: (span: (typeof sized)[number]) => number): number[] =>
      ['promotion', 'holiday'].map((kind) =>
        meanOver(
          sized.filter((span) => span.kind === kind),
          days,
          valueOf,
          weightOf,
        ),
      );
    const factor = byKind(({ size }) => size).reduce((product, size) => product * (1 + size), 1);
    const doubt = forecast * Math.hypot(...byKind(({ doubt }) => doubt));
    // The ordinary noise of the past cases is in the measured effect too.
    const noise = factor * Math.sqrt(1 + sum(byKind(({ cases }) => 1 / cases)));
    const middle = forecast * factor;
    return {
      forecast: middle,
      low: Math.max(0, middle - Math.hypot(noise * (forecast - low), HALF_BAND * doubt)),
      high: middle + Math.hypot(noise * (high - forecast), HALF_BAND * doubt),
      deviation: Math.hypot(noise * deviation, doubt),
    };
  });
  const past = spans.filter((span) => overlaps(span, cleaned.rhythm.firstDay(cleaned.firstStep), ends));
  const notes = describeEvents(past, ahead, measured);
  if (repeated.length > 0)
    notes.push(msg('A holiday that fell on the same dates in the last two years is taken to come again.'));
  if (sized.some(({ effect, size }) => effect !== undefined && Math.abs(effect - size) >= 0.005))
    notes.push(msg("The season already holds some of a holiday's expected effect, so only the rest is added."));
  return { ...bandOf(periods), notes };
}

/** A holiday that was cleaned out of every year is no longer in the season, so it must not be lost for want of a mark. */
function yearlyHolidays(spans: readonly Span[], ends: number, closes: number): Span[] {
  const holidays = spans.filter(({ kind }) => kind === 'holiday');
  const later = (day: number, years: number): number => {
    const date = dateOf(day);
    return dayOf(date.getUTCFullYear() + years, date.getUTCMonth(), date.getUTCDate());
  };
  const isMarked = (day: number, within = SAME_DATE, among = holidays): boolean =>
    among.some(({ from }) => Math.abs(from - day) <= within);
  const isRepeat = ({ from }: Span): boolean => isMarked(later(from, -1));
  const yearly = holidays.filter((span) => span.from < ends && span.from >= later(ends, -1) && isRepeat(span));
  // Christmas is near 6 January, but it was there the year before too, so it is not that holiday on a new date.
  const moved = holidays.filter((span) => !isRepeat(span));
  return yearly.flatMap(({ kind, part, from, until }) =>
    listOf(Math.ceil((closes - from) / 365), (t) => ({
      kind,
      part,
      from: later(from, t + 1),
      until: later(until, t + 1),
    })).filter((span) => span.from < closes && !isMarked(span.from) && !isMarked(span.from, SAME_HOLIDAY, moved)),
  );
}

/** Unmarked in the past, a yearly holiday is part of the season. */
function beyondTheSeason(
  span: Span,
  effect: number,
  { cleaned: { rhythm, firstStep, values }, ordinary }: Measured,
): number {
  if (!ordinary) return effect;
  const lifts: number[] = [];
  for (let t = values.length; rhythm.firstDay(firstStep + t) < span.until && lifts.length < 366; t++) {
    const share = meanOver([span], [rhythm.firstDay(firstStep + t), rhythm.firstDay(firstStep + t + 1)]);
    // The season of a whole month says little of one day in it.
    if (share > 0) lifts.push(share >= 0.5 ? ordinary.liftAt(t) : 0);
  }
  const lift = lifts.length > 0 ? mean(lifts) : 0;
  if (lift * effect <= 0) return effect;
  return Math.abs(lift) >= Math.abs(effect) ? 0 : (1 + effect) / (1 + lift) - 1;
}
