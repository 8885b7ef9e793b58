import { siteAt, standingSteps, withoutNoise } from '@chainplan/cycle';
import { lookupBy } from '@chainplan/lists';
import type { Order, OrderSide, OrderStep, Prisma } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';
import { readFor } from '../../platform/database/rows.js';
import type { Change } from '../cycles/change.js';
import { type Entry, post } from './ledger.js';
import { findOrders, noteEnds, type OrderWithSteps, sideOf, type WholeOrder } from './orders.js';
import { firstOpenPeriod } from './periods.js';

/** A purchase from outside the chain that is on its way for a time. One that arrives at once is only an actual. */
export function takesTime({ kind, period, duePeriod }: Pick<Order, 'kind' | 'period' | 'duePeriod'>): boolean {
  return kind === 'OUTSIDE_PURCHASE' && duePeriod > period;
}

/**
 * Such a purchase as the books follow it: like a transfer, whose ends are both the buyer's. All of it counts as
 * dispatched when it is ordered, what is lost is not sent again, and a promise says when the rest arrives.
 */
export function asSupplierOrder(order: OrderWithSteps & { sides: OrderSide[] }): WholeOrder {
  const { id, period, quantity, issuedAt: at } = order;
  const placed: OrderStep = {
    ...{ id, orderId: id, number: 0, kind: 'DISPATCH', by: 'PLATFORM', period, booked: period, quantity, at },
    ...{ settledIn: order.cycleNumber, provisional: false, reference: null, reason: null, reversesId: null },
  };
  const steps = [placed, ...order.steps];
  return {
    ...{ ...order, steps, sellerId: order.buyerId, lapsed: true },
    get duePeriod() {
      return standingSteps({ steps }, 'PROMISE').at(-1)?.period ?? order.duePeriod;
    },
  };
}

export function isSupplierOrder({ kind }: WholeOrder): boolean {
  return kind === 'OUTSIDE_PURCHASE';
}

export async function findSupplierOrders(tx: Transaction, where: Prisma.OrderWhereInput): Promise<WholeOrder[]> {
  const orders = await findOrders(tx, {
    AND: [where, { kind: 'OUTSIDE_PURCHASE', duePeriod: { gt: tx.order.fields.period } }],
  });
  return orders.map(asSupplierOrder);
}

/** Has the ledgers hold in transit what these orders are for now. `change` is of the chain's latest cycle. */
export async function bookSupplierOrders({ tx, cycle }: Change, where: Prisma.OrderWhereInput): Promise<void> {
  const orders = await findSupplierOrders(tx, where);
  if (orders.length === 0) return;
  const sums = await readFor(orders, (batch) =>
    tx.movement.groupBy({
      by: ['orderNumber'],
      where: {
        chainId: cycle.chainId,
        companyId: { in: [...new Set(orders.map(({ buyerId }) => buyerId))] },
        kind: 'PURCHASE',
        orderNumber: { in: batch.map(({ number }) => number) },
      },
      _sum: { quantity: true },
    }),
  );
  const booked = lookupBy(sums, ({ orderNumber }) => orderNumber);
  const entries = orders.flatMap((order): Entry | [] => {
    const { buyerId: companyId, number: orderNumber, period: happened } = order;
    const [side, open] = [sideOf(order, companyId), firstOpenPeriod(cycle, companyId)];
    const [now, before] = [order.quantity * side.factor, booked.get(orderNumber)?._sum.quantity ?? 0];
    const [quantity, { item, itemName, unit }] = [withoutNoise(now - before, Math.max(now, before)), side.line];
    if (quantity === 0) return [];
    return {
      ...{ companyId, orderNumber, kind: 'PURCHASE', quantity, happened, period: happened > open ? happened : open },
      ...{ book: 'IN_TRANSIT', place: siteAt('buyer', side), item, itemName, unit },
    };
  });
  await post(tx, cycle.chainId, entries);
  await noteEnds(tx, orders);
}
