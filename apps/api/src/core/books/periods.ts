import type { Stage } from '../../generated/client.js';
import type { WholeCycle } from '../cycles/change.js';
import { calendarOf } from '../cycles/horizon.js';

const REPORTED: readonly Stage[] = ['PERFORMANCE', 'CLOSED'];

export function isReported({ stage }: Pick<WholeCycle, 'stage'>): boolean {
  return REPORTED.includes(stage);
}

export function lastFirmPeriodOf(cycle: Omit<WholeCycle, 'participants'>): string {
  return calendarOf(cycle).shift(cycle.startPeriod, cycle.firmPeriods - 1);
}

/** The period after the firm ones, with which the next cycle starts. */
export function nextStartOf(cycle: WholeCycle): string {
  return calendarOf(cycle).shift(cycle.startPeriod, cycle.firmPeriods);
}

/** In a chain's latest cycle: the first period that a company has not closed, or without one, that no results cover. */
export function firstOpenPeriod(cycle: WholeCycle, companyId?: string | null): string {
  const hasClosed = cycle.participants.some((member) => member.companyId === companyId && member.closed);
  return hasClosed || isReported(cycle) ? nextStartOf(cycle) : cycle.startPeriod;
}

/** The number of the cycle whose settlement is the next to be worked out. */
export function settlingCycle(cycle: Pick<WholeCycle, 'stage' | 'number'>): number {
  return cycle.number + Number(isReported(cycle));
}
