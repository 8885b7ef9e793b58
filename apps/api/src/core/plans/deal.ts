import { CarriedUnknown } from '@chainplan/cycle';
import { type Cents, compensate, type Evaluation, nothingMoves, type Outcome } from '@chainplan/planning';
import type { Text } from '@chainplan/tables';

/** What a first proposal offers the members. */
export interface Deal {
  joint: Evaluation;
  gain: number;
  companies: Outcome[];
  carried: Cents[];
  warnings: Text[];
  /** The baseline is the proposal, and the first warning says why. */
  withheld: boolean;
}

export function noDeal(baseline: Evaluation, why: Text): Deal {
  const zeros = baseline.companies.map(() => 0n);
  const companies = compensate(baseline, baseline, zeros);
  return { joint: baseline, gain: 0, companies, carried: zeros, warnings: [why], withheld: true };
}

/** A deal that could not be settled is not offered. */
export function ifSettleable(baseline: Evaluation, deal: () => Promise<Deal>): Promise<Deal> {
  return deal().catch((error: unknown) => {
    if (error instanceof CarriedUnknown) return noDeal(baseline, nothingMoves(error.text));
    throw error;
  });
}
