import { at } from '@chainplan/lists';
import { msg, type Text } from '@chainplan/tables';
import { listOf } from '../series/statistics.js';
import type { History } from './histories.js';
import { weekdayOf } from './ledger.js';
import { isDaily, type Track } from './rhythm.js';

/** A history with a value for every step. More returns than sales are negative. */
export interface EvenSeries extends Track {
  notes: Text[];
}

/** Eleven years of days. It also keeps a mistyped year from filling the memory. */
const MOST_STEPS = 4000;
/** A first sale within this many usual waits of the table's start is no launch. */
const LONG_WAIT = 4;

/** Decides what the periods without a row mean. */
export function evenSeries(history: History): EvenSeries {
  const { sales, tableEnd, rhythm, isLedger } = history;
  const notes: Text[] = [];
  const recent = new Map(sales.filter(({ step }) => step > -MOST_STEPS).map(({ step, quantity }) => [step, quantity]));
  const steps = [...recent.keys()];
  if (steps.length < sales.length) {
    const first = rhythm.labelOf(at(steps, 0));
    notes.push(msg('Periods before {first} are too far back, and are left out.', { first }));
  }
  const firstStep = isLedger ? onOfferFrom(history, steps) : at(steps, 0);
  const lastStep = isLedger && tableEnd < MOST_STEPS ? tableEnd : 0;
  const isClosed = isDaily(rhythm) ? closedDays(steps) : () => false;
  const values = listOf(
    lastStep - firstStep + 1,
    (t) => recent.get(firstStep + t) ?? (isLedger || isClosed(firstStep + t) ? 0 : NaN),
  );
  const [missing, unknown] = [values.length - steps.length, values.filter(Number.isNaN).length];
  if (isLedger && missing > 0) {
    notes.push(msg('The history lists only periods with sales, so the others count as zero: {missing}.', { missing }));
  } else if (unknown > 0) {
    notes.push(
      msg('Periods without a figure count as unknown: {unknown}. If nothing was sold in them, write 0.', { unknown }),
    );
  }
  return { rhythm, firstStep, values, notes };
}

/** The first sale came after a wait like the others. A lone order is no launch, and was waited for all along. */
function onOfferFrom({ tableStart, rhythm }: History, steps: readonly number[]): number {
  const first = at(steps, 0);
  const isLone = steps.length < (isDaily(rhythm) ? 3 : 2);
  const wait = isLone ? MOST_STEPS : Math.floor(-first / (steps.length - 1)) - 1;
  const from = first - tableStart <= LONG_WAIT * wait ? tableStart : first - wait;
  return Math.min(first, Math.max(from, 1 - MOST_STEPS));
}

/** Days of the week that have no row in three weeks or more. */
function closedDays(steps: readonly number[]): (step: number) => boolean {
  const open = new Set(steps.map(weekdayOf));
  return (step) => at(steps, 0) <= -18 && !open.has(weekdayOf(step));
}
