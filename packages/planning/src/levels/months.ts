import { at, groupBy, last, type Some } from '@chainplan/lists';
import { CALENDARS, calendarOfPeriods, CaseError, msg } from '@chainplan/tables';
import { total } from '../numbers.js';

/** A period of the monthly level, with the weeks or days that make it. */
export interface Month {
  id: string;
  periods: Some<string>;
}

const WEEKS_IN_QUARTER = 13;
const THURSDAY = 3;

/** A week is in the month of its Thursday. Labels of no calendar are taken as weeks, and go 4-4-5 into M1, M2 and so on. */
export function monthsOf(periods: readonly string[]): Month[] {
  const calendar = calendarOfPeriods(periods);
  if (calendar?.unit === 'MONTH')
    throw new CaseError([
      { field: 'periods', cause: msg('The periods are months already. Two levels need weeks or days.') },
    ]);
  const places = new Map(periods.map((period, place) => [period, place]));
  const monthOf = (period: string): string => {
    if (!calendar) return `M${fourFourFive(places.get(period) ?? 0) + 1}`;
    const day = CALENDARS.DAY.shift(calendar.firstDay(period), calendar.unit === 'WEEK' ? THURSDAY : 0);
    return CALENDARS.MONTH.periodOf(day);
  };
  return [...groupBy(periods, monthOf)].map(([id, own]) => ({ id, periods: own }));
}

function fourFourFive(week: number): number {
  return 3 * Math.floor(week / WEEKS_IN_QUARTER) + Math.min(2, Math.floor((week % WEEKS_IN_QUARTER) / 4));
}

/** Turns a series by week or day into one by month. */
export class ByMonth {
  /** How many periods a usual month has. */
  readonly length: number;
  private readonly places: Some<number>[];

  constructor(readonly months: readonly Month[]) {
    const periods = months.flatMap((month) => month.periods);
    this.length = calendarOfPeriods(periods)?.unit === 'DAY' ? 30 : WEEKS_IN_QUARTER / 3;
    const ids = this.months.flatMap(({ id, periods: own }) => own.map(() => id));
    this.places = [...groupBy(periods.keys(), (place) => at(ids, place)).values()];
  }

  readonly sum = (series: readonly number[]): number[] =>
    this.places.map((places) => total(places.map((place) => at(series, place))));

  readonly mean = (series: readonly number[]): number[] =>
    this.sum(series).map((sum, month) => sum / at(this.places, month).length);

  readonly end = (series: readonly number[]): number[] => this.places.map((places) => at(series, last(places)));

  /** The whole months in so many periods. */
  whole(periods: number): number {
    return Math.floor(periods / this.length + 1e-9);
  }

  /** The place of the month that holds the period in this place. */
  of(period: number): number {
    return this.places.findIndex((places) => period <= last(places));
  }
}
