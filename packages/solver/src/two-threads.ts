import type { Advance, Outcome, Task } from './backends/backend.js';
import { Board } from './board.js';
import { relativeGap } from './program.js';
import { runInThread, type Watcher } from './threads.js';

/** One thread improves the plan and another the bound. It ends as soon as the two are within the gap, wherever each thread is. */
export function runInTwoThreads(task: Task, { signal, onAdvance }: Watcher): Promise<Outcome> {
  const board = Board.memoryFor(task.program.lower.length);
  const done = new AbortController();
  const best: Advance = {};
  return new Promise<Outcome>((resolve, reject) => {
    const take = ({ objective = -Infinity, bound, values }: Advance): void => {
      if (values && objective > (best.objective ?? -Infinity)) Object.assign(best, { objective, values });
      if (bound !== undefined) best.bound = Math.min(bound, best.bound ?? Infinity);
    };
    const watcher: Watcher = {
      signal: signal ? AbortSignal.any([signal, done.signal]) : done.signal,
      onAdvance(advance) {
        if (done.signal.aborted) return;
        take(advance);
        onAdvance?.(best);
        if ((relativeGap(best.objective ?? null, best.bound ?? null, task.program.gapFloor) ?? Infinity) <= task.gap)
          resolve({ end: 'proven', ...best });
      },
      onStop: () => best.values && resolve({ end: 'stopped', ...best }),
    };
    runInThread({ ...task, board, focus: 'plan' }, watcher).catch(reject);
    runInThread({ ...task, board, focus: 'bound' }, watcher).then((outcome) => {
      take(outcome);
      resolve({ end: outcome.end, ...best });
    }, reject);
  }).finally(() => done.abort());
}
