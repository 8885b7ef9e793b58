import { at, Lookup, obtain } from '@chainplan/lists';
import { type Calendar, calendarOfPeriods, type ChainCase } from '@chainplan/tables';
import type { Plan } from '../plan/plan.js';
import { byPlace, inFlowOrder } from './network.js';
import { resolveDays } from './resolve-days.js';
import { type Step, stepKey, stepsOf, type StepTable, type Timing } from './steps.js';
import {
  dateOf,
  type Day,
  daysPerPeriod,
  type Span,
  spanOf,
  WorkingCalendar,
  workingCalendars,
} from './working-calendar.js';

export interface OrderDates {
  /** When it is placed, started or dispatched. */
  startDate: string;
  /** When its goods are in stock. */
  dueDate: string;
}

/** Where nothing is known of days, goods flow all through their periods. */
export function periodDates({ firstDay, lastDay }: Calendar, period: string, duePeriod: string): OrderDates {
  return { startDate: firstDay(period), dueDate: lastDay(duePeriod) };
}

/** Calendars have no periods before the week of this date. */
const FIRST_DATE = '2000-01-03';

/** For each step, its start and its due day by the period of its start. */
type Days = Lookup<string, { start: Day; due: Day }[]>;

/**
 * The dates of every order that a case could have. A step starts once all that its period brings of its components
 * is there, and is due after its days. Both dates stay in the periods that the plan counts on.
 */
export class Timetable {
  private readonly working: ReturnType<typeof workingCalendars>;
  private readonly spans = new Map<number, Span>();
  private readonly days: Days = new Lookup();
  private readonly gradual: Set<string>;
  /** Periods are counted from so many before the first, since earlier cycles' orders are still to arrive. */
  private readonly past: number;

  constructor(
    { steps: all, ...tables }: Timing,
    private readonly calendar: Calendar,
    private readonly periods: readonly string[],
  ) {
    const steps = all.filter((step) => step.periods < periods.length);
    const known = calendar.between(calendar.periodOf(FIRST_DATE), at(periods, 0));
    this.past = Math.max(0, Math.min(known, longestPath(steps)));
    this.gradual = new Set(steps.filter(isGradual).map(({ key }) => key));
    this.working = workingCalendars(tables);
    // Both ends see a lane's dates, so those follow from the agreed lanes alone, and members' own steps fit around them.
    const agreed = steps.flatMap(({ handover, ...step }) =>
      handover ? { ...step, handover, from: [handover.seller], to: [handover.buyer] } : [],
    );
    this.schedule(agreed, () => false);
    this.schedule(steps, ({ handover }) => !!handover);
  }

  /** `row` names the step by its key fields, and `period` counts from the first. */
  of(table: StepTable, row: object, period: number): OrderDates {
    const { start, due } = at(this.days.of(stepKey(table, row)), this.past + period);
    return { startDate: dateOf(start), dueDate: dateOf(due) };
  }

  /** When the first of an order's goods are there, and when all are. Work without days of its own yields as it goes. */
  arrival(table: StepTable, row: object, period: number): { from: string; by: string } {
    const { startDate, dueDate } = this.of(table, row, period);
    return { from: this.gradual.has(stepKey(table, row)) ? startDate : dueDate, by: dueDate };
  }

  private schedule(steps: readonly Step[], isSettled: (step: Step) => boolean): void {
    const ordered = inFlowOrder(steps);
    this.forward(ordered, isSettled);
    this.backward(ordered, isSettled);
  }

  private forward(ordered: readonly Step[], isSettled: (step: Step) => boolean): void {
    const [open, lastArrivals] = [ordered.filter((step) => !isSettled(step)), new DaysAtPlaces(Math.max)];
    for (const { key, to, periods } of ordered.filter(isSettled))
      this.days.of(key).forEach(({ due }, t) => lastArrivals.note(to, t + periods, due));
    for (const { key } of open) this.days.set(key, []);
    for (let t = 0; t < this.past + this.periods.length; t++) {
      for (const step of open) {
        const dates = this.earliest(step, t, lastArrivals.at(step.from, t));
        this.days.of(step.key).push(dates);
        lastArrivals.note(step.to, t + step.periods, dates.due);
      }
    }
  }

  /** Within a period, a circle has no order to keep. So there a step minds only those that come after it. */
  private backward(ordered: readonly Step[], isSettled: (step: Step) => boolean): void {
    const [users, firstUses] = [byPlace(ordered, 'from'), new DaysAtPlaces(Math.min)];
    const rank = new Lookup(ordered.map((step, i) => [step, i]));
    const usersOf = (step: Step): Step[] =>
      step.to
        .flatMap((place) => users.get(place) ?? [])
        .filter((user) => step.periods > 0 || rank.of(user) > rank.of(step));
    for (let t = this.past + this.periods.length - 1; t >= 0; t--) {
      for (const step of ordered.toReversed()) {
        if (!isSettled(step)) this.fit(step, t, firstUses.at(step.to, t + step.periods), usersOf);
        firstUses.note(step.from, t, at(this.days.of(step.key), t).start);
      }
    }
  }

  private earliest(step: Step, t: number, arrivals: readonly Day[]): { start: Day; due: Day } {
    const { days = 0, inWorkingDays, periods, handover } = step;
    const [starts, ends, span] = [this.working.of(step.starts), this.working.of(step.ends), this.span(t)];
    const ready = span.first + Math.ceil((handover?.daysBefore ?? 0) % daysPerPeriod(this.calendar));
    const start = within(span, starts, Math.max(ready, ...arrivals));
    const done = (inWorkingDays ? starts : WorkingCalendar.ALWAYS).after(start, Math.ceil(days));
    return { start, due: within(this.span(t + periods), ends, done) };
  }

  /** Brings a step forward until it is done when its goods are `needed`, and off days on which nobody works. */
  private fit(step: Step, t: number, needed: readonly Day[], usersOf: (step: Step) => Step[]): void {
    const dates = at(this.days.of(step.key), t);
    const [starts, ends] = [this.working.of(step.starts), this.working.of(step.ends)];
    const [span, dueSpan] = [this.span(t), this.span(t + step.periods)];
    const wanted = isGradual(step) ? dueSpan.last : dates.due;
    dates.due = upTo(dueSpan, ends, Math.min(wanted, ...needed));
    dates.start = upTo(span, starts, Math.min(dates.start, dates.due));
    if (step.table === 'purchases') dates.start = starts.previous(dates.start);
    if (step.table === 'operations' && dates.due > dates.start && !ends.opensIn(dueSpan)) {
      const firstUses = usersOf(step).map((user) => this.working.of(user.starts).next(dates.due));
      dates.due = Math.min(ends.next(dates.due), ...firstUses);
    }
  }

  private span(t: number): Span {
    return obtain(this.spans, t, () => spanOf(this.calendar, this.calendar.shift(at(this.periods, 0), t - this.past)));
  }
}

/** For each place and period, the first or the last of the days that were noted. */
class DaysAtPlaces {
  private readonly days = new Map<string, Day[]>();

  constructor(private readonly choose: (one: Day, other: Day) => Day) {}

  note(places: readonly string[], t: number, day: Day): void {
    for (const place of places) {
      const days = obtain(this.days, place, () => []);
      days[t] = this.choose(days[t] ?? day, day);
    }
  }

  at(places: readonly string[], t: number): Day[] {
    return places.flatMap((place) => this.days.get(place)?.[t] ?? []);
  }
}

/** Work that has no days of its own may take all the time that there is. */
function isGradual({ table, days }: Step): boolean {
  return table === 'operations' && days === undefined;
}

/** In periods. */
function longestPath(steps: readonly Step[]): number {
  const ends = new Map<string, number>();
  let longest = 0;
  for (const { from, to, periods } of inFlowOrder(steps)) {
    const end = periods + Math.max(0, ...from.map((place) => ends.get(place) ?? 0));
    for (const place of to) ends.set(place, Math.max(end, ends.get(place) ?? 0));
    longest = Math.max(longest, end);
  }
  return longest;
}

/** The first working day of the span from this day on, or else its last. */
function within(span: Span, working: WorkingCalendar, day: Day): Day {
  return upTo(span, working, Math.min(span.last, working.next(Math.max(day, span.first))));
}

/** The last working day of the span up to this day, or else the day itself. */
function upTo({ first }: Span, working: WorkingCalendar, day: Day): Day {
  const open = working.previous(day);
  return open < first ? day : open;
}

/** The plan with dates on what is bought, started and shipped, if the case's periods are a calendar's. */
export function withDates(chainCase: ChainCase, plan: Plan): Plan {
  const { periods } = chainCase;
  const calendar = calendarOfPeriods(periods);
  if (!calendar) return plan;
  const { timing } = resolveDays(chainCase);
  const timetable = timing && new Timetable(timing, calendar, periods);
  const leadTimes = new Lookup(stepsOf(chainCase).map(({ key, periods }) => [key, periods]));
  const dated = <Row extends { period: string }>(table: StepTable, rows: Row[]): Row[] =>
    rows.map((row) => ({
      ...row,
      ...(timetable?.of(table, row, periods.indexOf(row.period)) ??
        periodDates(calendar, row.period, calendar.shift(row.period, leadTimes.of(stepKey(table, row))))),
    }));
  return {
    ...plan,
    production: dated('operations', plan.production),
    purchases: dated('purchases', plan.purchases),
    shipments: dated('lanes', plan.shipments),
  };
}
