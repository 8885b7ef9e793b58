import { SolverOutOfMemory } from '@chainplan/solver';

/** Why a solve ended without an answer. */
export type Fault = 'memory' | 'crash';

/** For a step that others can do without. Throws if the run was cancelled. */
export function faultOf(error: unknown, options: { signal?: AbortSignal; onFault?: (error: unknown) => void }): Fault {
  options.signal?.throwIfAborted();
  options.onFault?.(error);
  return error instanceof SolverOutOfMemory ? 'memory' : 'crash';
}
