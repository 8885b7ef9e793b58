import { at } from '@chainplan/lists';
import { type Answer, betterOf, judged, startAt } from './attempt.js';
import type { Task } from './backends/backend.js';
import { attemptInFractions } from './fine-units.js';
import { dot, forEachEntry } from './matrix.js';
import { type Program, withRow } from './program.js';
import { runInThread, type Watcher } from './threads.js';
import { TimeBudget } from './time.js';

/** A row `flows <= most * gate` whose `most` is a guess. `entry` is the gate's index in the matrix. */
interface Guess {
  row: number;
  entry: number;
  most: number;
}

/** A gate that is widened further would be at the mercy of the solver's tolerances. */
const MOST_WIDENING = 1e4;
/** How far guesses are widened to look for a solution, where nothing tells how far they should be. */
const BLIND_WIDENING = 100;
/** The part of the time that is left for each solve but the last. */
const PART = 0.4;

/**
 * Solves a programme in which what some `gates` let through is a guess, so that its bound and its want of a solution
 * prove nothing. Once a solution is known, the relaxation tells how much any better one can send through, and the
 * gates are widened to that. Failing that, the only proofs are those that hold with the gates' rows left out.
 */
export async function attemptWithGuesses(
  task: Task,
  gates: ReadonlySet<number>,
  watcher: Watcher,
  oneThread?: boolean,
): Promise<Answer> {
  const { program } = task;
  const guesses = guessesIn(program, gates);
  if (guesses.length === 0) return attemptInFractions(task, watcher, oneThread);
  const budget = new TimeBudget(task.timeLimit);
  const on = (variant: Program, part: number): Task => ({
    ...task,
    program: variant,
    timeLimit: budget.left * part,
  });
  let told = -Infinity;
  const telling = (withBound: boolean): Watcher => ({
    signal: watcher.signal,
    onAdvance({ objective = -Infinity, bound, values }) {
      if (objective < told) return;
      told = objective;
      watcher.onAdvance?.({ ...(values && { objective, values }), ...(withBound && { bound }) });
    },
  });
  const tryWider = (factor: number, part: number, from?: Answer, isProof = false): Promise<Answer> =>
    attemptInFractions(
      { ...on(widened(program, guesses, factor), part), ...(from?.values && { start: startAt(program, from.values) }) },
      telling(isProof),
      oneThread,
    );
  const ungated = withoutRows(program, guesses);

  let best = await tryWider(1, PART);
  if (best.status === 'unbounded') return best;
  if (best.status === 'infeasible') best = await tryWider(BLIND_WIDENING, PART);
  else if (!best.values) best = await tryWider(1, 2 * PART);
  const needed = best.values ? await mostOverflow(on(ungated, PART), guesses, best.objective, watcher) : Infinity;
  if (needed <= 1) return best;

  const isProof = needed <= MOST_WIDENING;
  const factor = isProof ? needed : best.values ? BLIND_WIDENING : MOST_WIDENING;
  const wider = await tryWider(factor, isProof ? 1 : PART, best, isProof);
  best = betterOf(wider, best);
  const proof = isProof ? wider : await attemptInFractions(on(ungated, 1), { signal: watcher.signal }, oneThread);
  if (!best.values) return { status: proof.status === 'infeasible' ? 'infeasible' : 'unknown', bound: proof.bound };
  return { ...judged(task, best.values, proof.bound), isRounded: proof.isRounded };
}

function guessesIn(program: Program, gates: ReadonlySet<number>): Guess[] {
  const guesses: Guess[] = [];
  program.rowLower.forEach((least, row) => {
    if (least !== -Infinity) return;
    forEachEntry(program, row, (column, coefficient, entry) => {
      if (gates.has(column) && coefficient < 0) guesses.push({ row, entry, most: -coefficient });
    });
  });
  return guesses;
}

function widened(program: Program, guesses: readonly Guess[], factor: number): Program {
  const coefficients = program.coefficients.slice();
  for (const { entry, most } of guesses) coefficients[entry] = -most * factor;
  return { ...program, coefficients };
}

function withoutRows(program: Program, guesses: readonly Guess[]): Program {
  const rowUpper = program.rowUpper.slice();
  for (const { row } of guesses) rowUpper[row] = Infinity;
  return { ...program, rowUpper };
}

/** No solution that is worth `least` or more sends more than this many times its guess through any gate. */
async function mostOverflow(
  task: Task,
  guesses: readonly Guess[],
  least: number,
  { signal }: Watcher,
): Promise<number> {
  const { program } = task;
  const overflow = new Float64Array(program.objective.length);
  for (const guess of guesses)
    forEachEntry(program, guess.row, (column, coefficient, entry) => {
      if (entry !== guess.entry) overflow[column] = at(overflow, column) + coefficient / guess.most;
    });
  const asGood = withRow(program, program.objective, least - program.offset - 1e-6 * (1 + Math.abs(least)));
  const relaxed = { ...asGood, objective: overflow, offset: 0, integer: new Int32Array(overflow.length) };
  const { solver, timeLimit } = task;
  const { end, values } = await runInThread({ solver, program: relaxed, gap: 0, timeLimit }, { signal });
  return end === 'proven' && values ? dot(overflow, values, 1e-6) : Infinity;
}
