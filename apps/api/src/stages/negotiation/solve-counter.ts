import {
  carriedForward,
  type CaseLine,
  explanationsOf,
  type LineKind,
  linesOf,
  type PlanView,
  readMoney,
  reasonsFor,
  type Snapshot,
  writeMoney,
} from '@chainplan/cycle';
import {
  apportion,
  compensate,
  type Evaluation,
  isNoPlan,
  KEEPS_GOODS,
  type Limit,
  type NoPlan,
  solveChain,
  tidy,
} from '@chainplan/planning';
import { checkChainCase, msg } from '@chainplan/tables';
import { counterByAgents, unexplained } from '../../core/agents/runs.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import { type Bound, latestPlan, savePlan, snapshotOf, viewIn, wholeOf } from '../../core/plans/plans.js';
import { type Saving, SolveFailure, type Task } from '../../core/solves/task.js';
import { type Transaction } from '../../platform/database/database.js';
import { counterGain } from './counter-gain.js';
import { raiseVersionChanges } from './version-changes.js';

export interface CounterInput {
  code: string;
  proposalId: string;
  /** Every member's. */
  bounds: Bound[];
}

/** The lines that a counter can bound. */
export const DECISIONS: Partial<Record<LineKind, Limit['decision']>> = {
  INBOUND: 'shipments',
  OUTBOUND: 'shipments',
  TRANSFER: 'shipments',
  PRODUCTION: 'production',
  PURCHASE: 'purchases',
};

function linesByKey(snapshot: Snapshot, code: string): Map<string, CaseLine> {
  return new Map(linesOf(snapshot, code).map((each) => [each.line.key, each]));
}

export function limitsOf(snapshot: Snapshot, bounds: readonly Bound[]): Limit[] {
  const lines = new Map(
    [...new Set(bounds.map(({ member }) => member))].map((code) => [code, linesByKey(snapshot, code)]),
  );
  return bounds.map(({ member, lineKey, period, least, most }) => {
    const { line, at } = lines.get(member)!.get(lineKey)!;
    return { decision: DECISIONS[line.kind]!, at, period, least: least ?? undefined, most: most ?? undefined };
  });
}

/** The baseline stays, and the new gain is shared in the proportions of the first proposal. So nobody falls below its baseline. */
export async function solveCounter(task: Task<CounterInput>): Promise<Saving> {
  const { db, solve, options, report } = task;
  const { code, proposalId, bounds } = task.input;
  report('PLAN');
  const { cycleId } = solve;
  const snapshot = await snapshotOf(db, cycleId);
  const codes = snapshot.chainCase.companies.map(({ id }) => id);
  const limits = limitsOf(snapshot, bounds);
  const { evaluation: baseline } = await wholeOf(db, (await latestPlan(db, { cycleId, kind: 'BASELINE' }))!.id);
  const { evaluation: before } = await wholeOf(db, proposalId);
  const first = (await latestPlan(db, { cycleId, kind: 'PROPOSAL', number: 1 }))!;
  const found = snapshot.outlined
    ? await counterByAgents(task, snapshot, limits, { baseline, last: before })
    : await withPooledData(task, snapshot, limits, { baseline, last: before, firstId: first.id });
  if (isNoPlan(found)) throw impossible(snapshot, code, found);

  const evaluation = found.plan;
  const { minimumGain: minimum } = snapshot.chainCase;
  const { gain, range } = counterGain(baseline, evaluation, { minimum, firstWithheld: first.withheld });

  const version = solve.kind === 'COUNTER' && {
    carried: 'carried' in found ? found.carried : await carriedForward(snapshot, baseline, evaluation, options),
    explanations: snapshot.outlined
      ? unexplained(snapshot)
      : explanationsOf(snapshot, evaluation, { by: 'solveChain', limits }, baseline),
  };

  return async (change) => {
    const { tx } = change;
    const last = await tx.plan.findUniqueOrThrow({ where: { id: proposalId } });
    const shares = apportion(
      gain,
      (
        await sharesIn(
          tx,
          first.id,
          codes.map((member) => change.memberWith(member).companyId),
        )
      ).map(Number),
    );
    const [ownShare] = await sharesIn(tx, proposalId, [solve.companyId]);
    const costs = {
      chainCost: writeMoney(readMoney(last.gain!.toFixed(2)) - gain),
      ownCost: writeMoney(ownShare! - shares[codes.indexOf(code)]!),
    };
    if (!version) return costs;
    if (change.isOverdue) throw new SolveFailure(msg('The deadline passed while it was being solved.'));

    const { plan, views } = await savePlan(change, {
      kind: 'PROPOSAL',
      solveId: solve.id,
      counteredBy: code,
      snapshot,
      evaluation,
      bounds,
      ...version,
      proven: 'proven' in found && found.proven,
      gain: writeMoney(gain),
      ...range,
      warnings: first.withheld ? [] : first.warnings,
      sharing: first.sharing ? { ...first.sharing, stable: null } : undefined,
      outcomes: compensate(baseline, evaluation, shares),
      boundsFor: (member) => inOwnUnits(bounds, linesByKey(snapshot, member)),
    });
    await announceVersion(change, snapshot, code, last, views);
    return { ...costs, planId: plan.id };
  };
}

async function withPooledData(
  { db, input, options, report }: Task<CounterInput>,
  snapshot: Snapshot,
  limits: readonly Limit[],
  { baseline, last, firstId }: { baseline: Evaluation; last: Evaluation; firstId: string },
): Promise<{ plan: Evaluation; proven: boolean } | NoPlan> {
  // The first proposal has no bounds on it, so what was proven of it holds for every counter.
  const first = await wholeOf(db, firstId);
  const plan = await solveChain(checkChainCase(snapshot.chainCase), {
    ...options,
    limits,
    from: last.plan,
    bound: first.evaluation.bound,
    onProgress: ({ objective }) => report('PLAN', { hasPlan: objective !== null }),
    leastExpected: baseline.objective,
    baseline: baseline.plan,
    listener: input.code,
  });
  return isNoPlan(plan) ? plan : { plan, proven: plan.status === 'optimal' };
}

async function sharesIn(tx: Transaction, planId: string, companyIds: string[]): Promise<bigint[]> {
  const views = await tx.planView.findMany({ where: { planId }, omit: { view: true } });
  return companyIds.map((id) => readMoney(views.find(({ companyId }) => companyId === id)!.outcome!.share));
}

/** A member sees the bounds on its own lines: its own, and its partners' on the lanes between them. */
function inOwnUnits(bounds: readonly Bound[], lines: ReadonlyMap<string, CaseLine>): Bound[] {
  return bounds.flatMap((bound) => {
    const factor = lines.get(bound.lineKey)?.factor;
    return factor
      ? { ...bound, least: bound.least && tidy(bound.least * factor), most: bound.most && tidy(bound.most * factor) }
      : [];
  });
}

async function announceVersion(
  change: Change,
  { glossaries }: Snapshot,
  author: string,
  last: { id: string; number: number },
  views: Map<string, PlanView>,
): Promise<void> {
  const before = new Map<string, PlanView>();
  for (const code of Object.keys(glossaries))
    before.set(code, await viewIn(change.tx, last.id, change.memberWith(code).companyId));
  await raiseVersionChanges(change, before, views, msg('proposal {number}', { number: last.number }));
  await change.mark(change.everyone, { accepted: false });
  const [{ name }, number] = [change.memberWith(author), last.number + 1];
  const news = msg("{name} has countered. Proposal {number} needs every member's answer.", { name, number });
  await change.audit('newProposal', news, change.everyone);
  await notify(change, change.everyone, news);
}

/** The reasons were found with the author as listener, so no figure in them is a partner's. */
function impossible(snapshot: Snapshot, code: string, noPlan: NoPlan): SolveFailure {
  if (noPlan.status !== 'infeasible' || noPlan === KEEPS_GOODS) return new SolveFailure(noPlan.message);
  return new SolveFailure(
    msg('No plan keeps these bounds together with all other rules and counters.'),
    new Map([[code, reasonsFor(snapshot, code, noPlan, true)]]),
  );
}
