import { standingSteps } from '@chainplan/cycle';
import type { Order, OrderSide, OrderStep, Prisma } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';
import { type OrderWithSteps, STEPS_IN_ORDER, type WholeOrder } from './orders.js';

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
  const orders = await tx.order.findMany({
    where: { AND: [where, { kind: 'OUTSIDE_PURCHASE', duePeriod: { gt: tx.order.fields.period } }] },
    include: { steps: STEPS_IN_ORDER, sides: true },
    orderBy: [{ period: 'asc' }, { number: 'asc' }],
  });
  return orders.map(asSupplierOrder);
}
