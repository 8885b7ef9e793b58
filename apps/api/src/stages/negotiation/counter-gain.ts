import {
  type BaselinePlan,
  type Cents,
  type ChainSolution,
  compensate,
  type Evaluation,
  fromCents,
  gainInCents,
  leastGain,
} from '@chainplan/planning';
import type { PrivatePlan } from '@chainplan/private';
import { text } from '@chainplan/tables';
import { type StatedRange, statedRange } from '../../core/plans/stated-range.js';
import { SolveFailure } from '../../core/solves/task.js';

const UNDER_BASELINE = text(
  'With this counter the chain would earn less than when everyone plans alone.',
  'Con esta contrapropuesta la cadena ganaría menos que si cada uno planea a solas.',
);
const UNDER_MINIMUM = text(
  'With this counter money would move, though the gain that is certain is not above the agreed minimum.',
  'Con esta contrapropuesta se movería dinero, aunque la ganancia segura no supera el mínimo acordado.',
);
const NO_PROPORTIONS = text(
  'The first proposal shared no gain, so there are no proportions in which to share this one. Reopen the cycle, and run the joint solve again.',
  'La primera propuesta no repartió ganancia, así que no hay proporciones para repartir esta. Reabra el ciclo y repita la optimización conjunta.',
);

/** The gain of a counter's plan. Throws if it may not be shared, on the terms that hold for a first proposal. */
export function counterGain(
  baseline: Evaluation,
  plan: Evaluation,
  { minimum = 0, firstWithheld }: { minimum: number | undefined; firstWithheld: boolean },
): { gain: Cents; range: StatedRange } {
  const gain = gainInCents(baseline, plan);
  if (gain < 0n) throw new SolveFailure(UNDER_BASELINE);
  const doubt = doubtOf(baseline);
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
  const { bound = null } = plan as Partial<ChainSolution>;
  const isBounded = bound !== null && (baseline as Partial<BaselinePlan>).proven;
  const high = isBounded ? fromCents(gain) + bound - plan.objective + doubt : null;
  return { gain, range: statedRange(fromCents(gain), low, high, minimum) };
}

/** A baseline of the first release has none on record. */
function doubtOf(baseline: Evaluation): number {
  const { doubt = 0 } = ('deal' in baseline ? (baseline as PrivatePlan).deal : baseline) as Partial<BaselinePlan>;
  return doubt ?? Infinity;
}
