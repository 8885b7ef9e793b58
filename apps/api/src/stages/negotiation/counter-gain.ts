import { type Cents, compensate, fromCents, gainInCents, leastGain } from '@chainplan/planning';
import { msg } from '@chainplan/tables';
import type { WholeEvaluation } from '../../core/plans/plans.js';
import { type StatedRange, statedRange } from '../../core/plans/stated-range.js';
import { SolveFailure } from '../../core/solves/task.js';

const UNDER_BASELINE = msg('With this counter the chain would earn less than when everyone plans alone.');
const UNDER_MINIMUM = msg(
  'With this counter money would move, though the gain that is certain is not above the agreed minimum.',
);
const NO_PROPORTIONS = msg(
  'The first proposal shared no gain, so there are no proportions in which to share this one. Reopen the cycle, and run the joint solve again.',
);

/** The gain of a counter's plan. Throws if it may not be shared, on the terms that hold for a first proposal. */
export function counterGain(
  baseline: WholeEvaluation,
  plan: WholeEvaluation,
  { minimum = 0, firstWithheld }: { minimum: number | undefined; firstWithheld: boolean },
): { gain: Cents; range: StatedRange } {
  const gain = gainInCents(baseline, plan);
  if (gain < 0n) throw new SolveFailure(UNDER_BASELINE);
  const doubt = (baseline.deal ?? baseline).doubt ?? Infinity;
  const low = fromCents(leastGain(gain, doubt));
  const unshared = compensate(
    baseline,
    plan,
    plan.companies.map(() => 0n),
  );
  if (unshared.some(({ compensation }) => compensation !== 0)) {
    if (low <= minimum) throw new SolveFailure(UNDER_MINIMUM);
    if (firstWithheld) throw new SolveFailure(NO_PROPORTIONS);
  }
  const { bound = null } = plan;
  const isBounded = bound !== null && baseline.proven;
  const high = isBounded ? fromCents(gain) + bound - plan.objective + doubt : null;
  return { gain, range: statedRange(fromCents(gain), low, high, minimum) };
}
