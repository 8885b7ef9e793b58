import { adviceFor, type OwnAdvice, type ReservationQuestion } from '@chainplan/cycle';
import { ANALYSIS_GAP, isNoPlan } from '@chainplan/planning';
import { msg } from '@chainplan/tables';
import { requireHosted } from '../../core/agents/rules.js';
import { findCycle } from '../../core/cycles/change-cycle.js';
import { snapshotAsSolved, viewIn } from '../../core/plans/plans.js';
import { activeSolves, cancelSolves, startSolve } from '../../core/solves/solves.js';
import { type Saving, SolveFailure, type Task } from '../../core/solves/task.js';
import type { Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { checked } from '../../platform/refusals/checks.js';
import { approvedPlanIdOf } from '../../stages/local-plan/local-plan.js';
import { MOST_SECONDS, onPlan, type Question } from '../explanations/questions.js';

export interface ReservationInput extends Question {
  asked: ReservationQuestion;
  /** The asker's local plan, whose data is planned with. */
  ownPlanId: string;
}

/** It takes the place of the caller's question that is still under way. */
export function askWhatToReserve(actor: Actor, planId: string, asked: ReservationQuestion): Promise<Solve> {
  return onPlan(actor, planId, async (change, plan) => {
    const { tx, me } = change;
    requireHosted(me);
    const { lines, periods } = await viewIn(tx, planId, me.companyId);
    const line = lines.find(({ key, kind }) => key === asked.lineKey && ['INBOUND', 'OUTBOUND'].includes(kind));
    checked((checks) => {
      checks.that(plan.kind !== 'OUTLOOK', ['planId'], msg('Ask this of a local plan, the baseline or a proposal.'));
      checks.that(line, ['lineKey'], msg('This is none of your lanes.'));
      for (const end of ['firstPeriod', 'lastPeriod'] as const) checks.period(asked[end], periods, [end]);
      checks.that(
        asked.firstPeriod <= asked.lastPeriod,
        ['lastPeriod'],
        msg('It is before the first period, {first}.', { first: asked.firstPeriod }),
      );
      checks.quantity(asked.shortfallPrice, ['shortfallPrice']);
      checks.quantity(asked.without ?? 0, ['without']);
    });
    const earlier = await activeSolves(change, 'RESERVATION');
    await cancelSolves(
      change,
      earlier.filter(({ companyId }) => companyId === me.companyId),
    );
    const ownPlanId = plan.kind === 'LOCAL' ? planId : approvedPlanIdOf(me);
    return startSolve(change, 'RESERVATION', { code: me.code, asked: { ...asked }, ownPlanId }, planId);
  });
}

export async function solveReservation({ db, solve, input, options, report }: Task<ReservationInput>): Promise<Saving> {
  report('PLAN');
  const snapshot = await snapshotAsSolved(db, { id: input.ownPlanId });
  const view = await viewIn(db, solve.planId ?? '', solve.companyId);
  const within = { ...options, gap: ANALYSIS_GAP, timeLimit: Math.min(options.timeLimit, MOST_SECONDS) };
  const answer = await adviceFor(snapshot, input.code, view, input.asked, within);
  if (isNoPlan(answer)) throw new SolveFailure(answer.message);
  return () => Promise.resolve({ answer });
}

/** What the company was last told to reserve, in this cycle or the one before, while the definition could still take it. */
export async function suggestedCommitment(actor: Actor, cycleId: string): Promise<OwnAdvice['commitment']> {
  const { reader } = actor;
  const { chainId, number, startPeriod } = await findCycle(actor, cycleId);
  const solve = await reader.solve.findFirst({
    where: { kind: 'RESERVATION', status: 'DONE', cycle: { chainId, number: { in: [number - 1, number] } } },
    orderBy: { id: 'desc' },
  });
  const row = (solve?.answer as OwnAdvice | undefined)?.commitment;
  if (!row || row.first < startPeriod) return null;
  const { seller, buyer, id, item } = row;
  const isTraded = await reader.termLanes.count({ where: { cycleId, seller, buyer, item } });
  return isTraded && !(await reader.termCommitments.count({ where: { cycleId, seller, buyer, id } })) ? row : null;
}
