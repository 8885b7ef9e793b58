import { type Cents, compensate, fromCents, gainInCents, leastGain } from '@chainplan/planning';
import { msg, type Text } from '@chainplan/tables';
import type { WholeEvaluation } from '../../core/plans/plans.js';
import { type StatedRange, statedRange } from '../../core/plans/stated-range.js';
import { SolveFailure } from '../../core/solves/task.js';

const UNDER_BASELINE = msg('With this counter the chain would earn less than when everyone plans alone.');
const UNDER_MINIMUM = msg(
  'With this counter money would move, though the gain that is certain is not above the agreed minimum.',
);
const NO_PROPORTIONS = msg(
  'The first proposal shared no gain, so there are no proportions in which to share this one. That proposal says what would help.',
);
const NOT_YET = msg('The search ended before it was certain of a gain with this counter. More time would help.');

/** The gain of a counter's plan. Throws if it may not be shared, on the terms that hold for a first proposal. */
export function counterGain(
  baseline: WholeEvaluation,
  plan: WholeEvaluation,
  { minimum = 0, firstWithheld, isCutShort }: { minimum?: number; firstWithheld: boolean; isCutShort: boolean },
): { gain: Cents; range: StatedRange } {
  const gain = gainInCents(baseline, plan);
  const doubt = (baseline.deal ?? baseline).doubt ?? Infinity;
  const { bound = null } = plan;
  const mayReach = isCutShort && !firstWithheld && (bound ?? Infinity) - baseline.objective - doubt > minimum;
  const refusal = (why: Text): SolveFailure => (mayReach ? SolveFailure.forLackOfTime(NOT_YET) : new SolveFailure(why));
  // A search that ended early has not shown that the chain would earn less.
  if (gain < 0n) throw refusal(firstWithheld && isCutShort ? NO_PROPORTIONS : UNDER_BASELINE);
  const low = fromCents(leastGain(gain, doubt));
  const unshared = compensate(
    baseline,
    plan,
    plan.companies.map(() => 0n),
  );
  if (unshared.some(({ compensation }) => compensation !== 0)) {
    if (low <= minimum) throw refusal(UNDER_MINIMUM);
    if (firstWithheld) throw new SolveFailure(NO_PROPORTIONS);
  }
  const isBounded = bound !== null && baseline.proven;
  const high = isBounded ? fromCents(gain) + bound - plan.objective + doubt : null;
  return { gain, range: statedRange(fromCents(gain), low, high, minimum) };
}
