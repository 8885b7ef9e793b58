import type { Baseline } from '../baseline/baseline.js';
import { chainProfit, evaluationOf } from '../evaluator/evaluate.js';
import type { ScopePlan } from '../find-plan.js';
import { gainInCents } from './compensation.js';
import { type Cents, fromCents, toCents } from './money.js';
import { mostRevenue } from './most-revenue.js';

/** Where the true gain lies, with all that is unproven in the baseline and in the joint plan allowed for. */
export interface GainRange {
  gainLow: number;
  gainHigh: number;
}

/** Where `together` may change only few lanes, the baseline's doubt is still of all that the `full` plan has at stake. */
export function gainRange(alone: Baseline, together: ScopePlan, full = together): GainRange {
  const [baseline, joint] = [chainProfit(alone.replay), chainProfit(together.replay)];
  const best = mostProfit(together);
  const doubt = alone.doubt(mostProfit(full));
  const gain = gainInCents(evaluationOf(alone.replay), evaluationOf(together.replay));
  const unfound = best - joint + Math.min(doubt, baseline - alone.floor);
  return { gainLow: fromCents(leastGain(gain, doubt)), gainHigh: fromCents(atLeastZero(gain + toCents(unfound))) };
}

/** What is left of a gain if the true baseline is higher by all of its `doubt`, which may be infinite. */
export function leastGain(gain: Cents, doubt: number): Cents {
  return doubt === Infinity ? 0n : atLeastZero(gain - toCents(doubt));
}

function atLeastZero(cents: Cents): Cents {
  return cents > 0n ? cents : 0n;
}

/** With a weight on the worst outcomes, the gap is of the weighed profit, and stands in for that of the expected one. */
export function mostProfit({ proof: { status, bound, gap }, replay }: ScopePlan): number {
  const found = chainProfit(replay);
  return bound ?? (status === 'optimal' ? found + (gap ?? 0) * Math.abs(found) : mostRevenue(replay.chain));
}
