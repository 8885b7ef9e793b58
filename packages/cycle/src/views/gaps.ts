import { at, lookupBy } from '@chainplan/lists';
import { sumOf, toCents } from '@chainplan/planning';
import { type Money, writeMoney } from '../money.js';
import type { PlanLine } from './view.js';

/** How far one line's quantities lie from those expected. */
export interface Gap {
  line: PlanLine;
  /** Totals from the first period that differs to the last, with those between that do not. */
  expected: number;
  found: number;
  /** What is missing in some periods and made up for in others. */
  shifted: number;
  /** Which way that goes, if all of it goes one way. */
  direction?: 'earlier' | 'later';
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
  const periods = differing.map(({ period }) => period);
  const span = compared.slice(at(periods, 0), at(periods, periods.length - 1) + 1);
  return {
    line,
    periods,
    expected: sumOf(span, ({ due }) => due),
    found: sumOf(span, ({ quantity }) => quantity),
    ...shiftIn(differing.map(({ quantity, due }) => quantity - due)),
    value: writeMoney(toCents(sumOf(differing, ({ period, difference }) => difference * at(line.unitValues, period)))),
  };
}

/** Each surplus makes up for the earliest shortfall that is left. */
function shiftIn(differences: readonly number[]): Pick<Gap, 'shifted' | 'direction'> {
  let [lead, earlier, later] = [0, 0, 0];
  for (const difference of differences) {
    if (difference < 0) earlier += Math.min(-difference, Math.max(0, lead));
    else later += Math.min(difference, Math.max(0, -lead));
    lead += difference;
  }
  const shifted = earlier + later;
  if (shifted === 0 || Math.min(earlier, later) > 1e-6 * shifted) return { shifted };
  return { shifted, direction: earlier > later ? 'earlier' : 'later' };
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
