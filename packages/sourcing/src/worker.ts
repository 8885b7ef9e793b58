import { parentPort, workerData } from 'node:worker_threads';
import { solveLine } from './make-or-buy/solve-line.js';
import { Effort } from './proof.js';
import { solveRisk } from './risk/solve-risk.js';
import { sweep, type SweepRange, type SweptCase } from './sweep.js';

export interface Request {
  searched: SweptCase;
  range: SweepRange | undefined;
  gap: number;
  /** Seconds; may be infinite. */
  timeLimit: number;
  /** Shared memory, because a thread that is searching reads no messages. Nonzero asks it to stop. */
  stopFlag: Int32Array;
}

if (!parentPort) throw new Error('A search runs only in a worker thread.');
const { searched, range, gap, timeLimit, stopFlag } = workerData as Request;
const end = performance.now() + 1000 * timeLimit;
const effort = new Effort(gap, () => Atomics.load(stopFlag, 0) !== 0 || performance.now() > end);

if (range) parentPort.postMessage(sweep(searched, range, effort));
else
  parentPort.postMessage(searched.kind === 'supplier-risk' ? solveRisk(searched, effort) : solveLine(searched, effort));
