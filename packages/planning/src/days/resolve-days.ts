import { at, type Lookup, lookupBy, zip } from '@chainplan/lists';
import {
  type Calendar,
  calendarOfPeriods,
  type ChainCase,
  type ChainRow,
  chainTables,
  featuresIn,
  fillRow,
  keyOf,
  type Series,
} from '@chainplan/tables';
import { tidy } from '../numbers.js';
import { inWholePeriods } from './lead-times.js';
import { type Handover, type Step, stepKey, stepsOf, type Timing } from './steps.js';
import { type Span, spanOf, type WorkingCalendar, workingCalendars } from './working-calendar.js';

export interface ResolvedDays {
  /** It has only `leadTime` and capacities by period, and its rows are in the same order. */
  chainCase: ChainCase;
  /** Absent if the case has neither days nor calendars. */
  timing?: Timing;
}

/**
 * Turns a checked case's days and calendars into lead times and capacities, which is all that planning knows.
 * A lane with a handover, by its `stepKey`, keeps the `leadTime` that it has beside its days.
 */
export function resolveDays(chainCase: ChainCase, handovers?: ReadonlyMap<string, Handover>): ResolvedDays {
  const calendar = hasDays(chainCase) && calendarOfPeriods(chainCase.periods);
  if (!calendar) return { chainCase };
  const { calendars, holidays, ...rest } = chainCase;
  const working = workingCalendars(chainCase);
  const given = stepsOf(chainCase).map((step) => ({ ...step, handover: handovers?.get(step.key) }));
  const steps = inWholePeriods(given, calendar, working);
  const resolver = new Resolver(chainCase, calendar, working, steps);
  return {
    chainCase: {
      ...rest,
      sites: rest.sites.map((row) => resolver.site(row)),
      resources: rest.resources.map((row) => resolver.resource(row)),
      operations: rest.operations.map((row) => resolver.operation(row)),
      purchases: rest.purchases.map((row) => resolver.purchase(row)),
      lanes: rest.lanes.map((row) => resolver.lane(row)),
    },
    timing: { steps, calendars, holidays },
  };
}

export function withoutDays(chainCase: ChainCase): ChainCase {
  return resolveDays(chainCase).chainCase;
}

function hasDays(chainCase: ChainCase): boolean {
  const { calendars, operations, purchases, lanes } = chainTables;
  return featuresIn({ calendars, operations, purchases, lanes }, chainCase).includes('days');
}

class Resolver {
  private readonly spans: Span[];
  private readonly steps: Lookup<string, Step>;
  private readonly timedResources: Set<string>;

  constructor(
    { periods, resources }: ChainCase,
    private readonly calendar: Calendar,
    private readonly working: Lookup<string | undefined, WorkingCalendar>,
    steps: readonly Step[],
  ) {
    this.spans = periods.map((period) => spanOf(calendar, period));
    this.steps = lookupBy(steps, ({ key }) => key);
    this.timedResources = new Set(resources.flatMap(({ site, id, calendar }) => (calendar ? keyOf(site, id) : [])));
  }

  site({ calendar, ...row }: ChainRow<'sites'>): ChainRow<'sites'> {
    const isOpen = (span: Span): boolean => this.working.of(calendar).opensIn(span);
    return {
      ...row,
      inboundCapacity: this.onlyWhile(isOpen, row.inboundCapacity),
      outboundCapacity: this.onlyWhile(isOpen, row.outboundCapacity),
    };
  }

  resource({ calendar, howMany = 1, ...row }: ChainRow<'resources'>): ChainRow<'resources'> {
    if (calendar === undefined) return row;
    const working = this.working.of(calendar);
    const { overtimeCapacity, shifts } = fillRow(chainTables.resources, row, this.spans.length);
    const shares = this.spans.map((span) => working.shareOfExtrasIn(span));
    return {
      ...row,
      capacity: this.spans.map((span) => tidy(howMany * working.hoursIn(span))),
      overtimeCapacity: zip(this.spans, overtimeCapacity, shares).map(([span, typed, share]) =>
        tidy(typed * share + howMany * working.overtimeIn(span)),
      ),
      shifts: row.shifts && zip(shifts, shares).map(([most, share]) => Math.ceil(tidy(most * share))),
    };
  }

  operation({ leadDays, leadWorkDays, ...row }: ChainRow<'operations'>): ChainRow<'operations'> {
    const { periods, starts } = this.steps.of(stepKey('operations', row));
    const working = this.working.of(starts);
    // Its resource's hours hold it back already, and may leave it overtime on a closed day.
    const isTimed = this.timedResources.has(keyOf(row.site, row.resource)) && row.capacityUse !== 0;
    const isDelayed = ({ first }: Span): boolean =>
      this.calendar.unit === 'DAY' &&
      !!leadWorkDays &&
      working.after(first, Math.ceil(leadWorkDays) - 1) >= first + periods;
    const canStart = (span: Span): boolean => (isTimed || working.opensIn(span)) && !isDelayed(span);
    return { ...row, leadTime: periods, capacity: this.onlyWhile(canStart, row.capacity) };
  }

  purchase({ leadDays, ...row }: ChainRow<'purchases'>): ChainRow<'purchases'> {
    const { periods, ends } = this.steps.of(stepKey('purchases', row));
    const isOpen = this.spans.map((span) => this.working.of(ends).opensIn(span));
    const canArrive = (_: Span, t: number): boolean => isOpen[t + periods] ?? false;
    const canDoBoth = (span: Span, t: number): boolean => at(isOpen, t) && canArrive(span, t);
    // A site that opens once a week orders ahead, or it could not buy at all.
    const canOrder = this.spans.some(canDoBoth) ? canDoBoth : canArrive;
    return {
      ...row,
      leadTime: periods,
      capacity: isOpen.every(Boolean) ? row.capacity : this.onlyWhile(canOrder, row.capacity),
    };
  }

  lane({ leadDays, ...row }: ChainRow<'lanes'>): ChainRow<'lanes'> {
    return leadDays === undefined ? row : { ...row, leadTime: this.steps.of(stepKey('lanes', row)).periods };
  }

  /** The limit, with 0 in the periods that fail the test. */
  private onlyWhile(isOpen: (span: Span, t: number) => boolean, limit: Series | undefined): Series | undefined {
    const open = this.spans.map(isOpen);
    if (open.every(Boolean)) return limit;
    return open.map((each, t) => (each ? ((typeof limit === 'object' ? limit[t] : limit) ?? null) : 0));
  }
}
