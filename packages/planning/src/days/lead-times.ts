import type { Lookup } from '@chainplan/lists';
import { type Calendar, type DefinitionData, definitionTables, rowKey } from '@chainplan/tables';
import { tidy } from '../numbers.js';
import { roundAlongPaths, type Stretch, worstError } from './round-paths.js';
import type { Step, Timing } from './steps.js';
import { daysIn, daysPerPeriod, type WorkingCalendar, workingCalendars } from './working-calendar.js';

type Calendars = Lookup<string | undefined, WorkingCalendar>;
type AgreedLane = DefinitionData['lanes'][number];

/** The steps with whole periods for their days. */
export function inWholePeriods(steps: readonly Step[], calendar: Calendar, calendars: Calendars): Step[] {
  const own = steps.filter(({ handover }) => !handover).map((step) => stretchOf(step, calendar, calendars));
  const periods = roundAlongPaths([...own, ...steps.flatMap((step) => endsOf(step, calendar))]);
  const planned = new Map(own.map((stretch) => [stretch.step, periods.of(stretch)]));
  return steps.map((step) => ({ ...step, periods: planned.get(step) ?? step.periods }));
}

/** The most by which a path is planned longer or shorter than its days. */
export function furthestOff({ steps, ...tables }: Timing, calendar: Calendar): number {
  const calendars = workingCalendars(tables);
  const stretches = steps.flatMap((step) =>
    step.handover ? endsOf(step, calendar) : { ...stretchOf(step, calendar, calendars), fixed: step.periods },
  );
  return tidy(worstError(stretches, ({ fixed = 0 }) => fixed) * daysPerPeriod(calendar));
}

function stretchOf(step: Step, calendar: Calendar, calendars: Calendars): Stretch & { step: Step } {
  const { from, to, days, inWorkingDays, periods, starts } = step;
  if (days === undefined) return { step, from, to, length: periods, fixed: periods };
  if (!inWorkingDays) return { step, from, to, length: days / daysPerPeriod(calendar) };
  const working = calendars.of(starts);
  if (calendar.unit !== 'DAY')
    return { step, from, to, length: (days * 7) / working.daysPerWeek / daysPerPeriod(calendar) };
  const length = longestWait(working.withoutHolidays, Math.ceil(days));
  return { step, from, to, length, fixed: length };
}

/** The days that so many working days take, from the worst day of the week to start on. */
function longestWait(week: WorkingCalendar, count: number): number {
  if (count === 0) return 0;
  const starts = daysIn({ first: 0, last: 6 }).filter((day) => week.isOpen(day));
  return Math.max(...starts.map((start) => week.after(start, count - 1) + 1 - start));
}

/**
 * A lane between members as each end sees it: the seller's paths end with what the lane takes over from them, and the
 * buyer's begin with what it leaves over. Both follow from the lane's own terms, and no path runs through it.
 */
function endsOf({ from, to, days, periods, handover }: Step, calendar: Calendar): Stretch[] {
  if (!handover) return [];
  const length = days === undefined ? periods : days / daysPerPeriod(calendar);
  const rest = partOfPeriod(handover.daysBefore, calendar) + length - periods;
  // Where the lane is not rounded to the nearest, it has taken over at least the difference from the lanes before it.
  const left = days === undefined || handover.daysBefore !== undefined ? rest : Math.max(-0.5, Math.min(0.5, rest));
  return [
    { from, to: [], length: length - periods - left, fixed: 0 },
    { from: [], to, length: left, fixed: 0 },
  ];
}

/** Whole periods stay with the seller's own steps. */
function partOfPeriod(days = 0, calendar: Calendar): number {
  return (days / daysPerPeriod(calendar)) % 1;
}

/**
 * Gives a `leadTime` to each lane between members that has only days. They are rounded along the paths from member to
 * member, by nothing but the definition, so that a figure tells nothing of anyone's own steps.
 */
export function withLaneLeadTimes(lanes: readonly AgreedLane[], calendar: Calendar): AgreedLane[] {
  const stretches = lanes
    .toSorted((a, b) => (rowKey(definitionTables.lanes, a) < rowKey(definitionTables.lanes, b) ? -1 : 1))
    .map((lane) => {
      const { seller, buyer, leadTime, leadDays, daysBefore } = lane;
      const own = leadDays === undefined ? (leadTime ?? 0) : leadDays / daysPerPeriod(calendar);
      const length = partOfPeriod(daysBefore, calendar) + own;
      const stated = daysBefore === undefined ? undefined : Math.round(length);
      const fixed = leadTime ?? (leadDays === undefined ? 0 : stated);
      return { lane, from: daysBefore === undefined ? [seller] : [], to: [buyer], length, fixed };
    });
  const periods = roundAlongPaths(stretches);
  const planned = new Map(stretches.map((stretch) => [stretch.lane, periods.of(stretch)]));
  return lanes.map((lane) => (lane.leadDays === undefined ? lane : { ...lane, leadTime: planned.get(lane) }));
}
