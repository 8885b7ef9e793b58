import { sumOf, toCents } from '@chainplan/planning';
import { type Money, writeMoney } from '../money.js';
import type { PlanLine } from './view.js';

/** How far one line's quantities lie from those expected. */
export interface Gap {
  line: PlanLine;
  expected: number;
  found: number;
  /** Each period's difference at the line's price or cost, added up whatever its sign. */
  value: Money;
  /** The periods that differ. */
  periods: number[];
}

/** A gap, if the differences add up to more than `threshold` times what was expected. `found` may cover fewer periods. */
export function gapOf(
  line: PlanLine,
  expected: readonly number[],
  found: readonly number[],
  threshold: number,
): Gap | undefined {
  const difference = (period: number): number => Math.abs(found[period]! - expected[period]!);
  const periods = [...found.keys()].filter((period) => difference(period) > 1e-6 * Math.max(1, expected[period]!));
  if (
    periods.length === 0 ||
    sumOf(periods, difference) <= threshold * sumOf(found.keys(), (period) => expected[period]!)
  )
    return undefined;
  return {
    line,
    periods,
    expected: sumOf(periods, (period) => expected[period]!),
    found: sumOf(periods, (period) => found[period]!),
    value: writeMoney(toCents(sumOf(periods, (period) => difference(period) * line.unitValues[period]!))),
  };
}

/** The gaps between two views of one member, in the first `periods`. */
export function gapsBetween(
  before: readonly PlanLine[],
  after: readonly PlanLine[],
  threshold: number,
  periods?: number,
): Gap[] {
  const expected = new Map(before.map(({ key, quantities }) => [key, quantities]));
  return after.flatMap(
    (line) => gapOf(line, expected.get(line.key)!, line.quantities.slice(0, periods), threshold) ?? [],
  );
}
