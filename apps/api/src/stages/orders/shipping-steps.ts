import { dueIfSentIn, moved, ORDER_TOLERANCE, parcelsOf, standingSteps, stateOf, underWayFrom } from '@chainplan/cycle';
import { groupBy } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import { msg, type Text } from '@chainplan/tables';
import type { WholeOrder } from '../../core/books/orders.js';
import { firstOpenPeriod, lastFirmPeriodOf } from '../../core/books/periods.js';
import type { WholeCycle } from '../../core/cycles/change.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import type { StepKind } from '../../generated/client.js';
import { leftIn } from './step-writer.js';
import type { Handling, Step } from './take-steps.js';

export const latestOf = (...periods: [string, ...string[]]): string => periods.reduce((a, b) => (a > b ? a : b));

/** The latest period in which a company can have done anything. */
export function lastPeriodFor(cycle: WholeCycle, companyId: string): string {
  return latestOf(lastFirmPeriodOf(cycle), firstOpenPeriod(cycle, companyId));
}

export function checkPeriod({ change, checks, path }: Handling, period: string, first: string, last: string): boolean {
  const calendar = calendarOf(change.cycle);
  if (first > last)
    return checks.that(false, path, msg('This order is for {first}, which no cycle carries out yet.', { first }));
  return checks.period(period, calendar.horizon(first, calendar.between(first, last) + 1), [...path, 'period']);
}

/** Whether the rest of an order can still be confirmed, promised or sent. */
export function checkRestIsOpen({ checks, order, path }: Handling): boolean {
  const { isClosedShort, cancelledIn } = stateOf(order);
  return checks.that(!isClosedShort && !cancelledIn, path, msg('The rest of this order is closed or cancelled.'));
}

export const CONFIRM: Step = {
  action: 'confirmOrders',
  by: 'SELLER',
  did: msg('confirmed orders'),
  handle(handling) {
    const { checks, writer, order, path, quantityOr } = handling;
    if (!checkRestIsOpen(handling)) return;
    const [confirmed, { dispatched, received, lost }] = [quantityOr(order.quantity), stateOf(order)];
    checks.that(confirmed <= order.quantity, [...path, 'quantity'], msg('It is more than was ordered.'));
    checks.that(
      confirmed >= Math.min(order.quantity, Math.max(dispatched - lost, received)) - ORDER_TOLERANCE,
      [...path, 'quantity'],
      msg('More than this is already dispatched.'),
    );
    writer.confirm(order, confirmed);
  },
};

/** What may be delivered in all, with the tolerance that the chain has agreed. */
function mostDelivered({ deliveryTolerance }: WholeCycle, { confirmed, quantity }: WholeOrder): number {
  return (confirmed ?? quantity) * (1 + deliveryTolerance);
}

/** A period that the seller has closed can still be named. The step is then booked in its first open one. */
export const DISPATCH: Step = {
  action: 'dispatchOrders',
  by: 'SELLER',
  did: msg('dispatched goods'),
  handle(handling) {
    const {
      change: { cycle },
      checks,
      order,
      input,
      path,
    } = handling;
    if (isSentAgain(handling, 'DISPATCH') || !checkRestIsOpen(handling)) return;
    if (!checks.that(order.confirmed !== null, path, msg('Confirm the order first.'))) return;
    const { toDispatch, dispatched, lost, promised } = stateOf(order);
    const last = lastPeriodFor(cycle, order.sellerId);
    const period = input.period ?? latestOf(promised < last ? promised : last, firstOpenPeriod(cycle, order.sellerId));
    checkPeriod(handling, period, order.period, last);
    const tooMuch =
      cycle.deliveryTolerance > 0
        ? msg('It is more than is confirmed and not yet dispatched, even with the agreed tolerance.')
        : msg('It is more than is confirmed and not yet dispatched.');
    addGoods(handling, 'DISPATCH', period, toDispatch, tooMuch, mostDelivered(cycle, order) - dispatched + lost);
  },
};

/** Goods can be received at any later time, and for a period that the buyer has closed. */
export const RECEIVE: Step = {
  action: 'receiveOrders',
  by: 'BUYER',
  did: msg('received goods'),
  handle: receive,
  withSupplier: (handling) => receive({ ...handling, input: { ...handling.input, undispatched: false } }),
};

function receive(handling: Handling): void {
  const { change, checks, writer, order, input, path } = handling;
  if (isSentAgain(handling, 'RECEIPT')) return;
  const { cycle } = change;
  const calendar = calendarOf(cycle);
  const lastDispatch = latestOf(order.period, ...standingSteps(order, 'DISPATCH').map((step) => step.period));
  const period =
    input.period ?? latestOf(dueIfSentIn(lastDispatch, order, calendar), firstOpenPeriod(cycle, order.buyerId));
  const tooEarly = msg('The period must be {earliest} or later.', { earliest: order.period });
  if (!checks.that(calendar.isPeriod(period) && period >= order.period, [...path, 'period'], tooEarly)) return;
  if (!input.undispatched) {
    const tooMuch =
      order.kind === 'OUTSIDE_PURCHASE'
        ? msg(
            'It is more than is still on its way. If the supplier sent more, first raise the purchase in the actuals of its cycle.',
          )
        : msg('It is more than is dispatched and not yet received.');
    // A period or a reference names one delivery.
    const add = input.period || input.reference ? handling.add : whenEachIsDue(handling);
    return addGoods({ ...handling, add }, 'RECEIPT', period, underWayFrom(order, period), tooMuch);
  }

  const latest = dueIfSentIn(lastPeriodFor(cycle, order.sellerId), order, calendar);
  if (!checkRestIsOpen(handling) || !checkPeriod(handling, period, order.period, latest)) return;
  const received = moved(order, 'RECEIPT');
  const rest = (order.confirmed ?? order.quantity) - received;
  addGoods(
    handling,
    'RECEIPT',
    period,
    rest,
    msg('It is more than is ordered and not yet received.'),
    mostDelivered(cycle, order) - received,
  );
  // A seller that has still to close those periods may yet record the dispatch itself.
  if (!change.everyone.includes(order.sellerId) || leftIn(cycle, order) < firstOpenPeriod(cycle, order.sellerId))
    writer.dispatchWhatCame(order);
}

/** Adds a receipt as one step for each period in which some of its goods are due, the oldest first. */
function whenEachIsDue({ change: { cycle }, order, add }: Handling): Handling['add'] {
  const [calendar, firstOpen] = [calendarOf(cycle), firstOpenPeriod(cycle, order.buyerId)];
  const byDue = groupBy(parcelsOf(order), ({ period }) => latestOf(dueIfSentIn(period, order, calendar), firstOpen));
  return (step) => {
    let rest = step.quantity ?? 0;
    for (const [period, parcels] of byDue) {
      const underWay = sumOf(parcels, (parcel) => parcel.underWay);
      const quantity = period < step.period ? Math.min(rest, tidy(underWay)) : rest;
      if (quantity > ORDER_TOLERANCE) add({ ...step, period, quantity });
      rest = tidy(rest - quantity);
    }
  };
}

/** A step with the reference of an earlier one is that step sent again, and changes nothing. */
function isSentAgain({ checks, order, input, path, quantityOr }: Handling, kind: StepKind): boolean {
  const earlier =
    input.reference && standingSteps(order, kind).find(({ reference }) => reference === input.reference?.trim());
  if (earlier)
    checks.that(
      quantityOr(earlier.quantity) === earlier.quantity,
      [...path, 'reference'],
      msg('This reference is already used, for another quantity.'),
    );
  return !!earlier;
}

/** Adds a step that moves goods: `rest` of them unless the caller says otherwise, and at most `most`. */
export function addGoods(
  handling: Handling,
  kind: StepKind,
  period: string,
  rest: number,
  tooMuch: Text,
  most = rest,
): void {
  const { checks, input, path, quantityOr, add } = handling;
  const reference = input.reference ? checks.name(input.reference, [...path, 'reference']) : null;
  const quantity = quantityOr(rest);
  if (checks.that(quantity <= Math.max(rest, most * (1 + 1e-12)), [...path, 'quantity'], tooMuch))
    checks.that(quantity > ORDER_TOLERANCE, [...path, 'quantity'], msg('There is nothing to record.'));
  add({ kind, period, quantity, reference });
}
