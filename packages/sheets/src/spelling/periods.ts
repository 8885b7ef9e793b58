import { CALENDARS } from '@chainplan/tables';
import { type DateSystem, dayOfSerial } from '../cells.js';
import { plain } from './words.js';

/** What a period's spelling says. One that is `written` either way is given day first. */
export interface DateParts {
  year?: number;
  quarter?: number;
  month?: number;
  week?: number;
  day?: number;
  serial?: number;
  written?: 'day-first' | 'month-first' | 'either';
}

export type Grain = 'day' | 'week' | 'month' | 'quarter' | 'year' | 'number';

const MONTHS = new Map<string, number>([
  ['sept', 9],
  ['setiembre', 9],
]);
for (const language of ['en', 'es', 'pt', 'fr', 'de', 'it']) {
  for (const month of ['long', 'short'] as const) {
    const names = new Intl.DateTimeFormat(language, { month, timeZone: 'UTC' });
    for (let i = 0; i < 12; i++) MONTHS.set(plain(names.format(Date.UTC(2001, i, 15))).replace('.', ''), i + 1);
  }
}
const WORDS = new Map([
  ...['w', 'wk', 'week', 'cw', 'kw', 's', 'sem', 'semana'].map((word) => [word, 'W'] as const),
  ...['q', 'qtr', 'quarter', 't', 'trim', 'trimestre'].map((word) => [word, 'Q'] as const),
  ...['m', 'month', 'mes'].map((word) => [word, 'P'] as const),
  ...['de', 'del', 'of', 'st', 'nd', 'rd', 'th'].map((word) => [word, ''] as const),
]);
/** It says nothing more than the day after it does. */
const WEEKDAY = new RegExp(`^(${weekdayNames().join('|')})[.,]* `);
const TIME = /[t ]\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]\.? ?m\.?)? ?(z|utc|[+-]\d\d:?\d\d)?$/;
/** 1954 to 2119. Smaller numbers are years, or count periods. */
const [FIRST_SERIAL, LAST_SERIAL] = [20_000, 80_000];
const fullYear = (year: number): number => (year >= 100 ? year : year + (year < 70 ? 2000 : 1900));

/** By shape: Y is a year of four digits, n a number of one or two, M a month's name, and W, Q and P the words for week, quarter and month. */
const SHAPES: Record<string, (a: number, b: number, c: number) => DateParts> = {
  Y: (year) => ({ year }),
  M: (month) => ({ month }),
  Yn: (year, month) => ({ year, month }),
  YPn: (year, month) => ({ year, month }),
  YM: (year, month) => ({ year, month }),
  nY: (month, year) => ({ year, month }),
  MY: (month, year) => ({ year, month }),
  Mn: (month, year) => ({ year: fullYear(year), month }),
  Ynn: (year, month, day) => ({ year, month, day }),
  YMn: (year, month, day) => ({ year, month, day }),
  nMY: (day, month, year) => ({ year, month, day }),
  nMn: (day, month, year) => ({ year: fullYear(year), month, day }),
  MnY: (month, day, year) => ({ year, month, day }),
  nnY: inEitherOrder,
  nnn: inEitherOrder,
  Wn: (week) => ({ week }),
  YWn: (year, week) => ({ year, week }),
  YWnn: (year, week) => ({ year, week }),
  WnY: (week, year) => ({ year, week }),
  Qn: (quarter) => ({ quarter }),
  YQn: (year, quarter) => ({ year, quarter }),
  QnY: (quarter, year) => ({ year, quarter }),
  nQY: (quarter, year) => ({ year, quarter }),
};

function weekdayNames(): string[] {
  return ['en', 'es'].flatMap((language) =>
    (['long', 'short'] as const).flatMap((weekday) => {
      const names = new Intl.DateTimeFormat(language, { weekday, timeZone: 'UTC' });
      return Array.from({ length: 7 }, (_, i) => plain(names.format(Date.UTC(2001, 0, i + 1))));
    }),
  );
}

function inEitherOrder(first: number, second: number, year: number): DateParts {
  if (second > 12) return { year: fullYear(year), month: first, day: second, written: 'month-first' };
  return {
    year: fullYear(year),
    month: second,
    day: first,
    written: first > 12 ? 'day-first' : first === second ? undefined : 'either',
  };
}

export function parsePeriod(words: string): DateParts | undefined {
  if (words.length > 60) return undefined;
  const typed = plain(words).replace(TIME, '');
  // "mar" is Tuesday only before a whole date, and otherwise March.
  const dated = WEEKDAY.test(typed) ? partsOf(typed.replace(WEEKDAY, '')) : undefined;
  return dated?.day ? dated : partsOf(typed);
}

function partsOf(words: string): DateParts | undefined {
  const typed = words.replace(/^((?:19|20)\d\d)(\d\d)(\d\d)?$/, '$1-$2-$3');
  if (/^\d{5}([.,]\d+)?$/.test(typed)) {
    const serial = Number(typed.replace(',', '.'));
    return serial >= FIRST_SERIAL && serial <= LAST_SERIAL ? { serial } : undefined;
  }
  // 2027.5 is a figure, though 2027.05 may be May.
  if (!/^[a-z\d][a-z\d\s.,/_'*-]*$/.test(typed) || /^\d+[.,]\d$|^\d+,\d+$/.test(typed)) return undefined;
  let shape = '';
  const numbers: number[] = [];
  for (const [token] of typed.matchAll(/\d+|[a-z]+/g)) {
    const number = MONTHS.get(token) ?? Number(token);
    const isYear = token.length === 4 && number >= 1900 && number < 2200;
    shape += MONTHS.has(token) ? 'M' : (WORDS.get(token) ?? (isYear ? 'Y' : /^\d\d?$/.test(token) ? 'n' : '?'));
    if (!Number.isNaN(number)) numbers.push(number);
  }
  // "March 5" is a day without its year.
  if (shape === 'Mn' && !/\d\d/.test(typed)) return undefined;
  const parts = SHAPES[shape]?.(...(numbers as [number, number, number]));
  return parts && labelOf({ ...parts, year: parts.year ?? LONGEST_YEAR }) ? parts : undefined;
}

const WEEK_CODE = /^(?:((?:19|20)\d\d)(?:[-/ _]?(\d\d)|[-/ _](\d)|\.(\d\d))|(\d\d?)[-/.]((?:19|20)\d\d))$/;

/** 202609, 2026-9 or 09.2026 as 2026-W09, for where these are known to be weeks. */
export function asWeek(words: string): string | undefined {
  const [, ...parts] = WEEK_CODE.exec(words) ?? [];
  const [week, year] = parts.filter(Boolean).sort((a, b) => a.length - b.length);
  return week && Number(week) >= 1 && Number(week) <= 53 ? `${year}-W${week.padStart(2, '0')}` : undefined;
}

/** Books may have up to 16 periods a year, and one high number may be a slip, so it takes two. */
export function areWeekCodes(all: readonly string[]): boolean {
  return [...new Set(all)].filter((words) => Number(asWeek(words)?.slice(-2)) > 16).length > 1;
}

/** For where a year is expected: 2025, 25, '25, FY25, Year 2025 or 2025*. */
export function yearOf(words: string): number | undefined {
  const [, digits] = /^(?:fy|year|a[nñ]o|ejercicio)? ?'?((?:19|2[01])?\d\d) ?(?:\*+|\(\w\))?:?$/i.exec(words) ?? [];
  return digits ? fullYear(Number(digits)) : undefined;
}

/** For a serial that `parsePeriod` gave, all of which are days in both systems. */
export function dayOfPeriodSerial(serial: number, system: DateSystem): string {
  const day = dayOfSerial(serial, system);
  if (!day) throw new RangeError('A period has a serial that is no day.');
  return day;
}

/** It has a 29 February and a 53rd week. */
const LONGEST_YEAR = 2020;
const twoDigits = (number: number): string => String(number).padStart(2, '0');

/** In ISO 8601, as in 2027-03-15, 2027-W09 or 2027-03. Nothing for a date that does not exist. */
export function labelOf({ year, quarter, month, week, day }: DateParts & { year: number }): string | undefined {
  if (quarter !== undefined) return quarter >= 1 && quarter <= 4 ? `${year}-Q${quarter}` : undefined;
  if (week !== undefined) {
    const label = `${year}-W${twoDigits(week)}`;
    return week >= 1 && (week <= 52 || widen(`${year}-12-28`, 'week') === label) ? label : undefined;
  }
  if (month === undefined) return String(year);
  const date = new Date(Date.UTC(year, month - 1, day ?? 1));
  return date.getUTCMonth() + 1 === month ? date.toISOString().slice(0, day === undefined ? 7 : 10) : undefined;
}

export function isPeriodLabel(words: string): boolean {
  const parts = parsePeriod(words);
  return !!parts?.year && labelOf({ ...parts, year: parts.year }) === words;
}

export function grainOf(label: string): Grain {
  if (label[4] !== '-') return /^(19|2[01])\d\d$/.test(label) ? 'year' : 'number';
  return label[5] === 'W' ? 'week' : label[5] === 'Q' ? 'quarter' : label.length > 7 ? 'day' : 'month';
}

const DAY_MS = 86_400_000;

/** The month or week that a day lies in. Any other label stays as it is. */
export function widen(label: string, grain: Grain): string {
  if (grainOf(label) !== 'day') return label;
  if (grain !== 'week') return grain === 'month' ? label.slice(0, 7) : label;
  return CALENDARS.WEEK.periodOf(label);
}

/** A spreadsheet has no months, only dates, so people write a month as its first or its last day. */
export function standForMonths(labels: readonly string[]): boolean {
  const isFirst = (time: number): boolean => new Date(time).getUTCDate() === 1;
  const times = labels.filter((label) => grainOf(label) === 'day').map(Date.parse);
  return times.every(isFirst) || times.every((time) => isFirst(time + DAY_MS));
}

/** The one year that a title or a sheet's name mentions. "2026/27" mentions two. */
export function yearIn(words: string): number | undefined {
  const years = new Set(words.match(/(?<![\d/.-])(19|20)\d\d([-/]\d+)?(?!\d)|(?<=[a-z]-)(19|20)\d\d(?![\d/-])/gi));
  return years.size === 1 ? Number([...years][0]) || undefined : undefined;
}
