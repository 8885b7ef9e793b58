import { randomUUID } from 'node:crypto';
import { lessOpenRests, OrderWriter, type PlannedOrder, type Snapshot, standingSteps, stateOf } from '@chainplan/cycle';
import { groupBy } from '@chainplan/lists';
import type { Evaluation } from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';
import { findLaneOrders } from '../../core/books/orders.js';
import { bookSupplierOrders, takesTime } from '../../core/books/supplier-orders.js';
import type { Change } from '../../core/cycles/change.js';
import { insertRows } from '../../platform/database/rows.js';
import { StepWriter } from './step-writer.js';

/** Issues what a plan calls for in the firm periods, less what earlier orders have still to bring. */
export async function issueOrders(change: Change, snapshot: Snapshot, agreed: Evaluation): Promise<void> {
  const { tx, cycle } = change;
  const { chainId, startPeriod } = cycle;
  const earlier = await findLaneOrders(tx, { chainId, OR: [{ endedIn: null }, { endedIn: { gte: startPeriod } }] });
  const rests = earlier.flatMap((order) => {
    const { toDispatch, promised } = stateOf(order);
    // What has left since the cycle began is part of its plan too.
    const left = standingSteps(order, 'DISPATCH').filter(({ period }) => period >= startPeriod);
    const isExpected = cycle.countsOnRests || order.period >= startPeriod || standingSteps(order, 'PROMISE').length > 0;
    return [...left, ...(isExpected ? [{ period: promised, quantity: toDispatch }] : [])].map(
      ({ period, quantity }) => ({
        order,
        lineKey: order.lineKey,
        period,
        quantity,
      }),
    );
  });
  const { orders, countedOn } = lessOpenRests(new OrderWriter(snapshot).firmOrders(agreed), rests);
  await saveOrders(change, orders);
  await bookSupplierOrders(change, { cycleId: cycle.id });
  const writer = new StepWriter(change);
  for (const { rest, period, quantity } of countedOn)
    writer.add(rest.order, { kind: 'COUNTED_ON', by: 'PLATFORM', period, quantity });
  await writer.save();
}

/**
 * Orders are numbered for each pair of companies, so that a number tells nothing of other business. Returns their ids.
 * A `further` order is one beyond the plan, which both its ends know of already.
 */
export async function saveOrders(
  change: Change,
  orders: readonly PlannedOrder[],
  { further = false } = {},
): Promise<string[]> {
  const { tx, cycle } = change;
  const idOf = (code: string): string => change.memberWith(code).companyId;
  const present = await tx.order.findMany({
    where: { cycleId: cycle.id },
    select: { number: true, lineKey: true, period: true },
  });
  const counts = new Map(
    [...groupBy(present, ({ number }) => number.slice(0, number.lastIndexOf('/')))].map(([series, { length }]) => [
      series,
      length,
    ]),
  );
  const onLines = groupBy(present, ({ lineKey, period }) => keyOf(lineKey, period));
  const rows = orders.map(({ buyer, seller, sides, ...order }) => {
    const series = [buyer, ...(seller && seller !== buyer ? [seller] : []), cycle.number].join('/');
    const count = (counts.get(series) ?? 0) + 1;
    counts.set(series, count);
    return {
      sides,
      order: {
        ...order,
        ...{ id: randomUUID(), cycleId: cycle.id, chainId: cycle.chainId, cycleNumber: cycle.number },
        number: `${series}/${String(count).padStart(3, '0')}`,
        extra: further ? 1 + (onLines.get(keyOf(order.lineKey, order.period))?.length ?? 0) : 0,
        // An order that its seller has placed itself needs no confirming.
        confirmed: order.kind === 'PURCHASE' && !further ? null : order.quantity,
        buyerId: idOf(buyer),
        sellerId: seller && idOf(seller),
        endedIn: seller || takesTime(order) ? null : order.period,
      },
    };
  });
  const fresh = { issuedAt: new Date(), responses: 0, respondedAt: null, lapsed: false, predatesLedger: false };
  await insertRows(
    tx,
    'Order',
    rows.map(({ order }) => ({ ...order, ...fresh })),
  );
  await insertRows(
    tx,
    'OrderSide',
    rows.flatMap(({ order, sides }) =>
      [...sides].map(([code, { line, factor }]) => ({ orderId: order.id, companyId: idOf(code), line, factor })),
    ),
  );
  return rows.map(({ order }) => order.id);
}
