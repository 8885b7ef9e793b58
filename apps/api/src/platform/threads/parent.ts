import { getHeapStatistics } from 'node:v8';
import { type MessagePort, parentPort } from 'node:worker_threads';
import { DISK_FULL, isNoSpace } from '../log/no-space.js';
import { Refusal } from '../refusals/refusal.js';
import { lowerPriority } from './priority.js';
import type { Order, Outcome, Reply, TaskKind } from './threads.js';

/** For a module that is the entry of a thread: the way back to the server. From now on the thread gives way to that. */
export function workBesideServer(): MessagePort {
  if (!parentPort) throw new Error('This module runs only in a worker thread.');
  lowerPriority();
  return parentPort;
}

export type Handlers = Record<TaskKind, (task: never, stopping: AbortSignal) => Promise<unknown>>;

/** The other end of `Threads`. */
export function takeTasks(port: MessagePort, handlers: Handlers): void {
  const stopping = new AbortController();
  const reply = (outcome: Outcome): void => {
    const { total_heap_size: heap, external_memory: beside } = getHeapStatistics();
    port.postMessage({ ...outcome, megabytes: (heap + beside) / 2 ** 20 } satisfies Reply);
  };
  port.on('message', async (order: Order) => {
    if (order === 'stop') return stopping.abort();
    try {
      reply({ result: await handlers[order.kind](order.task as never, stopping.signal) });
    } catch (error) {
      reply(asOutcome(error));
    }
  });
}

/** An error loses its class on the way to another thread. */
function asOutcome(error: unknown): Outcome {
  if (error instanceof Refusal) return { refusal: { code: error.code, text: error.text, details: error.details } };
  const { name, code, stack } = Object(error) as NodeJS.ErrnoException;
  return { fault: { name, code: isNoSpace(error) ? DISK_FULL : code, stack } };
}
