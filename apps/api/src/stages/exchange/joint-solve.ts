import {
  carriedForward,
  type Explanation,
  explanationsOf,
  jointSnapshot,
  type Money,
  reasonsFor,
  type Snapshot,
} from '@chainplan/cycle';
import {
  collaborate,
  type CollaborationProgress,
  type Evaluation,
  type Floors,
  isNoPlan,
  type LastPlan,
  type NoPlan,
  type SharingRule,
  SHORT_JOINT_PLAN,
} from '@chainplan/planning';
import { CaseError, type ChainCase, checkJoinedCase, type CompanyData, msg } from '@chainplan/tables';
import { hasPrivateMembers } from '../../core/agents/rules.js';
import { jointByAgents, unexplained } from '../../core/agents/runs.js';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import { consensusOf, termsOf } from '../../core/cycles/terms.js';
import { notify } from '../../core/notifications/notify.js';
import { type Deal, ifSettleable, noDeal } from '../../core/plans/deal.js';
import { inputOf, moneyOf, savePlan } from '../../core/plans/plans.js';
import { lastPlanBefore, withinBandOf } from '../../core/plans/standing.js';
import { type StatedRange, statedRange } from '../../core/plans/stated-range.js';
import { activeSolves, startSolve } from '../../core/solves/solves.js';
import { failureOf, type Saving, SolveFailure, type Task } from '../../core/solves/task.js';
import type { Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { lowerLeasts, saveRefusals } from '../commitments/refusals.js';
import { approvedPlanIdOf, type LocalInput } from '../local-plan/local-plan.js';
import { type MonthlyInput, monthlyInput } from '../months/input.js';
import { saveMonths, withAccounts } from '../months/save.js';
import { type SolvedMonths, solveMonths } from '../months/solve.js';
import { raiseVersionChanges } from '../negotiation/version-changes.js';
import { limitsOnLoads } from './room.js';
import { helpFor } from './split.js';
import { publicationsNeeded } from './transition.js';

export interface JointInput {
  snapshot: Snapshot;
  /** What the cycle before had planned for these periods. */
  last?: LastPlan;
  months?: MonthlyInput;
}

/** While one runs, asking again returns it. */
export function startJointSolve(actor: Actor, cycleId: string): Promise<Solve> {
  return changeCycle(actor, cycleId, async (change) => {
    change.requireStage('EXCHANGE');
    const [running] = await activeSolves(change, 'JOINT');
    if (running) return running;
    if (await publicationsNeeded(change)) throw change.refusal(msg('The joint solve cannot start yet.'));

    const { tx, cycle, members } = change;
    const data = new Map<string, CompanyData>();
    for (const member of members)
      data.set(member.code, (await inputOf<LocalInput>(tx, { id: approvedPlanIdOf(member) })).data);
    const last = hasPrivateMembers(change) ? undefined : await lastPlanBefore(tx, cycle);
    const [terms, consensus] = [await termsOf(tx, cycle), await consensusOf(tx, cycleId)];
    const snapshot = withinBandOf(cycle, jointSnapshot(terms, data, consensus), last);
    const loadLimits = await limitsOnLoads(change);
    if (loadLimits.length > 0) snapshot.loadLimits = loadLimits;
    const months = await monthlyInput(change, { terms, data, consensus, snapshot });
    if (hasPrivateMembers(change)) {
      snapshot.outlined = members.filter(({ isPrivate }) => isPrivate).map(({ code }) => code);
      await change.mark(change.everyone, { agentFailed: false });
    }
    await change.audit('startJointSolve', msg('Started the joint solve.'), change.everyone);
    return startSolve(change, 'JOINT', { snapshot, last, months });
  });
}

/** What either way of solving finds. */
interface Joint extends Deal {
  baseline: Evaluation;
  range: StatedRange;
  proven: boolean;
  explanations: Record<'baseline' | 'joint', Map<string, Explanation>>;
  sharing: { rule: string; error: Money; stable: boolean | null };
  months?: SolvedMonths;
}

const RULE_REPLACED = msg(
  'Time ran out for the agreed sharing rule, so the proposal shares the gain in equal parts. Accept that, or reopen the definition and allow more time.',
);

export async function solveJoint(given: Task<JointInput>): Promise<Saving> {
  const checked = { ...given.input.snapshot, chainCase: jointCase(given.input.snapshot) };
  const { snapshot, floors, refusals } = await lowerLeasts(given, checked);
  const task = { ...given, input: { ...given.input, snapshot, floors } };
  const { explanations, proven, months, ...result } = await (snapshot.outlined ? byAgents(task) : withPooledData(task));
  return async (change) => {
    if (months) await saveMonths(change, task.solve.id, snapshot, months, result);
    await saveRefusals(change, task.solve.id, refusals);
    const common = { solveId: task.solve.id, snapshot, proven };
    const baseline = await savePlan(change, {
      ...common,
      kind: 'BASELINE',
      floors,
      evaluation: result.baseline,
      explanations: explanations.baseline,
      carried: await withAccounts(change, 'BASELINE'),
    });
    const proposal = await savePlan(change, {
      ...common,
      kind: 'PROPOSAL',
      evaluation: result.joint,
      explanations: explanations.joint,
      gain: moneyOf(result.gain),
      ...result.range,
      withheld: result.withheld,
      warnings: [...result.warnings, ...(months ? [...months.news, ...months.warnings] : [])],
      outcomes: result.companies,
      carried: await withAccounts(change, 'PROPOSAL', result.carried),
      sharing: result.sharing,
      baselineViews: baseline.views.values(),
    });
    await raiseVersionChanges(change, baseline.views, proposal.views, msg('the baseline'));
    const news = result.withheld
      ? result.warnings[0]
      : result.sharing.rule !== change.cycle.sharingRule && RULE_REPLACED;
    if (news) {
      await change.audit('warnOfProposal', news, change.everyone);
      await notify(change, change.everyone, news, { screen: 'negotiation' });
    }
    return { planId: proposal.plan.id };
  };
}

async function withPooledData(task: Task<JointInput & { floors?: Floors }>): Promise<Joint> {
  const { db, solve, options, report } = task;
  const { snapshot, last, floors } = task.input;
  const rule = solve.cycle.sharingRule as SharingRule;
  const onProgress = (progress: CollaborationProgress): void =>
    progress.step === 'sharing'
      ? report('SHARING', { fraction: progress.done / progress.of })
      : progress.step === 'joint'
        ? report('PLAN', { hasPlan: progress.objective !== null })
        : report('BASELINE');
  const weekly = snapshot.chainCase;
  const free = await collaborate(weekly, {
    ...options,
    rule,
    last,
    loadLimits: snapshot.loadLimits,
    onProgress,
    // Other workers would read the frozen snapshot.
    help: floors ? undefined : helpFor(db, solve.id),
  });
  if (isNoPlan(free)) throw jointFailure(snapshot, free);
  const months = task.input.months && (await solveMonths(task, task.input.months, { snapshot, weekly, free }));
  const result = months?.collaboration ?? free;
  const { baseline, joint, gain, companies, withheld, sharing } = result;
  const deal = withheld
    ? noDeal(baseline, withheld.explanation)
    : await ifSettleable(baseline, async () => ({
        joint,
        gain,
        companies,
        carried: await carriedForward(snapshot, baseline, joint, options),
        // Counters inherit the warnings, and each version has its own `proven`.
        warnings: result.warnings.filter((warning) => warning !== SHORT_JOINT_PLAN),
        withheld: false,
      }));
  const isBounded = baseline.proven && (joint.bound !== null || result.status === 'optimal');
  return {
    ...deal,
    baseline,
    months: months && deal.withheld && !withheld ? { ...months, warnings: [], widenings: [] } : months,
    range: statedRange(gain, result.gainLow, isBounded ? result.gainHigh : null, snapshot.chainCase.minimumGain),
    proven: result.status === 'optimal',
    explanations: {
      baseline: explanationsOf(snapshot, baseline, { by: 'planBaseline' }),
      joint: explanationsOf(snapshot, deal.joint, { by: deal.withheld ? 'planBaseline' : 'solveChain' }, baseline),
    },
    // Which group would leave, and what it is worth, tells of its members' costs.
    sharing: deal.withheld
      ? { rule, error: moneyOf(0), stable: null }
      : { rule: sharing.rule, error: moneyOf(sharing.error), stable: sharing.stable },
  };
}

async function byAgents(task: Task<JointInput>): Promise<Joint> {
  const { snapshot } = task.input;
  const result = await jointByAgents(task, snapshot);
  if (isNoPlan(result)) throw jointFailure(snapshot, result);
  return {
    ...result,
    range: statedRange(result.gain, result.gainLow, null, snapshot.chainCase.minimumGain),
    proven: false,
    explanations: { baseline: unexplained(snapshot), joint: unexplained(snapshot) },
    sharing: { rule: task.solve.cycle.sharingRule, error: moneyOf(0), stable: null },
  };
}

/** Each member's data was checked alone, so this fails only on what they make together. Its message would name their items. */
function jointCase({ chainCase }: Snapshot): ChainCase {
  try {
    return checkJoinedCase(chainCase);
  } catch (error) {
    if (!(error instanceof CaseError && error.problems.some(({ table }) => table === 'bom'))) throw error;
    throw new SolveFailure(msg("Taken together, members' bills of material form a cycle among the chain's items."));
  }
}

/** All learn which company has no plan of its own; only that company learns why. */
function jointFailure(snapshot: Snapshot, noPlan: NoPlan): SolveFailure {
  const company = snapshot.chainCase.companies.find(({ id }) => id === noPlan.company);
  if (!company || noPlan.status !== 'infeasible') return failureOf(snapshot, noPlan);
  const message = msg('{name} has no feasible plan of its own, so there is no baseline. It can see why.', {
    name: company.name,
  });
  const { reasons, fixes } = reasonsFor(snapshot, company.id, noPlan, true);
  return new SolveFailure(message, new Map([[company.id, { reasons: [noPlan.message, ...reasons], fixes }]]));
}
