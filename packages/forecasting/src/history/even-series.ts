import { msg, type Text } from '@chainplan/tables';
import { listOf } from '../series/statistics.js';
import type { History } from './histories.js';

/** A history with a value for every step. NaN is unknown. */
export interface EvenSeries {
  firstStep: number;
  values: number[];
  notes: Text[];
}

/** Eleven years of days. It also keeps a mistyped year from filling the memory. */
const MOST_STEPS = 4000;
/** A table that leaves out this share of periods, here and there, and never writes a zero, lists only sales. */
const LEDGER_GAPS = 0.4;
const LEDGER_BREAKS = 3;

/** Decides what the periods without a row mean, and nets returns. */
export function evenSeries({ sales, tableEnd, rhythm }: History): EvenSeries {
  const notes: Text[] = [];
  const steps = [...sales.keys()].filter((step) => step > -MOST_STEPS);
  const firstStep = steps[0]!;
  if (steps.length < sales.size) {
    const first = rhythm.labelOf(firstStep);
    notes.push(msg('Periods before {first} are too far back, and are left out.', { first }));
  }
  const quantities = steps.map((step) => sales.get(step)!);
  const returns = quantities.filter((quantity) => quantity < 0).length;
  if (returns > 0) {
    notes.push(msg('Periods with more returns than sales count as zero: {returns}.', { returns }));
  }

  const breaks = steps.filter((step, at) => at > 0 && step - steps[at - 1]! > 1).length;
  const isLedger =
    !quantities.includes(0) && breaks >= LEDGER_BREAKS && steps.length <= (1 - LEDGER_GAPS) * (1 - firstStep);
  const lastStep = isLedger && tableEnd < MOST_STEPS ? tableEnd : 0;
  const isClosed = rhythm.seasons[0] === 7 ? closedDays(steps) : () => false;
  const values = listOf(lastStep - firstStep + 1, (at) =>
    Math.max(0, sales.get(firstStep + at) ?? (isLedger || isClosed(firstStep + at) ? 0 : NaN)),
  );
  const unknown = values.filter(Number.isNaN).length;
  if (isLedger) {
    const missing = values.length - steps.length;
    notes.push(msg('The history lists only periods with sales, so the others count as zero: {missing}.', { missing }));
  } else if (unknown > 0) {
    notes.push(
      msg('Periods without a figure count as unknown: {unknown}. If nothing was sold in them, write 0.', { unknown }),
    );
  }
  return { firstStep, values, notes };
}

/** Days of the week that have no row in three weeks or more. */
function closedDays(steps: readonly number[]): (step: number) => boolean {
  const weekday = (step: number): number => ((step % 7) + 7) % 7;
  const open = new Set(steps.map(weekday));
  return (step) => steps[0]! <= -18 && !open.has(weekday(step));
}
