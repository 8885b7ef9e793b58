import {
  DEFAULT_GAP,
  isSolved,
  lessTimeSpent,
  type LinearModel,
  type NoSolution,
  relativeGap,
  type Solution,
  solve,
  type SolveOptions,
  TimeBudget,
} from '@chainplan/solver';
import { msg, type Text } from '@chainplan/tables';
import type { Breach } from './breach.js';
import type { Chain } from './chain/chain.js';
import { type Evaluation, evaluationOf, replayPlan } from './evaluator/evaluate.js';
import type { Replay } from './evaluator/replay.js';
import { type Reasons } from './explain/why-no-plan.js';
import { formulate, takeDecisions } from './model/formulate.js';
import type { Formulation } from './model/formulation.js';
import type { Scope, Setting } from './model/scope.js';
import { sumOf, total } from './numbers.js';
import { rankOrders, withMoney } from './orders/rank.js';
import { holdService } from './orders/service.js';
import { Decisions } from './plan/decisions.js';
import { riskWeightOf, weighedProfit, weighWorstCase, worstCase } from './uncertainty/worst-case.js';

export interface PlanOptions extends Omit<
  SolveOptions,
  'start' | 'bound' | 'oneThread' | 'contentAfter' | 'rough' | 'onSolution'
> {
  /** Ends the search for the plan with the best one so far, and lets all later steps run. */
  enough?: AbortSignal;
  /** Each better plan, as it is found. It is evaluated only if that is asked for. */
  onPlan?: (evaluate: () => Evaluation) => void;
}

export interface Proof {
  /** `optimal` is proven within the gap asked for. */
  status: 'optimal' | 'feasible';
  /** No plan earns more. Null when the search ended before it knew, and when the plan gives up profit for safety. */
  bound: number | null;
  gap: number | null;
  /** More time might give a better plan. One that only rounding to whole units keeps from its gap is not cut short. */
  isCutShort?: true;
  /** The search ended before it knew that no plan serves the customer orders better. */
  mayServeBetter?: true;
  /** Only with a weight on the worst outcomes. `worstCase` is the mean profit of the worst tenth of them. */
  risk?: { weight: number; worstCase: number };
}

export interface NoPlan extends Partial<Reasons> {
  /** `infeasible`: no plan exists. `unknown`: none was found. */
  status: 'infeasible' | 'unknown';
  message: Text;
  /** What would have to give, largest first. */
  breaches: Breach[];
  /** The company that has no plan of its own, when that is the reason. */
  company?: string;
}

export function isNoPlan(result: object): result is NoPlan {
  return 'message' in result;
}

export interface ScopePlan {
  proof: Proof;
  replay: Replay;
}

export interface Search {
  /** A valid plan in this setting; the result is never worse than it. */
  start?: Replay;
  /** A plan whose setups and lots are worth trying first, though it may not hold here. Default: `start`. */
  like?: Replay;
  /** Customer orders are served at least as in this plan. Default: `start`, and without one as well as can be. */
  servesAs?: Replay;
  /** No plan in this setting earns more. */
  known?: number;
  riskWeight?: number;
  /** How far expected profit may fall for the sake of that weight. */
  leastExpected?: number;
  /** Gives the model to solve, over the formulation's variables. Default: the formulation's own. */
  adapt?: (formulation: Formulation) => LinearModel<unknown>;
  /** The variant of the chain on which the answer is replayed, where the model lets some of its rules go. */
  judgedOn?: Chain;
}

/** Formulates, solves, and has the evaluator check the answer. */
export async function findPlan(
  setting: Setting,
  options: PlanOptions,
  {
    start,
    like = start,
    servesAs = start,
    known,
    riskWeight = 0,
    leastExpected,
    adapt,
    judgedOn = setting.chain,
  }: Search = {},
): Promise<ScopePlan | NoPlan> {
  const { chain, scope } = setting;
  const budget = new TimeBudget(options.timeLimit);
  const weight = riskWeightOf(chain, riskWeight);
  const formulation = formulate(chain, scope);
  const model = adapt?.(formulation) ?? formulation.model;
  const signal = AbortSignal.any([options.signal, options.enough].filter((each) => each !== undefined));
  const building = budget.spent;
  if (servesAs) holdService(formulation, model, servesAs.decisions);
  const ranking =
    servesAs || formulation.chain.orders.length === 0
      ? undefined
      : await rankOrders(formulation, model, like?.decisions, { ...options, signal, timeLimit: budget.left });
  if (ranking && !('plan' in ranking)) return ranking.status === 'infeasible' ? INFEASIBLE : NONE_IN_TIME;
  const served =
    ranking && (await withMoney(formulation, model, ranking.plan, { ...options, signal, timeLimit: budget.left }));
  const ranked = budget.spent - building;
  if (weight > 0) weighWorstCase(setting, model, weight, leastExpected);
  const replayOf = (solution: Pick<Solution, 'value'>): Replay =>
    replayPlan(judgedOn, takeDecisions(formulation, solution, scope.outsiders?.copy() ?? new Decisions(chain)));
  const { onPlan } = options;
  const from = served ?? like?.decisions;
  const isHopeless = building > Math.max(budget.left, SLOW_TO_BUILD);
  const solution = isHopeless
    ? UNSOLVED
    : await solve(model, {
        ...options,
        onSolution: onPlan && ((value) => onPlan(() => evaluationOf(replayOf({ value })))),
        signal,
        // Checking the answer and writing it down take about as long as building the model did.
        timeLimit: lessTimeSpent(budget.left, budget.spent - ranked),
        start: from && formulation.startFrom(from),
        bound: weight > 0 || ranking ? undefined : known,
      });
  // No plan reaches that profit, so none is given up for safety.
  if (!start && solution.status === 'infeasible' && weight > 0 && leastExpected !== undefined)
    return findPlan(setting, { ...options, timeLimit: budget.left }, { servesAs });
  const found = isSolved(solution) ? replayOf(solution) : undefined;
  const ifValid = (plan?: Replay): Replay | undefined =>
    plan && ownBreaches(plan, scope).length === 0 ? plan : undefined;
  const accepted = ifValid(found);
  const isFinal = accepted && (adapt || solution.status === 'optimal');
  const rival = start ?? (isFinal ? undefined : ifValid(served && replayPlan(judgedOn, served)));
  const worth = (replay: Replay): number => weighedProfit(replay, scope.members, weight);
  const replay = accepted && (!rival || worth(accepted) >= worth(rival)) ? accepted : rival;
  if (replay) {
    const reached = worth(replay);
    // The solver's proof is of its own figure. It stands only if the evaluator's agrees, where both count the same.
    const countsProfit = !adapt && !scope.alone && scope.members.size === chain.companies.length;
    const noise = countsProfit ? CENT + AGREEMENT * turnover(replay) : Infinity;
    const mayServeBetter = ranking?.isProven === false;
    // The bound is of plans that serve the orders as well. The range of a gain needs that of the best service.
    const bound =
      solution.bound === null || (mayServeBetter && scope.baseline) || reached > solution.bound + noise
        ? null
        : Math.max(solution.bound, reached);
    const leastGap = bound === null ? null : relativeGap(reached, bound - noise);
    const agrees = leastGap !== null && leastGap <= (options.gap ?? DEFAULT_GAP);
    // With a start, only `leastExpected` can make the model infeasible: nothing earns more than the start does.
    const proven = accepted
      ? solution.status === 'optimal' && agrees
      : !!start && weight > 0 && solution.status === 'infeasible';
    const status = proven && !mayServeBetter ? 'optimal' : 'feasible';
    const isCutShort = mayServeBetter || (isSolved(solution) ? solution.isCutShort : solution.status === 'unknown');
    const doubts = { ...(isCutShort && { isCutShort }), ...(mayServeBetter && { mayServeBetter }) };
    const proof: Proof = { status, bound, gap: relativeGap(reached, bound), ...doubts };
    if (weight === 0) return { proof, replay };
    return { proof: { ...proof, bound: null, risk: { weight, worstCase: worstCase(replay, scope.members) } }, replay };
  }
  if (found) return rejected(ownBreaches(found, scope));
  return solution.status === 'infeasible' ? INFEASIBLE : NONE_IN_TIME;
}

/** Seconds. A model that takes longer than this to build cannot be solved in less time than that took. */
const SLOW_TO_BUILD = 0.5;
const UNSOLVED: NoSolution = { status: 'unknown', bound: null };

const INFEASIBLE: NoPlan = { status: 'infeasible', message: msg('No plan keeps every rule.'), breaches: [] };

/** The evaluator and a solver may differ by this part of the money that a plan turns over. */
const AGREEMENT = 1e-6;
const CENT = 0.01;

function turnover({ chain, statements }: Replay): number {
  const lines = chain.companies.flatMap((company) => Object.values(statements.of(company)));
  return sumOf(lines, (amounts) => Math.abs(total(amounts)));
}

/** Outsiders have no plan here, so their stocks cannot balance. Nor can one end alone keep a commitment's least. */
export function ownBreaches({ breaches }: Replay, { members, alone }: Scope): Breach[] {
  const ids = new Set([...members].map(({ id }) => id));
  return breaches.filter(({ rule, companies }) => {
    const own = companies.filter((id) => ids.has(id));
    return alone && rule === 'commitmentLeast'
      ? own.length === companies.length
      : own.length > 0 || companies.length === 0;
  });
}

export const NONE_IN_TIME: NoPlan = {
  status: 'unknown',
  message: msg('The search ended before it found a plan. Give it more time.'),
  breaches: [],
};

export function rejected(breaches: Breach[]): NoPlan {
  const message = msg(
    "The solver's answer breaks rules, so it is no plan. Figures of very different sizes can cause this: try other units, or the other solver.",
  );
  return { status: 'unknown', message, breaches };
}
