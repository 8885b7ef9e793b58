import { msg, quote, type Text } from './text.js';

export type PeriodUnit = 'MONTH' | 'WEEK';

/** Periods are written as ISO 8601 months or weeks, so they sort as text. */
export interface Calendar {
  example: string;
  periodsPerYear: number;
  isPeriod: (label: string) => boolean;
  notAPeriod: (label: string) => Text;
  /** The period that lies `count` after this one. */
  shift: (period: string, count: number) => string;
  /** How many periods the second lies after the first. */
  between: (from: string, to: string) => number;
  horizon: (start: string, length: number) => string[];
  /** The period in which a moment lies, by UTC. */
  periodAt: (moment: Date) => string;
}

const WEEK_MS = 7 * 24 * 3600 * 1000;
/** 1 January 1970 was a Thursday, and a week belongs to the year of its Thursday. */
const firstWeekOf = (year: number): number => Math.ceil(Date.UTC(year, 0, 1) / WEEK_MS);
const twoDigits = (number: number): string => String(number).padStart(2, '0');

function calendar(
  example: string,
  periodsPerYear: number,
  pattern: RegExp,
  toNumber: (year: number, part: number) => number,
  toLabel: (number: number) => string,
  numberAt: (moment: Date) => number,
): Calendar {
  const numberOf = (period: string): number => {
    const match = pattern.exec(period);
    if (!match) throw new RangeError(`Only a period like ${example} can be shifted.`);
    const [, year, part] = match;
    return toNumber(Number(year), Number(part));
  };
  const shift = (period: string, count: number): string => toLabel(numberOf(period) + count);
  return {
    example,
    periodsPerYear,
    shift,
    periodAt: (moment) => toLabel(numberAt(moment)),
    between: (from, to) => numberOf(to) - numberOf(from),
    isPeriod: (label) => pattern.test(label) && shift(label, 0) === label,
    notAPeriod: (label) => msg('{label} is not a period. Write one like {example}.', { label: quote(label), example }),
    horizon: (start, length) => Array.from({ length }, (_, count) => shift(start, count)),
  };
}

export const CALENDARS: Record<PeriodUnit, Calendar> = {
  MONTH: calendar(
    '2027-03',
    12,
    /^(2\d{3})-(\d{2})$/,
    (year, month) => year * 12 + month - 1,
    (number) => `${Math.floor(number / 12)}-${twoDigits((number % 12) + 1)}`,
    (moment) => moment.getUTCFullYear() * 12 + moment.getUTCMonth(),
  ),
  WEEK: calendar(
    '2027-W09',
    52,
    /^(2\d{3})-W(\d{2})$/,
    (year, week) => firstWeekOf(year) + week - 1,
    (number) => {
      const year = new Date(number * WEEK_MS).getUTCFullYear();
      return `${year}-W${twoDigits(number - firstWeekOf(year) + 1)}`;
    },
    // A week begins three days before its Thursday.
    (moment) => Math.floor(moment.getTime() / WEEK_MS + 3 / 7),
  ),
};
