import { at } from '@chainplan/lists';
import { TimeBudget } from '@chainplan/solver';
import { CaseError, type ChainCase, msg, type Text } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import { withoutDays } from '../days/resolve-days.js';
import { evaluatePlan, type Evaluation, evaluationOf, replayPlan } from '../evaluator/evaluate.js';
import { isNoPlan, type NoPlan, type PlanOptions, rejected } from '../find-plan.js';
import { type Plan, readPlan } from '../plan/plan.js';
import { joinPlans, planIn } from '../rolling/window.js';
import { type ChainSolution, solveChain } from '../solve-chain.js';
import { type Band, type Progress, shippedOf } from './bands.js';
import { steer } from './down.js';
import { fitBands, type Widening } from './fit-bands.js';
import { type Month, monthsOf } from './months.js';
import { patiently } from './patiently.js';
import { type Reached, reachedCapacities } from './reached.js';
import { shortWindow } from './short-window.js';
import { steeringOf } from './steering.js';
import { type MonthlyLevel, monthlyLevel } from './up.js';
import type { ValueOptions } from './values.js';
import { firstPeriods, restAfter } from './window.js';

export interface LevelOptions extends PlanOptions, Pick<ValueOptions, 'values'> {
  /** How many months a round plans by item. */
  window?: number;
  band?: number;
  /** Carries out each round's first month and plans again, to the end of the case. */
  roll?: boolean;
  onRound?: (month: string) => void;
}

export const DEFAULT_WINDOW = 3;

/** Both levels, planned once. */
export interface Round {
  monthly: Pick<MonthlyLevel, 'chainCase' | 'families'> & ChainSolution;
  /** Its case is steered: it has the bands, the booked shifts and the closing values. */
  weekly: { chainCase: ChainCase } & ChainSolution;
  bands: Band[];
  widenings: Widening[];
  isLeast: boolean;
  shipped: Progress[];
  reached: Reached[];
}

/** A plan by items and weeks. No bound is known for the whole case. */
export interface TwoLevels extends Evaluation {
  status: 'feasible';
  /** The case that the plan is of: the first round's weeks, or after rolling the whole case. */
  chainCase: ChainCase;
  months: Month[];
  rounds: Round[];
  warnings: Text[];
}

/** Plans the months by family, and under them the first weeks by item. */
export async function planTwoLevels(chainCase: ChainCase, options: LevelOptions = {}): Promise<TwoLevels | NoPlan> {
  const months = monthsOf(chainCase.periods);
  const rounds: Round[] = [];
  const { window = DEFAULT_WINDOW } = options;
  const warnings = shortWindow(buildChain(chainCase), months, window);
  if (!options.roll) {
    const round = await planRound(withoutDays(chainCase), months, [], options);
    if (isNoPlan(round)) return round;
    const { chainCase: weeks, objective, companies, plan, stocks, unmet, customerOrders } = round.weekly;
    const evaluation = { objective, companies, plan, stocks, unmet, customerOrders };
    return { status: 'feasible', ...evaluation, chainCase: weeks, months, rounds: [round], warnings };
  }
  const budget = new TimeBudget(options.timeLimit);
  const rolled = await roll(chainCase, window, async (rest, left) => {
    const reached = rounds.flatMap((round) => round.reached);
    const round = await patiently(budget, 1 / Math.max(1, left.length - window + 1), (timeLimit) =>
      planRound(rest, left, reached, { ...options, timeLimit }),
    );
    if (isNoPlan(round)) return rounds.length > 0 ? unproven(round, noWayOn(at(left, 0).id)) : round;
    rounds.push(round);
    return round.weekly;
  });
  return isNoPlan(rolled) ? rolled : { status: 'feasible', ...rolled, chainCase, months, rounds, warnings };
}

/**
 * Has the rest of a case planned at the start of each month, and keeps that month of the plan. The first plan that
 * reaches the end is kept whole. The evaluator then replays all that was kept against the case itself.
 */
export async function roll(
  chainCase: ChainCase,
  window: number,
  planRest: (rest: ChainCase, months: Month[]) => Promise<{ plan: Plan } | NoPlan>,
  months = monthsOf(chainCase.periods),
): Promise<Evaluation | NoPlan> {
  if (chainCase.scenarios.length > 1) {
    const cause = msg('Rolling carries out one demand, so it takes a case with one scenario at most.');
    throw new CaseError([{ table: 'scenarios', cause }]);
  }
  const chain = buildChain(chainCase);
  let replay = replayPlan(chain, readPlan(chain, {}));
  let kept: Partial<Plan> = {};
  for (const [place, { periods }] of months.entries()) {
    const done = chain.periods.indexOf(periods[0]);
    const found = await planRest(restAfter(replay, done), months.slice(place));
    if (isNoPlan(found)) return found;
    kept = joinPlans([planIn(kept, chain.periods.slice(0, done)), found.plan]);
    replay = replayPlan(chain, readPlan(chain, kept));
    if (place + window >= months.length) break;
  }
  return replay.breaches.length > 0 ? rejected(replay.breaches) : evaluationOf(replay);
}

/** The periods of the first months, as a case of their own. */
export function firstMonths(chainCase: ChainCase, months: readonly Month[], window: number): ChainCase {
  return firstPeriods(buildChain(chainCase), months.slice(0, window).flatMap(({ periods }) => periods).length);
}

const NO_MONTHS = msg('The months by family have no plan. They only estimate the weeks, which may still have one.');

function noWayOn(month: string): Text {
  return msg('After what was carried out, the weeks from {month} have no plan. One solve of all weeks may have one.', {
    month,
  });
}

/** That a step has no plan does not prove that the case has none. */
function unproven(failure: NoPlan, message: Text): NoPlan {
  return failure.status === 'infeasible' ? { ...failure, status: 'unknown', message } : failure;
}

/** A plan that is known to hold, where no time is left to better it. */
function asItIs(chainCase: ChainCase, plan: Plan): ChainSolution {
  const { breaches, ...evaluation } = evaluatePlan(chainCase, plan);
  return { status: 'feasible', bound: null, gap: null, isCutShort: true, ...evaluation };
}

async function planRound(
  chainCase: ChainCase,
  months: Month[],
  reached: readonly Reached[],
  { window = DEFAULT_WINDOW, band, values = 'chain', roll, onRound, ...search }: LevelOptions,
): Promise<Round | NoPlan> {
  onRound?.(at(months, 0).id);
  const budget = new TimeBudget(search.timeLimit);
  const within = (part: number): PlanOptions => ({ ...search, timeLimit: part * budget.left });
  const level = monthlyLevel(chainCase, reached, months);
  const monthly = await patiently(budget, 1 / 3, (timeLimit) => solveChain(level.chainCase, { ...search, timeLimit }));
  if (isNoPlan(monthly)) return unproven(monthly, NO_MONTHS);
  const steering = await steeringOf(level, monthly.plan, { ...within(1 / 2), values });
  const fitted = await fitBands(steer(firstMonths(chainCase, months, window), steering, { band }), within(3 / 4));
  if (isNoPlan(fitted)) return fitted;
  const { chainCase: weeks, bands, widenings, isLeast, plan } = fitted;
  const best = await solveChain(weeks, { ...within(1), from: plan });
  const weekly = isNoPlan(best) ? asItIs(weeks, plan) : best;
  return {
    monthly: { chainCase: level.chainCase, families: level.families, ...monthly },
    weekly: { chainCase: weeks, ...weekly },
    ...{ bands, widenings, isLeast },
    shipped: shippedOf(weeks, weekly.plan, steering),
    reached: reachedCapacities(weeks, weekly.plan),
  };
}
