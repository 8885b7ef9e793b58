import { at } from '@chainplan/lists';
import type { Outcome, Task } from './backends/backend.js';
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
import { TimeBudget } from './time.js';
import { runInTwoThreads } from './two-threads.js';

/** What is known of a programme, in its own units. `isRounded`: the search has ended, and only rounding keeps it from its gap. */
export type Answer =
  | {
      status: 'optimal' | 'feasible';
      objective: number;
      bound: number | null;
      values: Float64Array;
      isRounded?: boolean;
    }
  | {
      status: 'infeasible' | 'unbounded' | 'unknown';
      objective?: undefined;
      bound: number | null;
      values?: undefined;
      isRounded?: boolean;
    };

export const UNKNOWN: Answer = { status: 'unknown', bound: null };

/** What the solvers' own tolerances can move an objective by, relative to its size. */
const NOISE = 1e-7;
/** And in the programme's own units, which matters where large amounts cancel. */
const ABSOLUTE_NOISE = 1e-7;
/** Seconds that the clean-up of a solution gets, however short the search was. */
const LEAST_POLISH_TIME = 10;
/** With more columns, cleaning up a sound solution would overrun the time limit. */
const QUICKLY_POLISHED = 3000;

/** From this size on, what an integer's tolerance lets through is as large as the programme's small quantities. */
const DELICATE = 1e6;

/**
 * Solves a programme as it stands. A second solve, a careful one or by HiGHS after GLPK, follows where the first broke down, where its proof leant
 * on integers that were only nearly whole, and where figures of very different sizes make any one proof doubtful.
 */
export async function attempt(task: Task, watcher: Watcher, oneThread = false): Promise<Answer> {
  const budget = new TimeBudget(task.timeLimit);
  const first = await run(task, watcher, !oneThread && isWorthTwoThreads(task) ? runInTwoThreads : runInThread);
  const isProof = first.answer.status === 'optimal' || first.answer.status === 'infeasible';
  const isDoubtful = isProof && isDelicate(task.program);
  if (!first.slipped && !isDoubtful) return first.answer;

  const timeLimit = budget.left;
  const start = first.answer.values ? startAt(task.program, first.answer.values) : task.start;
  const again: Task = { ...task, solver: 'highs', careful: task.solver === 'highs', timeLimit, start };
  const quiet = { signal: watcher.signal };
  const second =
    timeLimit === 0
      ? UNKNOWN
      : again.careful
        ? (await run(again, quiet, runInThread)).answer
        : await attempt(again, quiet, true);
  const { values } = betterOf(first.answer, second);
  if (!values) return second.status === 'infeasible' ? second : UNKNOWN;
  // A bound that the other solve's solution passes is false. Of two that may be true, the safer one counts.
  const least = objectiveAt(task.program, values);
  const bounds = [first.answer, second].flatMap(({ bound }) =>
    bound !== null && bound >= least - ABSOLUTE_NOISE - NOISE * Math.abs(least) ? bound : [],
  );
  return judged(task, values, bounds.length === 0 ? null : isDoubtful ? Math.max(...bounds) : Math.min(...bounds));
}

export function startAt({ integer }: Program, values: Float64Array): Task['start'] {
  const indices = [...integer.keys()].filter((column) => integer[column]);
  return { indices, values: indices.map((column) => at(values, column)) };
}

function isDelicate({ integer, columns, coefficients }: Program): boolean {
  return coefficients.some((coefficient, entry) => Math.abs(coefficient) >= DELICATE && integer[at(columns, entry)]);
}

/** In a tie, the first. */
export function betterOf(one: Answer, other: Answer): Answer {
  return (one.objective ?? -Infinity) >= (other.objective ?? -Infinity) ? one : other;
}

/** A solution is `optimal` only when it is within the gap of a bound. */
export function judged({ program, gap }: Task, values: Float64Array, claimed: number | null): Answer {
  const objective = objectiveAt(program, values);
  const optimal = claimed !== null && relativeGap(objective, claimed - ABSOLUTE_NOISE, program.gapFloor) <= gap + NOISE;
  const ceiling = optimal ? objective + gap * Math.max(Math.abs(objective), program.gapFloor) : Infinity;
  const bound = claimed === null ? null : Math.max(objective, Math.min(claimed, ceiling));
  return { status: optimal ? 'optimal' : 'feasible', objective, bound, values };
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

async function run(
  task: Task,
  watcher: Watcher,
  inThreads: typeof runInThread,
): Promise<{ answer: Answer; slipped: boolean }> {
  const outcome = withoutSolver(task.program) ?? (await inThreads(task, watcher));
  const proven = outcome.end === 'proven';
  const claimsMore = proven || outcome.end === 'broken';
  if (outcome.end === 'infeasible' || outcome.end === 'unbounded')
    return { answer: { status: outcome.end, bound: null }, slipped: false };
  const values = outcome.values && (await polish(task, outcome.values));
  if (!outcome.values || !values)
    return { answer: { status: 'unknown', bound: outcome.bound ?? null }, slipped: claimsMore };
  const answer = judged(task, values, outcome.bound ?? (proven ? objectiveAt(task.program, outcome.values) : null));
  return { answer, slipped: claimsMore && answer.status !== 'optimal' };
}

/** Settles the models that a solver would refuse: those with crossed limits, and those with no variables. */
function withoutSolver(program: Program): Outcome | undefined {
  const crossed = (lower: Float64Array, upper: Float64Array): boolean => lower.some((least, i) => least > at(upper, i));
  if (crossed(program.lower, program.upper) || crossed(program.rowLower, program.rowUpper))
    return { end: 'infeasible' };
  if (program.lower.length > 0) return undefined;
  const allowsZero =
    program.rowLower.every((least) => least <= NOISE) && program.rowUpper.every((most) => most >= -NOISE);
  return allowsZero ? { end: 'proven', values: new Float64Array() } : { end: 'infeasible' };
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
