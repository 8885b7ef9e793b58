import { at, last, Lookup, type Some } from '@chainplan/lists';
import { median, quantile, sum } from '../series/statistics.js';
import type { Unit } from './periods.js';
import { distances } from './rhythm.js';

/** A series' rows, on the steps of its own rhythm. */
export interface Rows {
  steps: readonly number[];
  zeros: number;
}

/** A table that skips this share of weeks or months, here and there, lists only those with sales. */
const OFTEN = { share: 0.15, breaks: 3 };
/** Beside other series that have rows in those periods, fewer breaks tell. */
const MOSTLY = { share: 0.33, breaks: 2 };
/** So many series that skip show how the whole table was written. */
const TELLING_SERIES = 0.1;
/** An invoice and its credit note make a zero, so a ledger may hold one for this many rows that it leaves out. */
const SKIPS_PER_ZERO = 10;

const skipped = ({ steps }: Rows): number => at(steps, steps.length - 1) - at(steps, 0) + 1 - steps.length;

function skips(rows: Rows, { share, breaks }: typeof OFTEN): boolean {
  const gaps = distances(rows.steps).filter((distance) => distance > 1);
  return gaps.length >= breaks && skipped(rows) >= share * (skipped(rows) + rows.steps.length);
}

/** Whether these series are a ledger: a list of sales, in which a period without a row sold nothing. */
export function isLedger(series: readonly Rows[], isDaily: boolean): boolean {
  if (sum(series.map(skipped)) <= SKIPS_PER_ZERO * sum(series.map(({ zeros }) => zeros))) return false;
  const skipping = series.filter((rows) => skips(rows, OFTEN) || (series.length > 1 && skips(rows, MOSTLY)));
  return isDaily || skipping.length >= TELLING_SERIES * series.length;
}

/** The time that a table covers, in its own unit. */
export interface Extent {
  start: number;
  end: number;
  /** Of a table of days: whether it could well have no sale from one day until before another, in a period so long. */
  isQuiet: (from: number, until: number, days: number) => boolean;
}

/** A few rows, this many usual gaps after all others and a month at least, have a mistyped date. */
const STRAY = { share: 0.01, gaps: 12, days: 31 };
/** No more of a period than this passes for a quiet spell. */
const QUIET_SHARE = 0.1;

export const weekdayOf = (day: number): number => ((day % 7) + 7) % 7;

export function extentOf(unit: Unit, series: readonly Some<number>[]): Extent {
  const counts = new Lookup<number, number>();
  for (const indexes of series) for (const index of indexes) counts.set(index, (counts.get(index) ?? 0) + 1);
  const periods = [...counts.keys()].sort((a, b) => a - b) as Some<number>;
  const far = Math.max(STRAY.gaps * median(distances(periods)), unit === 'day' ? STRAY.days : 0);
  let [end, spare] = [last(periods), Math.max(1, STRAY.share * sum([...counts.values()]))];
  for (let i = periods.length - 1; i > 0 && (spare -= counts.of(at(periods, i))) >= 0; i--) {
    if (at(periods, i) - at(periods, i - 1) > far) end = at(periods, i - 1);
  }
  return { start: periods[0], end, isQuiet: unit === 'day' ? quietSpells(periods) : () => false };
}

function quietSpells(days: Some<number>): Extent['isQuiet'] {
  const open = new Set(days.map(weekdayOf));
  const openDays = (from: number, until: number): number => {
    let count = 0;
    for (let day = from; day < Math.min(until, from + STRAY.days); day++)
      if (last(days) - days[0] < 11 || open.has(weekdayOf(day))) count++;
    return count;
  };
  const spells = days.slice(1).map((day, before) => openDays(at(days, before) + 1, day));
  const usual = quantile(spells, 0.95) || 0;
  return (from, until, length) => openDays(from, until) <= Math.min(usual, QUIET_SHARE * length);
}
