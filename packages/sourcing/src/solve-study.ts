import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { DEFAULT_GAP } from '@chainplan/solver';
import type { SourcingCase } from '@chainplan/tables';
import type { LineSolution } from './make-or-buy/solve-line.js';
import type { StudyOptions } from './procurement/award.js';
import { solveTender, type TenderSolution } from './procurement/solve-tender.js';
import type { NoAward } from './procurement/why-no-award.js';
import type { RiskSolution } from './risk/solve-risk.js';
import { checkSweep, type Sweep, type SweepRange, type SweptCase } from './sweep.js';
import type { Request } from './worker.js';

export type StudySolution = TenderSolution | RiskSolution | LineSolution;

/** `curves` also charts a tender's trade-offs. The solver named in the options serves tenders only. */
export function solveStudy(
  study: SourcingCase,
  options: StudyOptions & { curves?: boolean } = {},
): Promise<StudySolution | NoAward> {
  return study.kind === 'procurement' ? solveTender(study, options) : searchInThread(study, undefined, options);
}

/** Rejects with a `CaseError` if the range does not suit the case. */
export async function sweepStudy(study: SweptCase, range: SweepRange, options: StudyOptions = {}): Promise<Sweep> {
  checkSweep(study, range);
  return searchInThread(study, range, options);
}

async function searchInThread<Result>(
  searched: SweptCase,
  range: SweepRange | undefined,
  { gap = DEFAULT_GAP, timeLimit = Infinity, signal }: StudyOptions,
): Promise<Result> {
  const stopFlag = new Int32Array(new SharedArrayBuffer(4));
  const stop = (): void => void Atomics.store(stopFlag, 0, 1);
  const workerData: Request = { searched, range, gap, timeLimit, stopFlag };
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  try {
    const worker = new Worker(createRequire(import.meta.url).resolve('#worker'), { workerData, execArgv: [] });
    return (await once(worker, 'message'))[0] as Result;
  } finally {
    signal?.removeEventListener('abort', stop);
  }
}
