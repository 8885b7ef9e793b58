import { leastsAfter, refusalsIn, type RefusedPart, type Snapshot } from '@chainplan/cycle';
import { type Floors, withFloors } from '@chainplan/planning';
import type { Change } from '../../core/cycles/change.js';
import { companyWith } from '../../core/cycles/commitments.js';
import { keepingFloorsInReach, PART_FOR_LEASTS } from '../../core/solves/floors.js';
import type { Task } from '../../core/solves/task.js';
import { definitionStore } from '../../core/tables/store.js';

/** For a joint solve: floors are lowered to what is in reach, and leasts with a price by what their sellers refuse. */
export async function lowerLeasts(
  { db, solve, options }: Task<unknown>,
  given: Snapshot,
): Promise<{ snapshot: Snapshot; floors?: Floors; refusals: RefusedPart[] }> {
  const inReach = await keepingFloorsInReach(given, options);
  const { snapshot } = inReach;
  if (!snapshot.chainCase.commitments?.length) return { ...inReach, refusals: [] };
  const tables = await definitionStore.read(db, solve.cycleId);
  const refusals = await refusalsIn(snapshot, tables, { ...options, timeLimit: options.timeLimit * PART_FOR_LEASTS });
  if (refusals.length === 0) return { ...inReach, refusals };
  const floors = { ...inReach.floors, ...leastsAfter(snapshot, refusals) };
  return { snapshot: { ...snapshot, chainCase: withFloors(snapshot.chainCase, floors) }, floors, refusals };
}

/** They go with the joint solve, and hold whichever plan is agreed. */
export async function saveRefusals(
  { tx, cycle }: Change,
  solveId: string,
  refusals: readonly RefusedPart[],
): Promise<void> {
  if (refusals.length === 0) return;
  await tx.commitmentRefusal.createMany({
    data: refusals.map(({ commitment: { key, seller, buyer }, period, quantity }) => ({
      ...{ solveId, cycleId: cycle.id, commitment: key, period, quantity },
      seenBy: [seller, buyer].map((code) => companyWith(cycle, code)),
    })),
  });
}
