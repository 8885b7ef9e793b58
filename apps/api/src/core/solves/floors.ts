import type { Snapshot } from '@chainplan/cycle';
import { type Floors, floorsInReach, withFloors } from '@chainplan/planning';
import type { Task } from './task.js';

/** The part of a solve's time that a search for a lower least may take. */
export const PART_FOR_LEASTS = 0.25;

/**
 * A floor that has got out of reach must not stop a chain, so it is lowered as little as can be. Its two ends see the
 * rest as a shortfall. `code` is that of a member that plans alone.
 */
export async function keepingFloorsInReach(
  snapshot: Snapshot,
  options: Task<unknown>['options'],
  code?: string,
): Promise<{ snapshot: Snapshot; floors?: Floors }> {
  if (snapshot.outlined) return { snapshot };
  const alone = code === undefined ? undefined : { company: code, orders: snapshot.expectedOrders };
  const floors = await floorsInReach(
    snapshot.chainCase,
    { ...options, timeLimit: options.timeLimit * PART_FOR_LEASTS },
    alone,
  );
  if (Object.keys(floors).length === 0) return { snapshot };
  return { snapshot: { ...snapshot, chainCase: withFloors(snapshot.chainCase, floors) }, floors };
}
