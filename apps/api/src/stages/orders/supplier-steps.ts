import { stateOf } from '@chainplan/cycle';
import { msg } from '@chainplan/tables';
import { firstOpenPeriod } from '../../core/books/periods.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import { addGoods, checkPeriod, latestOf } from './shipping-steps.js';
import type { Handling } from './take-steps.js';

const ALL_SETTLED = msg('Nothing of this order is still on its way.');

/** What is still on its way from an outside supplier arrives in another period. */
export function postpone(handling: Handling): void {
  const { change, checks, order, input, path, add } = handling;
  const [{ cycle }, { underWay: quantity }, { period }] = [change, stateOf(order), input];
  if (!checks.that(quantity > 0, path, ALL_SETTLED)) return;
  if (!checks.that(period, [...path, 'period'], msg('Say in which period the rest will arrive.')) || !period) return;
  const first = latestOf(order.period, firstOpenPeriod(cycle, order.buyerId));
  const last = calendarOf(cycle).shift(latestOf(first, order.duePeriod), cycle.horizon);
  if (checkPeriod(handling, period, first, last)) add({ kind: 'PROMISE', period, quantity });
}

/** Goods that an outside supplier will not deliver, all of the rest by default. Their buyer gets the price back. */
export function writeOff(handling: Handling): void {
  const { change, checks, order, path } = handling;
  const [{ underWay }, period] = [stateOf(order), latestOf(order.period, firstOpenPeriod(change.cycle))];
  if (checks.that(underWay > 0, path, ALL_SETTLED))
    addGoods(handling, 'LOSS', period, underWay, msg('It is more than is still on its way.'));
}
