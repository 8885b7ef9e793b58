import { parentPort, workerData } from 'node:worker_threads';
import { type Allowance, keepTo } from './allowance.js';
import type { Advance, Backend, Outcome, SolverName, Task } from './backends/backend.js';
import { Board } from './board.js';
import { lessTimeSpent } from './time.js';

export interface Request {
  task: Task;
  /** Shared memory, because a thread that is solving reads no messages. Nonzero asks it to stop. */
  stopFlag: Int32Array;
  /** By `Date.now()`. */
  sentAt: number;
}

/** The first reply gives the seconds that the solver gets. */
export type Reply =
  { startedWith: number } | { advance: Advance } | { outcome: Outcome } | { outOfMemory: true } | { crashed: true };

if (!parentPort) throw new Error('A solver runs only in a worker thread.');
const port = parentPort;
const memory = keepTo(workerData as Allowance);

const loaders: Record<SolverName, () => Promise<Backend>> = {
  highs: async () => (await import('./backends/highs.js')).loadHighs(),
  glpk: async () => (await import('./backends/glpk.js')).loadGlpk(),
};
const loaded: Partial<Record<SolverName, Backend>> = {};

function reply(message: Reply): void {
  port.postMessage(message);
}

async function serve({ task, stopFlag, sentAt }: Request): Promise<void> {
  const backend = (loaded[task.solver] ??= await loaders[task.solver]());
  task.timeLimit = lessTimeSpent(task.timeLimit, (Date.now() - sentAt) / 1000);
  reply({ startedWith: task.timeLimit });
  const board = task.board && new Board(task.board);
  const outcome = await backend(task, {
    report: (advance) => (board?.post(advance), reply({ advance })),
    betterThan: board && ((objective) => board.betterThan(objective)),
    shouldStop: () => Atomics.load(stopFlag, 0) !== 0,
  });
  reply(memory.isRefused ? { outOfMemory: true } : { outcome });
}

/** Awkward figures can make a solver abort or report an error, which is no fault in this code. */
function isSolversOwn(error: unknown): boolean {
  return error instanceof Error && (error.name === 'RuntimeError' || error.name === 'HighsError');
}

// Any other rejection ends this thread and reaches the caller as its error. A solver that has thrown is not fit for reuse.
port.on(
  'message',
  (request: Request) =>
    void serve(request).catch((error: unknown) => {
      if (memory.isRefused) reply({ outOfMemory: true });
      else if (isSolversOwn(error)) reply({ crashed: true });
      else throw error;
    }),
);
