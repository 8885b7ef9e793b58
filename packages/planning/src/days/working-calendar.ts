import { at, groupBy, Lookup } from '@chainplan/lists';
import { type Calendar, calendarOfPeriods, type ChainCase, rowsIn, WEEKDAYS } from '@chainplan/tables';
import { sumOf } from '../numbers.js';

/** Counted from 1 January 1970. */
export type Day = number;

/** Both ends are included. */
export interface Span {
  first: Day;
  last: Day;
}

export type CalendarTables = Pick<ChainCase, 'calendars' | 'holidays'>;

const DAY_MS = 24 * 3600 * 1000;
/** No search for a working day goes further, so that a shutdown without end cannot hold one up. */
const FURTHEST = 3660;

export const dayOf = (date: string): Day => Date.parse(date) / DAY_MS;
export const dateOf = (day: Day): string => new Date(day * DAY_MS).toISOString().slice(0, 10);

export function spanOf({ firstDay, lastDay }: Calendar, period: string): Span {
  return { first: dayOf(firstDay(period)), last: dayOf(lastDay(period)) };
}

export function daysIn({ first, last }: Span): Day[] {
  return Array.from({ length: last - first + 1 }, (_, count) => first + count);
}

/** A month is a twelfth of a year, whichever month it is, so that a lead time does not change from cycle to cycle. */
export function daysPerPeriod({ unit }: Calendar): number {
  return { MONTH: 365 / 12, WEEK: 7, DAY: 1 }[unit];
}

/** Of each day of the week, from Monday on. */
type Week = readonly number[];

export class WorkingCalendar {
  static readonly ALWAYS = new WorkingCalendar(
    WEEKDAYS.map(() => 24),
    WEEKDAYS.map(() => 0),
    [],
  );

  constructor(
    private readonly regular: Week,
    private readonly overtime: Week,
    private readonly holidays: readonly (Span & { allowsOvertime: boolean })[],
  ) {}

  get daysPerWeek(): number {
    return this.regular.filter((hours) => hours > 0).length;
  }

  get withoutHolidays(): WorkingCalendar {
    return new WorkingCalendar(this.regular, this.overtime, []);
  }

  hoursIn(span: Span): number {
    return sumOf(daysIn(span), (day) => (this.isOpen(day) ? on(this.regular, day) : 0));
  }

  overtimeIn(span: Span): number {
    return sumOf(daysIn(span), (day) => (this.barsOvertime(day) ? 0 : on(this.overtime, day)));
  }

  /** The part of a usual period's overtime and extra shifts that these days leave. */
  shareOfExtrasIn(span: Span): number {
    const isUsual = (day: Day): boolean => on(this.regular, day) > 0;
    const days = daysIn(span);
    const left = days.filter((day) => !this.barsOvertime(day) && (isUsual(day) || this.holidaysOn(day).length > 0));
    return Math.min(1, left.length / Math.max(1, days.filter(isUsual).length));
  }

  isOpen(day: Day): boolean {
    return on(this.regular, day) > 0 && this.holidaysOn(day).length === 0;
  }

  opensIn(span: Span): boolean {
    return daysIn(span).some((day) => this.isOpen(day));
  }

  /** The first working day from this one on. */
  next(day: Day): Day {
    return this.seek(day, 1);
  }

  /** The last working day up to this one. */
  previous(day: Day): Day {
    return this.seek(day, -1);
  }

  /** The working day that follows `count` of them, of which `start` is the first. */
  after(start: Day, count: number): Day {
    let day = start;
    for (let done = 0; done < count && day < start + FURTHEST; done++) day = this.next(day + 1);
    return day;
  }

  private seek(from: Day, direction: 1 | -1): Day {
    let day = from;
    while (!this.isOpen(day) && Math.abs(day - from) < FURTHEST) day += direction;
    return day;
  }

  private holidaysOn(day: Day): WorkingCalendar['holidays'] {
    return this.holidays.filter(({ first, last }) => first <= day && day <= last);
  }

  private barsOvertime(day: Day): boolean {
    return this.holidaysOn(day).some(({ allowsOvertime }) => !allowsOvertime);
  }
}

/** Day 0 was a Thursday. */
function on(week: Week, day: Day): number {
  return at(week, (day + 3) % 7);
}

/** By id. Whatever names no calendar works on every day. */
export function workingCalendars(tables: CalendarTables): Lookup<string | undefined, WorkingCalendar> {
  const named = [...groupBy(rowsIn(tables, 'calendars'), ({ id }) => id)].map(([id, shifts]) => {
    const week = (isOvertime: boolean): Week =>
      WEEKDAYS.map((day) => sumOf(shifts, (shift) => (!!shift.overtime === isOvertime ? (shift[day] ?? 0) : 0)));
    const holidays = rowsIn(tables, 'holidays')
      .filter(({ calendar = id }) => calendar === id)
      .map(({ date, until = date, allowsOvertime = false }) => ({
        first: dayOf(date),
        last: dayOf(until),
        allowsOvertime,
      }));
    return [id, new WorkingCalendar(week(false), week(true), holidays)] as const;
  });
  return new Lookup<string | undefined, WorkingCalendar>([[undefined, WorkingCalendar.ALWAYS], ...named]);
}

/** Those of the periods in which all of these calendars are closed. None if there is no calendar. */
export function closedPeriods(
  tables: CalendarTables,
  ids: readonly (string | undefined)[],
  periods: readonly string[],
): string[] {
  const calendar = ids.length > 0 && !ids.includes(undefined) && calendarOfPeriods(periods);
  if (!calendar) return [];
  const working = workingCalendars(tables);
  return periods.filter((period) => !ids.some((id) => working.of(id).opensIn(spanOf(calendar, period))));
}
