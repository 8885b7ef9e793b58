import {
  collaborate,
  type Collaboration,
  type CollaborationOptions,
  type NoPlan,
  type Steps,
} from '@chainplan/planning';
import type { Progress } from '@chainplan/solver';
import type { ChainCase } from '@chainplan/tables';
import { EXIT } from '../exit-status.js';
import { complain, printJson } from './reading.js';

/** How long work may go on after Ctrl-C, to have something to show. */
const LAST_SECONDS = 5;
/** A search's very first plan is often poor, and better ones follow at once. */
const AFTER_FIRST_PLAN_MS = 500;

/** One Ctrl-C arrives twice where npm, which gets it too, passes it on. */
const ECHO_MS = 500;

export function reportInterrupted(json = false): void {
  if (json) printJson({ status: 'interrupted' });
  process.exitCode = EXIT.interrupted;
}

/** Until it is released, the first Ctrl-C fires the signal, and a second ends the command. */
export function watchCtrlC(json = false): { signal: AbortSignal; release: () => void } {
  const interrupt = new AbortController();
  let firstAt = 0;
  const onCtrlC = (): void => {
    if (!interrupt.signal.aborted) {
      firstAt = performance.now();
      if (process.stderr.isTTY) complain(['', 'Stopping. Press Ctrl-C again to end without a result.']);
      interrupt.abort();
    } else if (performance.now() - firstAt > ECHO_MS) {
      reportInterrupted(json);
      process.exit();
    }
  };
  process.on('SIGINT', onCtrlC);
  return { signal: interrupt.signal, release: () => void process.off('SIGINT', onCtrlC) };
}

/** For one search: it stops at the interrupt if it has a plan by then, and otherwise gets a few seconds to find one. */
export function onceThereIsAPlan(interrupt: AbortSignal): { signal: AbortSignal; note: (search: Progress) => void } {
  const stop = new AbortController();
  const stopIn = (ms: number): void => void setTimeout(() => stop.abort(), ms).unref();
  let firstPlanAt: number | undefined;
  const decide = (): void => {
    if (!interrupt.aborted) return;
    stopIn(
      firstPlanAt === undefined
        ? 1000 * LAST_SECONDS
        : Math.max(0, firstPlanAt + AFTER_FIRST_PLAN_MS - performance.now()),
    );
  };
  interrupt.addEventListener('abort', decide);
  decide();
  return {
    signal: stop.signal,
    note({ objective }) {
      if (objective === null || firstPlanAt !== undefined) return;
      firstPlanAt = performance.now();
      decide();
    },
  };
}

interface Limits {
  signal?: AbortSignal;
  timeLimit?: number;
}

/** For work that its signal cancels: after the interrupt, it is done once more in a few seconds. */
export async function orBriefly<Result>(
  { signal, timeLimit }: Limits & { signal: AbortSignal },
  work: (limits: Limits) => Promise<Result>,
): Promise<Result> {
  try {
    signal.throwIfAborted();
    return await work({ signal, timeLimit });
  } catch (error) {
    if (error !== signal.reason) throw error;
    return work({ signal: undefined, timeLimit: Math.min(LAST_SECONDS, timeLimit ?? Infinity) });
  }
}

/** After the `signal`, it goes on briefly from the steps that it has taken, and gives what it has then. */
export async function collaborateUntil(
  chainCase: ChainCase,
  { signal: interrupt, onProgress, ...options }: CollaborationOptions & { signal: AbortSignal },
): Promise<Collaboration | NoPlan> {
  const cancel = new AbortController();
  let [steps, isInJoint]: [Steps | undefined, boolean] = [undefined, false];
  // A joint search that is cancelled would lose its plan. It ends at `enough`, and is cancelled once that is noted.
  const stop = (): void =>
    isInJoint ? void setTimeout(() => cancel.abort(), 1000 * LAST_SECONDS).unref() : cancel.abort();
  if (interrupt.aborted) stop();
  interrupt.addEventListener('abort', stop);
  return orBriefly({ signal: cancel.signal, timeLimit: options.timeLimit }, async (limits) => {
    const result = await collaborate(chainCase, {
      ...options,
      ...limits,
      enough: limits.signal && interrupt,
      from: steps,
      onStep(latest) {
        steps = latest;
        if (interrupt.aborted) cancel.abort();
      },
      onProgress(progress) {
        isInJoint = progress.step === 'joint';
        if (interrupt.aborted && !isInJoint) cancel.abort();
        onProgress?.(progress);
      },
    });
    // Without a gain to share, no later step has looked at the signal.
    limits.signal?.throwIfAborted();
    return result;
  });
}
