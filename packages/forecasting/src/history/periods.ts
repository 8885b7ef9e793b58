import { CaseError, msg, quote } from '@chainplan/tables';

export type Unit = 'day' | 'week' | 'month' | 'quarter' | 'number';

/** A period as a count of its unit: days and weeks since 1970, months and quarters since the year 0. */
export interface Period {
  unit: Unit;
  index: number;
}

const DAY_MS = 86_400_000;
const padded = (number: number, digits = 2): string => String(number).padStart(digits, '0');

/** Months count from 0, and run on into later years. */
export function dayOf(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month, day) / DAY_MS;
}

export function dateOf(day: number): Date {
  return new Date(day * DAY_MS);
}

/** 1 January 1970 was a Thursday, and a week belongs to the year of its Thursday. */
const firstWeekOf = (year: number): number => Math.ceil(dayOf(year, 0, 1) / 7);

interface Spelling {
  pattern: RegExp;
  indexOf: (first: number, second: number, third: number) => number;
  labelOf: (index: number) => string;
  firstDay: (index: number) => number;
}

const SPELLINGS: Record<Unit, Spelling> = {
  month: {
    pattern: /^(\d{4})-(\d{2})$/,
    indexOf: (year, month) => year * 12 + month - 1,
    labelOf: (index) => `${padded(Math.floor(index / 12), 4)}-${padded((index % 12) + 1)}`,
    firstDay: (index) => dayOf(0, index, 1),
  },
  day: {
    pattern: /^(\d{4})-(\d{2})-(\d{2})$/,
    indexOf: (year, month, day) => dayOf(year, month - 1, day),
    labelOf: (index) => dateOf(index).toISOString().replace(/T.*/, ''),
    firstDay: (index) => index,
  },
  week: {
    pattern: /^(\d{4})-W(\d{2})$/,
    indexOf: (year, week) => firstWeekOf(year) + week - 1,
    labelOf(index) {
      const year = dateOf(index * 7).getUTCFullYear();
      return `${padded(year, 4)}-W${padded(index - firstWeekOf(year) + 1)}`;
    },
    firstDay: (index) => index * 7 - 3,
  },
  quarter: {
    pattern: /^(\d{4})-Q([1-4])$/,
    indexOf: (year, quarter) => year * 4 + quarter - 1,
    labelOf: (index) => `${padded(Math.floor(index / 4), 4)}-Q${(index % 4) + 1}`,
    firstDay: (index) => dayOf(0, index * 3, 1),
  },
  // A number is a year where it has to be a date.
  number: {
    pattern: /^(-?\d{1,15})$/,
    indexOf: (number) => number,
    labelOf: String,
    firstDay: (index) => dayOf(index, 0, 1),
  },
};

export function periodIn(label: string): Period | undefined {
  for (const [unit, { pattern, indexOf }] of Object.entries(SPELLINGS)) {
    const parts = pattern.exec(label);
    if (parts) return { unit: unit as Unit, index: indexOf(Number(parts[1]), Number(parts[2]), Number(parts[3])) };
  }
  return undefined;
}

export function readPeriod(label: string): Period {
  const period = periodIn(label);
  if (period) return period;
  const cause = msg('{label} is not a period.', { label: quote(label) });
  throw new CaseError([{ field: 'period', cause }]);
}

export function labelOf({ unit, index }: Period): string {
  return SPELLINGS[unit].labelOf(index);
}

export function firstDayOf({ unit, index }: Period): number {
  return SPELLINGS[unit].firstDay(index);
}

export function periodOn(day: number, unit: 'day' | 'week' | 'month'): number {
  if (unit === 'day') return day;
  if (unit === 'week') return Math.floor((day + 3) / 7);
  const date = dateOf(day);
  return date.getUTCFullYear() * 12 + date.getUTCMonth();
}
