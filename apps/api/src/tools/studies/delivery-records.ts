import { consignmentOf, missedPart } from '@chainplan/cycle';
import { at, groupBy, Lookup, lookupBy } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import { STEPS_IN_ORDER } from '../../core/books/orders.js';
import { firmPeriodsOf } from '../../core/cycles/horizon.js';
import type { Participant } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';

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
    include: { steps: STEPS_IN_ORDER },
    orderBy: { period: 'desc' },
    take: MOST_ORDERS,
  });
  const judged = orders.flatMap((order) => {
    const last = lastFirm.of(order.cycleId);
    const missed = order.period <= last ? missedPart(consignmentOf(order), last) : null;
    return missed === null ? [] : { sellerId: order.sellerId, missed };
  });
  // Each member goes by its code and name in the latest cycle.
  const members = lookupBy<string | null, Participant>(
    cycles.flatMap(({ participants }) => participants).reverse(),
    ({ companyId }) => companyId,
  );
  return [...groupBy(judged, ({ sellerId }) => sellerId)].map(([sellerId, own]) => {
    const { code, name } = members.of(sellerId);
    return { code, name, orders: own.length, failureRate: tidy(sumOf(own, ({ missed }) => missed) / own.length) };
  });
}
