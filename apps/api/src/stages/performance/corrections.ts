import { chargeFor, deliveriesOwed, standingSteps, withheldOf } from '@chainplan/cycle';
import { lookupBy, zip } from '@chainplan/lists';
import { msg } from '@chainplan/tables';
import { findLaneOrders, ordersIn, type WholeOrder } from '../../core/books/orders.js';
import { lastFirmPeriodOf } from '../../core/books/periods.js';
import { type Change, WHOLE_CYCLE, type WholeCycle } from '../../core/cycles/change.js';
import { snapshotOf } from '../../core/plans/plans.js';
import type { Transaction } from '../../platform/database/database.js';
import { between, centsOf, type Item, keyOfOrder } from './lines.js';

/** The orders between a cycle's members, with their companies as their ends. */
export function betweenMembers(
  cycle: WholeCycle,
  orders: readonly WholeOrder[],
): (WholeOrder & { seller: string; buyer: string })[] {
  const isMember = (id: string): boolean => cycle.participants.some(({ companyId }) => companyId === id);
  return orders
    .filter(({ sellerId, buyerId }) => isMember(sellerId) && isMember(buyerId))
    .map((order) => ({ ...order, seller: order.sellerId, buyer: order.buyerId }));
}

/**
 * What the steps since the last settlement change in the earlier ones. Each of those is worked out twice, with and
 * without these steps, and the difference is paid now.
 */
export async function correctionItems({ tx, cycle }: Change, orders: readonly WholeOrder[]): Promise<Item[]> {
  const { chainId, number, startPeriod } = cycle;
  const corrects = ({ steps }: WholeOrder): boolean =>
    steps.some(({ settledIn }) => settledIn === number) &&
    steps.some(
      ({ kind, period, settledIn }) =>
        kind === 'LOSS' || (settledIn === number && (kind === 'REVERSAL' || period < startPeriod)),
    );
  const corrected = orders.filter((order) => order.cycleNumber < number && !order.predatesLedger && corrects(order));
  if (corrected.length === 0) return [];
  const owedIn = corrected.flatMap((order) => [
    order.period,
    ...standingSteps(order, 'COUNTED_ON').map(({ period }) => period),
  ]);
  const since = Math.min(...corrected.map(({ cycleNumber }) => cycleNumber));
  const earlier = await tx.cycle.findMany({
    where: { chainId, number: { gte: since, lt: number } },
    include: WHOLE_CYCLE,
    orderBy: { number: 'asc' },
  });
  const items = [];
  for (const settled of earlier.filter((each) =>
    owedIn.some((period) => period >= each.startPeriod && period <= lastFirmPeriodOf(each)),
  ))
    items.push(await correctionsOf(tx, settled, number));
  return items.flat();
}

async function correctionsOf(tx: Transaction, settled: WholeCycle, settling: number): Promise<Item[]> {
  const { id: cycleId, number, shortfallRate } = settled;
  const [snapshot, { position }] = [
    await snapshotOf(tx, cycleId),
    await tx.closing.findUniqueOrThrow({ where: { cycleId } }),
  ];
  const orders = betweenMembers(settled, await findLaneOrders(tx, { OR: [{ cycleId }, ordersIn(settled)] }));
  const asSettled = orders.map((order) => ({
    ...order,
    steps: order.steps.filter(({ settledIn }) => settledIn < settling),
  }));
  const [before, after] = [deliveriesOwed(snapshot, position, asSettled), deliveriesOwed(snapshot, position, orders)];
  const disputes = await tx.dispute.findMany({ where: { cycleId } });
  const wasCharged = lookupBy(before, ({ order }) => order.id);

  const charges: Item[] = [];
  for (const delivery of after) {
    const { order, seller, buyer } = delivery;
    const more = chargeFor(delivery, shortfallRate) - chargeFor(wasCharged.of(order.id), shortfallRate);
    const dispute = disputes.find(({ item }) => item === keyOfOrder(order.id));
    // A charge that was waived was never paid, so nothing of it is paid back.
    if (more === 0n || (more < 0n && dispute?.status === 'WAIVED')) continue;
    // What was held is paid now, beside its correction.
    if (more < 0n && dispute?.status === 'OPEN')
      await tx.dispute.update({ where: { id: dispute.id }, data: { status: 'RELEASED', settledIn: settling } });
    const label = msg('Correction to cycle {cycle}: short delivery of order {number}', {
      cycle: number,
      number: order.number,
    });
    charges.push({
      kind: 'CORRECTION',
      key: `${keyOfOrder(order.id)}:${number}`,
      label,
      amounts: between(seller, buyer, more),
    });
  }

  const results = lookupBy(
    await tx.memberResult.findMany({ where: { cycleId }, select: { companyId: true, compensation: true } }),
    ({ companyId }) => companyId,
  );
  const members = settled.participants.map(({ companyId }) => ({
    member: companyId,
    compensation: centsOf(results.of(companyId).compensation),
  }));
  const amounts = zip(members, withheldOf(members, before), withheldOf(members, after)).map(
    ([{ member }, old, now]) => [member, now - old] as const,
  );
  const label = msg('Correction to cycle {cycle}: compensation not earned by a seller that fell short', {
    cycle: number,
  });
  return [...charges, { kind: 'CORRECTION', key: `withheld:${number}`, label, amounts }];
}
