import { at } from '@chainplan/lists';
import { msg, type Text } from '@chainplan/tables';
import { listOf } from '../series/statistics.js';
import type { History } from './histories.js';
import { distances } from './rhythm.js';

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
  const recent = new Map(sales.filter(({ step }) => step > -MOST_STEPS).map(({ step, quantity }) => [step, quantity]));
  const [steps, quantities] = [[...recent.keys()], [...recent.values()]];
  const firstStep = at(steps, 0);
  if (steps.length < sales.length) {
    const first = rhythm.labelOf(firstStep);
    notes.push(msg('Periods before {first} are too far back, and are left out.', { first }));
  }
  const returns = quantities.filter((quantity) => quantity < 0).length;
  if (returns > 0) {
    notes.push(msg('Periods with more returns than sales count as zero: {returns}.', { returns }));
  }

  const breaks = distances(steps).filter((distance) => distance > 1).length;
  const isLedger =
    !quantities.includes(0) && breaks >= LEDGER_BREAKS && steps.length <= (1 - LEDGER_GAPS) * (1 - firstStep);
  const lastStep = isLedger && tableEnd < MOST_STEPS ? tableEnd : 0;
  const isClosed = rhythm.seasons[0] === 7 ? closedDays(steps) : () => false;
  const values = listOf(lastStep - firstStep + 1, (t) =>
    Math.max(0, recent.get(firstStep + t) ?? (isLedger || isClosed(firstStep + t) ? 0 : NaN)),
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
  return (step) => at(steps, 0) <= -18 && !open.has(weekday(step));
}
