import { at } from '@chainplan/lists';
import { type Answer, attempt, betterOf, judged, startAt } from './attempt.js';
import type { Task } from './backends/backend.js';
import { type Count, withoutCounts } from './counts.js';
import { usual } from './matrix.js';
import { turnover } from './program.js';
import { runInThread, type Watcher } from './threads.js';

/** The part of the time that the search in fractions gets. */
const SEARCH_PART = 0.9;
/** Seconds that the repair gets, however short the search was. */
const LEAST_REPAIR_TIME = 30;
/** The search in fractions leaves half of the gap for the repair to use up, but no more than this. */
const MOST_RESERVED = 5e-4;
/** What a repair loses is slight up to this many times the gap, as a part of the money that the solution turns over. */
const SLIGHT = 10;
/** And only where a flow usually has this many units. Where they are few, each is worth a proof. */
const MANY_UNITS = 20;
/** Branching on a slight loss gets this many nodes, divided by the number of integers. */
const EFFORT = 50_000;
/** With more integers, even its first node takes long. */
const MOST_INTEGERS = 500;

/**
 * Solves a programme with `counts` of units that are tiny beside their flows: in fractions, which gives the
 * bound, and then by a repair. Where that is not within the gap, branching goes on from it. After a slight loss it does
 * so only briefly, since a proof to the last unit can take for ever.
 */
export async function attemptInFractions(
  { counts = [], ...task }: Task,
  watcher: Watcher,
  oneThread?: boolean,
): Promise<Answer> {
  const { program, gap } = task;
  if (counts.length === 0) return attempt(task, watcher, oneThread);
  const end = performance.now() + task.timeLimit * 1000;
  const timeLeft = (): number => Math.max(0, end - performance.now()) / 1000;

  const relaxed = await attempt(inFractions(task, counts), watcher, oneThread);
  if (!relaxed.values) return relaxed;
  const timeLimit = Math.max(timeLeft(), LEAST_REPAIR_TIME);
  const { values } = await runInThread({ solver: 'highs', program, gap, timeLimit, counts, near: relaxed.values }, {});
  const repaired = values && judged(task, values, relaxed.bound);
  if (repaired?.status === 'optimal') return repaired;

  const isSlight =
    !!repaired?.values &&
    (usual(counts.map(({ column }) => at(repaired.values, column))) ?? 0) >= MANY_UNITS &&
    relaxed.objective - repaired.objective <= SLIGHT * gap * turnover(program, repaired.values);
  const integers = program.integer.filter(Boolean).length;
  const isRounded = isSlight && relaxed.status === 'optimal';
  if (isSlight && (!isRounded || task.rough || integers > MOST_INTEGERS)) return { ...repaired, isRounded };
  const exact = await attempt(
    {
      ...task,
      solver: 'highs',
      timeLimit: timeLeft(),
      bound: relaxed.bound ?? undefined,
      ...(values && { start: startAt(program, values) }),
      ...(isSlight && { nodes: Math.ceil(EFFORT / integers) }),
    },
    watcher,
    oneThread || isSlight,
  );
  const bound = exact.bound ?? relaxed.bound;
  const best = repaired ? betterOf(exact, repaired) : exact;
  if (!best.values) return best.status === 'unknown' ? { ...best, bound } : best;
  return { ...judged(task, best.values, bound), isRounded: isRounded && timeLeft() > 0 && !watcher.signal?.aborted };
}

function inFractions(task: Task, counts: readonly Count[]): Task {
  const { gap, start } = task;
  const program = withoutCounts(task.program, counts);
  const isKept = (i: number): boolean => !!start && program.integer[at(start.indices, i)] === 1;
  return {
    ...task,
    program,
    gap: gap - Math.min(gap / 2, MOST_RESERVED),
    timeLimit: SEARCH_PART * task.timeLimit,
    start: start && {
      indices: start.indices.filter((_, i) => isKept(i)),
      values: start.values.filter((_, i) => isKept(i)),
    },
  };
}
