import { existsSync, readdirSync } from 'node:fs';
import { constants, getPriority, setPriority } from 'node:os';

// Only on Linux does each thread have a priority of its own.

/** Well behind the thread that answers requests, and ahead of solvers, at the lowest: someone may wait for this work. */
const STEPS_BEHIND = 10;
const THREADS = '/proc/self/task';

/** Of the calling thread, unless another is named. */
export function lowerPriority(threadId = 0): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(threadId, Math.min(getPriority(process.pid) + STEPS_BEHIND, constants.priority.PRIORITY_LOW));
  } catch {
    // The thread has ended, or a sandbox forbids this. All else works without it.
  }
}

/** Node compiles code and collects garbage for all threads in a few of its own. During a solve they do half the work. */
export function lowerNodesOwnThreads(): void {
  if (!existsSync(THREADS)) return;
  for (const id of readdirSync(THREADS).map(Number)) if (id !== process.pid) lowerPriority(id);
}
