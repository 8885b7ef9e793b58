import { sumOf, tidy } from '@chainplan/planning';
import { firmPeriodsOf } from '../../core/cycles/horizon.js';
import type { Actor } from '../../platform/app/actor.js';
import { moved } from '../../stages/execution/happenings.js';

export interface DeliveryRecord {
  code: string;
  name: string;
  orders: number;
  failureRate: number;
}

const MOST_ORDERS = 5000;

/** How each partner has delivered the company's own orders, in the cycles whose periods are closed. */
export async function deliveryRecords({ reader, company }: Actor): Promise<DeliveryRecord[]> {
  const cycles = await reader.cycle.findMany({
    where: { stage: { in: ['PERFORMANCE', 'CLOSED'] } },
    include: { chain: true, participants: true },
    orderBy: { id: 'desc' },
  });
  const lastFirm = new Map(cycles.map((cycle) => [cycle.id, firmPeriodsOf(cycle).at(-1)!]));
  const orders = await reader.order.findMany({
    where: {
      buyerId: company.id,
      kind: { in: ['PURCHASE', 'REPLENISHMENT'] },
      cycleId: { in: [...lastFirm.keys()] },
      quantity: { gt: 0 },
    },
    include: { steps: true },
    orderBy: { period: 'desc' },
    take: MOST_ORDERS,
  });
  const missedOf = (order: (typeof orders)[number]): number => {
    // What is due after the firm periods may still be on its way, and is judged by when it left.
    const isDue = order.duePeriod <= lastFirm.get(order.cycleId)!;
    const delivered = isDue ? moved(order, 'RECEIPT', order.duePeriod) : moved(order, 'DISPATCH', order.period);
    return Math.max(0, 1 - delivered / order.quantity);
  };
  const members = cycles.flatMap(({ participants }) => participants);
  return [...new Set(orders.map(({ sellerId }) => sellerId))].map((sellerId) => {
    const own = orders.filter((order) => order.sellerId === sellerId);
    const { code, name } = members.find(({ companyId }) => companyId === sellerId)!;
    return { code, name, orders: own.length, failureRate: tidy(sumOf(own, missedOf) / own.length) };
  });
}
