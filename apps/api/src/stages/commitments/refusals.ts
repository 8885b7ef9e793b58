import { leastsAfter, refusalsIn, type RefusedPart, type Snapshot } from '@chainplan/cycle';
import { type Floors, withFloors } from '@chainplan/planning';
import { msg, quote } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { companyWith } from '../../core/cycles/commitments.js';
import { notify } from '../../core/notifications/notify.js';
import { keepingFloorsInReach, PART_FOR_LEASTS } from '../../core/solves/floors.js';
import { goingOn } from '../../core/solves/kept-search.js';
import type { RunTime } from '../../core/solves/run-time.js';
import type { Task } from '../../core/solves/task.js';
import { definitionStore } from '../../core/tables/store.js';

/** For a joint solve: floors are lowered to what is in reach, and leasts with a price by what their sellers refuse. */
export async function lowerLeasts(
  task: Task<unknown>,
  time: RunTime,
  given: Snapshot,
): Promise<{ snapshot: Snapshot; floors?: Floors; refusals: RefusedPart[] }> {
  const { db, solve } = task;
  const inReach = await keepingFloorsInReach(given, time.within());
  const { snapshot } = inReach;
  if (!snapshot.chainCase.commitments?.length) return { ...inReach, refusals: [] };
  const tables = await definitionStore.read(db, solve.cycleId);
  const refusals = await goingOn(task, 'refusals', (steps) =>
    refusalsIn(snapshot, tables, { ...time.within(PART_FOR_LEASTS), ...steps }),
  );
  if (refusals.every(({ isUnknown }) => isUnknown)) return { ...inReach, refusals };
  const floors = { ...inReach.floors, ...leastsAfter(snapshot, refusals) };
  return { snapshot: { ...snapshot, chainCase: withFloors(snapshot.chainCase, floors) }, floors, refusals };
}

/** They go with the latest joint solve, and hold whichever plan is agreed. */
export async function saveRefusals(change: Change, solveId: string, refusals: readonly RefusedPart[]): Promise<void> {
  const endsOf = ({ seller, buyer }: RefusedPart['commitment']): string[] =>
    [seller, buyer].map((code) => companyWith(change.cycle, code));
  for (const { commitment } of refusals.filter(({ isUnknown }) => isUnknown)) {
    const news = msg(
      'Time ran out before it was known what the seller refuses under the commitment {id}. None of that is counted, so its shortfall may be too high. Give the proposal more time, or the buyer can dispute it in the settlement.',
      { id: quote(commitment.id) },
    );
    await notify(change, endsOf(commitment), news, { screen: 'negotiation' });
  }
  await change.tx.commitmentRefusal.deleteMany({ where: { cycleId: change.cycle.id } });
  const known = refusals.filter(({ isUnknown }) => !isUnknown);
  if (known.length === 0) return;
  await change.tx.commitmentRefusal.createMany({
    data: known.map(({ commitment, period, quantity }) => ({
      ...{ solveId, cycleId: change.cycle.id, commitment: commitment.key, period, quantity },
      seenBy: endsOf(commitment),
    })),
  });
}
