import type { ChainCase } from '@chainplan/tables';
import { owingWithinReach } from './baseline/within-reach.js';
import { buildChain } from './chain/build-chain.js';
import type { Chain, DecisionPoint, Lane } from './chain/chain.js';
import { type Evaluation, evaluationOf, profitOfAll, replayPlan } from './evaluator/evaluate.js';
import { doingNothing } from './evaluator/expired.js';
import type { Replay } from './evaluator/replay.js';
import { whyNoPlan } from './explain/why-no-plan.js';
import {
  findPlan,
  isNoPlan,
  type NoPlan,
  ownBreaches,
  type PlanOptions,
  type Proof,
  type ScopePlan,
} from './find-plan.js';
import { type Limit, limitedBy } from './model/limits.js';
import { owesAny } from './model/owed.js';
import { unconfirmedCost } from './model/rules/scope-rules.js';
import { exactly, type Range, type Scope } from './model/scope.js';
import { sumOf } from './numbers.js';
import { servesAny } from './orders/open.js';
import { servesAsWell } from './orders/service.js';
import { type Plan, readPlan } from './plan/plan.js';
import { TimeBudget } from './time-budget.js';
import { weighedProfit } from './uncertainty/worst-case.js';

/**
 * One company's best plan for itself. It buys what it likes on its lanes, and sells to partners at most the
 * `orders` that it expects. Only that company's figures in the result mean anything. The search goes on
 * `from` an earlier plan of this case, and does not end on a worse one.
 */
export async function planAlone(
  chainCase: ChainCase,
  id: string,
  orders: readonly Limit[],
  { from, ...options }: PlanOptions & { from?: Plan } = {},
): Promise<(Pick<Proof, 'status' | 'isCutShort'> & Evaluation) | NoPlan> {
  const budget = new TimeBudget(options.timeLimit);
  const chain = buildChain(chainCase);
  const setting = { chain, scope: aloneScope(chain, id, orders) };
  const like = from && replayPlan(chain, readPlan(chain, from));
  const planIn = (scope: Scope): Promise<ScopePlan | NoPlan> =>
    findPlan({ chain, scope }, { ...options, timeLimit: budget.left }, { riskWeight: chainCase.riskWeight, like });
  let found = await planIn(setting.scope);
  if (isNoPlan(found) && found.status === 'infeasible') {
    const { solver, signal } = options;
    const lenient = await owingWithinReach(setting, { solver, signal, timeLimit: budget.left / 2 });
    if (lenient) found = await planIn(lenient);
  }
  if (!isNoPlan(found)) {
    const { status, isCutShort } = found.proof;
    const best = like && isBetter(like, found.replay, setting.scope) ? like : found.replay;
    const replay = status === 'optimal' ? best : orNothing(best, setting.scope);
    return { status, ...(isCutShort && { isCutShort }), ...evaluationOf(replay) };
  }
  if (like && found.status === 'unknown') return { status: 'feasible', isCutShort: true, ...evaluationOf(like) };
  if (found.status !== 'infeasible') return found;
  return { ...found, ...(await whyNoPlan(setting, { ...options, timeLimit: budget.left })) };
}

/** A search that is cut short may end on a plan that is worse for the company than doing nothing. */
function orNothing(found: Replay, scope: Scope): Replay {
  const { chain, decisions } = found;
  if (servesAny(chain, decisions) || owesAny({ chain, scope })) return found;
  const nothing = doingNothing(chain);
  const isWorse = profitOfAll(found, scope.members) + confirmedIn(found, scope) < profitOfAll(nothing, scope.members);
  return isWorse && ownBreaches(nothing, scope).length === 0 ? nothing : found;
}

/** Customer orders come before money. */
function isBetter(one: Replay, other: Replay, scope: Scope): boolean {
  const { scenarios, source } = one.chain;
  const weight = scenarios.length > 1 ? (source.riskWeight ?? 0) : 0;
  const worth = (plan: Replay): number => weighedProfit(plan, scope.members, weight) + confirmedIn(plan, scope);
  return servesAsWell(one, other) && (!servesAsWell(other, one) || worth(one) > worth(other));
}

/** What the company would reckon for the orders that this plan confirms, if it did not. */
function confirmedIn({ chain, decisions }: Replay, scope: Scope): number {
  const sold = chain.lanes.filter(({ buyer }) => !scope.members.has(buyer));
  return sumOf(sold, (lane) =>
    sumOf(
      chain.decisionPoints,
      (when) => decisions.shipped(lane, when) * unconfirmedCost(lane, when) * when.probability,
    ),
  );
}

export function aloneScope(chain: Chain, id: string, orders: readonly Limit[]): Scope {
  const members = new Set(chain.companies.filter((company) => company.id === id));
  const ordered = limitedBy(chain, orders).shipped;
  const shipped = (lane: Lane, when: DecisionPoint): Range => {
    const range = ordered(lane, when);
    return range.most === Infinity && !members.has(lane.buyer) ? exactly(0) : range;
  };
  return { members, shipped, alone: true };
}
