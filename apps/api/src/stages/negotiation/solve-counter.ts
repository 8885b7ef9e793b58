import {
  BREAKS_BAND,
  carriedForward,
  type CaseLine,
  explanationsOf,
  followInCounter,
  type LineKind,
  linesOf,
  type PlanView,
  readMoney,
  reasonsFor,
  type Snapshot,
  writeMoney,
} from '@chainplan/cycle';
import { at, Lookup, lookupBy, obtain } from '@chainplan/lists';
import {
  apportion,
  type ChainOptions,
  compensate,
  type Evaluation,
  isNoPlan,
  KEEPS_GOODS,
  DELAYS_ORDERS,
  type Limit,
  type NoPlan,
  solveChain,
  tidy,
} from '@chainplan/planning';
import { checkJoinedCase, msg } from '@chainplan/tables';
import { counterByAgents, unexplained } from '../../core/agents/runs.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import { type Bound, latestPlanOrThrow, savePlan, snapshotOf, viewIn, wholeOf } from '../../core/plans/plans.js';
import { type Saving, SolveFailure, type Task } from '../../core/solves/task.js';
import { type Transaction } from '../../platform/database/database.js';
import { recordOf } from '../months/records.js';
import { withAccounts } from '../months/save.js';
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
  TRIPS: 'trips',
  LOAD: 'loads',
};

function linesByKey(snapshot: Snapshot, code: string): Lookup<string, CaseLine> {
  return lookupBy(linesOf(snapshot, code), ({ line }) => line.key);
}

export function limitsOf(snapshot: Snapshot, bounds: readonly Bound[]): Limit[] {
  const lines = new Map<string, Lookup<string, CaseLine>>();
  return bounds.map(({ member, lineKey, period, least, most }) => {
    const { line, at } = obtain(lines, member, () => linesByKey(snapshot, member)).of(lineKey);
    const decision = DECISIONS[line.kind];
    if (!decision) throw new Error(`A counter cannot bound a line of the kind ${line.kind}.`);
    return { decision, at, period, least: least ?? undefined, most: most ?? undefined };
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
  const { id: baselineId } = await latestPlanOrThrow(db, { cycleId, kind: 'BASELINE' });
  const { evaluation: baseline } = await wholeOf(db, baselineId);
  const { evaluation: before } = await wholeOf(db, proposalId);
  const first = await latestPlanOrThrow(db, { cycleId, kind: 'PROPOSAL', number: 1 });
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
    if (!last.gain) throw new Error('A proposal has no gain.');
    const [firstShares, lastShares] = [await sharesIn(tx, first.id), await sharesIn(tx, proposalId)];
    const shares = apportion(
      gain,
      codes.map((member) => Number(firstShares.of(change.memberWith(member).companyId))),
    );
    const costs = {
      chainCost: writeMoney(readMoney(last.gain.toFixed(2)) - gain),
      ownCost: writeMoney(lastShares.of(solve.companyId) - at(shares, codes.indexOf(code))),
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
      carried: await withAccounts(change, 'PROPOSAL', version.carried),
      proven: 'proven' in found && found.proven,
      gain: writeMoney(gain),
      ...range,
      warnings: first.withheld ? [] : first.warnings,
      sharing: first.sharing ? { ...first.sharing, stable: null } : undefined,
      baselineViews: (await viewsIn(change, baselineId)).values(),
      outcomes: compensate(baseline, evaluation, shares),
      boundsFor: (member) => inOwnUnits(bounds, linesByKey(snapshot, member)),
    });
    await announceVersion(change, code, last, views);
    return { ...costs, planId: plan.id };
  };
}

async function withPooledData(
  { db, solve, input, options, report }: Task<CounterInput>,
  snapshot: Snapshot,
  limits: readonly Limit[],
  { baseline, last, firstId }: { baseline: Evaluation; last: Evaluation; firstId: string },
): Promise<{ plan: Evaluation; proven: boolean } | NoPlan> {
  // The first proposal has no bounds on it, so what was proven of it holds for every counter.
  const first = await wholeOf(db, firstId);
  const weekly = checkJoinedCase(snapshot.chainCase);
  const search: ChainOptions = {
    ...options,
    limits,
    from: last.plan,
    bound: first.evaluation.bound,
    onProgress: ({ objective }) => report('PLAN', { hasPlan: objective !== null }),
    leastExpected: baseline.objective,
    baseline: baseline.plan,
    listener: input.code,
  };
  const following = (await recordOf(db, solve.cycleId))?.following;
  const plan = await (following
    ? followInCounter(weekly, following, { baseline, first: first.evaluation }, search)
    : solveChain(weekly, search));
  return isNoPlan(plan) ? plan : { plan, proven: plan.status === 'optimal' };
}

/** By company. */
async function sharesIn(tx: Transaction, planId: string): Promise<Lookup<string, bigint>> {
  const views = await tx.planView.findMany({ where: { planId }, omit: { view: true } });
  return new Lookup(
    views.flatMap(({ companyId, outcome }) => (outcome ? [[companyId, readMoney(outcome.share)]] : [])),
  );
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

/** By member. */
async function viewsIn({ tx, members }: Change, planId: string): Promise<Map<string, PlanView>> {
  const views = new Map<string, PlanView>();
  for (const { code, companyId } of members) views.set(code, await viewIn(tx, planId, companyId));
  return views;
}

async function announceVersion(
  change: Change,
  author: string,
  last: { id: string; number: number },
  views: Map<string, PlanView>,
): Promise<void> {
  const before = await viewsIn(change, last.id);
  await raiseVersionChanges(change, before, views, msg('proposal {number}', { number: last.number }));
  await change.mark(change.everyone, { accepted: false });
  const [{ name }, number] = [change.memberWith(author), last.number + 1];
  const news = msg("{name} has countered. Proposal {number} needs every member's answer.", { name, number });
  await change.audit('newProposal', news, change.everyone);
  await notify(change, change.everyone, news, { screen: 'negotiation' });
}

/** The reasons were found with the author as listener, so no figure in them is a partner's. */
function impossible(snapshot: Snapshot, code: string, noPlan: NoPlan): SolveFailure {
  if (noPlan.status !== 'infeasible' || [KEEPS_GOODS, DELAYS_ORDERS, BREAKS_BAND].includes(noPlan))
    return new SolveFailure(noPlan.message);
  return new SolveFailure(
    msg('No plan keeps these bounds together with all other rules and counters.'),
    new Map([[code, reasonsFor(snapshot, code, noPlan, true)]]),
  );
}
