import { TimeBudget } from '@chainplan/solver';
import { chainProfit } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { findPlan, isNoPlan, type NoPlan, type PlanOptions, type ScopePlan, type Search } from '../find-plan.js';
import { keepingMore } from '../model/rules/kept-goods.js';
import { usedUp } from '../model/rules/own-stock.js';
import type { Setting } from '../model/scope.js';
import { servesAsWell } from '../orders/service.js';
import { planServingOrders, withServiceInDoubt } from '../orders/proposal.js';
import type { Quantities } from '../steady/distance.js';
import { nearestTo } from '../steady/nearest.js';

/** Stock that earns the chain less than this part of its contract price is given away. */
export const GIVEN_AWAY = 0.05;
/** Of the time limit: what the first solve leaves for a second, which gets this much even if the first has overrun. */
const LEAST_PART = 0.15;

export interface Proposal extends ScopePlan {
  /** It was sought among plans that give no stock away, and its bound is only of those. */
  isSparing?: boolean;
}

/**
 * The best plan that can be compensated against a baseline: it leaves buyers no goods to refund, and gives none away.
 * Among those that are about as good, it is the one nearest the `last`.
 */
export async function findProposal(
  { chain, scope }: Setting,
  baseline: Replay,
  options: PlanOptions,
  { last, ...search }: Search & { last?: Quantities },
): Promise<Proposal | NoPlan> {
  const budget = new TimeBudget(options.timeLimit);
  const rest = (): PlanOptions => ({
    ...options,
    timeLimit: Math.max(budget.left, LEAST_PART * (options.timeLimit ?? 0)),
  });
  const steadied = async (setting: Setting, plan: ScopePlan): Promise<Proposal> => ({
    ...(last ? await nearestTo(last, setting, plan, baseline, rest(), search) : plan),
    isSparing: setting.scope.keepsOwnStock,
  });
  const free = { chain, scope: { ...scope, baseline } };
  const found = await planServingOrders(
    free,
    baseline,
    { ...options, timeLimit: (1 - LEAST_PART) * budget.left },
    search,
  );
  if (isNoPlan(found)) return found;
  if (!mayGiveAway(found.replay, baseline)) return steadied(free, found);
  const keeping = { chain, scope: { ...scope, baseline, keepsOwnStock: true } };
  const start = search.start && servesAsWell(search.start, found.replay) ? search.start : undefined;
  const sparing = await findPlan(keeping, rest(), {
    ...search,
    like: search.like ?? search.start,
    start,
    servesAs: found.replay,
  });
  if (isNoPlan(sparing) || (search.start && chainProfit(sparing.replay) < chainProfit(search.start)))
    return steadied(free, found);
  const earned = chainProfit(found.replay) - chainProfit(sparing.replay);
  if (earned >= GIVEN_AWAY * usedUp(found.replay, baseline)) return steadied(free, found);
  if (!found.proof.mayServeBetter) return steadied(keeping, sparing);
  // Its bound is only of plans that serve the orders like the one found.
  return steadied(keeping, { ...sparing, proof: { ...withServiceInDoubt(sparing.proof), bound: null, gap: null } });
}

/** Whether a plan that was made without a baseline may be no proposal. */
export function breaksRulesOnGoods(plan: Replay, baseline: Replay): boolean {
  return keepingMore(plan, baseline).length > 0 || mayGiveAway(plan, baseline);
}

/** It is worth a second solve only where the stock that is used up is worth more than the whole gain. */
function mayGiveAway(plan: Replay, baseline: Replay): boolean {
  return usedUp(plan, baseline) > Math.max(0.01, chainProfit(plan) - chainProfit(baseline));
}
