import { estimateGain, type MonthlyLevel, type PlanOptions, toCents } from '@chainplan/planning';
import type { ChainCase } from '@chainplan/tables';
import { type Money, writeMoney } from '../money.js';

const PART_OF_TIME = 0.15;
const WEEKS_IN_MONTH = 13 / 3;
/** Families bear no more, and the figure then tells less than a cycle's gain does. */
const DIGITS = 2;

/** One figure for the whole chain, which all members may read. Nothing that goes wrong here touches the proposal. */
export async function expectedGain(
  level: MonthlyLevel,
  weekly: Pick<ChainCase, 'periods' | 'firmPeriods'>,
  options: PlanOptions,
): Promise<Money | undefined> {
  const timeLimit = PART_OF_TIME * (options.timeLimit ?? Infinity);
  // A baseline would finish its round however late it is.
  const late = timeLimit < Infinity ? AbortSignal.timeout(Math.ceil(1000 * timeLimit)) : undefined;
  const signal = AbortSignal.any([options.signal ?? [], late ?? []].flat());
  const gain = await estimateGain(level, monthsInSight(weekly), { ...options, timeLimit, signal }).catch(() =>
    options.signal?.throwIfAborted(),
  );
  return typeof gain === 'number' ? writeMoney(toCents(Number(gain.toPrecision(DIGITS)))) : undefined;
}

/** So many that the middle of a month sees as far ahead as the middle of the firm weeks does. */
function monthsInSight({ periods, firmPeriods = 1 }: Pick<ChainCase, 'periods' | 'firmPeriods'>): number {
  return Math.round(1 / 2 + (periods.length - firmPeriods / 2) / WEEKS_IN_MONTH);
}
