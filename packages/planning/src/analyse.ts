import { TimeBudget } from '@chainplan/solver';
import { type ChainCase, msg, type Text } from '@chainplan/tables';
import { buildChain } from './chain/build-chain.js';
import { chainProfit } from './evaluator/evaluate.js';
import { type Expansions, whatToExpand } from './explain/expansions.js';
import { baselineWithin, type Gain, gainOver } from './explain/gain.js';
import { type Shortage, Shortages } from './explain/shortages.js';
import { whyNoPlan } from './explain/why-no-plan.js';
import { findPlan, isNoPlan, type NoPlan, type PlanOptions, type Proof, type ScopePlan } from './find-plan.js';
import { wholeChain } from './model/scope.js';
import { perfectInformation, stochasticSolution } from './uncertainty/information.js';
import { checkShock, type Shock, type Stress, stressPlan } from './uncertainty/stress.js';
import { type RiskPoint, riskTradeOff } from './uncertainty/trade-off.js';
import { riskWeightOf } from './uncertainty/worst-case.js';

/** The figures are small differences of large totals, so the solves are far tighter than for a plan. */
export const ANALYSIS_GAP = 1e-9;
const MOST_SHORTAGES = 200;

/** How the time that is left after the plan is divided. What a step does not use goes to those after it. */
const STEPS = {
  gain: 2,
  weighed: 2,
  stress: 3,
  perfectInformation: 2,
  stochasticSolution: 2,
  tradeOff: 2,
  expansions: 4,
};
const PLAN_TIME = 0.35;
/** For a second joint plan, where the first leaves members more goods than a proposal may. */
const GAIN_TIME = 0.3;
/** Solvers stop a little late, and the last figures are still to be worked out. */
const USABLE_TIME = 0.93;

export type AnalysisStep = 'plan' | keyof typeof STEPS;

/** `timeLimit` is for all steps together. At the `signal`, what is known so far comes back. */
export interface AnalysisOptions extends Omit<PlanOptions, 'onProgress'> {
  shock?: Shock;
  onStep?: (step: AnalysisStep) => void;
}

export interface Analysis extends Proof {
  objective: number;
  perfectInformation: number;
  perfectInformationError: number | null;
  stochasticSolution: number;
  stochasticSolutionError: number | null;
  riskTradeOff: RiskPoint[];
  shortages: Shortage[];
  expansions: Expansions;
  /** Null without a baseline; a note says why. */
  gain: Gain | null;
  stress?: Stress;
  /** What limits the figures above. */
  notes: Text[];
}

/** Solves a case, and answers the questions that its plan raises. */
export async function analyse(chainCase: ChainCase, options: AnalysisOptions = {}): Promise<Analysis | NoPlan> {
  const { solver, signal, gap = ANALYSIS_GAP, timeLimit = Infinity, shock, onStep } = options;
  const budget = new TimeBudget(timeLimit * USABLE_TIME);
  const within = (part: number): PlanOptions => ({ solver, signal, gap, timeLimit: budget.left * part });
  const chain = buildChain(chainCase);
  if (shock) checkShock(chain, shock);
  const setting = { chain, scope: wholeChain(chain) };
  const uncertain = chain.scenarios.length > 1;
  const riskWeight = riskWeightOf(chain);

  onStep?.('plan');
  let first = await findPlan(setting, within(PLAN_TIME));
  if (isNoPlan(first) && first.status === 'unknown' && budget.left > 0) first = await findPlan(setting, within(1));
  if (isNoPlan(first))
    return first.status === 'unknown' ? first : { ...first, ...(await whyNoPlan(setting, within(1))) };
  let best: ScopePlan = first;

  const notes: Text[] = [];
  const due = { ...STEPS, ...(!uncertain && { perfectInformation: 0, stochasticSolution: 0, tradeOff: 0 }) };
  if (!shock) due.stress = 0;
  if (!riskWeight) due.weighed = 0;
  async function step<Result>(
    name: keyof typeof STEPS,
    work: (options: PlanOptions) => Promise<Result>,
  ): Promise<Result | undefined> {
    const part = due[name] / Object.values(due).reduce((a, b) => a + b);
    if (due[name] === 0 || budget.left === 0 || signal?.aborted) return undefined;
    due[name] = 0;
    onStep?.(name);
    return work(within(part));
  }

  const baseline = await step('gain', (share) => baselineWithin(chain, share, notes));
  if (baseline && chainProfit(baseline.replay) > chainProfit(best.replay) + 0.005)
    best = { replay: baseline.replay, proof: { ...best.proof, status: 'feasible' } };
  const weighed = await step('weighed', (share) => findPlan(setting, share, { start: best.replay, riskWeight }));
  const plan = weighed && !isNoPlan(weighed) ? weighed : best;
  const found = new Shortages(setting, plan.replay.decisions).largest(MOST_SHORTAGES + 1);
  const shortages = found.slice(0, MOST_SHORTAGES);
  if (found.length > shortages.length) notes.push(MORE_SHORTAGES);
  const gain = baseline ? await gainOver(baseline, plan, within(GAIN_TIME), notes) : null;

  const stress = shock && (await step('stress', (share) => stressPlan(setting, plan.replay, shock, share)));
  const unknown = { value: 0, error: uncertain ? null : 0, holds: true };
  const foresight = (await step('perfectInformation', (share) => perfectInformation(best, share))) ?? unknown;
  const hedging = (await step('stochasticSolution', (share) => stochasticSolution(best, share))) ?? unknown;
  const tradeOff = await step('tradeOff', (share) => riskTradeOff(setting, best, share));
  const expansions = await step('expansions', (share) => whatToExpand(setting, best, share));

  if (!hedging.holds) notes.push(MEAN_PLAN_FAILS);
  if (stress && isNoPlan(stress)) notes.push(stress.message);
  if (Object.values(due).some(Boolean)) notes.push(CUT_SHORT);
  return {
    ...plan.proof,
    objective: chainProfit(plan.replay),
    perfectInformation: foresight.value,
    perfectInformationError: foresight.error,
    stochasticSolution: hedging.value,
    stochasticSolutionError: hedging.error,
    riskTradeOff: tradeOff ?? [],
    shortages,
    expansions: expansions ?? { ranked: [], unchecked: null, held: false },
    gain,
    ...(stress && !isNoPlan(stress) && { stress }),
    notes,
  };
}

const CUT_SHORT = msg('The time ran out before every question was answered.');
const MORE_SHORTAGES = msg('Only the {mostShortages} largest shortages are traced.', { mostShortages: MOST_SHORTAGES });
const MEAN_PLAN_FAILS = msg(
  'The plan for the mean demand cannot be carried out in some scenario. It is valued with the least change that lets it.',
);
