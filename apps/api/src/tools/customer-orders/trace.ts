import { traceFor } from '@chainplan/cycle';
import { msg } from '@chainplan/tables';
import { viewIn, wholeOf } from '../../core/plans/plans.js';
import { activeSolves, cancelSolves, startSolve } from '../../core/solves/solves.js';
import type { Saving, Task } from '../../core/solves/task.js';
import type { Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { badInput } from '../../platform/refusals/refusal.js';
import { onPlan, type Question, snapshotUnder } from '../explanations/questions.js';

/** Somebody is waiting for the answer. */
const MOST_SECONDS = 20;

export interface TraceQuestion extends Question {
  order: string;
  item: string;
}

/** It takes the place of the caller's trace that is still under way. */
export function traceOrder(actor: Actor, planId: string, order: string, item: string): Promise<Solve> {
  return onPlan(actor, planId, async (change) => {
    const { tx, me } = change;
    const { customerOrders = [] } = await viewIn(tx, planId, me.companyId);
    if (!customerOrders.some((each) => each.order === order && each.item === item))
      throw badInput({ path: ['order'], message: msg('This plan has no such order of yours.') });
    const earlier = await activeSolves(change, 'TRACE');
    await cancelSolves(
      change,
      earlier.filter(({ companyId }) => companyId === me.companyId),
    );
    const question: TraceQuestion = { code: me.code, order, item };
    return startSolve(change, 'TRACE', question, planId);
  });
}

export async function solveTrace({ db, solve, input, options }: Task<TraceQuestion>): Promise<Saving> {
  const plan = await db.plan.findUniqueOrThrow({ where: { id: solve.planId ?? '' } });
  const [snapshot, { evaluation }] = [await snapshotUnder(db, plan), await wholeOf(db, plan.id)];
  const timeLimit = Math.min(options.timeLimit, MOST_SECONDS);
  const answer = await traceFor(snapshot, evaluation, input, { ...options, timeLimit });
  return () => Promise.resolve({ answer });
}
