import { explainTo, type Snapshot } from '@chainplan/cycle';
import type { NoPlan, PlanOptions } from '@chainplan/planning';
import type { Text } from '@chainplan/tables';
import type { Change } from '../cycles/change.js';
import type { Database } from '../database/database.js';
import type { Cycle, Prisma, Solve } from '../generated/client.js';

export const SOLVE_STEPS = ['BASELINE', 'PLAN', 'SHARING'] as const;

export interface Task<Input> {
  db: Database;
  solve: Solve & { cycle: Cycle };
  input: Input;
  options: Pick<PlanOptions, 'signal' | 'timeLimit'>;
  /** A step, and how far it is. Never money: the chain's profit is no member's to see. */
  report: (step: (typeof SOLVE_STEPS)[number], fraction?: number) => void;
}

/** Writes a solve's result under the cycle's lock, and returns what to note on the solve. */
export type Saving = (
  change: Change,
) => Promise<Pick<Prisma.SolveUncheckedUpdateInput, 'planId' | 'chainCost' | 'ownCost'>>;

/** A solve that ends without a plan. Everyone who sees the solve reads `text`; each member alone its `reasons`. */
export class SolveFailure extends Error {
  override readonly name = 'SolveFailure';

  constructor(
    readonly text: Text,
    readonly reasons: ReadonlyMap<string, Text[]> = new Map(),
  ) {
    super(text.en);
  }
}

const MOST_REASONS = 20;

export function reasonsFor(snapshot: Snapshot, code: string, { breaches }: NoPlan): Text[] {
  return breaches.flatMap((breach) => explainTo(snapshot, code, breach) ?? []).slice(0, MOST_REASONS);
}

/** Each member is told what concerns its own sites. */
export function failureOf(snapshot: Snapshot, noPlan: NoPlan): SolveFailure {
  return new SolveFailure(
    noPlan.message,
    new Map(Object.keys(snapshot.glossaries).map((code) => [code, reasonsFor(snapshot, code, noPlan)])),
  );
}
