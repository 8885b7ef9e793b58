import { at, groupBy } from '@chainplan/lists';
import { TimeBudget } from '@chainplan/solver';
import { type ChainCase, chainTables, fillRow, keyOf } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import { planBaseline } from '../collaborate.js';
import { isNoPlan, NONE_IN_TIME, type PlanOptions } from '../find-plan.js';
import { sumOf } from '../numbers.js';
import { solveChain } from '../solve-chain.js';
import type { Month } from './months.js';
import { roll } from './two-levels.js';
import type { MonthlyLevel } from './up.js';
import { firstPeriods } from './window.js';

/**
 * What the chain earns at mean demand by planning all months together, beyond planning alone. Alone, its members see
 * only `sight` months at a time: with all months in view, a seller would build for a peak by itself, and the estimate
 * would miss just what is advanced for. Nothing unless every search has finished.
 */
export async function estimateGain(
  level: Pick<MonthlyLevel, 'chainCase'>,
  sight: number,
  options: PlanOptions = {},
): Promise<number | undefined> {
  const budget = new TimeBudget(options.timeLimit);
  const { solver, gap, signal } = options;
  const inTime = (): PlanOptions => ({ solver, gap, signal, timeLimit: budget.left });
  const chainCase = atMeanDemand(level.chainCase);
  const together = await solveChain(chainCase, inTime());
  if (together.status !== 'optimal') return undefined;
  const months = chainCase.periods.map((id): Month => ({ id, periods: [id] }));
  const planRest: Parameters<typeof roll>[2] = async (rest) => {
    const baseline = budget.left > 0 && (await planBaseline(firstPeriods(buildChain(rest), sight), inTime()));
    return baseline && !isNoPlan(baseline) && baseline.proven ? baseline : NONE_IN_TIME;
  };
  const alone = await roll(chainCase, sight, planRest, months);
  return isNoPlan(alone) ? undefined : Math.max(0, together.objective - alone.objective);
}

/** A monthly case has each market's demand in each scenario. */
function atMeanDemand(monthly: ChainCase): ChainCase {
  const { periods, scenarios } = monthly;
  const probabilities = new Map(scenarios.map(({ id, probability }) => [id, probability]));
  const rows = monthly.demands.map((row) => ({
    ...fillRow(chainTables.demands, row, periods.length),
    weight: probabilities.get(row.scenario ?? '') ?? 1,
  }));
  const demands = [...groupBy(rows, ({ customer, item }) => keyOf(customer, item)).values()].map((all) => ({
    customer: all[0].customer,
    item: all[0].item,
    quantity: periods.map((_, month) => sumOf(all, ({ weight, quantity }) => weight * at(quantity, month))),
  }));
  return { ...monthly, scenarios: [], demands };
}
