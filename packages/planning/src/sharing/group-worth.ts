import { at } from '@chainplan/lists';
import { isSolved, solve } from '@chainplan/solver';
import type { ChainCase } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import type { DecisionPoint, Lane } from '../chain/chain.js';
import { chainProfit, profitOfAll, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import type { PlanOptions } from '../find-plan.js';
import { formulate, takeDecisions } from '../model/formulate.js';
import { ANY, exactly, type Range } from '../model/scope.js';
import { type Plan, readPlan } from '../plan/plan.js';
import type { Fault } from '../steps/faults.js';
import type { Group } from './game.js';

export interface Valuation {
  worth: number;
  proven: boolean;
  /** Its solve failed. */
  fault?: Fault;
}

type Options = Pick<PlanOptions, 'solver' | 'gap' | 'signal' | 'timeLimit'>;

/** A group is worth what the whole chain gains when it alone plans jointly, and all else stays at the baseline. */
export async function valueGroup(
  baseline: Replay,
  group: Group,
  { solver, gap, signal, timeLimit }: Options,
): Promise<Valuation> {
  const { chain } = baseline;
  const members = new Set(group.map((player) => at(chain.companies, player)));
  const shipped = (lane: Lane, when: DecisionPoint): Range =>
    members.has(lane.seller) && members.has(lane.buyer) ? ANY : exactly(baseline.decisions.shipped(lane, when));
  const formulation = formulate(chain, { members, shipped, outsiders: baseline.decisions, baseline });
  // With the outsiders' profit, the gap is taken of the whole chain's, as it is for the joint plan.
  formulation.model.earn(chainProfit(baseline) - profitOfAll(baseline, members));
  const solution = await solve(formulation.model, {
    solver,
    gap,
    signal,
    timeLimit,
    oneThread: true,
    start: formulation.startFrom(baseline.decisions),
  });
  const replay = isSolved(solution)
    ? replayPlan(chain, takeDecisions(formulation, solution, baseline.decisions.copy()))
    : undefined;
  if (replay?.breaches.length !== 0) return { worth: 0, proven: false };
  return {
    worth: Math.max(0, chainProfit(replay) - chainProfit(baseline)),
    proven: isSolved(solution) && !solution.isCutShort,
  };
}

/** The same, for a process that has only the case and the baseline's plan. */
export function groupValuer(chainCase: ChainCase, plan: Plan): (group: Group, options: Options) => Promise<Valuation> {
  const chain = buildChain(chainCase);
  const baseline = replayPlan(chain, readPlan(chain, plan));
  return (group, options) => valueGroup(baseline, group, options);
}
