import { at, lookupBy } from '@chainplan/lists';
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
  const compared = found.map((quantity, period) => {
    const due = at(expected, period);
    return { period, due, quantity, difference: Math.abs(quantity - due) };
  });
  const differing = compared.filter(({ difference, due }) => difference > 1e-6 * Math.max(1, due));
  const allowed = threshold * sumOf(compared, ({ due }) => due);
  if (differing.length === 0 || sumOf(differing, ({ difference }) => difference) <= allowed) return undefined;
  return {
    line,
    periods: differing.map(({ period }) => period),
    expected: sumOf(differing, ({ due }) => due),
    found: sumOf(differing, ({ quantity }) => quantity),
    value: writeMoney(toCents(sumOf(differing, ({ period, difference }) => difference * at(line.unitValues, period)))),
  };
}

/** The gaps between two views of one member, in the first `periods`. */
export function gapsBetween(
  before: readonly PlanLine[],
  after: readonly PlanLine[],
  threshold: number,
  periods?: number,
): Gap[] {
  const expected = lookupBy(before, ({ key }) => key);
  return after.flatMap(
    (line) => gapOf(line, expected.of(line.key).quantities, line.quantities.slice(0, periods), threshold) ?? [],
  );
}
