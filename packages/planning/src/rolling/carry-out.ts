import { at, zip } from '@chainplan/lists';
import { TimeBudget } from '@chainplan/solver';
import type { ChainCase } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import { type Evaluation, evaluationOf, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { findPlan, isNoPlan, NONE_IN_TIME, type NoPlan, type PlanOptions } from '../find-plan.js';
import { restAfter } from '../levels/window.js';
import { wholeChain } from '../model/scope.js';
import { type Plan, readPlan, writePlan } from '../plan/plan.js';
import { chargeMoves, ordersOf, quantitiesIn, worthIn } from '../steady/distance.js';
import { type Demand, meanDemands, withDemands } from './demand.js';
import { eased } from './eased.js';
import { sell } from './sell.js';
import { joinPlans, planIn } from './window.js';

/** Only its firm periods mean anything. */
export interface CarriedOut extends Evaluation {
  /** The periods in which something other than sales and scrap had to differ from the plan. */
  adjusted: string[];
}

/**
 * Carries out the firm periods of a plan. Each period learns its own demand and no later one. What was firm stands,
 * unless that would break a rule. `actuals` has the markets in the order of `meanDemands`.
 */
export async function carryOut(
  chainCase: ChainCase,
  plan: Plan,
  actuals: readonly Demand[],
  options: PlanOptions,
): Promise<CarriedOut | NoPlan> {
  const foreseen = buildChain(chainCase);
  const [planned, forecasts] = [replayPlan(foreseen, readPlan(foreseen, plan)), meanDemands(foreseen)];
  const budget = new TimeBudget(options.timeLimit);
  const adjusted: string[] = [];
  let done = inScenario(plan, foreseen.scenarios[0].id);
  for (let period = 0; ; period++) {
    const known = zip(forecasts, actuals).map(([row, actual]) => ({
      ...row,
      quantity: row.quantity.map((forecast, t) => (t <= period ? at(actual.quantity, t) : forecast)),
    }));
    const chain = buildChain(withDemands(chainCase, known));
    let replay = replayPlan(chain, sell(replayPlan(chain, readPlan(chain, done)), planned, period));
    const label = at(chain.periods, period);
    if (replay.breaches.some((breach) => breach.period === label)) {
      const mended = await nearestPossible(replay, period, () => ({ ...options, timeLimit: budget.left }));
      if (isNoPlan(mended)) return mended;
      replay = mended;
      adjusted.push(label);
    }
    if (period + 1 >= (chainCase.firmPeriods ?? 1)) return { ...evaluationOf(replay), adjusted };
    done = writePlan(chain, replay.decisions);
  }
}

/** In the firm periods, all scenarios make, buy and ship the same. */
function inScenario(plan: Plan, id: string | null): Partial<Plan> {
  const lists = Object.entries(plan) as [keyof Plan, { scenario?: string | null }[]][];
  return Object.fromEntries(
    lists.map(([name, rows]) => [
      name,
      rows.flatMap((row) => ('scenario' in row ? (row.scenario === id ? { ...row, scenario: null } : []) : row)),
    ]),
  );
}

/** What a unit's move counts for, in times its worth. Both outweigh what the move could earn. */
const OF_AN_ORDER = 100;
const OF_A_SALE = 10;
const GAP = 1e-6;

/** The least change to the firm quantities from this period on with which the rules hold, or as many as can. */
async function nearestPossible(replay: Replay, period: number, options: () => PlanOptions): Promise<Replay | NoPlan> {
  const { chain } = replay;
  const [plan, strict] = [writePlan(chain, replay.decisions), restAfter(replay, period)];
  const firmLeft = (chain.source.firmPeriods ?? 1) - period;
  let failure = NONE_IN_TIME;
  for (const [source, keepsService] of [
    [() => strict, true],
    [() => eased(strict), true],
    [() => eased(strict), false],
  ] as const) {
    const rest = buildChain({ ...source(), firmPeriods: 1 });
    const meant = replayPlan(rest, readPlan(rest, planIn(plan, rest.periods)));
    const [quantities, worthOf] = [quantitiesIn(meant.decisions, rest), worthIn(rest)];
    const found = await findPlan(
      { chain: rest, scope: wholeChain(rest) },
      { ...options(), gap: GAP },
      {
        like: meant,
        servesAs: keepsService ? meant : undefined,
        adapt(formulation) {
          for (const [flows, periods, weight] of [
            [ordersOf(rest), firmLeft, OF_AN_ORDER],
            [rest.outlets, 1, OF_A_SALE],
          ] as const)
            chargeMoves(
              formulation,
              flows,
              (flow, t) => (t < periods ? quantities(flow, t) : undefined),
              ({ item }) => ({ up: weight * worthOf(item), down: weight * worthOf(item) }),
            );
          return formulation.model;
        },
      },
    );
    if (!isNoPlan(found)) {
      const past = planIn(plan, chain.periods.slice(0, period));
      return replayPlan(chain, readPlan(chain, joinPlans([past, writePlan(rest, found.replay.decisions)])));
    }
    failure = found;
  }
  return failure;
}
