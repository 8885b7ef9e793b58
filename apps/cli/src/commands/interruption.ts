import {
  collaborate,
  type Collaboration,
  type CollaborationOptions,
  type NoPlan,
  type Steps,
} from '@chainplan/planning';
import type { Progress } from '@chainplan/solver';
import type { ChainCase } from '@chainplan/tables';

/** How long work may go on after Ctrl-C, to have something to show. */
const LAST_SECONDS = 5;
/** A search's very first plan is often poor, and better ones follow at once. */
const AFTER_FIRST_PLAN_MS = 500;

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
  return orBriefly({ signal: cancel.signal, timeLimit: options.timeLimit }, (limits) =>
    collaborate(chainCase, {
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
    }),
  );
}
