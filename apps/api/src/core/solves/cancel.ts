import { msg } from '@chainplan/tables';
import type { Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { announce } from '../../platform/database/events.js';
import { SHARED_SOLVES } from '../../platform/database/reader.js';
import { found, notNow } from '../../platform/refusals/refusal.js';
import { changeCycle } from '../cycles/change-cycle.js';
import { activeSolves, cancelSolves } from './solves.js';

/** A solve is read at each step of its progress, and its plan so far can be megabytes. */
export type SolveState = Omit<Solve, 'planSoFar'>;
export const BUT_PLAN = { planSoFar: true } as const;

export async function findSolve({ reader }: Actor, id: string): Promise<SolveState> {
  return found(await reader.solve.findFirst({ where: { id }, omit: BUT_PLAN }));
}

/** Whoever sees a solve can cancel it. */
export async function cancelSolve(actor: Actor, id: string): Promise<SolveState> {
  const solve = await findSolve(actor, id);
  await changeCycle(actor, solve.cycleId, async (change) => {
    if (!(await activeSolves(change)).some((active) => active.id === id))
      throw notNow(msg('This solve has already ended.'));
    await cancelSolves(change, [solve]);
    const shared = SHARED_SOLVES.includes(solve.kind);
    await change.audit('cancelSolve', msg('Cancelled a solve.'), shared ? change.everyone : []);
  });
  return findSolve(actor, id);
}

/** The search ends with the best plan that it has, and the solve goes on from there. */
export async function takePlanSoFar(actor: Actor, id: string): Promise<SolveState> {
  const { cycleId, kind } = await findSolve(actor, id);
  await changeCycle(actor, cycleId, async (change) => {
    const { count } = await change.tx.solve.updateMany({
      where: { id, status: 'RUNNING', hasPlan: true },
      data: { isEnough: true },
    });
    if (count === 0) throw notNow(msg('This solve has no plan yet, or its search has ended.'));
    await announce(change.tx, `solve:${id}`);
    await change.audit(
      'takePlanSoFar',
      msg('Stopped a search, and took its best plan.'),
      kind === 'JOINT' ? change.everyone : [],
    );
  });
  return findSolve(actor, id);
}
