import { SolverOutOfMemory } from '@chainplan/solver';
import { msg, type Text } from '@chainplan/tables';
import type { SolveStatus } from '../../generated/client.js';
import type { App } from '../../platform/app/app.js';
import { announce, type Topic } from '../../platform/database/events.js';
import type { LongJob } from '../../platform/queue/long-job.js';
import type { Settings } from '../../platform/settings/settings.js';
import { ThreadLost, threadOutOfMemory } from '../../platform/threads/threads.js';

export const ACTIVE: { in: SolveStatus[] } = { in: ['QUEUED', 'RUNNING'] };
export const MOST_ACTIVE_PER_COMPANY = 5;
/** Work that has broken down, or taken its worker down, this often is not tried again by itself. */
const MOST_ATTEMPTS = 3;

/** An end without a result that another try would not change. Whoever sees the run reads `text`. */
export class RunFailure extends Error {
  override readonly name: string = 'RunFailure';

  constructor(readonly text: Text) {
    super(text.en);
  }
}

/**
 * Long work that a job does: a solve, a study, a pool, a forecast or a shadow year. The job may run twice, even at
 * once, so every step that writes does so only while the run is still open.
 */
export interface Run<Claim extends { attempts: number }, Result> {
  /** Marks the run as begun, and counts the attempt. Nothing if it has ended, or is not this job's. */
  claim: () => Promise<Claim | undefined>;
  size: LongJob<Claim>['size'];
  /** For a run that can be cancelled: where news of it comes, and whether to go on after some. */
  watch?: (claim: Claim) => { topic: Topic; isOpen: () => Promise<boolean> };
  compute: (claim: Claim, signal: AbortSignal) => Promise<Result>;
  /** It may still throw a `RunFailure`. */
  save: (claim: Claim, result: Result) => Promise<void>;
  fail: (claim: Claim, failure: RunFailure) => Promise<void>;
  /** Lets the run wait again, and takes this many attempts off its count. */
  putBack: (uncounted: number) => Promise<unknown>;
  /** What is said after the last attempt. */
  brokeDown: Text;
}

/** The life of every run. One whose thread ends under it is not tried again, since it would end the next one too. */
export function jobOf<Claim extends { attempts: number }, Result>(app: App, run: Run<Claim, Result>): LongJob<Claim> {
  return {
    claim: run.claim,
    size: run.size,
    work: (claim, stopping) => carryOut(app, stopping, run, claim),
    abandon: (claim, { isOutOfMemory }) =>
      run.fail(claim, new RunFailure(isOutOfMemory ? threadOutOfMemory(app.settings) : run.brokeDown)),
  };
}

/** It throws when the job has to go back into the queue. */
async function carryOut<Claim extends { attempts: number }, Result>(
  { db, events, settings }: App,
  stopping: AbortSignal,
  run: Run<Claim, Result>,
  claim: Claim,
): Promise<void> {
  const ended = new AbortController();
  const signal = AbortSignal.any([ended.signal, stopping]);
  const watched = run.watch?.(claim);
  const stopListening =
    watched &&
    events.on(watched.topic, () =>
      watched.isOpen().then(
        (isOpen) => isOpen || ended.abort(),
        () => undefined,
      ),
    );
  try {
    if (watched) await announce(db, watched.topic);
    if (claim.attempts > MOST_ATTEMPTS) throw new RunFailure(run.brokeDown);
    const result = await run.compute(claim, signal);
    signal.throwIfAborted();
    await run.save(claim, result);
  } catch (error) {
    if (ended.signal.aborted) return;
    const failure = asFailure(error, settings);
    if (failure instanceof RunFailure && !stopping.aborted) return await run.fail(claim, failure);
    // The server is stopping, or the fault may pass, as a lost connection does.
    await run.putBack(stopping.aborted ? 1 : 0);
    throw error;
  } finally {
    stopListening?.();
  }
}

/** Another try would run out of memory too. */
function asFailure(error: unknown, settings: Settings): unknown {
  if (error instanceof ThreadLost && error.isOutOfMemory) return new RunFailure(threadOutOfMemory(settings));
  if (!(error instanceof SolverOutOfMemory)) return error;
  return new RunFailure(
    msg(
      'The solver needed more than the {solverMegabytes} MB that this server allows it. Shorten the horizon or group items, or ask the operator for more.',
      { solverMegabytes: settings.solverMegabytes },
    ),
  );
}
