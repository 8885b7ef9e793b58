import { at } from '@chainplan/lists';
import { isSolved, lessTimeSpent, solve, TimeBudget } from '@chainplan/solver';
import type { ChainCase } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import type { Chain, Company, DecisionPoint, Lane } from '../chain/chain.js';
import { chainProfit, profitOfAll, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import type { PlanOptions } from '../find-plan.js';
import { formulate, takeDecisions } from '../model/formulate.js';
import type { Formulation } from '../model/formulation.js';
import { ANY, exactly, partInScope, type Range } from '../model/scope.js';
import type { Decisions } from '../plan/decisions.js';
import { type Plan, readPlan } from '../plan/plan.js';
import { isHeld } from '../smallest/held-lanes.js';
import type { Fault } from '../steps/faults.js';
import type { Group } from './game.js';

export interface Valuation {
  worth: number;
  proven: boolean;
  /** Its solve failed. */
  fault?: Fault;
}

export interface GroupSolve {
  valuation: Valuation;
  /** The best plan when time ran out, to go on from. */
  unfinished?: Decisions;
}

type Options = Pick<PlanOptions, 'solver' | 'gap' | 'signal' | 'timeLimit'>;

interface GroupSearch {
  /** The only lanes between members that may change. Default: all. */
  lanes?: ReadonlySet<Lane>;
  /** The plan of all companies. Its setups and lots are tried for a group that may run out of time. */
  joint?: Decisions;
  /** From an earlier solve of this group. */
  unfinished?: Decisions;
}

/** The part of a group's time in which the joint plan's setups are tried. */
const TRIAL_TIME = 0.3;
const UNKNOWN: Valuation = { worth: 0, proven: false };
const BROKEN: Valuation = { ...UNKNOWN, fault: 'crash' };

/** A group is worth what the whole chain gains when it alone plans jointly, and all else stays at the baseline. */
export async function valueGroup(
  baseline: Replay,
  group: Group,
  { solver, gap, signal, timeLimit }: Options,
  { lanes, joint, unfinished }: GroupSearch = {},
): Promise<GroupSolve> {
  const { chain } = baseline;
  const budget = new TimeBudget(timeLimit);
  const members = new Set(group.map((player) => at(chain.companies, player)));
  const shipped = (lane: Lane, when: DecisionPoint): Range =>
    members.has(lane.seller) && members.has(lane.buyer) && !isHeld(lane, lanes)
      ? ANY
      : exactly(baseline.decisions.shipped(lane, when));
  const formulation = formulate(chain, { members, shipped, outsiders: baseline.decisions, baseline });
  // With the outsiders' profit, the gap is taken of the whole chain's, as it is for the joint plan.
  formulation.model.earn(chainProfit(baseline) - profitOfAll(baseline, members));
  const building = budget.spent;
  // Without a time limit, the search reaches its gap from any start. A minority seldom gains by the joint plan's setups.
  const mayFollow = joint && !unfinished && budget.left < Infinity && 2 * group.length > chain.companies.length;
  const trial = { solver, gap, signal, timeLimit: TRIAL_TIME * budget.left };
  const follows = mayFollow && (await profitLike(joint, formulation, trial)) > chainProfit(baseline);
  const start = follows ? joint : (unfinished ?? baseline.decisions);
  if (budget.left === 0) return { valuation: UNKNOWN, unfinished: start };
  const solution = await solve(formulation.model, {
    solver,
    gap,
    signal,
    // Checking the answer takes about as long as building the model did.
    timeLimit: lessTimeSpent(budget.left, building),
    oneThread: true,
    start: formulation.startFrom(start),
  });
  // The start is a valid plan, so only time or a fault leaves the solver without one.
  if (!isSolved(solution))
    return solution.status === 'unknown' && budget.left <= budget.spent
      ? { valuation: UNKNOWN, unfinished: start }
      : { valuation: BROKEN };
  const replay = replayPlan(chain, takeDecisions(formulation, solution, baseline.decisions.copy()));
  if (replay.breaches.length > 0) return { valuation: BROKEN };
  return {
    valuation: { worth: Math.max(0, chainProfit(replay) - chainProfit(baseline)), proven: !solution.isCutShort },
    ...(solution.isCutShort && { unfinished: replay.decisions }),
  };
}

/** What a model earns with the setups and lots of a plan. Nothing for a model without any, which needs no start. */
async function profitLike(plan: Decisions, formulation: Formulation, options: Options): Promise<number> {
  const { model } = formulation;
  if (!model.hasIntegers) return -Infinity;
  const fixed = model.withSameRows({ relaxed: true });
  fixed.earn(model.objective);
  formulation.fixChoices(plan, fixed);
  const solution = await solve(fixed, options);
  return isSolved(solution) ? solution.objective : -Infinity;
}

/**
 * Whether the baseline has already solved a company's problem as a group of one, with its lanes fixed. So it has where
 * lanes are all that ties the company's plan to others, since it then plans for just what it adds to the chain.
 */
export function plansAsGroup(chain: Chain, company: Company): boolean {
  const { markets, routes, commitments, orders } = partInScope(chain, { members: new Set([company]) });
  const isOwn = markets.every(({ owners }) => owners.every((owner) => owner === company));
  return isOwn && [routes, commitments, orders].every(({ length }) => length === 0);
}

/** The same, for a process that has only the case and the plans. */
export function groupValuer(
  chainCase: ChainCase,
  plan: Plan,
  jointPlan?: Plan,
): (group: Group, options: Options) => Promise<Valuation> {
  const chain = buildChain(chainCase);
  const baseline = replayPlan(chain, readPlan(chain, plan));
  const joint = jointPlan && readPlan(chain, jointPlan);
  return async (group, options) => (await valueGroup(baseline, group, options, { joint })).valuation;
}
