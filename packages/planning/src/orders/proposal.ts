import { at } from '@chainplan/lists';
import { TimeBudget } from '@chainplan/solver';
import { chainProfit } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import {
  findPlan,
  isNoPlan,
  type NoPlan,
  type PlanOptions,
  type Proof,
  type ScopePlan,
  type Search,
} from '../find-plan.js';
import type { Setting } from '../model/scope.js';
import { isOnTime } from './open.js';

/**
 * The joint plan, which serves no order worse than the baseline does. It serves them as well as the whole chain can,
 * unless that would cost the whole gain: then it earns what it can, and serves them as well as is free of cost.
 */
export async function planServingOrders(
  setting: Setting,
  baseline: Replay,
  options: PlanOptions,
  search: Search,
): Promise<ScopePlan | NoPlan> {
  const { chain } = setting;
  const asAlone = { ...search, servesAs: baseline };
  if (chain.orders.every((order) => isOnTime(baseline.decisions, order))) return findPlan(setting, options, asAlone);

  const budget = new TimeBudget(options.timeLimit);
  const within = (part: number): PlanOptions => ({ ...options, timeLimit: budget.left * part });
  const { like = search.start, riskWeight, leastExpected } = search;
  const least = chainProfit(baseline) + (chain.source.minimumGain ?? 0) + 0.01;
  const best = await findPlan(setting, givingUpUnder(riskWeight ? -Infinity : least, within(0.6)), {
    like,
    riskWeight,
    leastExpected,
  });
  if (isNoPlan(best) ? best.status === 'infeasible' && !search.start : chainProfit(best.replay) > least) return best;

  // A bound that is known holds for plans that serve the orders better, and so earn less.
  const earning = await findPlan(setting, within(0.8), { ...asAlone, known: undefined });
  if (isNoPlan(earning)) return earning;
  const profit = chainProfit(earning.replay);
  const better = await findPlan(setting, within(1), {
    like: earning.replay,
    riskWeight,
    adapt({ model }) {
      const earningAsMuch = model.withSameRows();
      earningAsMuch.atLeast(model.objective, profit, {
        rule: 'orderService',
        subject: at(chain.orders, 0),
        when: { period: 0 },
      });
      earningAsMuch.earn(model.objective);
      return earningAsMuch;
    },
  });
  const isFree = !isNoPlan(better) && chainProfit(better.replay) > profit - 0.001;
  const isProven = !isNoPlan(best) && (best.proof.status === 'optimal' || (best.proof.bound ?? Infinity) < least);
  const mayServeBetter =
    (isNoPlan(better) ? better.status === 'unknown' : better.proof.mayServeBetter) ||
    (!isProven && (isNoPlan(best) ? best.status === 'unknown' : best.proof.isCutShort));
  const proof: Proof = isProven ? earning.proof : { ...earning.proof, status: 'feasible' };
  return {
    replay: isFree ? better.replay : earning.replay,
    proof: mayServeBetter ? withServiceInDoubt(proof) : proof,
  };
}

/** The proof of a plan that was held to a service which an unfinished search has settled. */
export function withServiceInDoubt(proof: Proof): Proof {
  return { ...proof, status: 'feasible', isCutShort: true, mayServeBetter: true };
}

/** Ends a search as soon as its bound shows that no plan earns the `least` that would be of use. */
export function givingUpUnder(least: number, options: PlanOptions): PlanOptions {
  const hopeless = new AbortController();
  return {
    ...options,
    enough: AbortSignal.any([hopeless.signal, options.enough].filter((each) => each !== undefined)),
    onProgress(progress) {
      options.onProgress?.(progress);
      // Only once there is a plan, whose proof then carries the bound.
      if (progress.objective !== null && (progress.bound ?? Infinity) < least) hopeless.abort();
    },
  };
}
