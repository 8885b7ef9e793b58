import { at, lookupBy, zip } from '@chainplan/lists';
import { furthestOff, stepKey } from '@chainplan/planning';
import {
  calendarOfPeriods,
  type ChainRow,
  chainTables,
  type CompanyData,
  companyTables,
  featuresIn,
  fillRow,
} from '@chainplan/tables';
import { localSnapshot, type Snapshot } from '../agreement/snapshot.js';
import { lanesOf, type Terms } from '../agreement/terms.js';
import { stepTableOf } from '../execution/order-dates.js';
import { type Line } from './line.js';
import { linesOf } from './lines.js';

/** What a member's days and calendars are planned as. */
export interface PlannedDays {
  leadTimes: { line: Line; days: number; inWorkingDays: boolean; periods: number }[];
  /** The most by which a path through its own steps is planned too long or too short. */
  daysOff: number;
  /** By period. */
  resources: { site: string; resource: string; regular: readonly number[]; overtime: readonly number[] }[];
}

function snapshotWithDays(terms: Terms, code: string, data: CompanyData): Snapshot | undefined {
  const hasDays =
    lanesOf(terms, code).some(({ leadDays }) => leadDays !== undefined) ||
    featuresIn(companyTables, data).includes('days');
  return hasDays ? localSnapshot(terms, code, data) : undefined;
}

/** Nothing for a member that has neither. The data must fit the terms. */
export function plannedDays(terms: Terms, code: string, data: CompanyData): PlannedDays | undefined {
  const [snapshot, calendar] = [snapshotWithDays(terms, code, data), calendarOfPeriods(terms.periods)];
  if (!snapshot?.timing || !calendar) return undefined;
  const steps = lookupBy(snapshot.timing.steps, ({ key }) => key);
  return {
    leadTimes: linesOf(snapshot, code).flatMap(({ line, at: ids }) => {
      const table = stepTableOf(line);
      if (!table) return [];
      const { days, inWorkingDays = false, periods } = steps.of(stepKey(table, ids));
      return days === undefined ? [] : { line, days, inWorkingDays, periods };
    }),
    daysOff: furthestOff(snapshot.timing, calendar),
    resources: zip(data.resources, snapshot.chainCase.resources).flatMap(([{ site, id, calendar }, row]) => {
      const { capacity, overtimeCapacity } = fillRow(chainTables.resources, row, terms.periods.length);
      return calendar === undefined ? [] : { site, resource: id, regular: capacity, overtime: overtimeCapacity };
    }),
  };
}

/** A member's rows with the lead times and the resources' time that they are planned with, for those who read no case. */
export function withPlannedDays(terms: Terms, code: string, data: CompanyData): CompanyData {
  const planned = snapshotWithDays(terms, code, data)?.chainCase;
  if (!planned) return data;
  // A member's own rows come first in its case, and in their order.
  const timed = <Row>(rows: Row[], inCase: { leadTime?: number }[]): Row[] =>
    rows.map((row, i) => ({ ...row, leadTime: at(inCase, i).leadTime }));
  const dated = (row: ChainRow<'resources'>, field: 'capacity' | 'overtimeCapacity'): Record<string, number> =>
    Object.fromEntries(zip(terms.periods, fillRow(chainTables.resources, row, terms.periods.length)[field]));
  return {
    ...data,
    operations: timed(data.operations, planned.operations),
    purchases: timed(data.purchases, planned.purchases),
    transfers: timed(data.transfers, planned.lanes),
    resources: zip(data.resources, planned.resources).map(([own, row]) =>
      own.calendar === undefined
        ? own
        : { ...own, capacity: dated(row, 'capacity'), overtimeCapacity: dated(row, 'overtimeCapacity') },
    ),
  };
}
