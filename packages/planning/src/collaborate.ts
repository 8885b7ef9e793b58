import { DEFAULT_GAP, type Progress, relativeGap, TimeBudget } from '@chainplan/solver';
import { CaseError, type ChainCase, msg, type Text } from '@chainplan/tables';
import { type Baseline, type BaselineFacts } from './baseline/baseline.js';
import type { LoadLimit } from './baseline/load-limits.js';
import { buildChain } from './chain/build-chain.js';
import { joinsCompanies } from './chain/chain.js';
import { chainProfit, type Evaluation, evaluationOf } from './evaluator/evaluate.js';
import type { Replay } from './evaluator/replay.js';
import { findPlan, isNoPlan, type NoPlan, type PlanOptions, type ScopePlan } from './find-plan.js';
import { wholeChain } from './model/scope.js';
import type { GroupHelp } from './sharing/chain-game.js';
import { compensate, gainInCents, type Outcome } from './sharing/compensation.js';
import { breaksRulesOnGoods } from './sharing/find-proposal.js';
import { type GainRange, gainRange, mostProfit } from './sharing/gain-range.js';
import { fromCents, toCents } from './sharing/money.js';
import { needsGroups, shareGain, type SharingReport, type SharingRule } from './sharing/share-gain.js';
import { FAILED_JOINT_PLAN, groupsLackedTime, warningsOf } from './sharing/warnings.js';
import { type Withheld, withholding } from './sharing/withholding.js';
import { changedLanes, type LaneChange, lanesThatDiffer } from './smallest/changed-lanes.js';
import { checkChanges } from './smallest/smaller-search.js';
import { type ChainSolution } from './solve-chain.js';
import { type LastPlan, quantitiesOf } from './steady/distance.js';
import { baselineStep } from './steps/baseline-step.js';
import { faultOf } from './steps/faults.js';
import { jointStep } from './steps/joint-step.js';
import { smallerStep } from './steps/smaller-step.js';
import { Journal, type StepOptions } from './steps/steps.js';
import { ValuedGroups } from './steps/valued-groups.js';
import { worstCase } from './uncertainty/worst-case.js';

export type CollaborationProgress =
  { step: 'baseline'; round: number } | ({ step: 'joint' } & Progress) | { step: 'sharing'; done: number; of: number };

/** `timeLimit` is for all steps together. `signal` cancels: the promise then rejects with its reason. */
export interface CollaborationOptions extends Omit<PlanOptions, 'onProgress' | 'onPlan'>, StepOptions {
  /** Default `shapley`. */
  rule?: SharingRule;
  /** At most so many lanes between members differ from the baseline. Groups may then change only those that do. */
  changes?: number;
  onProgress?: (progress: CollaborationProgress) => void;
  help?: GroupHelp;
  /** Groups are valued only if the rule needs them, so it may stay unknown whether one would leave. */
  skipsStability?: boolean;
  /** Among joint plans that are about as good, the one nearest this is taken. */
  last?: LastPlan;
  /** Carriers' answers. They hold in the baseline, and not in the joint plan. */
  loadLimits?: readonly LoadLimit[];
  /** Given the seconds that a baseline takes: how many to leave of the time limit, for the caller's next step. */
  keepBack?: (baselineSeconds: number) => number;
}

export interface BaselinePlan extends Evaluation, BaselineFacts {
  /** How far the gaps of its solves may have moved its total. Null when time ran out before the orders settled. */
  doubt: number | null;
  /** By commitment: what its seller has cut from the orders of the span's firm periods. Absent if none has. */
  cut?: Record<string, number>;
}

/** The range is of the best gain there is, also where that is withheld. */
export interface Collaboration extends GainRange {
  /** `optimal` when the baseline's solves and the search for the joint plan are all proven within the gap. */
  status: ChainSolution['status'];
  /** More time might give a surer baseline, a better plan, or shares nearer the rule's. */
  isCutShort?: true;
  rule: SharingRule;
  /** What is shared: the joint plan's total less the baseline's. */
  gain: number;
  withheld: Withheld | null;
  warnings: Text[];
  companies: Outcome[];
  sharing: SharingReport;
  baseline: BaselinePlan;
  joint: ChainSolution;
  /** Only with `changes`: that limit, the lanes that differ, and what the best plan found without the limit gains. */
  changes?: { most: number; lanes: LaneChange[]; fullGain: number };
}

/** What the companies reach when each plans alone. */
export async function planBaseline(
  chainCase: ChainCase,
  options: PlanOptions & StepOptions & Pick<CollaborationOptions, 'loadLimits'> = {},
): Promise<BaselinePlan | NoPlan> {
  const { solver, gap, signal, timeLimit, loadLimits, onFault } = options;
  const journal = new Journal([chainCase, loadLimits, solver, gap], options);
  const search = { solver, gap, signal, timeLimit, loadLimits, onFault };
  const alone = await baselineStep(buildChain(chainCase), journal, search);
  return isNoPlan(alone) ? alone : baselinePlan(alone, chainProfit(alone.replay));
}

/** Parts of the time that is left when each step begins. A baseline takes all of its part only if it cannot finish. */
const BASELINE_TIME = 0.85;
const JOINT_TIME = { beforeGroups: 0.7, otherwise: 0.85 };
/** Of the joint plan's time, where few lanes may change: for the plan that may change all, which guides the search. */
const GUIDE_TIME = 0.35;
/** Seconds. */
const LEAST_JOINT_TIME = 0.25;

/** The baseline, the joint plan, and the payments that leave every company better off. */
export async function collaborate(
  chainCase: ChainCase,
  options: CollaborationOptions = {},
): Promise<Collaboration | NoPlan> {
  const { rule = 'shapley', changes, solver, gap, signal, onProgress, onFault } = options;
  const chain = buildChain(chainCase);
  checkChanges(changes);
  if (rule === 'weights' && chain.companies.every(({ weight }) => weight === 0)) {
    const cause = msg('To share by weights, at least one must be above 0.');
    throw new CaseError([{ table: 'companies', field: 'weight', cause }]);
  }
  let budget = new TimeBudget(options.timeLimit);
  const within = (part: number): PlanOptions => ({ solver, gap, signal, timeLimit: budget.left * part });

  const subject = [chainCase, options.loadLimits, options.last, solver, gap];
  const journal = new Journal(changes === undefined ? subject : [...subject, changes], options);

  const alone = await baselineStep(chain, journal, {
    ...within(BASELINE_TIME),
    onFault,
    loadLimits: options.loadLimits,
    onRound: (round) => onProgress?.({ step: 'baseline', round }),
  });
  if (isNoPlan(alone)) return alone;

  const kept = alone.isUnfinished ? 0 : (options.keepBack?.(journal.steps.baseline?.seconds ?? 0) ?? 0);
  budget = new TimeBudget(Math.max(0, budget.left - kept));
  const jointTime = JOINT_TIME[needsGroups(rule) && chain.companies.length > 2 ? 'beforeGroups' : 'otherwise'];
  const watchJoint = (progress: Progress): void => onProgress?.({ step: 'joint', ...progress });
  watchJoint({ objective: null, bound: null, gap: null });
  const forJoint = new TimeBudget(budget.left * jointTime);
  const searching = (part: number): Parameters<typeof jointStep>[2] => ({
    ...{ solver, gap, signal, enough: options.enough, onProgress: watchJoint, onFault },
    timeLimit: Math.max(LEAST_JOINT_TIME, forJoint.left * part),
    last: options.last && quantitiesOf(options.last, chain),
  });
  // No lane can be one too many for a limit that is at least their number.
  const isLimited = changes !== undefined && changes < chain.lanes.filter(joinsCompanies).length;
  const full = await jointStep(alone.replay, journal, searching(isLimited ? GUIDE_TIME : 1));
  if (isNoPlan(full)) return full;
  const together = changes === undefined ? full : await smallerStep(alone.replay, full, changes, journal, searching(1));
  if (isNoPlan(together)) return together;

  const [range, fullRange] = [gainRange(alone, together, full), gainRange(alone, full)];
  const isJointProven = together.proof.status === 'optimal';
  const isCutShort = !alone.proven || together.proof.isCutShort === true;
  const onlyByKeeping =
    fullRange.gainLow === 0 &&
    !isCutShort &&
    (await gainsByKeeping(alone, within(1)).catch((error: unknown) => !faultOf(error, options)));
  const onlyWithMoreLanes = !isCutShort && fullRange.gainLow > (chainCase.minimumGain ?? 0);
  const hasFailed = !!together.fault;
  const end = { isUnfinished: alone.isUnfinished, isCutShort, onlyByKeeping, onlyWithMoreLanes, hasFailed };
  const withheld = withholding(range, end, chainCase.minimumGain);
  const proposal = withheld ? inPlaceOf(together, alone.replay, gap) : together;
  const [baseline, joint] = [baselinePlan(alone, mostProfit(full)), evaluationOf(proposal.replay)];
  const gain = gainInCents(baseline, joint);
  const valued = new ValuedGroups(journal);
  const { shares, report } = await shareGain(rule, alone.replay, gain, {
    ...within(1),
    skipsStability: options.skipsStability,
    // Other processes would let a group change any lane.
    ...(changes === undefined
      ? { help: options.help }
      : { lanes: new Set(lanesThatDiffer(chain, alone.replay.decisions, proposal.replay.decisions)) }),
    joint: proposal.replay,
    isBaselineProven: alone.proven,
    valued,
    onFault,
    onGroup: (done, of) => onProgress?.({ step: 'sharing', done, of }),
  });
  const { fault: jointFault } = together;
  const findings = { rule, sharing: report, baseline: alone, isJointProven, jointFault, ofGroups: valued.causes };
  const lackedTime = jointFault === 'memory' ? !alone.proven : isCutShort;
  const wantsTime = withheld
    ? lackedTime && (alone.isUnfinished || range.gainHigh > (chainCase.minimumGain ?? 0))
    : lackedTime || (needsGroups(rule) && groupsLackedTime(report, findings.ofGroups));
  return {
    status: alone.proven && isJointProven ? 'optimal' : 'feasible',
    ...(wantsTime && { isCutShort: true }),
    rule,
    gain: fromCents(gain),
    ...range,
    withheld,
    warnings: withheld
      ? [withheld.explanation, ...(jointFault ? [FAILED_JOINT_PLAN[jointFault]] : [])]
      : warningsOf(findings),
    companies: compensate(baseline, joint, shares),
    // That no group gains by leaving is known only where nothing is to be gained at all.
    sharing: withheld && withheld.cause !== 'noGain' ? { ...report, stable: null } : report,
    baseline: toTheCent(baseline),
    joint: { ...proposal.proof, ...toTheCent(joint) },
    ...(changes !== undefined && {
      changes: {
        most: changes,
        lanes: changedLanes(alone.replay, proposal.replay),
        fullGain: Math.max(fromCents(gain), fromCents(gainInCents(baseline, evaluationOf(full.replay)))),
      },
    }),
  };
}

/** Whether a gain would be certain if members could keep any goods. */
async function gainsByKeeping(alone: Baseline, options: PlanOptions): Promise<boolean> {
  const { chain } = alone.replay;
  const free = await findPlan({ chain, scope: wholeChain(chain) }, options, {
    start: alone.replay,
    riskWeight: chain.source.riskWeight,
  });
  if (isNoPlan(free) || gainRange(alone, free).gainLow === 0) return false;
  return breaksRulesOnGoods(free.replay, alone.replay);
}

function baselinePlan({ replay, rounds, settled, proven, doubt, cut }: Baseline, best: number): BaselinePlan {
  const money = doubt(best);
  return {
    rounds,
    settled,
    proven,
    doubt: money === Infinity ? null : fromCents(toCents(money)),
    ...(cut.length > 0 && { cut: Object.fromEntries(cut) }),
    ...evaluationOf(replay),
  };
}

/** The baseline as the proposal, with what the joint solve has proven of it. */
function inPlaceOf({ proof, replay: found }: ScopePlan, replay: Replay, asked = DEFAULT_GAP): ScopePlan {
  const gap = relativeGap(chainProfit(replay), proof.bound);
  const isAsGood = gap === null ? found === replay : gap <= Math.max(asked, proof.gap ?? 0) + 1e-9;
  const risk = proof.risk && { ...proof.risk, worstCase: worstCase(replay, replay.chain.companies) };
  return { replay, proof: { ...proof, status: isAsGood ? proof.status : 'feasible', gap, ...(risk && { risk }) } };
}

function toTheCent<Plan extends Evaluation>(plan: Plan): Plan {
  return { ...plan, objective: fromCents(toCents(plan.objective)) };
}
