import {
  BREAKS_BAND,
  type CaseLine,
  explanationsOf,
  type LineKind,
  linesOf,
  readMoney,
  reasonsFor,
  type Snapshot,
  writeMoney,
} from '@chainplan/cycle';
import { at, Lookup, lookupBy, obtain } from '@chainplan/lists';
import {
  apportion,
  compensate,
  gainInCents,
  isNoPlan,
  KEEPS_GOODS,
  DELAYS_ORDERS,
  type Limit,
  type NoPlan,
  tidy,
  TimeBudget,
} from '@chainplan/planning';
import { msg } from '@chainplan/tables';
import { counterByAgents } from '../../core/agents/runs.js';
import { carriedBy } from '../../core/solves/carried.js';
import { explained, NOT_EXPLAINED } from '../../core/solves/explained.js';
import {
  type Bound,
  latestPlanOrThrow,
  savePlan,
  snapshotOf,
  uncounteredProposal,
  wholeOf,
} from '../../core/plans/plans.js';
import { RunTime } from '../../core/solves/run-time.js';
import { type Saving, SolveFailure, type Task } from '../../core/solves/task.js';
import { type Transaction } from '../../platform/database/database.js';
import { withAccounts } from '../months/save.js';
import { counterGain } from './counter-gain.js';
import { counterWithPooledData } from './find-counter.js';
import { announceCounter, announceMoreTime, type CounterInput, NO_BETTER, TOO_LATE, viewsIn } from './new-version.js';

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

/**
 * The baseline stays, and the new gain is shared in the proportions of the joint solve's proposal. So nobody falls
 * below its baseline. A solve with a `planId` has been given more time to better that version.
 */
export async function solveCounter(task: Task<CounterInput>): Promise<Saving> {
  const { db, solve, options, report } = task;
  const { code, proposalId, bounds, likeId = proposalId } = task.input;
  const clock = new TimeBudget(options.timeLimit);
  report('PLAN');
  const { cycleId } = solve;
  const snapshot = await snapshotOf(db, cycleId);
  const codes = snapshot.chainCase.companies.map(({ id }) => id);
  const limits = limitsOf(snapshot, bounds);
  const { id: baselineId } = await latestPlanOrThrow(db, { cycleId, kind: 'BASELINE' });
  const { evaluation: baseline } = await wholeOf(db, baselineId);
  const { evaluation: before } = await wholeOf(db, likeId);
  const first = await uncounteredProposal(db, cycleId);
  const time = new RunTime({ ...options, timeLimit: clock.left }, snapshot.chainCase, 1);
  const found = snapshot.outlined
    ? await counterByAgents(task, time, snapshot, limits, { baseline, last: before })
    : await counterWithPooledData(task, time, snapshot, limits, { baseline, last: before, proposal: first });
  if (isNoPlan(found)) throw impossible(snapshot, code, found);

  const { plan: evaluation, isCutShort } = found;
  const { minimumGain: minimum } = snapshot.chainCase;
  const { gain, range } = counterGain(baseline, evaluation, { minimum, firstWithheld: first.withheld, isCutShort });
  if (solve.planId && gain < gainInCents(baseline, before)) throw SolveFailure.forLackOfTime(NO_BETTER);

  const version = solve.kind !== 'TRIAL' && {
    carried:
      'carried' in found ? found.carried : await carriedBy(task, time, snapshot, { baseline, joint: evaluation }),
    ...explained(task, snapshot, () => explanationsOf(snapshot, evaluation, { by: 'solveChain', limits }, baseline)),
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
    if (change.isOverdue) throw new SolveFailure(TOO_LATE);

    const inherited = first.withheld ? [] : first.warnings.filter(({ en }) => en !== NOT_EXPLAINED.en);
    const saved = await savePlan(change, {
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
      warnings: [...inherited, ...version.warnings],
      sharing: first.sharing ? { ...first.sharing, stable: null } : undefined,
      baselineViews: (await viewsIn(change, baselineId)).values(),
      outcomes: compensate(baseline, evaluation, shares),
      boundsFor: (member) => inOwnUnits(bounds, linesByKey(snapshot, member)),
    });
    const made = { planId: saved.plan.id, isCutShort };
    await (solve.planId
      ? announceMoreTime(change, proposalId, saved)
      : announceCounter(change, code, proposalId, saved));
    // Every member sees a solve that was given more time, so it holds no member's cost.
    return solve.planId ? made : { ...costs, ...made };
  };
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

/** The reasons were found with the author as listener, so no figure in them is a partner's. */
function impossible(snapshot: Snapshot, code: string, noPlan: NoPlan): SolveFailure {
  if (noPlan.status !== 'infeasible' || [KEEPS_GOODS, DELAYS_ORDERS, BREAKS_BAND].includes(noPlan))
    return new SolveFailure(noPlan.message);
  return new SolveFailure(
    msg('No plan keeps these bounds together with all other rules and counters.'),
    new Map([[code, reasonsFor(snapshot, code, noPlan, true)]]),
  );
}
