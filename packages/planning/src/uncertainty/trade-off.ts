import { TimeBudget } from '@chainplan/solver';
import { profitOfAll } from '../evaluator/evaluate.js';
import { findPlan, isNoPlan, type PlanOptions, type ScopePlan } from '../find-plan.js';
import type { Setting } from '../model/scope.js';
import { fromCents, toCents } from '../sharing/money.js';
import { worstCase } from './worst-case.js';

/** The best plan for one weight on the worst outcomes. */
export interface RiskPoint {
  weight: number;
  expected: number;
  worstCase: number;
  proven: boolean;
}

const WEIGHTS = [0.25, 0.5, 0.75, 1];

/**
 * Expected against worst-case profit, from no weight to all of it. `best` is the plan for no weight. No plan earns
 * less than `leastExpected`. Weights that the time does not reach are left out.
 */
export async function riskTradeOff(
  setting: Setting,
  best: ScopePlan,
  options: PlanOptions,
  leastExpected?: number,
): Promise<RiskPoint[]> {
  const { chain, scope } = setting;
  if (chain.scenarios.length < 2) return [];
  const budget = new TimeBudget(options.timeLimit);
  const point = (weight: number, { replay, proof }: ScopePlan): RiskPoint => ({
    weight,
    expected: fromCents(toCents(profitOfAll(replay, scope.members))),
    worstCase: fromCents(toCents(worstCase(replay, scope.members))),
    proven: proof.status === 'optimal',
  });
  const weights = [...new Set([...WEIGHTS, chain.source.riskWeight || 1])].sort((a, b) => a - b);
  const points = [point(0, best)];
  let start = best.replay;
  for (const [i, riskWeight] of weights.entries()) {
    if (budget.left === 0 || options.signal?.aborted) break;
    const timeLimit = budget.left / (weights.length - i);
    const found = await findPlan(setting, { ...options, timeLimit }, { start, riskWeight, leastExpected });
    if (isNoPlan(found)) continue;
    points.push(point(riskWeight, found));
    start = found.replay;
  }
  return points;
}
