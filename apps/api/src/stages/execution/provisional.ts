import { dueIfSentIn, parcelsOf, provisionalActuals, stateOf } from '@chainplan/cycle';
import { msg } from '@chainplan/tables';
import { findLaneOrders, type WholeOrder } from '../../core/books/orders.js';
import { lastFirmPeriodOf } from '../../core/books/periods.js';
import { findSupplierOrders } from '../../core/books/supplier-orders.js';
import type { Change, WholeCycle } from '../../core/cycles/change.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import { notify } from '../../core/notifications/notify.js';
import { standingView } from '../../core/plans/standing.js';
import type { Participant } from '../../generated/client.js';
import { type NewStep, StepWriter } from '../orders/step-writer.js';
import { saveClosing } from './closing.js';
import { Execution } from './execution.js';
import { arrivalAsPlanned, keepSupplierOrders } from './supplier-orders.js';

/** The dispatch of all that is still to leave in the firm periods. */
export function expectedDispatch(cycle: WholeCycle, order: WholeOrder): NewStep[] {
  const { toDispatch: quantity, promised } = stateOf(order);
  const period = promised > cycle.startPeriod ? promised : cycle.startPeriod;
  return quantity > 0 && period <= lastFirmPeriodOf(cycle)
    ? [{ kind: 'DISPATCH', by: 'SELLER', period, quantity }]
    : [];
}

/** The receipts of all that is under way and due in the firm periods. */
export function expectedReceipts(cycle: WholeCycle, order: WholeOrder): NewStep[] {
  return parcelsOf(order).flatMap(({ period: left, underWay: quantity }) => {
    const due = dueIfSentIn(left, order, calendarOf(cycle));
    const period = due > cycle.startPeriod ? due : cycle.startPeriod;
    return quantity > 0 && period <= lastFirmPeriodOf(cycle)
      ? { kind: 'RECEIPT' as const, by: 'BUYER' as const, period, quantity }
      : [];
  });
}

/**
 * Closes the periods of members that have not answered. What their partners sent has arrived, what their partners
 * received has left, and their own business went as planned. They can correct all of it later.
 */
export async function closeProvisionally(change: Change, silent: readonly Participant[]): Promise<void> {
  const { tx, cycle } = change;
  const ids = silent.map(({ companyId }) => companyId);
  for (const id of ids) await keepSupplierOrders(change, cycle, id);
  const [writer, open] = [new StepWriter(change), { chainId: cycle.chainId, endedIn: null }];
  for (const order of await findSupplierOrders(tx, { ...open, buyerId: { in: ids } }))
    for (const step of arrivalAsPlanned(cycle, order)) writer.add(order, step);
  for (const order of await findLaneOrders(tx, open)) {
    const add = (step: NewStep): void => writer.add(order, { ...step, provisional: true });
    if (ids.includes(order.sellerId)) writer.dispatchWhatCame(order);
    if (!ids.includes(order.buyerId)) continue;
    if (order.sellerId === order.buyerId) expectedDispatch(cycle, order).forEach(add);
    expectedReceipts(cycle, order).forEach(add);
  }
  await writer.save();

  const execution = await Execution.of(tx, cycle);
  for (const member of silent) {
    const [records, { lines }] = [await execution.recordsOf(member), await standingView(tx, cycle, member.companyId)];
    const assumed = provisionalActuals(execution.snapshot, member.code, lines, records);
    await saveClosing(change, execution, member, assumed, execution.close(member, records, assumed));
    const news = msg(
      "{name} has not answered. Its periods are closed provisionally, from its partners' records, and its payments are held until it signs.",
      { name: member.name },
    );
    await change.audit('closeProvisionally', news, change.everyone);
    await notify(change, change.everyone, news, { screen: 'orders' });
  }
}
