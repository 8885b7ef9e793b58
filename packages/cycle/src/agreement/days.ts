import { closedPeriods, type Handover, resolveDays, stepKey, withLaneLeadTimes } from '@chainplan/planning';
import { calendarOfPeriods, type CompanyData } from '@chainplan/tables';
import { chainItemId, ownedBy } from './ids.js';
import type { Snapshot } from './snapshot.js';
import type { Terms } from './terms.js';

/** The terms, in which every lane in days has its whole periods too. Those that have them already keep them. */
export function withLeadTimes(terms: Terms): Terms {
  const { periods, tables } = terms;
  const isOpen = tables.lanes.some(({ leadDays, leadTime }) => leadDays !== undefined && leadTime === undefined);
  const calendar = isOpen && calendarOfPeriods(periods);
  return calendar ? { ...terms, tables: { ...tables, lanes: withLaneLeadTimes(tables.lanes, calendar) } } : terms;
}

/** Each member's days are rounded apart from all others', so its figures are the same in every plan. */
export function withDaysResolved(snapshot: Snapshot, { tables }: Terms): Snapshot {
  const handovers = tables.lanes.map(({ seller, from, buyer, to, item, mode, daysBefore }): [string, Handover] => [
    stepKey('lanes', { from: ownedBy(seller, from), to: ownedBy(buyer, to), item: chainItemId(item), mode }),
    { seller, buyer, daysBefore },
  ]);
  return { ...snapshot, ...resolveDays(snapshot.chainCase, new Map(handovers)) };
}

/** Those of the periods in which all of these sites of a member are closed. */
export function closedAt(data: CompanyData, sites: readonly string[], periods: readonly string[]): string[] {
  const calendars = data.sites.flatMap(({ id, calendar }) => (sites.includes(id) ? [calendar] : []));
  return closedPeriods(data, calendars, periods);
}
