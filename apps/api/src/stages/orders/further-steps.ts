import { moved, standingSteps, stateOf, underWayFrom } from '@chainplan/cycle';
import { msg } from '@chainplan/tables';
import { firstOpenPeriod } from '../../core/books/periods.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import type { StepKind } from '../../generated/client.js';
import { addGoods, checkPeriod, checkRestIsOpen, lastPeriodFor, latestOf } from './shipping-steps.js';
import { postpone, writeOff } from './supplier-steps.js';
import type { Handling, Step } from './take-steps.js';

/** Whether something has still to leave. Returns how much. */
function restOf(handling: Handling): number | undefined {
  const { checks, order, path } = handling;
  const { toDispatch } = stateOf(order);
  const isOpen =
    checkRestIsOpen(handling) && checks.that(toDispatch > 0, path, msg('Nothing of this order has still to leave.'));
  return isOpen ? toDispatch : undefined;
}

function checkInLedger({ checks, order, path }: Handling): boolean {
  return checks.that(
    !order.predatesLedger,
    path,
    msg('This order is older than the ledger. Correct your stock with a count.'),
  );
}

/** The period of a step that follows the order's last one of another kind. By default, the first that is open. */
function periodAfter(handling: Handling, kind: StepKind, companyId?: string): string | undefined {
  const {
    change: { cycle },
    order,
    input,
  } = handling;
  const first = latestOf(order.period, ...standingSteps(order, kind).map(({ period }) => period));
  const period = input.period ?? latestOf(first, firstOpenPeriod(cycle, companyId));
  const last = latestOf(first, lastPeriodFor(cycle, companyId ?? order.buyerId));
  return checkPeriod(handling, period, kind === 'RETURN' ? first : order.period, last) ? period : undefined;
}

const PROMISE: Step = {
  action: 'promiseOrder',
  by: 'SELLER',
  did: msg('promised an order for a later date'),
  withSupplier: postpone,
  handle(handling) {
    const {
      change: { cycle },
      checks,
      order,
      input,
      path,
      add,
    } = handling;
    const [quantity, { period }] = [restOf(handling), input];
    if (
      !quantity ||
      !checks.that(period, [...path, 'period'], msg('Say in which period the rest will leave.')) ||
      !period
    )
      return;
    const first = latestOf(order.period, firstOpenPeriod(cycle, order.sellerId));
    if (!checkPeriod(handling, period, first, calendarOf(cycle).shift(first, cycle.horizon))) return;
    if (order.confirmed === null) handling.writer.confirm(order, order.quantity);
    add({ kind: 'PROMISE', period, quantity });
  },
};

/** The seller may give up a rest at any time, and pays the charge for it. The buyer may once that rest is late. */
const CLOSE_SHORT: Step = {
  action: 'closeOrderShort',
  did: msg('closed an order short'),
  withSupplier: writeOff,
  handle(handling) {
    const {
      change: { cycle },
      checks,
      order,
      path,
      end,
      add,
    } = handling;
    const quantity = restOf(handling);
    const owedIn = latestOf(order.period, ...standingSteps(order, 'COUNTED_ON').map(({ period }) => period));
    const isLate = owedIn < firstOpenPeriod(cycle, order.sellerId);
    checks.that(
      end === 'SELLER' || isLate,
      path,
      msg('The seller is not late with it. Ask to cancel it, which takes both of you.'),
    );
    if (quantity) add({ kind: 'CLOSE_SHORT', period: firstOpenPeriod(cycle), quantity });
  },
};

const CANCEL: Step = {
  action: 'cancelOrder',
  did: msg('agreed to cancel the rest of an order, which takes both ends'),
  handle(handling) {
    const {
      change: { cycle },
      checks,
      order,
      path,
      end,
      add,
    } = handling;
    if (stateOf(order).cancelledBy.has(end)) return;
    const quantity = restOf(handling);
    checks.that(order.sellerId !== order.buyerId, path, msg('Both ends are yours. Close it short.'));
    if (quantity) add({ kind: 'CANCEL', period: firstOpenPeriod(cycle), quantity });
  },
};

/** The seller bears a loss: the buyer does not pay for the goods, and they count as not dispatched. */
const LOSS: Step = {
  action: 'recordLoss',
  did: msg('recorded goods as lost'),
  withSupplier: writeOff,
  handle(handling) {
    const period = checkInLedger(handling) && periodAfter(handling, 'DISPATCH');
    if (period)
      addGoods(
        handling,
        'LOSS',
        period,
        underWayFrom(handling.order, period),
        msg('It is more than is dispatched and not yet received.'),
      );
  },
};

const RETURN: Step = {
  action: 'returnGoods',
  by: 'BUYER',
  did: msg('returned goods'),
  handle(handling) {
    const { order } = handling;
    const period = checkInLedger(handling) && periodAfter(handling, 'RECEIPT', order.buyerId);
    if (!period) return;
    const kept = moved(order, 'RECEIPT', period) - moved(order, 'RETURN');
    addGoods(handling, 'RETURN', period, kept, msg('It is more than is received and not yet returned.'));
  },
};

/** Only now is the buyer credited, so both ends have agreed. */
const TAKE_BACK: Step = {
  action: 'takeBackGoods',
  by: 'SELLER',
  did: msg('taken back returned goods'),
  handle(handling) {
    const { order } = handling;
    const period = periodAfter(handling, 'RETURN', order.sellerId);
    if (period)
      addGoods(
        handling,
        'TAKE_BACK',
        period,
        stateOf(order).toTakeBack,
        msg('It is more than is returned and not yet taken back.'),
      );
  },
};

export const FURTHER_STEPS = { PROMISE, CLOSE_SHORT, CANCEL, LOSS, RETURN, TAKE_BACK };
export type FurtherStep = keyof typeof FURTHER_STEPS;
