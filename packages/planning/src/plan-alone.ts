import type { ChainCase } from '@chainplan/tables';
import { buildChain } from './chain/build-chain.js';
import type { DecisionPoint, Lane } from './chain/chain.js';
import { type Evaluation, evaluationOf } from './evaluator/evaluate.js';
import { type Limit, limitedBy } from './model/limits.js';
import { exactly, type Range } from './model/scope.js';
import { isNoPlan, type NoPlan, type PlanOptions, type Proof, solveScope } from './solve-chain.js';

/**
 * One company's best plan for itself. It buys what it likes on its lanes, and sells to partners at most the
 * `orders` that it expects. Only that company's figures in the result mean anything.
 */
export async function planAlone(
  chainCase: ChainCase,
  id: string,
  orders: readonly Limit[],
  options: PlanOptions = {},
): Promise<(Pick<Proof, 'status'> & Evaluation) | NoPlan> {
  const chain = buildChain(chainCase);
  const members = new Set(chain.companies.filter((company) => company.id === id));
  const ordered = limitedBy(chain, orders).shipped;
  const shipped = (lane: Lane, when: DecisionPoint): Range => {
    const range = ordered(lane, when);
    return range.most === Infinity && !members.has(lane.buyer) ? exactly(0) : range;
  };
  const found = await solveScope(chain, { members, shipped, alone: true }, options);
  return isNoPlan(found) ? found : { status: found.proof.status, ...evaluationOf(found.replay) };
}
