import { type LinearModel, sum } from '@chainplan/solver';
import type { Chain, Company, Scenario } from '../chain/chain.js';
import { buildTimeline } from '../chain/timeline.js';
import { profitOfAll, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { formulate } from '../model/formulate.js';
import type { Setting } from '../model/scope.js';

/** The worst case is the mean profit over this part of the probability, from the bottom: its CVaR. */
const TAIL = 0.1;
/** Expected profit always counts for a little, or the better scenarios would get any plan at all. */
const HEAVIEST = 0.999;

/** The weight on the worst case, by default the case's own. With one scenario there is nothing to weigh. */
export function riskWeightOf({ scenarios, source }: Chain, weight = source.riskWeight ?? 0): number {
  return scenarios.length > 1 ? weight : 0;
}

/** The chain once for each scenario, as if that one were certain. Plans and models keep their shape; only money differs. */
function eachAsCertain(chain: Chain): { certain: Chain; probability: number }[] {
  const { source, scenarios } = chain;
  const given = (sure: Scenario): Chain => ({
    ...chain,
    ...buildTimeline({
      ...source,
      scenarios: source.scenarios.map(({ id }) => ({ id, probability: +(id === sure.id) })),
    }),
  });
  return scenarios.map((each) => ({
    certain: scenarios.length > 1 ? given(each) : chain,
    probability: each.probability,
  }));
}

export function worstCase({ chain, decisions }: Replay, members: Iterable<Company>): number {
  const outcomes = eachAsCertain(chain)
    .map(({ certain, probability }) => ({
      profit: profitOfAll(replayPlan(certain, decisions), members),
      probability,
    }))
    .sort((a, b) => a.profit - b.profit);
  let [mean, left] = [0, TAIL];
  for (const { profit, probability } of outcomes) {
    mean += (profit * Math.min(left, probability)) / TAIL;
    left = Math.max(0, left - probability);
  }
  return mean;
}

/** What `weighWorstCase` maximises, by the evaluator. */
export function weighedProfit(replay: Replay, members: Iterable<Company>, weight: number): number {
  const expected = profitOfAll(replay, members);
  return weight === 0 ? expected : expected + Math.min(weight, HEAVIEST) * (worstCase(replay, members) - expected);
}

/**
 * Turns the model's objective into a blend of expected and worst-case profit, in the linear form of Rockafellar and
 * Uryasev: the worst case is a threshold, less the expected deficit under it over the tail's probability.
 */
export function weighWorstCase(
  { chain, scope }: Setting,
  model: LinearModel,
  weight: number,
  leastExpected = -Infinity,
): void {
  const expected = model.objective;
  // Totals of billions would be lost in the solvers' tolerances, so these rows count in the largest price.
  const unit = expected.coefficients.reduce((most, each) => Math.max(most, Math.abs(each)), 1);
  const threshold = model.variable({ lower: -Infinity });
  const deficits = eachAsCertain(chain).map(({ certain, probability }) => {
    const deficit = model.variable();
    const profit = formulate(certain, scope).model.objective.times(1 / unit);
    model.atLeast(profit.plus(deficit), threshold, 'worstCase');
    return deficit.times(probability / TAIL);
  });
  // With a cent to spare, so that no tolerance takes the plan under it.
  model.atLeast(expected.times(1 / unit), (leastExpected + 0.01) / unit, 'leastExpected');
  const worst = threshold.minus(sum(deficits)).times(unit);
  model.earn(worst.minus(expected).times(Math.min(weight, HEAVIEST)));
}
