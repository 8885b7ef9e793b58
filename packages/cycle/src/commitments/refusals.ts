import { at, hasSome } from '@chainplan/lists';
import { type Floors, isNoPlan, planBaseline, type PlanOptions, type StepOptions, tidy } from '@chainplan/planning';
import { calendarOfPeriods, type DefinitionData, rowsIn } from '@chainplan/tables';
import { type Commitment, commitmentsOf, takenWhileFirm } from '../agreement/commitments.js';
import type { Snapshot } from '../agreement/snapshot.js';
import { ORDER_TOLERANCE } from '../execution/order-state.js';

/** What a buyer ordered for the firm periods of a baseline, and its seller did not confirm. */
export interface RefusedPart {
  commitment: Commitment;
  /** The span's first firm period. */
  period: string;
  quantity: number;
  /** Time ran out before the orders settled, so nothing is counted. */
  isUnknown?: true;
}

/**
 * No plan orders what a seller refuses, so the orders alone would charge it to the buyer. A seller answers only for an
 * even pace: otherwise a buyer could ask for all that it has left at the last moment, and be rid of it.
 */
export async function refusalsIn(
  { chainCase, loadLimits }: Snapshot,
  tables: DefinitionData,
  options: PlanOptions & StepOptions = {},
): Promise<RefusedPart[]> {
  const calendar = calendarOfPeriods(chainCase.periods);
  if (!calendar) return [];
  const firm = chainCase.periods.slice(0, chainCase.firmPeriods ?? 1);
  const due = commitmentsOf(tables, calendar).flatMap((commitment) => {
    const { first, last, least, shortfallPrice } = commitment;
    const periods = firm.filter((period) => period >= first && period <= last);
    const pace = (least * periods.length) / (calendar.between(first, last) + 1);
    return shortfallPrice && pace > 0 ? { commitment, period: at(periods, 0), pace } : [];
  });
  const baseline = hasSome(due) && (await planBaseline(chainCase, { ...options, loadLimits }));
  if (!baseline) return [];
  if (isNoPlan(baseline) || baseline.doubt === null)
    return due.map(({ commitment, period }) => ({ commitment, period, quantity: 0, isUnknown: true }));
  const taken = takenWhileFirm(chainCase, baseline.plan);
  return due.flatMap(({ commitment, period, pace }) => {
    const quantity = tidy(Math.min(baseline.cut?.[commitment.key] ?? 0, pace - (taken[commitment.key] ?? 0)));
    return quantity > ORDER_TOLERANCE ? { commitment, period, quantity } : [];
  });
}

/** What is left of each least. All of a cycle's plans count on that, so compensation weighs the shortfall that is paid. */
export function leastsAfter({ chainCase }: Snapshot, refusals: readonly RefusedPart[]): Floors {
  const leasts = new Map(rowsIn(chainCase, 'commitments').map(({ id, least }) => [id, least]));
  return Object.fromEntries(
    refusals.map(({ commitment: { key }, quantity }) => [key, Math.max(0, tidy((leasts.get(key) ?? 0) - quantity))]),
  );
}
