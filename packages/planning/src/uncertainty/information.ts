import { PARALLEL_SOLVES, TimeBudget } from '@chainplan/solver';
import pLimit from 'p-limit';
import { buildChain } from '../chain/build-chain.js';
import {
  carriesOver,
  type Chain,
  type DecisionPoint,
  demandAt,
  during,
  type Lane,
  type Purchase,
  type Scenario,
  type Subject,
  twinOf,
} from '../chain/chain.js';
import { chainProfit, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { findPlan, isNoPlan, type PlanOptions, type ScopePlan } from '../find-plan.js';
import type { Formulation, Variables } from '../model/formulation.js';
import { wholeChain } from '../model/scope.js';
import { isPositive, negligible, sumOf } from '../numbers.js';
import type { Grid } from '../plan/decisions.js';
import { readPlan, writePlan } from '../plan/plan.js';
import { fromCents, toCents } from '../sharing/money.js';
import { firmQuantities, planKeeping } from './keep-firm.js';

/** A difference of two optima, neither of which may be proven. */
export interface Advantage {
  value: number;
  /** The true value is within this of `value`. Null if a search ended before it knew. */
  error: number | null;
}

/** How much more than the plan found the best one may earn. */
function doubtOf({ proof, replay }: ScopePlan): number {
  return (proof.bound ?? Infinity) - chainProfit(replay);
}

function advantage(value: number, error: number): Advantage {
  return { value: fromCents(toCents(Math.max(0, value))), error: error < Infinity ? fromCents(toCents(error)) : null };
}

/** The case with one certain demand in place of its scenarios. Its rows keep their indices. */
function withDemand(chain: Chain, weightOf: (scenario: Scenario) => number): Chain {
  const certain = buildChain({ ...chain.source, scenarios: [] });
  for (const market of certain.markets) {
    const uncertain = twinOf(market, chain.markets);
    market.demand = chain.periods.map((_, period) =>
      sumOf(
        chain.scenarios,
        (scenario) => weightOf(scenario) * demandAt(uncertain, during(scenario.moments, { period })),
      ),
    );
  }
  return certain;
}

/** What knowing the scenario beforehand would add to `best`, the best plan over all of them. */
export async function perfectInformation(best: ScopePlan, options: PlanOptions): Promise<Advantage> {
  const { chain, decisions } = best.replay;
  const budget = new TimeBudget(options.timeLimit);
  const plan = Object.entries(writePlan(chain, decisions)) as [string, { scenario?: string | null }[]][];
  const foreseen = await pLimit(PARALLEL_SOLVES).map(chain.scenarios, async (scenario, i) => {
    const certain = withDemand(chain, (each) => +(each === scenario));
    const part = plan.map(([table, rows]) => [
      table,
      rows.filter((row) => (row.scenario ?? scenario.id) === scenario.id).map((row) => ({ ...row, scenario: null })),
    ]);
    const start = replayPlan(certain, readPlan(certain, Object.fromEntries(part)));
    const timeLimit = budget.left / Math.ceil((chain.scenarios.length - i) / PARALLEL_SOLVES);
    const found =
      timeLimit > 0 &&
      (await findPlan({ chain: certain, scope: wholeChain(certain) }, { ...options, timeLimit }, { start }));
    const { probability } = scenario;
    return found && !isNoPlan(found)
      ? { profit: probability * chainProfit(found.replay), doubt: probability && probability * doubtOf(found) }
      : { profit: probability * chainProfit(start), doubt: Infinity };
  });
  return advantage(
    sumOf(foreseen, ({ profit }) => profit) - chainProfit(best.replay),
    Math.max(
      doubtOf(best),
      sumOf(foreseen, ({ doubt }) => doubt),
    ),
  );
}

/**
 * What `best` earns over the plan for the mean demand, when that plan's firm quantities, setups, shifts and choice of lanes
 * and orders meet the scenarios. `holds` is false if some scenario forces them to change; they then change as little as they can.
 */
export async function stochasticSolution(
  best: ScopePlan,
  options: PlanOptions,
): Promise<Advantage & { holds: boolean }> {
  const { chain } = best.replay;
  const budget = new TimeBudget(options.timeLimit);
  const unknown = { value: 0, error: null, holds: true };
  const mean = withDemand(chain, ({ probability }) => probability);
  const forMean = await findPlan({ chain: mean, scope: wholeChain(mean) }, { ...options, timeLimit: budget.left / 2 });
  if (isNoPlan(forMean)) return unknown;

  const further = (formulation: Formulation): void => keepChoices(formulation, forMean.replay);
  const tried = await planKeeping(
    { chain, scope: wholeChain(chain) },
    { quantity: firmQuantities(forMean.replay), further, mayExceed: true },
    { ...options, timeLimit: budget.left },
  );
  if (isNoPlan(tried)) return unknown;
  // Another plan for the mean may fare quite differently, so nothing bounds the error unless this one is the best.
  const error = forMean.proof.status === 'optimal' ? Math.max(doubtOf(best), doubtOf(tried)) : Infinity;
  return { ...advantage(chainProfit(best.replay) - chainProfit(tried.replay), error), holds: tried.kept };
}

/** Keeps all that is decided once for all scenarios. `decisions` has one scenario, so its moments are its periods. */
function keepChoices(formulation: Formulation, { decisions }: Replay): void {
  const { chain, model, setUp, carried, shifts, shipped, bought } = formulation;
  const keep = <S extends Subject>(subjects: readonly S[], choice: Variables<S, number>, made: Grid<S>): void => {
    for (const subject of subjects)
      for (const period of chain.periods.keys())
        model.equal(choice(subject, period), made.get(subject, period), {
          rule: 'agreedLimit',
          subject,
          when: { period },
        });
  };
  const shutUnused = <S extends Lane | Purchase>(
    subjects: readonly S[],
    flow: Variables<S, DecisionPoint>,
    used: Grid<S>,
    costsOf: (subject: S) => readonly number[],
  ): void => {
    for (const subject of subjects)
      for (const when of chain.decisionPoints)
        if (during(costsOf(subject), when) > 0 && used.get(subject, when.period) <= negligible(subject))
          model.atMost(flow(subject, when), 0, { rule: 'agreedLimit', subject, when });
  };
  keep(
    chain.operations.filter(({ needsSetup }) => needsSetup),
    setUp,
    decisions.setups,
  );
  keep(chain.operations.filter(carriesOver), carried, decisions.carryOvers);
  keep(
    chain.resources.filter((resource) => resource.shifts.some(isPositive)),
    shifts,
    decisions.shifts,
  );
  shutUnused(chain.lanes, shipped, decisions.shipments, ({ fixedCost }) => fixedCost);
  shutUnused(chain.purchases, bought, decisions.purchases, ({ orderCost }) => orderCost);
}
