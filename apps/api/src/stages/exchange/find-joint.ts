import { type Money, reasonsFor, type Snapshot } from '@chainplan/cycle';
import {
  collaborate,
  type Collaboration,
  type CollaborationProgress,
  type Evaluation,
  type Floors,
  isNoPlan,
  type LastPlan,
  NONE_IN_TIME,
  type NoPlan,
  type SharingRule,
  SHORT_JOINT_PLAN,
} from '@chainplan/planning';
import { msg } from '@chainplan/tables';
import { jointByAgents } from '../../core/agents/runs.js';
import { carriedBy, timeToCarry } from '../../core/solves/carried.js';
import { type Deal, ifSettleable, noDeal } from '../../core/solves/deal.js';
import { latestPlanOrThrow, moneyOf, wholeOf } from '../../core/plans/plans.js';
import { type StatedRange, statedRange } from '../../core/plans/stated-range.js';
import { goingOn } from '../../core/solves/kept-search.js';
import type { RunTime } from '../../core/solves/run-time.js';
import { failureOf, SolveFailure, type Task } from '../../core/solves/task.js';
import type { MonthlyInput } from '../months/input.js';
import { partForMonths, type SolvedMonths, solveMonths } from '../months/solve.js';
import { helpFor } from './split.js';

export interface JointInput {
  snapshot: Snapshot;
  /** What the cycle before had planned for these periods. */
  last?: LastPlan;
  months?: MonthlyInput;
}

/** What either way of solving finds. */
export interface Joint extends Deal {
  baseline: Evaluation;
  range: StatedRange;
  proven: boolean;
  sharing: { rule: string; error: Money; stable: boolean | null };
  months?: SolvedMonths;
}

type JointTask = Task<JointInput & { floors?: Floors }>;

/** With less of the limit left, a search that has no deal yet does not go on. */
const WORTH_GOING_ON = 0.15;
const MOST_TURNS = 4;

export async function withPooledData(task: JointTask, time: RunTime): Promise<Joint> {
  const { snapshot, months: monthly } = task.input;
  const free = await patientCollaboration(task, time);
  if (isNoPlan(free)) throw jointFailure(snapshot, free);
  const months = monthly && (await solveMonths(task, time, monthly, { snapshot, weekly: snapshot.chainCase, free }));
  const result = months?.collaboration ?? free;
  const { baseline, joint, gain, companies, withheld, sharing } = result;
  const deal = withheld
    ? { ...noDeal(baseline, withheld.explanation), warnings: result.warnings }
    : await ifSettleable(task, baseline, async () => ({
        joint,
        gain,
        companies,
        carried: await carriedBy(task, time, snapshot, { baseline, joint }),
        // Counters inherit the warnings, and each version has its own `proven`.
        warnings: result.warnings.filter((warning) => warning !== SHORT_JOINT_PLAN),
        withheld: false,
      }));
  const isBounded = baseline.proven && (joint.bound !== null || result.status === 'optimal');
  const isUnsettleable = deal.withheld && !withheld;
  return {
    ...deal,
    baseline,
    months: months && isUnsettleable ? { ...months, warnings: [], widenings: [] } : months,
    range: statedRange(gain, result.gainLow, isBounded ? result.gainHigh : null, snapshot.chainCase.minimumGain),
    proven: result.status === 'optimal',
    isCutShort: deal.isCutShort || free.isCutShort || months?.isCutShort,
    // Which group would leave, and what it is worth, tells of its members' costs.
    sharing: deal.withheld
      ? { rule: result.rule, error: moneyOf(0), stable: null }
      : { rule: sharing.rule, error: moneyOf(sharing.error), stable: sharing.stable },
  };
}

/** Time is kept back for the steps that follow a deal. Without a deal they need none, so the search goes on in it. */
async function patientCollaboration(task: JointTask, time: RunTime): Promise<Collaboration | NoPlan> {
  const { db, solve, options, report } = task;
  const { snapshot, last, floors, months } = task.input;
  const onProgress = (progress: CollaborationProgress): void =>
    progress.step === 'sharing'
      ? report('SHARING', { fraction: progress.done / progress.of })
      : progress.step === 'joint'
        ? report('PLAN', { hasPlan: progress.objective !== null })
        : report('BASELINE');
  const part = 1 - partForMonths(months);
  for (let turn = 1; ; turn++) {
    const result = await goingOn(task, 'joint', (steps) =>
      collaborate(snapshot.chainCase, {
        ...time.within(part),
        ...steps,
        rule: solve.cycle.sharingRule as SharingRule,
        last,
        loadLimits: snapshot.loadLimits,
        keepBack: (seconds) => part * timeToCarry(time, snapshot, seconds),
        onProgress,
        // Other workers would read the frozen snapshot.
        help: floors ? undefined : helpFor(db, solve.id),
      }),
    );
    const lacksTime = isNoPlan(result) ? result.message === NONE_IN_TIME.message : result.withheld && result.isCutShort;
    if (!lacksTime || options.enough?.aborted || time.left < WORTH_GOING_ON * time.limit || turn === MOST_TURNS)
      return result;
  }
}

/** With more time, the baseline stands, and the agents bargain on from the proposal. */
export async function byAgents(task: JointTask, time: RunTime): Promise<Joint> {
  const { db, solve } = task;
  const { snapshot } = task.input;
  const stored = async (kind: 'BASELINE' | 'PROPOSAL'): Promise<Evaluation> => {
    const { id } = await latestPlanOrThrow(db, { cycleId: solve.cycleId, kind, counteredBy: null });
    return (await wholeOf(db, id)).evaluation;
  };
  const earlier = solve.planId ? { baseline: await stored('BASELINE'), last: await stored('PROPOSAL') } : undefined;
  const result = await jointByAgents(task, time, snapshot, earlier);
  if (isNoPlan(result)) throw jointFailure(snapshot, result);
  return {
    ...result,
    range: statedRange(result.gain, result.gainLow, null, snapshot.chainCase.minimumGain),
    proven: false,
    sharing: { rule: solve.cycle.sharingRule, error: moneyOf(0), stable: null },
  };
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
