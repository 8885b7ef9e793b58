import { at } from '@chainplan/lists';
import { type OrderDates, periodDates, type StepTable, Timetable } from '@chainplan/planning';
import { calendarOfPeriods } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { type CaseLine, isLane, type Line } from '../views/line.js';

/** Gives the dates of an order on a line that buys, makes or ships, by the period of its start, counted from 0. */
export function orderDates({
  chainCase: { periods },
  timing,
}: Snapshot): (line: CaseLine, period: number) => OrderDates {
  const calendar = calendarOfPeriods(periods);
  if (!calendar) throw new RangeError("A cycle's periods are not those of a calendar.");
  let timetable: Timetable | undefined;
  return ({ line, at: ids, leadTime }, period) => {
    const [start, table] = [at(periods, period), stepTableOf(line)];
    if (!timing || !table) return periodDates(calendar, start, calendar.shift(start, leadTime));
    timetable ??= new Timetable(timing, calendar, periods);
    return timetable.of(table, ids, period);
  };
}

/** Nothing for a line that takes no orders. */
export function stepTableOf(line: Line): StepTable | undefined {
  if (isLane(line)) return 'lanes';
  return line.kind === 'PURCHASE' ? 'purchases' : line.kind === 'PRODUCTION' ? 'operations' : undefined;
}
