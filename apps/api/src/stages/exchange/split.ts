import type { Snapshot } from '@chainplan/cycle';
import { type GroupHelp, groupValuer, timeForGroup } from '@chainplan/planning';
import { checkJoinedCase } from '@chainplan/tables';
import { sizeOfCycle } from '../../core/cycles/size.js';
import type { App } from '../../platform/app/app.js';
import { type Database } from '../../platform/database/database.js';
import type { LongJob } from '../../platform/queue/long-job.js';
import { enqueue } from '../../platform/queue/queue.js';

// Sharing the gain takes a solve for each of many groups. The joint solve works through them from the first, and
// workers with a spare place from the last. It waits for none of them, so a helper that dies costs nothing.

const MOST_HELPERS = 16;
const GROUPS_PER_HELPER = 4;
/** A split that is over sooner is not worth another worker's loading it. */
const HELP_AFTER_MS = 500;
/** After this long a helper queues again, behind any solves that wait for its place. */
const TURN_MS = 10_000;
const AFTER_SOLVES = 1000;

export function helpFor(db: Database, solveId: string): GroupHelp {
  return async (baseline, groups, seconds) => {
    const splitId = await db.$transaction(async (tx) => {
      const { id } = await tx.split.create({
        data: { solveId, baseline, endsAt: new Date(Date.now() + 1000 * seconds) },
        select: { id: true },
      });
      await tx.splitGroup.createMany({
        data: groups.map((members, index) => ({ splitId: id, index, members: [...members] })),
      });
      const runAt = new Date(Date.now() + HELP_AFTER_MS);
      for (let i = 1; i <= Math.min(MOST_HELPERS, groups.length / GROUPS_PER_HELPER); i++)
        await enqueue(tx, 'helpSplit', { id }, { runAt, priority: AFTER_SOLVES });
      return id;
    });
    return {
      async take(index, value) {
        const [group] = await db.splitGroup.updateManyAndReturn({ where: { splitId, index }, data: { isTaken: true } });
        return group && group.worth !== null ? { worth: group.worth, proven: group.proven } : value();
      },
    };
  };
}

export function splitJob(app: App, id: string): LongJob<{ cycleId: string }> {
  const where = { splits: { some: { id, groups: { some: { isTaken: false } } } } };
  return {
    claim: async () => (await app.db.solve.findFirst({ where, select: { cycleId: true } })) ?? undefined,
    size: ({ cycleId }) => sizeOfCycle(app.db, cycleId),
    work: (_, stopping) => helpSplit(app, id, stopping),
    // It costs nothing but its help.
    abandon: async () => undefined,
  };
}

async function helpSplit({ db }: App, id: string, stopping: AbortSignal): Promise<void> {
  const open = { splitId: id, isTaken: false };
  const split = await db.split.findUnique({
    where: { id },
    include: { solve: { select: { input: true, cycleId: true } } },
  });
  if (!split) return;
  const { snapshot } = split.solve.input?.input as { snapshot: Snapshot };
  const kept = await db.keptSearch.findUnique({
    where: { cycleId_name: { cycleId: split.solve.cycleId, name: 'joint' } },
    select: { joint: true },
  });
  const value = groupValuer(checkJoinedCase(snapshot.chainCase), split.baseline, kept?.joint?.plan);
  for (const began = Date.now(); Date.now() - began < TURN_MS && !stopping.aborted;) {
    const secondsLeft = (split.endsAt.getTime() - Date.now()) / 1000;
    const groupsLeft = await db.splitGroup.count({ where: open });
    const [group] = await db.$queryRaw<{ index: number; members: number[] }[]>`
      UPDATE "SplitGroup" SET "isTaken" = true WHERE "splitId" = ${id} AND index = (
        SELECT index FROM "SplitGroup" WHERE "splitId" = ${id} AND NOT "isTaken" ORDER BY index DESC LIMIT 1 FOR UPDATE SKIP LOCKED)
      RETURNING index, members`;
    if (!group || secondsLeft <= 0) return;
    const { worth, proven, fault } = await value(group.members, {
      signal: stopping,
      timeLimit: timeForGroup(secondsLeft, groupsLeft),
    });
    // A group whose solve has failed here stays without a worth, so the joint solve tries it itself.
    if (!stopping.aborted && !fault)
      await db.splitGroup.updateMany({ where: { splitId: id, index: group.index }, data: { worth, proven } });
  }
  await enqueue(db, 'helpSplit', { id }, { priority: AFTER_SOLVES });
}
