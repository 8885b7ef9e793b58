import { TimeBudget } from '@chainplan/solver';
import { type Baseline, type BaselineOptions, findBaseline, isSurer } from '../baseline/baseline.js';
import type { Chain } from '../chain/chain.js';
import type { Replay } from '../evaluator/replay.js';
import { isNoPlan, type NoPlan } from '../find-plan.js';
import { writePlan } from '../plan/plan.js';
import { faultOf } from './faults.js';
import type { BaselineStep, Journal, StepOptions } from './steps.js';

/**
 * The baseline, from where the journal stands. A proven one is not sought again. Rounds that time interrupted go on.
 * Where they came to their end with a solve cut short, they go on from before that solve, whose limits would stay.
 */
export async function baselineStep(
  chain: Chain,
  journal: Journal,
  options: BaselineOptions & Pick<StepOptions, 'onFault'>,
): Promise<Baseline | NoPlan> {
  let step: BaselineStep = journal.steps.baseline ?? {};
  const restored = step.found === undefined ? undefined : await findBaseline(chain, { ...options, from: step.found });
  const earlier = restored && !isNoPlan(restored) ? restored : undefined;
  if (earlier?.proven) return earlier;

  const afterRound = (next: string, isSure: boolean): Promise<void> =>
    journal.note({ baseline: (step = { ...step, next, ...(isSure && { sure: next }) }) });
  const clock = new TimeBudget();
  let found: Baseline | NoPlan;
  try {
    found = await findBaseline(chain, { ...options, from: step.next, ...(journal.isRead && { afterRound }) });
  } catch (error) {
    if (!earlier) throw error;
    faultOf(error, options);
    return earlier;
  }
  if (isNoPlan(found)) return earlier ?? found;

  const best = earlier && isSurer(earlier, found) ? earlier : found;
  const { joint } = journal.steps;
  const isSame = earlier && (best === earlier || textOf(best.replay) === textOf(earlier.replay));
  await journal.note({
    baseline: {
      seconds: (step.seconds ?? 0) + clock.spent,
      found: journal.isRead ? best.state() : undefined,
      ...(!best.proven && { next: found.isInterrupted ? step.next : step.sure, sure: step.sure }),
    },
    ...(!isSame && { joint: joint && { plan: joint.plan }, smaller: undefined, groups: undefined }),
  });
  return best;
}

function textOf({ chain, decisions }: Replay): string {
  return JSON.stringify(writePlan(chain, decisions));
}
