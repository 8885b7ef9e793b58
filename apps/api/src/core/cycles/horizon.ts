import { type Calendar, CALENDARS } from '@chainplan/tables';
import type { Chain, Cycle } from '../../generated/client.js';

type Dated = Pick<Cycle, 'startPeriod' | 'horizon' | 'firmPeriods'> & { chain: Pick<Chain, 'periodUnit'> };

export function calendarOf({ chain }: Pick<Dated, 'chain'>): Calendar {
  return CALENDARS[chain.periodUnit];
}

export function periodsOf(cycle: Dated): string[] {
  return calendarOf(cycle).horizon(cycle.startPeriod, cycle.horizon);
}

export function firmPeriodsOf(cycle: Dated): string[] {
  return periodsOf(cycle).slice(0, cycle.firmPeriods);
}
