import { at, groupBy, mapSome, obtain, type Some } from '@chainplan/lists';
import { CaseError, matchNames, msg, nameKey, nearest, quote, type Text, withSuggestion } from '@chainplan/tables';
import { forecastSeries } from '../series/forecast-series.js';
import { quantile } from '../series/statistics.js';
import { extentOf } from './ledger.js';
import { firstDayOf, labelOf as isoLabelOf, type Period, periodIn, readPeriod } from './periods.js';
import { distances, type Rhythm, rhythmOf, spacingOf } from './rhythm.js';

/** A case's periods as steps 0, 1, 2 and so on, among which the periods of sales find their place. */
export interface Stretch {
  /** Negative before the case. Throws a `CaseError` for a label that has no place. */
  stepOf: (label: string) => number;
  /** The steps of which a table with these labels holds all sales, from one until before the other. */
  spanOf: (labels: Some<string>) => { from: number; until: number };
  /** Continues quantities that follow each other step by step. */
  forecast: (quantities: readonly number[], count: number) => number[];
}

/** Holidays may take so much of the period with which a table of days opens. */
const LATE_START = 0.1;
const YEAR = 366;

export function stretchOf(periods: readonly string[]): Stretch {
  const rhythm = rhythmOfCase(periods);
  const { stepOf, spanOf } = rhythm ? byDates(rhythm) : byLabels(periods);
  const steps = new Map<string, number>();
  return {
    stepOf: (label) => obtain(steps, label, () => stepOf(label)),
    spanOf,
    forecast: (quantities, count) => [...forecastSeries(quantities, rhythm?.seasons ?? [], count).forecast],
  };
}

const isDate = (period?: Period): period is Period =>
  !!period && (period.unit !== 'number' || (period.index >= 1900 && period.index < 2200));

/** If the periods are dates in even steps. */
function rhythmOfCase(labels: readonly string[]): Rhythm | undefined {
  const periods = labels.map(periodIn);
  if (!periods.every(isDate)) return undefined;
  const { unit, index } = at(periods, 0);
  const rhythm = rhythmOf(unit, spacingOf(unit, [periods.map((each) => each.index)]), index);
  return periods.every((each, step) => each.unit === unit && rhythm.stepOf(each.index) === step) ? rhythm : undefined;
}

function unplaced(cause: Text): CaseError {
  return new CaseError([{ field: 'period', cause }]);
}

/** Each row counts whole in the period of its date. A week's date is its Thursday. */
function byDates({ firstDay, labelOf }: Rhythm): Omit<Stretch, 'forecast'> {
  const stepOn = ({ unit, index }: Period): number => {
    const day = firstDayOf({ unit, index }) + (unit === 'week' ? 3 : 0);
    let step = Math.floor(((day - firstDay(0)) * 12) / (firstDay(12) - firstDay(0)));
    while (firstDay(step) > day) step--;
    while (firstDay(step + 1) <= day) step++;
    return step;
  };
  const spanOfUnit = (periods: Some<Period>): { from: number; until: number } => {
    const [{ unit }] = periods;
    const indexes = mapSome(periods, ({ index }) => index).sort((a, b) => a - b);
    const [start, end] = [-extentOf(unit, [mapSome(indexes, (index) => -index)]).end, extentOf(unit, [indexes]).end];
    // Invoices cover a period if no further one was due in it.
    const wait = unit === 'day' ? Math.round(quantile(distances(indexes), 0.95)) || YEAR : 1;
    const delay = unit === 'day' ? Math.floor(LATE_START * (firstDay(1) - firstDay(0))) + 1 : 1;
    const step = (index: number): number => stepOn({ unit, index });
    return {
      from: step(start - Math.max(wait, delay)) === step(start) ? step(start) + 1 : step(start),
      until: step(end + wait) === step(end) ? step(end) : step(end) + 1,
    };
  };
  return {
    stepOf(label) {
      const [period, example] = [periodIn(label), labelOf(0)];
      if (!isDate(period) || isoLabelOf(period) !== label)
        throw unplaced(
          msg("{label} is no date, and the case's periods are, such as {example}.", { label: quote(label), example }),
        );
      const step = stepOn(period);
      const days = firstDayOf({ ...period, index: period.index + 1 }) - firstDayOf(period);
      if (days <= firstDay(step + 1) - firstDay(step)) return step;
      throw unplaced(
        msg("{label} is longer than the case's periods, such as {example}. Give the sales by those, or by date.", {
          label: quote(label),
          example,
        }),
      );
    },
    spanOf(labels) {
      const spans = [...groupBy(new Set(labels), (label) => readPeriod(label).unit).values()].map((ofUnit) =>
        spanOfUnit(mapSome(ofUnit, readPeriod)),
      );
      return { from: Math.max(...spans.map(({ from }) => from)), until: Math.min(...spans.map(({ until }) => until)) };
    },
  };
}

function numbered(label: string): { word: string; number: number } | undefined {
  const [, word = '', number] = /^(\p{L}*) ?(-?\d{1,9})$/u.exec(label) ?? [];
  return number === undefined ? undefined : { word: nameKey(word), number: Number(number) };
}

/** Labels that count, such as `P1` and `P2`, go on beyond the case: `P0` or `0` comes before it. */
function byLabels(periods: readonly string[]): Omit<Stretch, 'forecast'> {
  const find = matchNames(periods.entries(), ([, label]) => [label]);
  const numbers = periods.map(numbered);
  const [first] = numbers;
  const counts = first && numbers.every((each, step) => each?.number === first.number + step);
  const stepOf = (label: string): number => {
    const [own, given] = [find(label), numbered(label)];
    if (own) return own[0];
    if (counts && given && ['', first.word].includes(given.word)) return given.number - first.number;
    const cause = msg("{label} is not a period of the case. Use the case's own labels, such as {example}.", {
      label: quote(label),
      example: quote(periods[0]),
    });
    throw unplaced(withSuggestion(cause, nearest(label, periods)));
  };
  return {
    stepOf,
    spanOf(labels) {
      const steps = [...new Set(labels)].map(stepOf).sort((a, b) => a - b);
      return { from: at(steps, 0), until: at(steps, steps.length - 1) + 1 };
    },
  };
}
