import { at } from '@chainplan/lists';
import type { Answer } from './attempt.js';
import type { SolverName, Task } from './backends/backend.js';
import { countsIn } from './counts.js';
import type { Expression, Variable } from './expression.js';
import { attemptInFractions } from './fine-units.js';
import { attemptWithGuesses } from './guesses.js';
import type { LinearModel } from './linear-model.js';
import { relativeGap } from './program.js';
import { scale } from './scaling.js';
import type { Watcher } from './threads.js';
import { lessTimeSpent } from './time.js';
import { withUnderstudy } from './understudy.js';

export const DEFAULT_GAP = 1e-4;

export interface SolveOptions {
  /** Default `highs`. */
  solver?: SolverName;
  /** The relative distance to the bound at which a solution counts as optimal. */
  gap?: number;
  /** Seconds. At the limit, the best solution so far comes back. */
  timeLimit?: number;
  /** Seconds. After them, the search ends as soon as it has its first good solution and a bound. */
  contentAfter?: number;
  /** Stops the search as the time limit does. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Each better solution, as it is found and before it is cleaned up. */
  onSolution?: (value: Solution['value']) => void;
  /** The integer variables of a known solution, to start from. */
  start?: ReadonlyMap<Variable, number>;
  /** A bound that is known already, as from the same model with fewer rows. */
  bound?: number;
  /** Leaves the other cores alone, and gives the same answer every time that it ends within its limit. */
  oneThread?: boolean;
  /** Where fine integers were repaired at a slight loss, takes that solution as it is. */
  rough?: boolean;
}

/** Each figure is null until the search has one. */
export interface Progress {
  objective: number | null;
  bound: number | null;
  gap: number | null;
}

export interface Solution extends Progress {
  status: 'optimal' | 'feasible';
  objective: number;
  /** More time might give a better one. A solution that only the rounding of fine integers keeps from its gap is not. */
  isCutShort: boolean;
  value: (expression: Expression) => number;
}

export interface NoSolution {
  status: 'infeasible' | 'unbounded' | 'unknown';
  bound: number | null;
}

export function isSolved(result: Solution | NoSolution): result is Solution {
  return 'objective' in result;
}

export async function solve(model: LinearModel, options: SolveOptions = {}): Promise<Solution | NoSolution> {
  const { solver = 'highs', gap = DEFAULT_GAP, timeLimit = Infinity, start, signal, onProgress } = options;
  const began = Date.now();
  const { program, columnUnits, objectiveUnit } = scale(model.compile(), model.scales);
  const left = lessTimeSpent(timeLimit, (Date.now() - began) / 1000);
  const task: Task = { solver, gap, timeLimit: left, program, bound: options.bound && options.bound / objectiveUnit };
  task.rough = options.rough;
  task.carries = model.carries;
  task.contentAt = began + 1000 * (options.contentAfter ?? Infinity);
  task.counts = countsIn(program, model.fineIntegers);
  if (start?.size) {
    task.start = {
      indices: Array.from(start.keys(), ({ column }) => column),
      values: Array.from(start, ([{ column }, value]) =>
        Math.max(at(program.lower, column), Math.min(value / at(columnUnits, column), at(program.upper, column))),
      ),
    };
  }
  const reader = (scaled: Float64Array): Solution['value'] => {
    const values = scaled.map((value, column) => value * at(columnUnits, column));
    return (expression) => expression.valueAt(values);
  };
  const progressAt = (...scaled: (number | null | undefined)[]): Progress => {
    const [objective = null, bound = null] = scaled.map((each) => each && each * objectiveUnit);
    return { objective, bound, gap: relativeGap(objective, bound) };
  };
  let told: Float64Array | undefined;
  const watcher: Watcher = {
    signal,
    onAdvance(advance) {
      const values = options.onSolution && advance.values;
      if (values && values !== told) options.onSolution?.(reader(values));
      told = values;
      onProgress?.(progressAt(advance.objective, advance.bound));
    },
  };

  const search = (each: Task, watching: Watcher, oneThread = options.oneThread): Promise<Answer> =>
    model.guessedGates.size > 0
      ? attemptWithGuesses(each, model.guessedGates, watching, oneThread)
      : attemptInFractions(each, watching, oneThread);
  const { status, objective, bound, values, isRounded } =
    solver === 'glpk' ? await withUnderstudy(search, task, watcher) : await search(task, watcher);
  const isCutShort = status !== 'optimal' && !isRounded;
  const progress = progressAt(objective, bound);
  return values
    ? { status, ...progress, objective: objective * objectiveUnit, isCutShort, value: reader(values) }
    : { status, bound: progress.bound };
}
