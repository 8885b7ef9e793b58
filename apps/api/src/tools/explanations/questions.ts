import { expansionsFor, linesOf, type Money, ownedBy, type Snapshot, stressFor } from '@chainplan/cycle';
import {
  ANALYSIS_GAP,
  type Evaluation,
  Explainer,
  isNoPlan,
  type Origin,
  type PlanOptions,
  type Shock,
} from '@chainplan/planning';
import { checkJoinedCase, msg } from '@chainplan/tables';
import { requirePooledData } from '../../core/agents/rules.js';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { planWithId } from '../../core/plans/loaders.js';
import {
  latestPlan,
  latestPlanOrThrow,
  moneyOf,
  snapshotAsSolved,
  snapshotOf,
  wholeOf,
} from '../../core/plans/plans.js';
import { activeSolves, cancelSolves, startSolve } from '../../core/solves/solves.js';
import { type Saving, SolveFailure, type Task } from '../../core/solves/task.js';
import type { Plan, Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { type Transaction } from '../../platform/database/database.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, found } from '../../platform/refusals/refusal.js';
import { limitsOf } from '../../stages/negotiation/solve-counter.js';
import type { ShockArgs } from './types.js';

/** A question holds one of the few workers that proposals need too. */
export const MOST_SECONDS = 60;

export interface Question {
  code: string;
}

export interface StressQuestion extends Question {
  shock: Shock;
  /** As it was given, to be shown with the answer. */
  asked: ShockArgs;
}

export interface AnalysisAnswer {
  ofChain: boolean;
  expansions: ReturnType<typeof expansionsFor>;
  untried: number;
  riskTradeOff: { weight: number; expected: Money; worstCase: Money; proven: boolean }[];
}

export type StressAnswer = ShockArgs & ReturnType<typeof stressFor>;

/** A plan never changes, so asking again returns the first answer. */
export function analysePlan(actor: Actor, planId: string): Promise<Solve> {
  return onPlan(actor, planId, async (change) => {
    const { tx, me } = change;
    const asked = await tx.solve.findFirst({
      where: {
        cycleId: change.cycle.id,
        planId,
        companyId: me.companyId,
        kind: 'ANALYSIS',
        status: { notIn: ['FAILED', 'CANCELLED'] },
      },
    });
    return asked ?? startSolve(change, 'ANALYSIS', { code: me.code } satisfies Question, planId);
  });
}

/** It takes the place of the caller's stress test that is still under way. */
export function stressPlan(actor: Actor, planId: string, asked: ShockArgs): Promise<Solve> {
  return onPlan(actor, planId, async (change, plan) => {
    const { tx, me } = change;
    if (plan.kind === 'LOCAL')
      throw badInput({
        path: ['planId'],
        message: msg('A stress test needs a plan of the whole chain. To try other data alone, solve an alternative.'),
      });
    const shock = shockOf(await snapshotUnder(tx, plan), me.code, asked);
    const earlier = await activeSolves(change, 'STRESS');
    await cancelSolves(
      change,
      earlier.filter(({ companyId }) => companyId === me.companyId),
    );
    const question: StressQuestion = { code: me.code, shock, asked: { ...asked, periods: [...shock.periods] } };
    return startSolve(change, 'STRESS', question, planId);
  });
}

export async function onPlan(
  actor: Actor,
  id: string,
  ask: (change: Change, plan: Plan) => Promise<Solve>,
): Promise<Solve> {
  const plan = found(await planWithId(actor, id));
  return changeCycle(actor, plan.cycleId, (change) => {
    if (plan.kind !== 'LOCAL' || !plan.datasetId) requirePooledData(change);
    return ask(change, plan);
  });
}

/** A member can take out only what it has lines at. */
function shockOf(snapshot: Snapshot, code: string, { periods, demandChange, site, lineKey }: ShockArgs): Shock {
  const all = snapshot.chainCase.periods;
  const at = linesOf(snapshot, code).find(({ line }) => line.key === lineKey && line.kind !== 'LOAD')?.at;
  const [lane, route] = [at?.['from'] ? { mode: null, ...at } : undefined, at?.['route'] ?? undefined];
  const out = snapshot.chainCase.sites.find(({ id, company }) => company === code && id === ownedBy(code, site ?? ''));
  return checked((checks) => {
    periods?.forEach((period, i) => checks.period(period, all, ['periods', i]));
    checks.that(periods?.length !== 0, ['periods'], msg('Give at least one period.'));
    checks.that(Math.abs(demandChange ?? 0) <= 1, ['demandChange'], msg('Demand can change by at most 100%.'));
    checks.that(!site || out, ['site'], msg('This is none of your sites.'));
    checks.that(!lineKey || lane || route, ['lineKey'], msg('This is none of your lanes.'));
    checks.that(
      demandChange || site || lineKey,
      ['demandChange'],
      msg('Change the demand, or take a site or a lane out.'),
    );
    return {
      periods: all.filter((period) => periods?.includes(period) ?? true),
      demand: demandChange ?? 0,
      site: out?.id,
      lane: lane as Shock['lane'],
      route,
    };
  });
}

export async function solveAnalysis(task: Task<Question>): Promise<Saving> {
  const { db, input } = task;
  const { plan, snapshot, explainer, options } = await prepare(task);
  const baseline = plan.kind === 'PROPOSAL' && (await latestPlan(db, { cycleId: plan.cycleId, kind: 'BASELINE' }));
  const alone = baseline ? (await wholeOf(db, baseline.id)).evaluation.plan : undefined;
  const { expansions, riskTradeOff } = await explainer.options(input.code, options, alone);
  const answer: AnalysisAnswer = {
    ofChain: plan.kind === 'PROPOSAL' || plan.kind === 'OUTLOOK',
    expansions: expansionsFor(snapshot, input.code, expansions),
    untried: expansions.unchecked ?? 0,
    riskTradeOff: riskTradeOff.map((point) => ({
      ...point,
      expected: moneyOf(point.expected),
      worstCase: moneyOf(point.worstCase),
    })),
  };
  return () => Promise.resolve({ answer });
}

export async function solveStress(task: Task<StressQuestion>): Promise<Saving> {
  const { code, shock, asked } = task.input;
  const { snapshot, explainer, options } = await prepare(task);
  const stress = await explainer.stress(shock, options);
  if (isNoPlan(stress)) throw new SolveFailure(stress.message);
  return () => Promise.resolve({ answer: { ...asked, ...stressFor(snapshot, code, stress) } });
}

async function prepare({ db, solve, input, options, report }: Task<Question>): Promise<{
  plan: Plan;
  snapshot: Snapshot;
  explainer: Explainer;
  options: PlanOptions;
}> {
  report('PLAN');
  if (!solve.planId) throw new Error('A question is about no plan.');
  const plan = await db.plan.findUniqueOrThrow({ where: { id: solve.planId } });
  const [snapshot, { evaluation, bounds }] = [await snapshotUnder(db, plan), await wholeOf(db, plan.id)];
  const origin: Origin =
    plan.kind === 'LOCAL'
      ? { by: 'planAlone', company: input.code, orders: snapshot.expectedOrders }
      : plan.kind === 'BASELINE' || plan.kind === 'DEALS'
        ? { by: 'planBaseline' }
        : { by: 'solveChain', limits: limitsOf(snapshot, bounds), near: await heldBaseline(db, plan) };
  return {
    plan,
    snapshot,
    explainer: new Explainer(checkJoinedCase(snapshot.chainCase), evaluation.plan, origin),
    options: { ...options, gap: ANALYSIS_GAP, timeLimit: Math.min(options.timeLimit, MOST_SECONDS) },
  };
}

/** The baseline, if the plan is a smaller deal that holds its other lanes to that. */
async function heldBaseline(tx: Transaction, { cycleId, mostChanges }: Plan): Promise<Evaluation['plan'] | undefined> {
  if (mostChanges === null) return undefined;
  return (await wholeOf(tx, (await latestPlanOrThrow(tx, { cycleId, kind: 'BASELINE' })).id)).evaluation.plan;
}

export function snapshotUnder(tx: Transaction, { id, kind, cycleId }: Plan): Promise<Snapshot> {
  return kind === 'PROPOSAL' ? snapshotOf(tx, cycleId) : snapshotAsSolved(tx, { id });
}
