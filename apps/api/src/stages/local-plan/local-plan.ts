import {
  checkFit,
  EMPTY_OPENING,
  explanationsOf,
  localSnapshot,
  type Opening,
  type Snapshot,
  viewsOf,
} from '@chainplan/cycle';
import { at, Lookup } from '@chainplan/lists';
import { isNoPlan, planAlone } from '@chainplan/planning';
import { NO_CUSTOMER_ORDERS } from '@chainplan/private';
import { checkJoinedCase, type CompanyData, msg } from '@chainplan/tables';
import { hasPrivateMembers, requireHosted } from '../../core/agents/rules.js';
import { openingsOf } from '../../core/books/openings.js';
import { changeCycle, stepInCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { once } from '../../core/cycles/named-steps.js';
import { termsOf } from '../../core/cycles/terms.js';
import { findDataset, lockDataset } from '../../core/data/datasets.js';
import { asFinding } from '../../core/data/review.js';
import { explained } from '../../core/solves/explained.js';
import { whyOutdated } from '../../core/plans/outdated.js';
import { savePlan, wholeOf } from '../../core/plans/plans.js';
import { lastPlanBefore, withinBandOf } from '../../core/plans/standing.js';
import { keepingFloorsInReach } from '../../core/solves/floors.js';
import { RunTime } from '../../core/solves/run-time.js';
import { startSolve } from '../../core/solves/solves.js';
import { failureOf, type Saving, type Task } from '../../core/solves/task.js';
import { companyStore } from '../../core/tables/store.js';
import type { Cycle, Participant, Plan, Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { announce } from '../../platform/database/events.js';
import { found, manyBadInputs, notNow, Refusal } from '../../platform/refusals/refusal.js';
import { warningsOfMonths } from '../months/input.js';

export interface LocalInput {
  code: string;
  snapshot: Snapshot;
  /** The tables as they stood. Once the plan is approved, these go into the joint solve. */
  data: CompanyData;
  /** What the company's books had written into those tables by then. */
  opening?: Opening;
  source: Pick<Plan, 'datasetId' | 'datasetName' | 'datasetRevision' | 'termsRevision'>;
}

export async function startLocalSolve(
  actor: Actor,
  cycleId: string,
  datasetId: string,
  requestId?: string | null,
): Promise<Solve> {
  await findDataset(actor, datasetId);
  return changeCycle(actor, cycleId, async (change) => {
    const start = async (): Promise<string[]> => [(await queueLocalSolve(change, datasetId)).id];
    const ids = await once(change.tx, actor, requestId, ['startLocalSolve', cycleId, datasetId], start);
    return change.tx.solve.findUniqueOrThrow({ where: { id: at(ids, 0) } });
  });
}

async function queueLocalSolve(change: Change, datasetId: string): Promise<Solve> {
  // A company without partners has no definition to wait for. Its plan is outdated as soon as one joins.
  if (change.cycle.stage !== 'DEFINITION' || change.members.length > 1) change.requireStage('LOCAL_PLAN');
  requireHosted(change.me);
  const {
    tx,
    cycle,
    me: { code, companyId },
  } = change;
  const dataset = await lockDataset(tx, datasetId);
  found(dataset.chainId === cycle.chainId || undefined);
  const [terms, data] = [await termsOf(tx, cycle), await companyStore.read(tx, datasetId)];
  if (data.customerOrders.length > 0 && hasPrivateMembers(change)) throw notNow(NO_CUSTOMER_ORDERS);
  const { problems } = checkFit(terms, code, data);
  if (problems.length > 0)
    throw manyBadInputs(
      problems.map((problem) => ({ path: ['datasetId'], message: asFinding(problem, data).message })),
    );
  const source = {
    datasetId,
    datasetName: dataset.name,
    datasetRevision: dataset.revision,
    termsRevision: cycle.revision,
  };
  return startSolve(change, 'LOCAL', {
    code,
    snapshot: withinBandOf(
      cycle,
      localSnapshot(terms, code, data),
      cycle.band === null ? undefined : await lastPlanBefore(tx, cycle),
    ),
    data,
    opening: cycle.number === 1 ? EMPTY_OPENING : (await openingsOf(tx, cycle, [companyId])).of(companyId),
    source,
  } satisfies LocalInput);
}

export async function solveLocal(task: Task<LocalInput>): Promise<Saving> {
  const { db, solve, report } = task;
  const { code, snapshot: given, data, source } = task.input;
  const time = new RunTime(task.options, given.chainCase, 1);
  report('PLAN');
  const { snapshot, floors } = await keepingFloorsInReach(given, time.within(), code);
  const from = solve.planId ? (await wholeOf(db, solve.planId)).evaluation.plan : undefined;
  const evaluation = await planAlone(checkJoinedCase(snapshot.chainCase), code, snapshot.expectedOrders, {
    ...time.within(),
    from,
    onProgress: ({ objective, gap }) => report('PLAN', { hasPlan: objective !== null, gap }),
    onPlan: (evaluate) => report('PLAN', { planSoFar: () => new Lookup(viewsOf(snapshot, evaluate())).of(code) }),
  });
  if (isNoPlan(evaluation)) throw failureOf(snapshot, evaluation);
  const origin = { by: 'planAlone', company: code, orders: snapshot.expectedOrders } as const;
  const { explanations, warnings } = explained(task, snapshot, () => explanationsOf(snapshot, evaluation, origin));
  return async (change) => {
    const { plan } = await savePlan(change, {
      kind: 'LOCAL',
      solveId: solve.id,
      ownerId: solve.companyId,
      proven: evaluation.status === 'optimal',
      snapshot,
      floors,
      evaluation,
      explanations,
      warnings: [...warningsOfMonths(solve.cycle, data), ...warnings],
      ...source,
    });
    await announce(change.tx, `company:${solve.companyId}`);
    return { planId: plan.id, isCutShort: evaluation.isCutShort };
  };
}

export async function approvePlan(actor: Actor, id: string): Promise<Cycle> {
  const plan = found(await actor.reader.plan.findFirst({ where: { id, kind: 'LOCAL', ownerId: actor.company.id } }));
  return stepInCycle(actor, plan.cycleId, async (change) => {
    change.requireStage('LOCAL_PLAN');
    requireHosted(change.me);
    const dataset = await change.tx.dataset.findFirst({ where: { id: plan.datasetId ?? '' } });
    const reason = whyOutdated(plan, change.cycle, dataset);
    if (reason) throw new Refusal('STALE', msg('{reason} Solve again.', { reason }));
    await change.mark([actor.company.id], { approvedPlanId: id });
    await change.audit('approvePlan', msg('Approved a local plan.'), change.everyone);
    await change.app.stages.onApproval(change);
  });
}

/** Every member has one once the stage of local plans has ended. */
export function approvedPlanIdOf({ approvedPlanId }: Participant): string {
  if (!approvedPlanId) throw new Error('A member has approved no local plan.');
  return approvedPlanId;
}
