import { describeLine, dueIfSentIn, parcelsOf } from '@chainplan/cycle';
import { sumOf } from '@chainplan/planning';
import { inEachLanguage, msg, type Text } from '@chainplan/tables';
import { sideOf, type WholeOrder } from '../../core/books/orders.js';
import { firstOpenPeriod } from '../../core/books/periods.js';
import { isSupplierOrder } from '../../core/books/supplier-orders.js';
import type { Change, WholeCycle } from '../../core/cycles/change.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import { type NewException, raise, sayQuantity, withdraw } from '../../core/exceptions/raise.js';
import { moneyOf } from '../../core/plans/plans.js';

/** What has left, was due before a period, and is neither received nor lost. In the chain's units. */
export function dueBefore(cycle: WholeCycle, order: WholeOrder, period: string): number {
  if (order.predatesLedger) return 0;
  return sumOf(parcelsOf(order), (parcel) =>
    dueIfSentIn(parcel.period, order, calendarOf(cycle)) < period ? parcel.underWay : 0,
  );
}

/** Names an order and some of its goods for one of its ends, as in "S/M/1/001, Flour: works → Shop". */
export function sayOfOrder(
  order: WholeOrder,
  companyId: string,
  quantity: number,
  wording: (quantity: Text) => Text,
): Text {
  const { line, factor } = sideOf(order, companyId);
  const words = wording(sayQuantity(quantity * factor, line.unit));
  return inEachLanguage((language) => `${order.number}, ${describeLine(line)}: ${words[language]}`);
}

/** Both ends hear of goods that were due in a period that their buyer has closed, until they are received or lost. */
export async function flagUnreceived(change: Change, orders: readonly WholeOrder[]): Promise<void> {
  const { cycle, everyone } = change;
  // An order with a supplier may have been due before it was put off.
  const due = orders.filter(
    (order) => isSupplierOrder(order) || order.duePeriod < firstOpenPeriod(cycle, order.buyerId),
  );
  const subjects = due.flatMap((order) =>
    [...new Set([order.buyerId, order.sellerId])]
      .filter((companyId) => everyone.includes(companyId))
      .map((companyId) => ({ order, companyId, kind: 'OVERDUE' as const, subject: order.id })),
  );
  await withdraw(change, subjects);
  const exceptions = subjects.flatMap(({ order, ...subject }): NewException | [] => {
    const overdue = dueBefore(cycle, order, firstOpenPeriod(cycle, order.buyerId));
    if (overdue === 0) return [];
    const message = sayOfOrder(order, subject.companyId, overdue, (quantity) =>
      msg('Overdue: {quantity}. It is in transit, and plans count on it, until it is received or recorded as lost.', {
        quantity,
      }),
    );
    return { ...subject, lineKey: order.lineKey, value: moneyOf(overdue * order.unitValue), message };
  });
  if (exceptions.length > 0) await raise(change, exceptions);
}
