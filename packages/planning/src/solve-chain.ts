import { TimeBudget } from '@chainplan/solver';
import { type ChainCase, msg } from '@chainplan/tables';
import { buildChain } from './chain/build-chain.js';
import { type Evaluation, evaluationOf, replayPlan } from './evaluator/evaluate.js';
import type { Replay } from './evaluator/replay.js';
import { whyNoPlanFor } from './explain/own-part.js';
import { whyNoPlan } from './explain/why-no-plan.js';
import { findPlan, isNoPlan, type NoPlan, type PlanOptions, type Proof } from './find-plan.js';
import { jointScope, type Limit } from './model/limits.js';
import { orNothing } from './or-nothing.js';
import { type Plan, readPlan } from './plan/plan.js';
import { findProposal } from './sharing/find-proposal.js';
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
  /** Beside those, a member may keep the closing stock that has a value. */
  keepsValued?: boolean;
  /** The company to which a failure is explained. It hears nothing of its partners but the lanes that they limit. */
  listener?: string;
}

export type ChainSolution = Proof & Evaluation;

/** The plan that earns the whole chain most. */
export async function solveChain(chainCase: ChainCase, options: ChainOptions = {}): Promise<ChainSolution | NoPlan> {
  const { limits = [], from, bound, leastExpected, baseline, keepsValued, listener, ...search } = options;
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
  let found = await (alone ? findProposal(setting, alone, left(), aims) : findPlan(setting, left(), aims));
  if (!alone) found = orNothing(found, setting);
  if (alone && isNoPlan(found) && found.status === 'infeasible') {
    // A bound that was proven without those rests need not hold with them.
    const withRests = { chain, scope: { ...setting.scope, keepsRests: true } };
    found = await findProposal(withRests, alone, left(), { ...aims, known: undefined });
  }
  if (!isNoPlan(found)) return { ...found.proof, ...evaluationOf(found.replay) };
  if (found.status !== 'infeasible') return listener === undefined ? found : { ...found, breaches: [] };
  const { solver, signal } = search;
  const hasPlan = async (servesAs?: Replay): Promise<boolean> =>
    !isNoPlan(await findPlan(setting, { solver, signal, gap: 1, timeLimit: budget.left / 2 }, { servesAs }));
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

export const DELAYS_ORDERS: NoPlan = {
  status: 'infeasible',
  message: msg(
    'Within these bounds, a customer order would be served later or less than when each company plans alone.',
  ),
  breaches: [],
};
