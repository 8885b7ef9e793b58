import { at, zip } from '@chainplan/lists';
import { type Answer, attempt, betterOf, judged, startAt, UNKNOWN } from './attempt.js';
import type { Task } from './backends/backend.js';
import { type Count, withoutCounts } from './counts.js';
import { usual } from './matrix.js';
import { attemptMerged } from './merging/attempt-merged.js';
import { fixIntegers, type Program, turnover } from './program.js';
import { runInThread, type Watcher } from './threads.js';
import { TimeBudget } from './time.js';

/** The part of the time that the search in fractions gets. */
const SEARCH_PART = 0.9;
/** Where the start shows that units are few, a repair may well fail, so more is kept for what follows it. */
const FEW_UNITS_PART = 0.5;
/** The part of the rest that the repair gets. */
const REPAIR_PART = 0.5;
/** Seconds that it gets at least: without a valid solution in hand, and with one. */
const [LEAST_REPAIR_TIME, BRIEF_REPAIR_TIME] = [30, 1];
/** Seconds for the one linear programme that completes a start. */
const START_TIME = 10;
/** For branching between the start and the solution in fractions. */
const NODES_BETWEEN = 200;
/** The search in fractions leaves half of the gap for the repair to use up, but no more than this. */
const MOST_RESERVED = 5e-4;
/** What a repair loses is slight up to this many times the gap, as a part of the money that the solution turns over. */
const SLIGHT = 10;
/** And only where a flow usually has this many units. Where they are few, each is worth a proof. */
const MANY_UNITS = 20;
/** Branching on a slight loss gets this many nodes, divided by the number of integers. */
const EFFORT = 3000;
/** With more integers, even its first node takes long. */
const MOST_INTEGERS = 150;

/**
 * Solves a programme with `counts` of units that are tiny beside their flows: in fractions, which gives the
 * bound, and then by a repair. Where that is not within the gap, branching goes on from it. After a slight loss it does
 * so only briefly, since a proof to the last unit can take for ever. The answer is never worse than a valid start.
 */
export async function attemptInFractions(
  { counts = [], carries, ...task }: Task,
  watcher: Watcher,
  oneThread?: boolean,
): Promise<Answer> {
  const { program, gap } = task;
  if (counts.length === 0) return attemptMerged({ ...task, carries }, watcher, oneThread);
  const budget = new TimeBudget(task.timeLimit);
  const hasManyUnits = (values: Float64Array): boolean =>
    (usual(counts.map(({ column }) => at(values, column))) ?? 0) >= MANY_UNITS;

  const inHand = await completeStart(task);
  const part = inHand && !hasManyUnits(inHand) ? FEW_UNITS_PART : SEARCH_PART;
  const relaxed = await attemptMerged(
    inFractions({ ...task, carries, timeLimit: part * budget.left }, counts),
    watcher,
    oneThread,
  );
  const orBetter = (known: Answer, values?: Float64Array): Answer =>
    values ? betterOf(judged(task, values, relaxed.bound), known) : known;
  let best = orBetter(UNKNOWN, inHand);
  if (!relaxed.values) return inHand ? best : relaxed;
  if (best.status === 'optimal') return best;

  const timeLimit = Math.max(REPAIR_PART * budget.left, inHand ? BRIEF_REPAIR_TIME : LEAST_REPAIR_TIME);
  const repair = await runInThread({ solver: 'highs', program, gap, timeLimit, counts, near: relaxed.values }, {});
  best = orBetter(best, repair.values);
  const isSlight =
    !!repair.values &&
    !!best.values &&
    hasManyUnits(best.values) &&
    relaxed.objective - best.objective <= SLIGHT * gap * turnover(program, best.values);
  if (inHand && !repair.values) {
    const narrowed = between(program, counts, inHand, relaxed.values);
    const brief: Task = { ...task, program: narrowed, solver: 'highs', timeLimit: budget.left, nodes: NODES_BETWEEN };
    best = orBetter(best, (await attempt(brief, { signal: watcher.signal }, true)).values);
  }
  if (best.status === 'optimal') return best;

  const integers = program.integer.filter(Boolean).length;
  const isRounded = isSlight && relaxed.status === 'optimal';
  if (isSlight && (!isRounded || task.rough || integers > MOST_INTEGERS)) return { ...best, isRounded };
  const exact = await attempt(
    {
      ...task,
      solver: 'highs',
      timeLimit: budget.left,
      bound: relaxed.bound ?? undefined,
      ...(best.values && { start: startAt(program, best.values) }),
      ...(isSlight && { nodes: Math.ceil(EFFORT / integers) }),
    },
    watcher,
    oneThread || isSlight,
  );
  const bound = exact.bound ?? relaxed.bound;
  const { values } = betterOf(exact, best);
  if (!values) return exact.status === 'unknown' ? { ...exact, bound } : exact;
  return { ...judged(task, values, bound), isRounded: isRounded && budget.left > 0 && !watcher.signal?.aborted };
}

/** The best solution with the start's integers, if it names them all and they hold. */
async function completeStart({ program, gap, start }: Task): Promise<Float64Array | undefined> {
  if (!start) return undefined;
  const given = new Float64Array(program.integer.length).fill(NaN);
  for (const [column, value] of zip(start.indices, start.values)) given[column] = value;
  if (given.some((value, column) => program.integer[column] && !Number.isInteger(value))) return undefined;
  const rest = fixIntegers(program, given);
  const { end, values } = await runInThread({ solver: 'highs', program: rest, gap, timeLimit: START_TIME }, {});
  return end === 'proven' ? values : undefined;
}

/**
 * Setups that suit fractions may admit no whole units at all, as when a day fits 7.5 tables and orders need every half.
 * Here each setup and lot lies between its values in a `valid` solution and in the one in `fractions`. That is a small
 * programme, and it is sure to have a solution.
 */
function between(program: Program, counts: readonly Count[], valid: Float64Array, fractions: Float64Array): Program {
  const free = new Set(counts.map(({ column }) => column));
  const narrowed = (limits: Float64Array, pick: typeof Math.min): Float64Array =>
    limits.map((limit, column) =>
      program.integer[column] && !free.has(column) ? pick(at(valid, column), at(fractions, column)) : limit,
    );
  return { ...program, lower: narrowed(program.lower, Math.min), upper: narrowed(program.upper, Math.max) };
}

function inFractions(task: Task, counts: readonly Count[]): Task {
  const { gap, start } = task;
  const program = withoutCounts(task.program, counts);
  const isKept = (i: number): boolean => !!start && program.integer[at(start.indices, i)] === 1;
  return {
    ...task,
    program,
    gap: gap - Math.min(gap / 2, MOST_RESERVED),
    start: start && {
      indices: start.indices.filter((_, i) => isKept(i)),
      values: start.values.filter((_, i) => isKept(i)),
    },
  };
}
