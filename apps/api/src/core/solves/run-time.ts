import { TimeBudget } from '@chainplan/planning';
import type { ChainCase } from '@chainplan/tables';
import type { Cycle, Solve } from '../../generated/client.js';
import type { Settings } from '../../platform/settings/settings.js';
import { decisionsIn } from './limits.js';
import type { Task } from './task.js';

/** Explaining a plan, cutting out its views and storing them, for each of its decisions. */
const SECONDS_TO_SAVE = 40e-6;
/** Of a run's limit. */
const FOR_SAVING = { least: 0.02, most: 0.3 };
/** What a step gets even when those before it have overrun, as a part of the run's limit. */
const LEAST_PART = 0.05;

/** That of the whole run. */
export function limitOf(solve: Pick<Solve, 'seconds'>, cycle: Cycle, settings: Settings): number {
  return Math.min(solve.seconds ?? cycle.solveSeconds, settings.solveSeconds);
}

/** One run's time, which all its steps share. What it will take to save its plans is set aside. */
export class RunTime {
  readonly limit: number;
  private readonly budget: TimeBudget;

  constructor(
    private readonly options: Task<unknown>['options'],
    chainCase: ChainCase,
    plans: number,
  ) {
    this.limit = options.timeLimit;
    const saving = FOR_SAVING.least * this.limit + SECONDS_TO_SAVE * plans * decisionsIn(chainCase);
    this.budget = new TimeBudget(this.limit - Math.min(saving, FOR_SAVING.most * this.limit));
  }

  get left(): number {
    return this.budget.left;
  }

  /** The options for a step that may take this part of what is left. */
  within(part = 1): Task<unknown>['options'] {
    return { ...this.options, timeLimit: Math.max(this.left, LEAST_PART * this.limit) * part };
  }
}
