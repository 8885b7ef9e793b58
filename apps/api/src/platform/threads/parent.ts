import { type MessagePort, parentPort } from 'node:worker_threads';

/** The way back to the server, for a module that is the entry of a thread. */
export function portToParent(): MessagePort {
  if (!parentPort) throw new Error('This module runs only in a worker thread.');
  return parentPort;
}
