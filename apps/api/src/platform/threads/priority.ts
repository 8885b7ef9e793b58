import { existsSync, readdirSync } from 'node:fs';
import { getPriority, setPriority } from 'node:os';

// Only on Linux does each thread have a priority of its own.

/** Behind the thread that answers requests, at 0, and ahead of solvers, at 19: someone may be waiting for this work. */
const PRIORITY = 10;
const THREADS = '/proc/self/task';

/** Of the calling thread, unless another is named. */
export function lowerPriority(threadId = 0): void {
  try {
    if (process.platform === 'linux' && getPriority(threadId) < PRIORITY) setPriority(threadId, PRIORITY);
  } catch {
    // The thread has ended, or a sandbox forbids this. All else works without it.
  }
}

/** Node compiles code and collects garbage for all threads in a few of its own. During a solve they do half the work. */
export function lowerNodesOwnThreads(): void {
  if (!existsSync(THREADS)) return;
  for (const id of readdirSync(THREADS).map(Number)) if (id !== process.pid) lowerPriority(id);
}
