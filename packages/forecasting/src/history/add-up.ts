import { at } from '@chainplan/lists';
import { known, listOf, sum } from '../series/statistics.js';
import type { History } from './histories.js';
import { periodOn, readPeriod } from './periods.js';
import { isDaily, type Rhythm, rhythmOf, type Track } from './rhythm.js';

/** Days, weeks or months, to which a history is added up. */
export interface Calendar {
  unit: 'day' | 'week' | 'month';
  rhythm: Rhythm;
  stepOn: (day: number) => number;
}

/** What was sold in a period, as the rows say. */
export interface Sold {
  period: string;
  quantity: number | null;
  /** The history covers only some of its days. */
  part?: true;
}

/** A period is known if this share of its days is. The rest is taken to be like them. */
const ENOUGH_DAYS = 0.6;
/** Fewer days than this say nothing of a rate. */
const FEWEST_DAYS = 7;
/** An item is new in a period if its first sale came after more than this many of its usual waits. */
const WAITS = 3;

/** Step 0 is the period `index`. */
export function calendarOf(unit: Calendar['unit'], index = 0): Calendar {
  return { unit, rhythm: rhythmOf(unit, { unit, stride: 1 }, index), stepOn: (day) => periodOn(day, unit) - index };
}

export function isLonger({ firstDay }: Rhythm, { unit }: Calendar): boolean {
  return firstDay(1) - firstDay(0) > { day: 1, week: 7, month: 31 }[unit];
}

/** A ledger that ends on Friday covers its week, so the quiet days at either end of it are added as zeros. */
export function filledOut(history: History, track: Track, { rhythm: onto, stepOn }: Calendar): Track {
  const { rhythm, firstStep, values } = track;
  if (!isDaily(rhythm)) return track;
  const [from, until] = [rhythm.firstDay(firstStep), rhythm.firstDay(firstStep + values.length)];
  const [opens, closes] = [onto.firstDay(stepOn(from)), onto.firstDay(stepOn(until - 1) + 1)];
  const length = onto.firstDay(1) - onto.firstDay(0);
  const tableOpens = Math.max(opens, rhythm.firstDay(history.tableStart));
  const isNew = from - tableOpens > (WAITS * values.length) / history.sales.length;
  const before = !isNew && history.isQuiet(opens, tableOpens, length) ? from - opens : 0;
  const after = history.isQuiet(until, closes, length) ? closes - until : 0;
  return {
    rhythm,
    firstStep: firstStep - before,
    values: [...listOf(before, () => 0), ...values, ...listOf(after, () => 0)],
  };
}

/** The track in the calendar's periods, to forecast from. A part period at either end is unknown. */
export function addedUp(track: Track, { rhythm: onto, stepOn }: Calendar): Track {
  const { rhythm, firstStep, values } = track;
  const [from, until] = [rhythm.firstDay(firstStep), rhythm.firstDay(firstStep + values.length)];
  const first = stepOn(from);
  const count = stepOn(until - 1) - first + 1;
  // Invoices crowd at the end of a month, so some of its days say little of the rest.
  const isCut = (t: number): boolean => onto.firstDay(first + t) < from || onto.firstDay(first + t + 1) > until;
  let added = recut(track, onto, first, count).map((value, t) => (isDaily(rhythm) && isCut(t) ? NaN : value));
  if (known(added).length === 0 && values.length >= FEWEST_DAYS && isDaily(rhythm)) {
    const daily = sum(known(values)) / known(values).length;
    added = listOf(count, (t) => daily * (onto.firstDay(first + t + 1) - onto.firstDay(first + t)));
  } else if (!added.some((value) => value > 0)) {
    // A few dated sales fill no period, and are all that there is to go by.
    added = recut(track, onto, first, count, 0);
  }
  return { rhythm: onto, firstStep: first, values: added };
}

/** Each row counts whole, in the period of its date. A week belongs to the month of its Thursday. */
export function soldIn(history: History, track: Track, calendar: Calendar, first: number, count: number): Sold[] {
  const { rhythm } = history;
  const stepFor = (step: number): number => {
    if (history.unit === 'week') return calendar.stepOn(rhythm.firstDay(step) + 3);
    const isDate = history.unit === 'day' && !isDaily(rhythm);
    return calendar.stepOn(isDate ? readPeriod(rhythm.labelOf(step)).index : rhythm.firstDay(step));
  };
  const periods = listOf(count, () => ({ quantities: [] as number[], part: false }));
  for (let t = 0; t < track.values.length; t++) {
    const [period, value] = [periods[stepFor(track.firstStep + t) - first], at(track.values, t)];
    if (period && Number.isNaN(value)) period.part = true;
    else period?.quantities.push(value);
  }
  for (const step of [track.firstStep - 1, track.firstStep + track.values.length]) {
    const period = periods[stepFor(step) - first];
    if (period) period.part = true;
  }
  return periods.map(({ quantities, part }, t) => ({
    period: calendar.rhythm.labelOf(first + t),
    quantity: quantities.length > 0 ? Number(sum(quantities).toPrecision(15)) : null,
    ...(part && quantities.length > 0 && { part }),
  }));
}

/** A track's quantities over `count` steps of another rhythm, shared out by the days that they have in common. */
export function recut(
  { rhythm, firstStep, values }: Track,
  onto: Rhythm,
  first: number,
  count: number,
  gap = NaN,
): number[] {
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
      const [guess] = known([value ?? NaN, (isDaily(rhythm) ? values[t - 7] : undefined) ?? NaN]);
      if (value !== undefined) seen += days;
      if (guess === undefined) continue;
      total += (guess * days) / (to - from);
      counted += days;
    }
    return seen >= ENOUGH_DAYS * (closes - opens) ? (total * (closes - opens)) / counted : NaN;
  });
}
