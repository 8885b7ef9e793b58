import type { Outcome, SolverName, Task } from './backends/backend.js';
import type { Expression, Variable } from './expression.js';
import type { LinearModel } from './linear-model.js';
import {
  fixIntegers,
  hasIntegers,
  hasPlaces,
  holds,
  objectiveAt,
  openLeaks,
  type Program,
  relativeGap,
  roundIntegers,
} from './program.js';
import { MANY_INTEGERS } from './search/search.js';
import { PARALLEL_SOLVES, runInThread, type Watcher } from './threads.js';
import { runInTwoThreads } from './two-threads.js';

export const DEFAULT_GAP = 1e-4;

export interface SolveOptions {
  /** Default `highs`. */
  solver?: SolverName;
  /** The relative distance to the bound at which a solution counts as optimal. */
  gap?: number;
  /** Seconds. At the limit, the best solution so far comes back. */
  timeLimit?: number;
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
  value: (expression: Expression) => number;
}

export interface NoSolution {
  status: 'infeasible' | 'unbounded' | 'unknown';
  bound: number | null;
}

/** What the solvers' own tolerances can move an objective by, relative to its size. */
const NOISE = 1e-7;
/** Seconds that the clean-up of a solution gets, however short the search was. */
const LEAST_POLISH_TIME = 10;
/** With more columns, cleaning up a sound solution would overrun the time limit. */
const QUICKLY_POLISHED = 3000;

export function isSolved(result: Solution | NoSolution): result is Solution {
  return 'objective' in result;
}

export async function solve(model: LinearModel, options: SolveOptions = {}): Promise<Solution | NoSolution> {
  const { solver = 'highs', gap = DEFAULT_GAP, timeLimit = Infinity, start, bound, signal, onProgress } = options;
  const began = performance.now();
  const task: Task = { solver, gap, timeLimit, bound, program: model.compile() };
  if (start?.size) {
    const { lower, upper } = task.program;
    const indices = [...start.keys()].map(({ column }) => column);
    task.start = {
      indices,
      values: [...start.values()].map((value, i) =>
        Math.max(lower[indices[i]!]!, Math.min(value, upper[indices[i]!]!)),
      ),
    };
  }
  let told: Float64Array | undefined;
  const watcher: Watcher = {
    signal,
    onAdvance({ objective = null, bound = null, values }) {
      if (values && values !== told) options.onSolution?.((expression) => expression.valueAt(values));
      told = values;
      onProgress?.({ objective, bound, gap: relativeGap(objective, bound) });
    },
  };

  const first = await attempt(
    task,
    watcher,
    !options.oneThread && isWorthTwoThreads(task) ? runInTwoThreads : runInThread,
  );
  const timeLeft = timeLimit - (performance.now() - began) / 1000;
  if (!first.leaked || timeLeft <= 0 || solver === 'glpk') return first.result;
  const second = await attempt({ ...task, strictIntegers: true, timeLimit: timeLeft }, watcher, runInThread);
  return worth(second.result) >= worth(first.result) ? second.result : first.result;
}

/** A small programme has one thread, so that it gets the same answer every time. */
function isWorthTwoThreads({ solver, program }: Task): boolean {
  return (
    solver === 'highs' &&
    PARALLEL_SOLVES > 1 &&
    hasPlaces(program) &&
    program.integer.filter(Boolean).length >= MANY_INTEGERS
  );
}

function worth(result: Solution | NoSolution): number {
  return isSolved(result) ? result.objective : -Infinity;
}

interface Attempt {
  result: Solution | NoSolution;
  /** The solver's proof leant on integers that were only nearly whole. */
  leaked: boolean;
}

async function attempt(task: Task, watcher: Watcher, run: typeof runInThread): Promise<Attempt> {
  const outcome = withoutSolver(task.program) ?? (await run(task, watcher));
  const proven = outcome.end === 'proven';
  if (outcome.end === 'infeasible' || outcome.end === 'unbounded') {
    return { result: { status: outcome.end, bound: null }, leaked: false };
  }
  const values = outcome.values && (await polish(task, outcome.values));
  if (!outcome.values || !values)
    return { result: { status: 'unknown', bound: outcome.bound ?? null }, leaked: proven };

  const objective = objectiveAt(task.program, values);
  const claimed = outcome.bound ?? (proven ? objectiveAt(task.program, outcome.values) : null);
  const optimal = claimed !== null && relativeGap(objective, claimed)! <= task.gap + NOISE;
  const ceiling = optimal ? objective + task.gap * Math.abs(objective) : Infinity;
  const bound = claimed === null ? null : Math.max(objective, Math.min(claimed, ceiling));
  const result: Solution = {
    status: optimal ? 'optimal' : 'feasible',
    objective,
    bound,
    gap: relativeGap(objective, bound),
    value: (expression) => expression.valueAt(values),
  };
  return { result, leaked: proven && !optimal };
}

/** Settles the models that a solver would refuse: those with crossed bounds, and those with no variables. */
function withoutSolver(program: Program): Outcome | undefined {
  const crossed = (lower: Float64Array, upper: Float64Array): boolean => lower.some((bound, i) => bound > upper[i]!);
  if (crossed(program.lower, program.upper) || crossed(program.rowLower, program.rowUpper))
    return { end: 'infeasible' };
  if (program.lower.length > 0) return undefined;
  const holds = program.rowLower.every((lower, row) => lower <= NOISE && program.rowUpper[row]! >= -NOISE);
  return holds ? { end: 'proven', values: new Float64Array() } : { end: 'infeasible' };
}

/**
 * A solver calls 0.000001 a closed setup, yet lets that part of the setup's limit through.
 * So round the integers, fix them, and solve the rest again; and where goods did leak, also try it with the setup open.
 */
async function polish(
  { solver, program, gap, timeLimit }: Task,
  values: Float64Array,
): Promise<Float64Array | undefined> {
  if (!hasIntegers(program)) return values;
  const rounded = roundIntegers(program, values);
  if (values.length > QUICKLY_POLISHED && holds(program, rounded)) return rounded;
  let best: Float64Array | undefined;
  for (const integers of [rounded, openLeaks(program, rounded)].filter((each) => each !== undefined)) {
    const rest = {
      solver,
      gap,
      program: fixIntegers(program, integers),
      timeLimit: Math.max(timeLimit / 10, LEAST_POLISH_TIME),
    };
    const { values: found } = await runInThread(rest, {});
    if (found && (!best || objectiveAt(program, found) > objectiveAt(program, best))) best = found;
  }
  return best;
}
