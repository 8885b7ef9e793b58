import { msg } from '@chainplan/tables';
import { Prisma, type Solve, type SolveKind } from '../../generated/client.js';
import { announce } from '../../platform/database/events.js';
import { insertRows } from '../../platform/database/rows.js';
import { enqueue } from '../../platform/queue/queue.js';
import { notNow } from '../../platform/refusals/refusal.js';
import type { Change } from '../cycles/change.js';
import { ACTIVE, MOST_ACTIVE_PER_COMPANY } from '../runs/run.js';
import { requireSolvable } from './limits.js';

/** What a solve has only while it runs. */
export const AT_REST = {
  step: null,
  fraction: null,
  hasPlan: false,
  gap: null,
  planSoFar: Prisma.DbNull,
  isEnough: false,
};

export function activeSolves({ tx, cycle }: Change, kind?: SolveKind): Promise<Solve[]> {
  return tx.solve.findMany({ where: { cycleId: cycle.id, kind, status: ACTIVE } });
}

/** A member's solve. `planId` is the plan that it asks about or is to better, and `seconds` a limit of its own. */
export async function startSolve(
  change: Change,
  kind: SolveKind,
  input: PrismaJson.Stored['SolveInput.input'],
  planId?: string,
  seconds?: number,
): Promise<Solve> {
  const { app, me } = change;
  if ('snapshot' in input) requireSolvable(input.snapshot.chainCase, app.settings);
  const active = await activeSolves(change);
  if (active.filter(({ companyId }) => companyId === me.companyId).length >= MOST_ACTIVE_PER_COMPANY) {
    throw notNow(
      msg('You have {mostActivePerCompany} solves under way. Wait for one, or cancel it.', {
        mostActivePerCompany: MOST_ACTIVE_PER_COMPANY,
      }),
    );
  }
  return queueSolve(change, { companyId: me.companyId, kind, planId, seconds }, input);
}

/**
 * Freezes the input, and queues it twice: in its chain's line, which takes one place at a time and so leaves the
 * others to other chains, and for a spare place. The job that comes first runs it.
 */
export async function queueSolve(
  change: Change,
  data: Pick<Prisma.SolveUncheckedCreateInput, 'companyId' | 'kind' | 'planId' | 'seconds'>,
  input: PrismaJson.Stored['SolveInput.input'],
): Promise<Solve> {
  const { tx, cycle } = change;
  const active = await activeSolves(change);
  const solve = await tx.solve.create({
    data: { ...data, cycleId: cycle.id },
  });
  await insertRows(tx, 'SolveInput', [{ solveId: solve.id, input: { ...input, version: 2 } }]);
  await enqueue(tx, 'solve', { id: solve.id }, { line: `chain:${cycle.chainId}` });
  await enqueue(tx, 'spareSolve', { id: solve.id }, { priority: active.length });
  return solve;
}

/** Cancels these solves, or all of the cycle's. Their workers hear of it, and stop. */
export async function cancelSolves(change: Change, solves?: readonly Pick<Solve, 'id'>[]): Promise<void> {
  const ids = (solves ?? (await activeSolves(change))).map(({ id }) => id);
  if (ids.length === 0) return;
  await change.tx.solve.updateMany({
    where: { id: { in: ids }, status: ACTIVE },
    data: { status: 'CANCELLED', ...AT_REST, finishedAt: new Date() },
  });
  await change.tx.split.deleteMany({ where: { solveId: { in: ids } } });
  await announce(change.tx, ...ids.map((id) => `solve:${id}` as const));
}
