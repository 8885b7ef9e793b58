import type { PeriodUnit } from '@chainplan/tables';
import type { Dates } from '@chainplan/ubl';

const DAY_MS = 24 * 3600 * 1000;

/** In UTC. */
export function dayOf(instant: Date | number): string {
  return new Date(instant).toISOString().slice(0, 10);
}

export function daysIn({ start, end }: Dates): number {
  return (Date.parse(end) - Date.parse(start)) / DAY_MS + 1;
}

const mondayOf = (time: number): number => time - ((new Date(time).getUTCDay() + 6) % 7) * DAY_MS;

export function datesOf(period: string): Dates {
  const [year, part] = period.split(/-W?/).map(Number) as [number, number];
  if (!period.includes('W')) return { start: `${period}-01`, end: dayOf(Date.UTC(year, part, 0)) };
  // 4 January is always in week 1.
  const monday = mondayOf(Date.UTC(year, 0, 4)) + (part - 1) * 7 * DAY_MS;
  return { start: dayOf(monday), end: dayOf(monday + 6 * DAY_MS) };
}

export function periodOf(day: string, unit: PeriodUnit): string {
  if (unit === 'MONTH') return day.slice(0, 7);
  // A week belongs to the year of its Thursday.
  const thursday = dayOf(mondayOf(Date.parse(day)) + 3 * DAY_MS);
  const year = thursday.slice(0, 4);
  return `${year}-W${String(Math.ceil(daysIn({ start: `${year}-01-01`, end: thursday }) / 7)).padStart(2, '0')}`;
}
