import { followInCounter, type Snapshot } from '@chainplan/cycle';
import {
  type ChainOptions,
  type ChainSolution,
  type Evaluation,
  isNoPlan,
  type Limit,
  type NoPlan,
  solveChain,
} from '@chainplan/planning';
import { checkJoinedCase } from '@chainplan/tables';
import { timeToCarry } from '../../core/solves/carried.js';
import { type WholeEvaluation, wholeOf } from '../../core/plans/plans.js';
import { secondsOfBaseline } from '../../core/solves/kept-search.js';
import type { RunTime } from '../../core/solves/run-time.js';
import type { Task } from '../../core/solves/task.js';
import { recordOf } from '../months/records.js';
import { PART_FOR_SHARES, sharesAnew } from './counter-shares.js';
import type { CounterInput } from './new-version.js';

interface Countered {
  plan: Evaluation;
  proven: boolean;
  isCutShort: boolean;
}

/** Someone waits for a counter. Once it has a gain that can be shared, it ends within this part of the time limit. */
const QUICK_PART = 0.15;
const LEAST_SECONDS = 10;

export async function counterWithPooledData(
  task: Task<CounterInput>,
  time: RunTime,
  snapshot: Snapshot,
  limits: readonly Limit[],
  {
    baseline,
    last,
    proposal,
  }: { baseline: WholeEvaluation; last: Evaluation; proposal: { id: string; withheld: boolean } },
): Promise<Countered | NoPlan> {
  const { db, solve, input, options, report } = task;
  const { searchId, changes } = input;
  const point = searchId !== undefined && (await db.curvePlan.findFirst({ where: { solveId: searchId, changes } }));
  if (point) return withProof(point.found);
  // The joint solve's proposal has no bounds on it, so what was proven of it holds for every counter.
  const first = await wholeOf(db, proposal.id);
  const weekly = checkJoinedCase(snapshot.chainCase);
  const following = (await recordOf(db, solve.cycleId))?.following;
  const toCarry = solve.kind === 'TRIAL' ? 0 : timeToCarry(time, snapshot, await secondsOfBaseline(task));
  const kept = toCarry + (sharesAnew(input) ? PART_FOR_SHARES * (time.left - toCarry) : 0);

  const soon = new AbortController();
  const sharedAbove = baseline.objective + (baseline.doubt ?? Infinity) + (weekly.minimumGain ?? 0);
  let [hasGain, isLate] = [false, false];
  const endIfReady = (): unknown => hasGain && isLate && soon.abort();
  // A steered case counts a profit that nobody earns.
  const isQuick = solve.seconds === null && !following;
  // Where the first proposal shared no gain, no counter can, however long it searches.
  const seconds = Math.max(LEAST_SECONDS, proposal.withheld ? 0 : QUICK_PART * time.left - kept);
  const timer = setTimeout(() => {
    isLate = isQuick;
    endIfReady();
  }, 1000 * seconds);
  const search: ChainOptions = {
    ...options,
    timeLimit: time.within().timeLimit - kept,
    enough: AbortSignal.any([soon.signal, options.enough ?? []].flat()),
    limits,
    changes,
    from: last.plan,
    bound: first.evaluation.bound,
    onProgress({ objective }) {
      report('PLAN', { hasPlan: objective !== null });
      hasGain = objective !== null && (proposal.withheld || objective > sharedAbove);
      endIfReady();
    },
    leastExpected: baseline.objective,
    baseline: baseline.plan,
    listener: input.code,
  };
  const plan = await (
    following
      ? followInCounter(weekly, following, { baseline, first: first.evaluation }, search)
      : solveChain(weekly, search)
  ).finally(() => clearTimeout(timer));
  return isNoPlan(plan) ? plan : withProof(plan);
}

function withProof(plan: ChainSolution): Countered {
  return { plan, proven: plan.status === 'optimal', isCutShort: !!plan.isCutShort };
}
