import { TimeBudget } from '@chainplan/solver';
import { type ChainCase, msg } from '@chainplan/tables';
import { buildChain } from './chain/build-chain.js';
import { type Evaluation, evaluationOf, replayPlan } from './evaluator/evaluate.js';
import type { Replay } from './evaluator/replay.js';
import { whyNoPlanFor } from './explain/own-part.js';
import { whyNoPlan } from './explain/why-no-plan.js';
import { findPlan, isNoPlan, type NoPlan, type PlanOptions, type Proof } from './find-plan.js';
import { jointScope, type Limit } from './model/limits.js';
import type { Setting } from './model/scope.js';
import { orNothing } from './or-nothing.js';
import { type Plan, readPlan } from './plan/plan.js';
import { findProposal, type Proposal } from './sharing/find-proposal.js';
import { checkChanges, findSmallerProposal } from './smallest/smaller-search.js';
import { quantitiesIn } from './steady/distance.js';

export interface ChainOptions extends PlanOptions {
  limits?: readonly Limit[];
  /** An earlier plan of this case to start from, which may break the limits. With a `baseline`, the result stays near it. */
  from?: Plan;
  /** The bound that a solve of this case with fewer limits has proven. */
  bound?: number | null;
  /** How far expected profit may fall for the sake of the case's weight on the worst outcomes. */
  leastExpected?: number;
  /** The baseline against which the plan is to be compensated. No member then keeps more of its partners' goods. */
  baseline?: Plan;
  /** How many lanes between members may differ from that baseline. */
  changes?: number;
  /** Beside those, a member may keep the closing stock that has a value. */
  keepsValued?: boolean;
  /** The company to which a failure is explained. It hears nothing of its partners but the lanes that they limit. */
  listener?: string;
}

export type ChainSolution = Proof & Evaluation;

/** The plan that earns the whole chain most. */
export async function solveChain(chainCase: ChainCase, options: ChainOptions = {}): Promise<ChainSolution | NoPlan> {
  const { limits = [], from, bound, leastExpected, baseline, changes, keepsValued, listener, ...search } = options;
  checkChanges(changes);
  const budget = new TimeBudget(options.timeLimit);
  const chain = buildChain(chainCase);
  const setting = { chain, scope: { ...jointScope(chain, limits), keepsValued } };
  const replayOf = (plan?: Plan): Replay | undefined => plan && replayPlan(chain, readPlan(chain, plan));
  const left = (): PlanOptions => ({ ...search, timeLimit: budget.left });
  const like = replayOf(from);
  const aims = {
    riskWeight: chainCase.riskWeight,
    leastExpected,
    like,
    known: bound ?? undefined,
    last: like && quantitiesIn(like.decisions, chain),
  };
  const alone = replayOf(baseline);
  const propose = (each: Setting, against: Replay, known?: number): Promise<Proposal | NoPlan> =>
    changes === undefined
      ? findProposal(each, against, left(), { ...aims, known })
      : findSmallerProposal(each, against, changes, left(), { ...aims, known, guide: like });
  // A bound that was proven without those rests need not hold with them.
  const withRests = { chain, scope: { ...setting.scope, keepsRests: true } };
  let found = await (alone ? propose(setting, alone, bound ?? undefined) : findPlan(setting, left(), aims));
  if (!alone) found = orNothing(found, setting);
  if (alone && isNoPlan(found) && found.status === 'infeasible') found = await propose(withRests, alone);
  if (!isNoPlan(found)) return { ...found.proof, ...evaluationOf(found.replay) };
  if (found.status !== 'infeasible') return listener === undefined ? found : { ...found, breaches: [] };
  const { solver, signal } = search;
  const hasPlan = async (servesAs?: Replay, each: Setting = setting): Promise<boolean> =>
    !isNoPlan(await findPlan(each, { solver, signal, gap: 1, timeLimit: budget.left / 2 }, { servesAs }));
  const withAnyLanes = { chain, scope: { ...withRests.scope, baseline: alone } };
  if (alone && changes !== undefined && (await hasPlan(alone, withAnyLanes))) return NEEDS_MORE_LANES;
  if (alone && (await hasPlan()))
    return chain.orders.length === 0 || (await hasPlan(alone)) ? KEEPS_GOODS : DELAYS_ORDERS;
  const reasons = listener === undefined ? whyNoPlan(setting, left()) : whyNoPlanFor(listener, chain, limits, left());
  return { ...found, ...(await reasons) };
}

export const KEEPS_GOODS: NoPlan = {
  status: 'infeasible',
  message: msg(
    "Within these bounds, a member would end with more of its partners' goods than it holds alone, and compensation would pay their price back to it.",
  ),
  breaches: [],
};

export const NEEDS_MORE_LANES: NoPlan = {
  status: 'infeasible',
  message: msg('These bounds need more lanes to change than this deal allows. Take a larger deal first.'),
  breaches: [],
};

export const DELAYS_ORDERS: NoPlan = {
  status: 'infeasible',
  message: msg(
    'Within these bounds, a customer order would be served later or less than when each company plans alone.',
  ),
  breaches: [],
};
