import { at, groupBy, Lookup, lookupBy } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import { firmPeriodsOf } from '../../core/cycles/horizon.js';
import type { Participant } from '../../generated/client.js';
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
  const lastFirm = new Lookup(cycles.map((cycle) => [cycle.id, at(firmPeriodsOf(cycle), cycle.firmPeriods - 1)]));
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
    const isDue = order.duePeriod <= lastFirm.of(order.cycleId);
    const delivered = isDue ? moved(order, 'RECEIPT', order.duePeriod) : moved(order, 'DISPATCH', order.period);
    return Math.max(0, 1 - delivered / order.quantity);
  };
  // Each member goes by its code and name in the latest cycle.
  const members = lookupBy<string | null, Participant>(
    cycles.flatMap(({ participants }) => participants).reverse(),
    ({ companyId }) => companyId,
  );
  return [...groupBy(orders, ({ sellerId }) => sellerId)].map(([sellerId, own]) => {
    const { code, name } = members.of(sellerId);
    return { code, name, orders: own.length, failureRate: tidy(sumOf(own, missedOf) / own.length) };
  });
}
