import { isSolved, type LinearModel, loosen, solve, sum, TimeBudget } from '@chainplan/solver';
import type { Rule, Tag } from '../breach.js';
import { type Chain, type DecisionPoint, during, type Lane, type Operation, type Purchase } from '../chain/chain.js';
import {
  findPlan,
  isNoPlan,
  NONE_IN_TIME,
  type NoPlan,
  type PlanOptions,
  type ScopePlan,
  type Search,
} from '../find-plan.js';
import { formulate } from '../model/formulate.js';
import type { Formulation } from '../model/formulation.js';
import { ANY, type Range, type Scope, type Setting } from '../model/scope.js';

/** What was decided beforehand. */
export interface Commitments {
  /** In a firm period. */
  quantity: (subject: Lane | Operation | Purchase, period: number) => number;
  /** Adds rows, as `agreedLimit`, for whatever else is decided. */
  further?: (formulation: Formulation) => void;
  /** Whether a commitment that cannot be kept may be exceeded, or only cut. */
  mayExceed: boolean;
  /** The same chain without its promises. With it, those may be missed too, once the commitments are missed least. */
  lenient?: Chain;
}

const PROMISES: readonly Rule[] = ['demandInFull', 'safetyStock', 'stockFloor', 'laneFloor', 'commitmentLeast'];
/** Less is a solver's noise. */
const NOTICED = 1e-3;

/**
 * The best plan that keeps the commitments and the scope's bounds. Where none can, the best among those that miss
 * them by the fewest units, and then `kept` is false.
 */
export async function planKeeping(
  { chain, scope }: Setting,
  commitments: Commitments,
  options: PlanOptions,
  search: Pick<Search, 'start' | 'like'> = {},
): Promise<(ScopePlan & { kept: boolean }) | NoPlan> {
  const budget = new TimeBudget(options.timeLimit);
  const within = (part: number): PlanOptions => ({ ...options, timeLimit: budget.left * part });
  const setting = { chain, scope: withLeast(scope, commitments) };
  const committed = (formulation: Formulation): LinearModel<Tag> => withMost(formulation, commitments);
  const whole = await findPlan(setting, within(1), { ...search, adapt: committed });
  if (!isNoPlan(whole)) return { ...whole, kept: true };
  if (whole.status !== 'infeasible') return whole;

  const { mayExceed, lenient } = commitments;
  const model = committed(formulate(chain, setting.scope));
  const { elastic, misses } = loosen(model, ({ rule }, side) =>
    rule === 'agreedLimit' ? side === 'under' || mayExceed : !!lenient && side === 'under' && PROMISES.includes(rule),
  );
  let kept = true;
  for (const isCommitment of [true, false]) {
    const missed = sum(misses.flatMap(({ tag, miss }) => ((tag.rule === 'agreedLimit') === isCommitment ? miss : [])));
    if (missed.isConstant) continue;
    elastic.clearObjective();
    elastic.spend(missed);
    const nearest = await solve(elastic, within(0.4));
    if (!isSolved(nearest)) return nearest.status === 'infeasible' ? whole : NONE_IN_TIME;
    const least = nearest.value(missed);
    (elastic as LinearModel).atMost(missed, least * (1 + 1e-9) + 1e-7, 'fewestUnits');
    kept &&= least < NOTICED;
  }
  elastic.clearObjective();
  elastic.earn(model.objective);
  const best = await findPlan(setting, within(1), { ...search, adapt: () => elastic, judgedOn: lenient });
  return isNoPlan(best) ? best : { ...best, kept };
}

/** The least goes through the scope, so that the bounds on setups and lanes allow for it. */
function withLeast(scope: Scope, { quantity }: Commitments): Scope {
  const raise = (range: Range | undefined, subject: Lane | Operation | Purchase, when: DecisionPoint): Range =>
    when.scenario ? (range ?? ANY) : { least: quantity(subject, when.period), most: Infinity };
  return {
    ...scope,
    shipped: (lane, when) => raise(scope.shipped?.(lane, when), lane, when),
    supplied: (source, when) => raise(scope.supplied?.(source, when), source, when),
  };
}

function withMost(formulation: Formulation, { quantity, further }: Commitments): LinearModel<Tag> {
  const { chain, model, shipped, started, bought } = formulation;
  for (const when of chain.decisionPoints.filter(({ scenario }) => !scenario)) {
    const decisions = [
      ...chain.lanes.map((lane) => [lane, shipped(lane, when)] as const),
      ...chain.operations.map((operation) => [operation, started(operation, when)] as const),
      ...chain.purchases.map((purchase) => [purchase, bought(purchase, when)] as const),
    ];
    for (const [subject, decided] of decisions)
      model.atMost(decided, quantity(subject, when.period), { rule: 'agreedLimit', subject, when });
  }
  further?.(formulation);
  return model;
}

/** Reads the quantities off a plan, which may be one of another case with the same rows and periods. */
export function firmQuantities({ chain, decisions }: ScopePlan['replay']): Commitments['quantity'] {
  return (subject, period) => {
    const { index } = during(chain.scenarios[0].moments, { period });
    if ('seller' in subject) return decisions.shipments.get(subject, index);
    return 'output' in subject ? decisions.started(subject, index) : decisions.purchases.get(subject, index);
  };
}
