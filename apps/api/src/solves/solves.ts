import { text } from '@chainplan/tables';
import type { Change } from '../cycles/change.js';
import { toJson } from '../database/database.js';
import { announce } from '../database/events.js';
import { Prisma, type Solve, type SolveKind, type SolveStatus } from '../generated/client.js';
import { notNow } from '../graphql/refusal.js';
import { enqueue } from '../jobs/queue.js';

export const ACTIVE: { in: SolveStatus[] } = { in: ['QUEUED', 'RUNNING'] };
/** What a solve has only while it runs. */
export const AT_REST = {
  step: null,
  fraction: null,
  hasPlan: false,
  gap: null,
  planSoFar: Prisma.DbNull,
  isEnough: false,
};
export const MOST_ACTIVE_PER_COMPANY = 5;

export function activeSolves({ tx, cycle }: Change, kind?: SolveKind): Promise<Solve[]> {
  return tx.solve.findMany({ where: { cycleId: cycle.id, kind, status: ACTIVE } });
}

/** Freezes the input, and queues the job. `planId` is the plan that a question is about. */
export async function startSolve(change: Change, kind: SolveKind, input: object, planId?: string): Promise<Solve> {
  const { tx, cycle, me } = change;
  if (
    (await activeSolves(change)).filter(({ companyId }) => companyId === me.companyId).length >= MOST_ACTIVE_PER_COMPANY
  ) {
    throw notNow(
      text(
        `You have ${MOST_ACTIVE_PER_COMPANY} solves under way. Wait for one, or cancel it.`,
        `Tiene ${MOST_ACTIVE_PER_COMPANY} optimizaciones en curso. Espere a una, o cancélela.`,
      ),
    );
  }
  const solve = await tx.solve.create({
    data: { cycleId: cycle.id, companyId: me.companyId, kind, planId, input: { create: { input: toJson(input) } } },
  });
  await enqueue(tx, 'solve', { id: solve.id });
  return solve;
}

/** Cancels these solves, or all of the cycle's. Their workers hear of it, and stop. */
export async function cancelSolves(change: Change, solves?: readonly Solve[]): Promise<void> {
  const ids = (solves ?? (await activeSolves(change))).map(({ id }) => id);
  if (ids.length === 0) return;
  await change.tx.solve.updateMany({
    where: { id: { in: ids }, status: ACTIVE },
    data: { status: 'CANCELLED', ...AT_REST, finishedAt: new Date() },
  });
  await announce(change.tx, ...ids.map((id) => `solve:${id}` as const));
}
