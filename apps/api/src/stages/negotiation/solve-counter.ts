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
import { at, type Lookup, lookupBy, obtain } from '@chainplan/lists';
import {
  apportion,
  compensate,
  gainInCents,
  isNoPlan,
  KEEPS_GOODS,
  DELAYS_ORDERS,
  type Limit,
  NEEDS_MORE_LANES,
  type NoPlan,
  type Origin,
  tidy,
  TimeBudget,
} from '@chainplan/planning';
import { msg } from '@chainplan/tables';
import { counterByAgents } from '../../core/agents/runs.js';
import { carriedBy } from '../../core/solves/carried.js';
import { explained } from '../../core/solves/explained.js';
import {
  type Bound,
  countChanges,
  latestPlanOrThrow,
  savePlan,
  snapshotOf,
  uncounteredProposal,
  wholeOf,
} from '../../core/plans/plans.js';
import { RunTime } from '../../core/solves/run-time.js';
import { type Saving, SolveFailure, type Task } from '../../core/solves/task.js';
import { withAccounts } from '../months/save.js';
import { counterGain } from './counter-gain.js';
import { proportionsFor, sharesIn } from './counter-shares.js';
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
 * The baseline stays, and the new gain is shared in given proportions. So nobody falls below its baseline.
 * A solve with a `planId` has been given more time to better that version.
 */
export async function solveCounter(task: Task<CounterInput>): Promise<Saving> {
  const { db, solve, options, report } = task;
  const { code, proposalId, bounds, changes, likeId = proposalId } = task.input;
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

  const { plan: evaluation } = found;
  const { minimumGain: minimum } = snapshot.chainCase;
  const terms = { minimum, firstWithheld: first.withheld, isCutShort: found.isCutShort };
  const { gain, range } = counterGain(baseline, evaluation, terms);
  if (solve.planId && gain < gainInCents(baseline, before)) throw SolveFailure.forLackOfTime(NO_BETTER);

  const proportions = await proportionsFor(task, time, snapshot, { first, baseline, joint: evaluation });
  const isCutShort = found.isCutShort || !!proportions.isCutShort;
  const origin: Origin = { by: 'solveChain', limits, near: changes === undefined ? undefined : baseline.plan };
  const version = solve.kind !== 'TRIAL' && {
    mostChanges: changes,
    changedLanes: countChanges(snapshot, baseline, evaluation),
    carried:
      'carried' in found ? found.carried : await carriedBy(task, time, snapshot, { baseline, joint: evaluation }),
    ...explained(task, snapshot, () => explanationsOf(snapshot, evaluation, origin, baseline)),
  };

  return async (change) => {
    const { tx } = change;
    const last = await tx.plan.findUniqueOrThrow({ where: { id: proposalId } });
    if (!last.gain) throw new Error('A proposal has no gain.');
    const lastShares = await sharesIn(tx, cycleId, proposalId);
    const shares = apportion(
      gain,
      codes.map((member) => Number(proportions.weights.of(member))),
    );
    const costs = {
      chainCost: writeMoney(readMoney(last.gain.toFixed(2)) - gain),
      ownCost: writeMoney(lastShares.of(code) - at(shares, codes.indexOf(code))),
    };
    if (!version) return costs;
    if (change.isOverdue) throw new SolveFailure(TOO_LATE);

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
      warnings: [...proportions.warnings, ...version.warnings],
      sharing: proportions.sharing,
      baselineViews: (await viewsIn(change, baselineId)).values(),
      outcomes: compensate(baseline, evaluation, shares),
      boundsFor: (member) => inOwnUnits(bounds, linesByKey(snapshot, member)),
    });
    const made = { planId: saved.plan.id, isCutShort };
    await (solve.planId ? announceMoreTime(change, proposalId, saved) : announceCounter(change, task.input, saved));
    // Every member sees a solve that was given more time, so it holds no member's cost.
    return solve.planId ? made : { ...costs, ...made };
  };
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
  if (noPlan.status !== 'infeasible' || [KEEPS_GOODS, DELAYS_ORDERS, NEEDS_MORE_LANES, BREAKS_BAND].includes(noPlan))
    return new SolveFailure(noPlan.message);
  return new SolveFailure(
    msg('No plan keeps these bounds together with all other rules and counters.'),
    new Map([[code, reasonsFor(snapshot, code, noPlan, true)]]),
  );
}
