import { type OwnReasons, type PlanView, reasonsFor, type Snapshot } from '@chainplan/cycle';
import { NONE_IN_TIME, type NoPlan, type PlanOptions } from '@chainplan/planning';
import type { Text } from '@chainplan/tables';
import type { Cycle, Prisma, Solve, SolveKind } from '../../generated/client.js';
import type { Database } from '../../platform/database/database.js';
import type { Events } from '../../platform/database/events.js';
import type { Change } from '../cycles/change.js';
import { RunFailure } from '../runs/run.js';

export const SOLVE_STEPS = ['BASELINE', 'PLAN', 'SHARING'] as const;

export interface Progress {
  fraction?: number;
  hasPlan?: boolean;
  /** These two are for a local solve alone. Beside a gain or a counter's cost, a gap would give away the chain's profit. */
  gap?: number | null;
  planSoFar?: () => PlanView;
}

export interface Task<Input> {
  db: Database;
  events: Events;
  solve: Solve & { cycle: Cycle };
  input: Input;
  /** `timeLimit` is for the whole run. `onFault` logs a fault that the run goes on without. */
  options: Pick<PlanOptions, 'signal' | 'enough'> & { timeLimit: number; onFault: (error: unknown) => void };
  /** A step, and how far it is. Never money: the chain's profit is no member's to see. */
  report: (step: (typeof SOLVE_STEPS)[number], progress?: Progress) => void;
}

/** Writes a solve's result under the cycle's lock, and returns what to note on the solve. */
export type Saving = (
  change: Change,
) => Promise<Pick<Prisma.SolveUncheckedUpdateInput, 'planId' | 'answer' | 'chainCost' | 'ownCost' | 'isCutShort'>>;

/** What does the work of each kind of solve. */
export type Solvers = Record<SolveKind, (task: Task<never>) => Promise<Saving>>;

/** A solve that ends without a plan. Everyone who sees the solve reads `text`; each member alone its `reasons`. */
export class SolveFailure extends RunFailure {
  override readonly name = 'SolveFailure';

  constructor(
    text: Text,
    readonly reasons: ReadonlyMap<string, OwnReasons> = new Map(),
    readonly isCutShort = text === NONE_IN_TIME.message,
  ) {
    super(text);
  }

  static forLackOfTime(text: Text): SolveFailure {
    return new SolveFailure(text, new Map(), true);
  }
}

/** Each member is told what concerns its own sites. */
export function failureOf(snapshot: Snapshot, noPlan: NoPlan): SolveFailure {
  const codes = Object.keys(snapshot.glossaries);
  return new SolveFailure(
    noPlan.message,
    new Map(codes.map((code) => [code, reasonsFor(snapshot, code, noPlan, codes.length === 1)])),
  );
}
