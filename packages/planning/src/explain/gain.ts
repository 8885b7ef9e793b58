import { msg, type Text } from '@chainplan/tables';
import { type Baseline, findBaseline } from '../baseline/baseline.js';
import type { Chain } from '../chain/chain.js';
import { chainProfit, evaluationOf } from '../evaluator/evaluate.js';
import { isNoPlan, type PlanOptions, type ScopePlan } from '../find-plan.js';
import { wholeChain } from '../model/scope.js';
import { gainInCents } from '../sharing/compensation.js';
import { breaksRulesOnGoods, findProposal } from '../sharing/find-proposal.js';
import { type GainRange, gainRange } from '../sharing/gain-range.js';
import { fromCents } from '../sharing/money.js';
import { SHORT_BASELINE } from '../sharing/warnings.js';
import { type Move, Moves } from './gain-moves.js';

export interface Gain extends GainRange {
  baseline: number;
  amount: number;
  moves: Move[];
}

/** Left to itself, the search for a baseline overruns its time until it has a whole one. */
export async function baselineWithin(chain: Chain, options: PlanOptions, notes: Text[]): Promise<Baseline | undefined> {
  const { solver, timeLimit = Infinity } = options;
  const late = timeLimit < 1e6 ? AbortSignal.timeout(Math.ceil(timeLimit * 1000)) : undefined;
  const signal = AbortSignal.any([options.signal, late].filter((each) => each !== undefined));
  try {
    // At the usual gap, so that it is the baseline of `collaborate`.
    const found = await findBaseline(chain, { solver, signal, timeLimit: timeLimit * 0.6 });
    if (isNoPlan(found)) return void notes.push(NO_BASELINE, found.message);
    if (found.isUnfinished) return void notes.push(LATE_BASELINE);
    if (!found.proven) notes.push(SHORT_BASELINE);
    return found;
  } catch (error) {
    if (error !== signal.reason) throw error;
    return void notes.push(LATE_BASELINE);
  }
}

/** The gain of a plan; or, if that leaves members more of their partners' goods than a proposal may, of one that does not. */
export async function gainOver(alone: Baseline, plan: ScopePlan, options: PlanOptions, notes: Text[]): Promise<Gain> {
  const { replay: baseline } = alone;
  const { chain } = baseline;
  let joint = plan;
  if (breaksRulesOnGoods(plan.replay, baseline)) {
    const search = { start: baseline, riskWeight: plan.proof.risk?.weight };
    joint = (await findProposal({ chain, scope: wholeChain(chain) }, baseline, options, search)) as ScopePlan;
    if (chainProfit(joint.replay) < chainProfit(plan.replay) - 0.005) notes.push(OTHER_PLAN);
  }
  const gain = gainInCents(evaluationOf(baseline), evaluationOf(joint.replay));
  const range = gainRange(alone, joint);
  if (gain < 0n) notes.push(UNDER_BASELINE);
  if (gain > 0n && range.gainLow === 0) notes.push(UNCERTAIN);
  const moves = new Moves(chain, baseline.decisions, joint.replay.decisions).summingTo(gain);
  return { baseline: chainProfit(baseline), amount: fromCents(gain), ...range, moves };
}

const NO_BASELINE = msg('There is no baseline, and so no gain.');
const LATE_BASELINE = msg('No baseline was found in time, so the gain is not known.');
const OTHER_PLAN = msg(
  "The best plan leaves a buyer more goods than it holds alone, or gives a seller's stock away. A proposal may not, so the gain is that of a plan that earns less.",
);
const UNDER_BASELINE = msg(
  'The weight on the worst outcomes costs more than the whole gain. A proposal would stop at the baseline.',
);
const UNCERTAIN = msg(
  'The gain is smaller than what is unproven in the baseline, so it may be none. A proposal would stop at the baseline.',
);
