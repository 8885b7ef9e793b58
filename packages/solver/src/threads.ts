import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { type Allowance, SolverOutOfMemory } from './allowance.js';
import type { Advance, Outcome, Task } from './backends/backend.js';
import type { Reply, Request } from './worker.js';

/** How many solves are worth running side by side. Each thread holds a solver's memory, hence the cap. */
export const PARALLEL_SOLVES = Math.min(availableParallelism(), 4);

/** How long a solver gets to stop by itself before its thread is ended. */
const GRACE_MS = 750;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** WebAssembly memory never shrinks, so a thread that has solved a model this large is not kept. */
const LARGE_MODEL_COLUMNS = 100_000;

const idle: Worker[] = [];
let allowance: Allowance = {};

/** Holds for every solve that this process starts from now on. One that needs more rejects with `SolverOutOfMemory`. */
export function limitSolvers(given: Allowance): void {
  allowance = given;
  for (const worker of idle.splice(0)) void worker.terminate();
}

function spawn(): Worker {
  const resourceLimits = allowance.megabytes ? { maxOldGenerationSizeMb: allowance.megabytes } : {};
  return new Worker(createRequire(import.meta.url).resolve('#worker'), {
    execArgv: [],
    workerData: allowance,
    resourceLimits,
  });
}

export interface Watcher {
  signal?: AbortSignal | undefined;
  onAdvance?: (advance: Advance) => void;
  /** When the solver is asked to stop, which may take it a moment. */
  onStop?: () => void;
}

/** Runs one task in a worker thread. A solver that overruns is ended, and its last reported solution stands. */
export function runInThread(task: Task, { signal, onAdvance, onStop }: Watcher): Promise<Outcome> {
  if (signal?.aborted) return Promise.resolve({ end: 'stopped' });
  const worker = idle.pop() ?? spawn();
  const stopFlag = new Int32Array(new SharedArrayBuffer(4));
  const timers: NodeJS.Timeout[] = [];
  const latest: Advance = {};

  return new Promise((resolve, reject) => {
    const release = (reusable: boolean): void => {
      timers.forEach(clearTimeout);
      signal?.removeEventListener('abort', stop);
      worker.off('message', receive).off('error', fail).unref();
      const keep = reusable && idle.length < PARALLEL_SOLVES && task.program.lower.length < LARGE_MODEL_COLUMNS;
      if (keep) idle.push(worker);
      else void worker.on('error', () => undefined).terminate();
    };
    const fail = (error: NodeJS.ErrnoException): void => {
      release(false);
      reject(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? new SolverOutOfMemory() : error);
    };
    const abandon = (end: Outcome['end']): void => {
      release(false);
      resolve({ end, ...latest });
    };
    const stop = (): void => {
      Atomics.store(stopFlag, 0, 1);
      timers.push(setTimeout(abandon, GRACE_MS, 'stopped'));
      onStop?.();
    };
    const receive = (reply: Reply): void => {
      if ('startedWith' in reply) {
        if (reply.startedWith * 1000 < LONGEST_TIMER_MS) timers.push(setTimeout(stop, reply.startedWith * 1000));
      } else if ('advance' in reply) {
        latest.objective = reply.advance.objective ?? latest.objective;
        latest.bound = reply.advance.bound ?? latest.bound;
        latest.values = reply.advance.values ?? latest.values;
        onAdvance?.(latest);
      } else if ('outOfMemory' in reply) {
        fail(new SolverOutOfMemory());
      } else if ('crashed' in reply) {
        abandon('broken');
      } else {
        release(true);
        resolve(reply.outcome);
      }
    };
    signal?.addEventListener('abort', stop);
    worker.on('message', receive).on('error', fail).ref();
    worker.postMessage({ task, stopFlag, sentAt: Date.now() } satisfies Request);
  });
}
