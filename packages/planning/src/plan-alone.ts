import { TimeBudget } from '@chainplan/solver';
import type { ChainCase } from '@chainplan/tables';
import { owingWithinReach } from './baseline/within-reach.js';
import { buildChain } from './chain/build-chain.js';
import type { Chain, DecisionPoint, Lane } from './chain/chain.js';
import { type Evaluation, evaluationOf, replayPlan } from './evaluator/evaluate.js';
import type { Replay } from './evaluator/replay.js';
import { whyNoPlan } from './explain/why-no-plan.js';
import { findPlan, isNoPlan, type NoPlan, type PlanOptions, type Proof, type ScopePlan } from './find-plan.js';
import { type Limit, limitedBy } from './model/limits.js';
import { exactly, type Range, type Scope } from './model/scope.js';
import { orNothing, worthTo } from './or-nothing.js';
import { servesAsWell } from './orders/service.js';
import { type Plan, readPlan } from './plan/plan.js';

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
  found = orNothing(found, setting);
  if (!isNoPlan(found)) {
    const { status, isCutShort } = found.proof;
    const best = like && isBetter(like, found.replay, setting.scope) ? like : found.replay;
    return { status, ...(isCutShort && { isCutShort }), ...evaluationOf(best) };
  }
  if (like && found.status === 'unknown') return { status: 'feasible', isCutShort: true, ...evaluationOf(like) };
  if (found.status !== 'infeasible') return found;
  return { ...found, ...(await whyNoPlan(setting, { ...options, timeLimit: budget.left })) };
}

/** Customer orders come before money. */
function isBetter(one: Replay, other: Replay, scope: Scope): boolean {
  return servesAsWell(one, other) && (!servesAsWell(other, one) || worthTo(scope, one) > worthTo(scope, other));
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
