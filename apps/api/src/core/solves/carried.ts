import { carriedForward, type Snapshot } from '@chainplan/cycle';
import type { Cents, Evaluation } from '@chainplan/planning';
import { goingOn } from './kept-search.js';
import type { RunTime } from './run-time.js';
import type { Task } from './task.js';

/** Two baselines of the later periods run side by side, and may need more rounds than the cycle's did. */
const TIMES_BASELINE = 1.5;
/** Of the time that is left. */
const MOST_KEPT_BACK = 0.6;
const LEAST_KEPT_BACK = 0.05;

/** What a plan's firm periods carry forward, in the rest of a run's time. All versions share the baseline's side of it. */
export function carriedBy(
  task: Task<unknown>,
  time: RunTime,
  snapshot: Snapshot,
  { baseline, joint }: Record<'baseline' | 'joint', Evaluation>,
): Promise<Cents[]> {
  return goingOn(task, 'afterBaseline', (alone) =>
    goingOn(task, 'afterProposal', (together) =>
      carriedForward(snapshot, baseline, joint, time.within(), [alone, together]),
    ),
  );
}

/** The seconds to leave for that, in a chain whose baseline takes so many. */
export function timeToCarry({ left }: RunTime, { chainCase }: Snapshot, baselineSeconds: number): number {
  if (chainCase.firmPeriods === chainCase.periods.length) return 0;
  return Math.min(MOST_KEPT_BACK * left, Math.max(LEAST_KEPT_BACK * left, TIMES_BASELINE * baselineSeconds));
}
