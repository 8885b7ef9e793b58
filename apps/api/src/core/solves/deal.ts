import { CarriedUnknown } from '@chainplan/cycle';
import { type Cents, compensate, type Evaluation, nothingMoves, type Outcome } from '@chainplan/planning';
import { SolverOutOfMemory } from '@chainplan/solver';
import { msg, type Text } from '@chainplan/tables';
import type { Task } from './task.js';

/** What a first proposal offers the members. */
export interface Deal {
  joint: Evaluation;
  gain: number;
  companies: Outcome[];
  carried: Cents[];
  warnings: Text[];
  /** The baseline is the proposal, and the first warning says why. */
  withheld: boolean;
  /** More time might give a deal, or a better one. */
  isCutShort?: boolean;
  /** It is withheld because the solver failed. */
  hasFailed?: boolean;
}

const NO_MEMORY = msg(
  'The solver ran out of memory while it valued the stock that the firm periods leave each member, so no settlement can be worked out. Making every period firm would avoid that.',
);

export function noDeal(baseline: Evaluation, why: Text): Deal {
  const zeros = baseline.companies.map(() => 0n);
  const companies = compensate(baseline, baseline, zeros);
  return { joint: baseline, gain: 0, companies, carried: zeros, warnings: [why], withheld: true };
}

/** A deal that could not be settled is not offered. Any other fault may pass, and the job's next try keeps the plan. */
export function ifSettleable(
  { options }: Task<unknown>,
  baseline: Evaluation,
  deal: () => Promise<Deal>,
): Promise<Deal> {
  return deal().catch((error: unknown) => {
    if (error instanceof CarriedUnknown)
      return { ...noDeal(baseline, nothingMoves(error.text)), isCutShort: error.isCutShort };
    if (!(error instanceof SolverOutOfMemory)) throw error;
    options.onFault(error);
    return { ...noDeal(baseline, nothingMoves(NO_MEMORY)), hasFailed: true };
  });
}
