import {
  isNoPlan,
  monthlyLevel,
  type PlanOptions,
  type Reached,
  solveChain,
  type Steering,
  steeringOf,
  TimeBudget,
} from '@chainplan/planning';
import { type ChainCase, checkJoinedCase, msg, type Text } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import type { Money } from '../money.js';
import { expectedGain } from './expected-gain.js';
import { type FamilyLine, yearOf } from './year.js';

/** Every member's figures. Its values are the chain's and tell of each one's costs, so they never leave the server. */
export interface MonthlyPlan {
  steering: Steering;
  /** The parts of regular time that it counts on, where that is not all. */
  usable: Reached[];
}

export interface NewMonthlyPlan extends MonthlyPlan {
  /** By member. */
  years: Map<string, FamilyLine[]>;
  proven: boolean;
  isCutShort?: boolean;
  /** Absent where it is not known. */
  expectedGain?: Money;
}

/** At the margin, stock is worth just what it costs to build. A tie would let every week leave that to the next. */
const PREMIUM = 1.02;

/** Of the time limit. The rest is for the values of its stock, and for the gain that it expects. */
const PART_FOR_PLAN = 0.7;

const NO_PLAN = {
  infeasible: msg(
    'No monthly plan keeps all rules. Look at demand that must be met, at stock levels and at commitments in the later months.',
  ),
  unknown: msg('No monthly plan was found in time. More time would help.'),
};

/** From a snapshot by weeks over the long horizon. Without a plan, it says why, in words that all may read. */
export async function planMonths(
  long: Snapshot,
  weekly: ChainCase,
  reached: readonly Reached[],
  options: PlanOptions = {},
): Promise<NewMonthlyPlan | { failure: Text; isCutShort?: boolean }> {
  const budget = new TimeBudget(options.timeLimit);
  const level = monthlyLevel(checkJoinedCase(long.chainCase), reached);
  const found = await solveChain(level.chainCase, { ...options, timeLimit: budget.left * PART_FOR_PLAN });
  if (isNoPlan(found)) return { failure: NO_PLAN[found.status], isCutShort: found.status === 'unknown' };
  const steering = await steeringOf(level, found.plan, {
    ...options,
    timeLimit: Math.max(budget.left, (options.timeLimit ?? 0) * (1 - PART_FOR_PLAN)),
    values: 'chain',
  });
  const stocks = steering.stocks.map((stock) => ({ ...stock, value: stock.value.map((value) => PREMIUM * value) }));
  return {
    steering: { ...steering, stocks },
    usable: level.usable,
    years: new Map(Object.keys(long.glossaries).map((code) => [code, yearOf(long, level, found, steering, code)])),
    proven: found.status === 'optimal',
    isCutShort: found.isCutShort,
    expectedGain: found.status === 'optimal' ? await expectedGain(level, weekly, options) : undefined,
  };
}
