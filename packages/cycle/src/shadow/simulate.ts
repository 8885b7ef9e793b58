import { at, lookupBy, obtain } from '@chainplan/lists';
import {
  buildChain,
  type Cents,
  type Chain,
  collaborate,
  type Demand,
  drawDemands,
  isNoPlan,
  meanDemands,
  type NoPlan,
  TimeBudget,
  withEveryRow,
  withoutDays,
} from '@chainplan/planning';
import type { ChainCase } from '@chainplan/tables';
import { marketKey } from '../agreement/ids.js';
import { checkDemands, checkOptions } from './check-options.js';
import { planCycleAlone, planCycleTogether, type Search } from './plan-cycle.js';
import { rollWay, type Stretch } from './roll-way.js';
import type { ShadowOptions, ShadowYear } from './shadow-year.js';
import { type RolledRun, summarise } from './summary.js';
import { warningsOf } from './warnings.js';

const DEFAULT_RUNS = 20;
/** Of the time limit. */
const FOR_THE_PROMISE = 0.25;

/** Runs the case cycle by cycle against actual demand, with everyone alone and together. */
export async function simulate(given: ChainCase, options: ShadowOptions): Promise<ShadowYear | NoPlan> {
  // Something has to be ordered before its demand is known, or nothing would ever be carried out.
  const firmPeriods = Math.max(1, Math.min(given.firmPeriods ?? 1, given.periods.length));
  checkOptions(firmPeriods, options);
  const { solver, gap, signal, changes, rule = 'shapley', onProgress } = options;
  const chain = buildChain({ ...withoutDays(given), firmPeriods });
  const [chainCase, demands] = [withEveryRow(chain), demandsOfRuns(chain, options)];
  const cycles = Math.ceil(chain.periods.length / firmPeriods);
  const progress = { done: 0, of: 2 * cycles * demands.length };
  onProgress?.({ ...progress });

  const budget = new TimeBudget(options.timeLimit);
  const within = (part: number): Search => ({ solver, gap, signal, timeLimit: part * budget.left });
  const promise = await collaborate(chainCase, {
    ...within(FOR_THE_PROMISE),
    rule,
    changes,
    skipsStability: true,
  });
  if (isNoPlan(promise)) return promise;

  const forecasts = new Map<number, Promise<Demand[]>>();
  const forecastAt = async (period: number): Promise<Demand[]> =>
    options.forecastAt ? checkDemands(await options.forecastAt(period), meanDemands(chain), 'forecasts') : [];
  const stretch: Stretch = {
    ...{ chainCase, window: options.window },
    forecastAt: (period) => obtain(forecasts, period, () => forecastAt(period)),
    options: () => within(1 / 2),
    onCycle() {
      signal?.throwIfAborted();
      onProgress?.({ ...progress, done: ++progress.done });
    },
  };

  const runs: RolledRun[] = [];
  let quickest = Infinity;
  for (const actuals of demands) {
    // Runs that are cut short would say less than fewer that are whole.
    if (runs.length > 0 && (budget.left < quickest || isCutShort(at(runs, runs.length - 1)))) break;
    const began = budget.spent;
    const partOf = (cycle: number): Search => within(1 / (cycles - cycle + 1));
    const proportions = (cycle: number): Cents[] | undefined => {
      const first = runs[0]?.together.cycles[cycle];
      return rule === 'shapley' || rule === 'nucleolus' ? first?.deal?.agreed.map(({ share }) => share) : undefined;
    };
    // The two ways run side by side, so that one builds its models while the other's are solved.
    const [alone, together] = await both(
      rollWay(stretch, actuals, (window, cycle) => planCycleAlone(window, partOf(cycle))),
      rollWay(stretch, actuals, (window, cycle) =>
        planCycleTogether(window, { ...partOf(cycle), rule, changes }, proportions(cycle)),
      ),
    );
    if (isNoPlan(alone) || isNoPlan(together)) {
      const failure = (isNoPlan(alone) ? alone : together) as NoPlan;
      if (runs.length > 0 && budget.left < quickest) break;
      return failure;
    }
    const run = { demands: actuals, alone, together };
    if (runs.length > 0 && isCutShort(run)) break;
    runs.push(run);
    quickest = Math.min(quickest, budget.spent - began);
  }

  const summary = summarise(chainCase, promise, runs);
  const all = runs.flatMap(({ alone, together }) => [...alone.cycles, ...together.cycles]);
  const lackedTime = !!promise.isCutShort || runs.length < demands.length || runs.some(isCutShort);
  return {
    status: promise.status === 'optimal' && all.every(({ isProven }) => isProven) ? 'optimal' : 'feasible',
    ...(lackedTime && { isCutShort: true }),
    warnings: warningsOf({ chain, window: options.window, promise, runs, asked: demands.length, summary }),
    ...{ window: options.window, periods: [...chain.periods], rule },
    ...summary,
  };
}

function isCutShort({ alone, together }: RolledRun): boolean {
  return [...alone.cycles, ...together.cycles].some((cycle) => cycle.isCutShort);
}

/** Leaves nothing running if one fails. */
async function both<Result>(...work: [Promise<Result>, Promise<Result>]): Promise<[Result, Result]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

function demandsOfRuns(chain: Chain, { actuals, error = 0, runs = DEFAULT_RUNS, seed = 1 }: ShadowOptions): Demand[][] {
  if (error > 0) {
    const draws = drawDemands(chain, error, seed);
    return Array.from({ length: runs }, () => draws.next().value);
  }
  const forecasts = meanDemands(chain);
  const known = lookupBy(checkDemands(actuals ?? [], forecasts, 'actuals'), marketKey);
  return [forecasts.map((row) => known.get(marketKey(row)) ?? row)];
}
