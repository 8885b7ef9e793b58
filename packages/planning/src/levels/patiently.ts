import type { TimeBudget } from '@chainplan/solver';
import { isNoPlan, type NoPlan } from '../find-plan.js';

/** Gives a search this part of the time that is left. If it finds nothing, no later step can run, so it gets the rest. */
export async function patiently<Found extends object>(
  budget: TimeBudget,
  part: number,
  search: (timeLimit: number) => Promise<Found | NoPlan>,
): Promise<Found | NoPlan> {
  const found = await search(part * budget.left);
  const isTooSoon = isNoPlan(found) && found.status === 'unknown' && found.breaches.length === 0;
  return isTooSoon && part < 1 && budget.left > 0 ? search(budget.left) : found;
}
