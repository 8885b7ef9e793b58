import { msg, quote, type Text } from './text.js';

export type PeriodUnit = 'MONTH' | 'WEEK' | 'DAY';

/** Periods are written as ISO 8601 months, weeks or dates, so they sort as text. */
export interface Calendar {
  unit: PeriodUnit;
  /** The unit, as files and forecasts name it. */
  grain: Lowercase<PeriodUnit>;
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
  /** The period in which a date lies. One of the calendar's own periods stays as it is. */
  periodOf: (date: string) => string;
  firstDay: (period: string) => string;
  lastDay: (period: string) => string;
}

/** How a calendar's periods are counted. */
interface Numbering extends Pick<Calendar, 'unit' | 'example' | 'periodsPerYear'> {
  pattern: RegExp;
  toNumber: (...parts: [number, number, number]) => number;
  toLabel: (number: number) => string;
  numberAt: (moment: Date) => number;
  /** In milliseconds, as `Date` counts. */
  startOf: (number: number) => number;
}

const DAY_MS = 24 * 3600 * 1000;
const WEEK_MS = 7 * DAY_MS;
/** 1 January 1970 was a Thursday, and a week belongs to the year of its Thursday. */
const firstWeekOf = (year: number): number => Math.ceil(Date.UTC(year, 0, 1) / WEEK_MS);
const twoDigits = (number: number): string => String(number).padStart(2, '0');
const dateAt = (time: number): string => new Date(time).toISOString().slice(0, 10);

function calendar({ pattern, toNumber, toLabel, numberAt, startOf, ...named }: Numbering): Calendar {
  const { example } = named;
  const numberOf = (period: string): number => {
    const match = pattern.exec(period);
    if (!match) throw new RangeError(`Only a period like ${example} can be shifted.`);
    return toNumber(Number(match[1]), Number(match[2]), Number(match[3]));
  };
  const shift = (period: string, count: number): string => toLabel(numberOf(period) + count);
  const periodAt = (moment: Date): string => toLabel(numberAt(moment));
  return {
    ...named,
    grain: named.unit.toLowerCase() as Calendar['grain'],
    shift,
    periodAt,
    periodOf: (date) => (pattern.test(date) ? date : periodAt(new Date(date))),
    firstDay: (period) => dateAt(startOf(numberOf(period))),
    lastDay: (period) => dateAt(startOf(numberOf(period) + 1) - DAY_MS),
    between: (from, to) => numberOf(to) - numberOf(from),
    isPeriod: (label) => pattern.test(label) && shift(label, 0) === label,
    notAPeriod: (label) => msg('{label} is not a period. Write one like {example}.', { label: quote(label), example }),
    horizon: (start, length) => Array.from({ length }, (_, count) => shift(start, count)),
  };
}

export const CALENDARS: Record<PeriodUnit, Calendar> = {
  MONTH: calendar({
    unit: 'MONTH',
    example: '2027-03',
    periodsPerYear: 12,
    pattern: /^(2\d{3})-(\d{2})$/,
    toNumber: (year, month) => year * 12 + month - 1,
    toLabel: (number) => `${Math.floor(number / 12)}-${twoDigits((number % 12) + 1)}`,
    numberAt: (moment) => moment.getUTCFullYear() * 12 + moment.getUTCMonth(),
    startOf: (number) => Date.UTC(Math.floor(number / 12), number % 12),
  }),
  WEEK: calendar({
    unit: 'WEEK',
    example: '2027-W09',
    periodsPerYear: 52,
    pattern: /^(2\d{3})-W(\d{2})$/,
    toNumber: (year, week) => firstWeekOf(year) + week - 1,
    toLabel: (number) => {
      const year = new Date(number * WEEK_MS).getUTCFullYear();
      return `${year}-W${twoDigits(number - firstWeekOf(year) + 1)}`;
    },
    // A week begins three days before its Thursday.
    numberAt: (moment) => Math.floor((moment.getTime() + 3 * DAY_MS) / WEEK_MS),
    startOf: (number) => number * WEEK_MS - 3 * DAY_MS,
  }),
  DAY: calendar({
    unit: 'DAY',
    example: '2027-03-15',
    periodsPerYear: 365,
    pattern: /^(2\d{3})-(\d{2})-(\d{2})$/,
    toNumber: (year, month, day) => Date.UTC(year, month - 1, day) / DAY_MS,
    toLabel: (number) => dateAt(number * DAY_MS),
    numberAt: (moment) => Math.floor(moment.getTime() / DAY_MS),
    startOf: (number) => number * DAY_MS,
  }),
};

/** The calendar in which these periods follow each other without a gap. A case's labels may be of none. */
export function calendarOfPeriods(periods: readonly string[]): Calendar | undefined {
  const [first = ''] = periods;
  return Object.values(CALENDARS).find(
    ({ isPeriod, shift }) => isPeriod(first) && periods.every((period, i) => period === shift(first, i)),
  );
}
