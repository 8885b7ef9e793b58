import { calendarOfPeriods } from '@chainplan/tables';
import type { Dates } from '@chainplan/ubl';

const DAY_MS = 24 * 3600 * 1000;

/** In UTC. */
export function dayOf(instant: Date | number): string {
  return new Date(instant).toISOString().slice(0, 10);
}

export function daysIn({ start, end }: Dates): number {
  return (Date.parse(end) - Date.parse(start)) / DAY_MS + 1;
}

export function datesOf(period: string): Dates {
  const calendar = calendarOfPeriods([period]);
  if (!calendar) throw new RangeError("Only a calendar's period has dates.");
  return { start: calendar.firstDay(period), end: calendar.lastDay(period) };
}
