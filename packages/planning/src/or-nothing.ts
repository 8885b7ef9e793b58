import { relativeGap } from '@chainplan/solver';
import { profitOfAll } from './evaluator/evaluate.js';
import { doingNothing } from './evaluator/expired.js';
import type { Replay } from './evaluator/replay.js';
import { isNoPlan, NONE_IN_TIME, type NoPlan, ownBreaches, type Proof, type ScopePlan } from './find-plan.js';
import { owesAny } from './model/owed.js';
import { unconfirmedCost } from './model/rules/scope-rules.js';
import { ANY, type Scope, type Setting } from './model/scope.js';
import { sumOf } from './numbers.js';
import { servesAny } from './orders/open.js';
import { riskWeightOf, weighedProfit, worstCase } from './uncertainty/worst-case.js';

/** A search that is cut short may end without a plan, or on one that is worse than doing nothing, where that is allowed. */
export function orNothing(found: ScopePlan | NoPlan, setting: Setting): ScopePlan | NoPlan {
  const { chain, scope } = setting;
  if (isNoPlan(found) ? found !== NONE_IN_TIME : !found.proof.isCutShort || servesAny(chain, found.replay.decisions))
    return found;
  const nothing = doingNothing(chain);
  if (asksForAny(setting) || ownBreaches(nothing, scope).length > 0) return found;

  if (!isNoPlan(found) && worthTo(scope, found.replay) >= worthTo(scope, nothing)) return found;
  const weight = riskWeightOf(chain);
  const profit = profitOfAll(nothing, scope.members);
  const bound = isNoPlan(found) || found.proof.bound === null ? null : Math.max(found.proof.bound, profit);
  const proof: Proof = {
    status: 'feasible',
    bound,
    gap: relativeGap(profit, bound),
    isCutShort: true,
    ...(chain.orders.length > 0 && { mayServeBetter: true }),
    ...(weight > 0 && { risk: { weight, worstCase: worstCase(nothing, scope.members) } }),
  };
  return { proof, replay: nothing };
}

/** What the scope has agreed is no rule of the evaluator's. */
function asksForAny(setting: Setting): boolean {
  const { chain, scope } = setting;
  const sources = [...chain.operations, ...chain.purchases];
  return (
    owesAny(setting) ||
    chain.decisionPoints.some(
      (when) =>
        chain.lanes.some((lane) => (scope.shipped?.(lane, when) ?? ANY).least > 0) ||
        sources.some((source) => (scope.supplied?.(source, when) ?? ANY).least > 0) ||
        chain.routes.some((route) => (scope.trips?.(route, when) ?? ANY).least > 0),
    )
  );
}

/** The members' weighed profit, with what they would reckon for the orders that the plan confirms, if it did not. */
export function worthTo({ members }: Scope, replay: Replay): number {
  const { chain, decisions } = replay;
  const confirmed = sumOf(
    chain.lanes.filter(({ buyer }) => !members.has(buyer)),
    (lane) =>
      sumOf(
        chain.decisionPoints,
        (when) => decisions.shipped(lane, when) * unconfirmedCost(lane, when) * when.probability,
      ),
  );
  return weighedProfit(replay, members, riskWeightOf(chain)) + confirmed;
}
