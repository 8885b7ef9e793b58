import { at, zip } from '@chainplan/lists';
import { TimeBudget } from '@chainplan/solver';
import type { ChainCase } from '@chainplan/tables';
import type { Rule } from '../breach.js';
import { buildChain } from '../chain/build-chain.js';
import type { DecisionPoint } from '../chain/chain.js';
import { type Evaluation, evaluationOf, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { findPlan, isNoPlan, type NoPlan, type PlanOptions, type ScopePlan } from '../find-plan.js';
import { restAfter } from '../levels/window.js';
import type { Formulation } from '../model/formulation.js';
import { ANY, type Range, wholeChain } from '../model/scope.js';
import { type Plan, readPlan, writePlan } from '../plan/plan.js';
import { chargeMoves, type Flow, ordersOf, quantitiesIn, worthIn } from '../steady/distance.js';
import { type Demand, meanDemands, withDemands } from './demand.js';
import { eased } from './eased.js';
import { sell } from './sell.js';
import { joinPlans, planIn } from './window.js';

/** Only its firm periods mean anything. */
export interface CarriedOut extends Evaluation {
  /** The periods in which firm quantities were cut, or goods written off. */
  adjusted: string[];
}

/**
 * Carries out the firm periods of a plan. Each period learns its own demand and no later one. What was firm never grows,
 * and is cut only where goods lack or find no room. `actuals` has the markets in the order of `meanDemands`.
 */
export async function carryOut(
  chainCase: ChainCase,
  { plan, isAlone }: { plan: Plan; isAlone: boolean },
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
    let replay = replayPlan(chain, sell(replayPlan(chain, readPlan(chain, done)), planned, period, isAlone));
    const label = at(chain.periods, period);
    if (replay.breaches.some((breach) => breach.period === label && !BEYOND_HELP.includes(breach.rule))) {
      const mended = await cutToFit(replay, period, () => ({ ...options, timeLimit: budget.left }));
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

/** Only more goods could keep these, and it is too late to order them. */
const BEYOND_HELP: readonly Rule[] = ['demandInFull', 'safetyStock', 'stockFloor', 'laneFloor', 'commitmentLeast'];

/** What a unit's move counts for, in times its worth. Both outweigh what the move could earn. */
const OF_AN_ORDER = 100;
const OF_A_SALE = 10;
const GAP = 1e-6;

/** Cuts the firm quantities from this period on, as little as lets the goods fit. What still finds no room is scrapped. */
async function cutToFit(replay: Replay, period: number, options: () => PlanOptions): Promise<Replay | NoPlan> {
  const { chain } = replay;
  const plan = writePlan(chain, replay.decisions);
  const rest = buildChain({ ...eased(restAfter(replay, period)), firmPeriods: 1 });
  const meant = replayPlan(rest, readPlan(rest, planIn(plan, rest.periods)));
  const [quantities, worthOf] = [quantitiesIn(meant.decisions, rest), worthIn(rest)];
  const firmLeft = (chain.source.firmPeriods ?? 1) - period;
  const atMostFirm = (flow: Flow, when: DecisionPoint): Range =>
    when.period < firmLeft ? { least: 0, most: quantities(flow, when.period) } : ANY;
  const adapt = (formulation: Formulation): Formulation['model'] => {
    const charge = (flows: readonly Flow[], periods: number, weight: number): void =>
      chargeMoves(
        formulation,
        flows,
        (flow, t) => (t < periods ? quantities(flow, t) : undefined),
        ({ item }) => ({ up: weight * worthOf(item), down: weight * worthOf(item) }),
      );
    charge(ordersOf(rest), firmLeft, OF_AN_ORDER);
    charge(rest.outlets, 1, OF_A_SALE);
    return formulation.model;
  };
  const setting = { chain: rest, scope: { ...wholeChain(rest), shipped: atMostFirm, supplied: atMostFirm } };
  const search = (servesAs?: Replay): Promise<ScopePlan | NoPlan> =>
    findPlan(setting, { ...options(), gap: GAP }, { like: meant, servesAs, adapt });
  let found = await search(meant);
  if (isNoPlan(found) && rest.orders.length > 0) found = await search();
  if (isNoPlan(found)) return found;
  const past = planIn(plan, chain.periods.slice(0, period));
  return replayPlan(chain, readPlan(chain, joinPlans([past, writePlan(rest, found.replay.decisions)])));
}
