import type { App } from '../app/app.js';
import { logFault } from '../log/log.js';
import { ThreadLost } from '../threads/threads.js';
import type { Jobs } from './queue.js';

/** A job that computes. It begins on the server's own thread, and goes on in another if it is large. */
export interface LongJob<Claim> {
  /** Nothing if there is nothing to do. What it gives is plain data, which can go to another thread. */
  claim: () => Promise<Claim | undefined>;
  /** In decisions, as a chain's size is counted. */
  size: (claim: Claim) => Promise<number>;
  work: (claim: Claim, stopping: AbortSignal) => Promise<void>;
  /** When its thread has ended under it. Without this, the job is tried again. */
  abandon?: (claim: Claim, loss: ThreadLost) => Promise<void>;
}

export interface JobTask {
  name: keyof Jobs;
  payload: unknown;
  claim: unknown;
}

/** A job computes many times as long as a step, and nobody minds its thread's start as much. */
const JOB_IN_STEPS = 5;

export async function doLongJob<Claim>(
  { threads, settings }: App,
  job: LongJob<Claim>,
  { name, payload }: Omit<JobTask, 'claim'>,
  stopping: AbortSignal,
): Promise<void> {
  const claim = await job.claim();
  if (claim === undefined) return;
  if (!threads || JOB_IN_STEPS * (await job.size(claim)) < settings.largeChain) return job.work(claim, stopping);
  try {
    await threads.run('job', { name, payload, claim } satisfies JobTask, stopping);
  } catch (error) {
    if (!(error instanceof ThreadLost && job.abandon)) throw error;
    logFault(`the thread of the job ${name}`, error);
    await job.abandon(claim, error);
  }
}
