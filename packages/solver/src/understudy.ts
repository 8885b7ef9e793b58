import type { Answer } from './attempt.js';
import type { Advance, Task } from './backends/backend.js';
import type { Watcher } from './threads.js';
import { TimeBudget } from './time.js';

/** GLPK has the machine to itself for so many seconds, and for no more than this part of the time. */
const HEAD_START = { seconds: 0.5, part: 0.25 };

type Search = (task: Task, watcher: Watcher, oneThread?: boolean) => Promise<Answer>;

/**
 * GLPK hands out no solution until it ends, cannot be interrupted, and may spend all its time on the root. So once it
 * takes a while, HiGHS looks for solutions beside it. They count only if GLPK is cut short with none as good, and are
 * never called optimal. The bound is GLPK's alone, which keeps it a second opinion.
 */
export async function withUnderstudy(search: Search, task: Task, { signal, onAdvance }: Watcher): Promise<Answer> {
  const budget = new TimeBudget(task.timeLimit);
  const over = new AbortController();
  let [inHand, bound]: [Advance, number?] = [{}];
  const tell = (): void => {
    const advance = inHand;
    if (over.signal.aborted) return;
    onAdvance?.({
      objective: advance.objective,
      bound,
      get values() {
        return advance.values;
      },
    });
  };
  let beside: Promise<Answer | undefined> | undefined;
  const begin = (): void => {
    const watcher: Watcher = {
      signal: signal ? AbortSignal.any([signal, over.signal]) : over.signal,
      onAdvance: (advance) => ((inHand = advance), tell()),
    };
    const forHighs: Task = { ...task, solver: 'highs', timeLimit: budget.left, contentAt: Infinity };
    // Its failure costs only its solution.
    beside = search(forHighs, watcher, true).then(
      (answer) => (
        answer.values && watcher.onAdvance?.({ objective: answer.objective, values: answer.values }),
        answer
      ),
      () => undefined,
    );
  };
  const timer = setTimeout(begin, 1000 * Math.min(HEAD_START.seconds, HEAD_START.part * task.timeLimit));
  try {
    const own = await search(task, { signal, onAdvance: (advance) => ((bound = advance.bound), tell()) });
    const isCutShort = own.status === 'unknown' || (own.status === 'feasible' && !own.isRounded);
    if (task.timeLimit === Infinity) over.abort();
    const other = isCutShort ? await beside : undefined;
    if (!other?.values || other.objective <= (own.objective ?? -Infinity)) return own;
    const { objective, values } = other;
    return { status: 'feasible', objective, values, bound: (own.bound ?? -Infinity) >= objective ? own.bound : null };
  } finally {
    clearTimeout(timer);
    over.abort();
  }
}
