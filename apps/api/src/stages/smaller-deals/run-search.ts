import { isNoPlan, solveChain, sumOf } from '@chainplan/planning';
import { checkJoinedCase, msg } from '@chainplan/tables';
import { notify } from '../../core/notifications/notify.js';
import {
  latestPlanOrThrow,
  snapshotOf,
  uncounteredProposal,
  type WholeEvaluation,
  wholeOf,
} from '../../core/plans/plans.js';
import { RunTime } from '../../core/solves/run-time.js';
import { type Saving, SolveFailure, type Task } from '../../core/solves/task.js';
import { limitsOf } from '../negotiation/solve-counter.js';
import { findCurve } from './curve.js';
import { findDeals } from './find-deals.js';
import type { Found, Searching, SearchInput, Step } from './step.js';

/** In their order. They share the time by their weights, and what one leaves goes to the next. */
const STEPS: { find: Step; weight: number }[] = [
  { find: findDeals, weight: 1 },
  { find: findCurve, weight: 2 },
];

/** Of the time limit: for the full plan, where the latest version is itself a smaller deal. */
const PART_FOR_FULL = 0.25;

export async function solveSmallerDeals(task: Task<SearchInput>): Promise<Saving> {
  const { db, solve, input, report } = task;
  report('PLAN', { fraction: 0 });
  const { cycleId } = solve;
  const stored = await snapshotOf(db, cycleId);
  const snapshot = { ...stored, chainCase: checkJoinedCase(stored.chainCase) };
  const time = new RunTime(task.options, snapshot.chainCase, 2);
  const { evaluation: baseline } = await wholeOf(db, (await latestPlanOrThrow(db, { cycleId, kind: 'BASELINE' })).id);
  const { evaluation: searched, bounds } = await wholeOf(db, input.searchedId);
  const { mostChanges } = await db.plan.findUniqueOrThrow({ where: { id: input.searchedId } });
  const given = { task, snapshot, baseline, limits: limitsOf(snapshot, bounds) };
  const full = mostChanges === null ? searched : await fullPlan(given, time);

  const results: Found[] = [];
  const all = sumOf(STEPS, ({ weight }) => weight);
  let done = 0;
  for (const { find, weight } of STEPS) {
    const onProgress = (fraction: number): void => report('PLAN', { fraction: (done + fraction * weight) / all });
    results.push(await find({ ...given, full, options: time.within(weight / (all - done)), onProgress }));
    done += weight;
  }
  return async (change) => {
    for (const { save } of results) await save(change);
    const isCutShort = results.some((result) => result.isCutShort);
    const news = isCutShort
      ? msg('Time ended the search for smaller deals.')
      : msg('The search for smaller deals has ended.');
    await notify(change, change.everyone, news, { screen: 'negotiation' });
    return { isCutShort };
  };
}

async function fullPlan(
  { task, snapshot, baseline, limits }: Pick<Searching, 'task' | 'snapshot' | 'baseline' | 'limits'>,
  time: RunTime,
): Promise<WholeEvaluation> {
  const { evaluation: first } = await wholeOf(task.db, (await uncounteredProposal(task.db, task.solve.cycleId)).id);
  if (limits.length === 0) return first;
  const found = await solveChain(snapshot.chainCase, {
    ...time.within(PART_FOR_FULL),
    ...{ limits, from: first.plan, bound: first.bound, baseline: baseline.plan, leastExpected: baseline.objective },
  });
  if (isNoPlan(found)) throw new SolveFailure(found.message);
  return found;
}
