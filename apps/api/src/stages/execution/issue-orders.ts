import { randomUUID } from 'node:crypto';
import { OrderWriter, type PlannedOrder } from '@chainplan/cycle';
import { msg } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import { latestPlan, snapshotOf, wholeOf } from '../../core/plans/plans.js';

/** Ends the negotiation: the proposal that all accepted is agreed, or else the baseline stands. */
export async function issueOrders(change: Change): Promise<void> {
  const { tx, cycle, members, everyone } = change;
  const accepted = members.every((member) => member.accepted);
  const plan = (await latestPlan(tx, { cycleId: cycle.id, kind: accepted ? 'PROPOSAL' : 'BASELINE' }))!;
  await change.update({ agreedPlanId: plan.id });
  await saveOrders(
    change,
    new OrderWriter(await snapshotOf(tx, cycle.id)).firmOrders((await wholeOf(tx, plan.id)).evaluation),
  );
  await tx.exception.updateMany({
    where: { cycleId: cycle.id, kind: { in: ['FORECAST', 'VERSION'] }, resolvedAt: null },
    data: { resolvedAt: new Date() },
  });

  const news = accepted
    ? msg('All have accepted proposal {number}. Its orders are issued.', { number: plan.number })
    : msg('The deadline passed without agreement, so the baseline stands. Its orders are issued.');
  await change.audit('issueOrders', news, everyone);
  if (!accepted) await notify(change, everyone, news);
}

/** Orders are numbered for each pair of companies, so that a number tells nothing of other business. Returns their ids. */
export async function saveOrders(change: Change, orders: readonly PlannedOrder[], extra = 0): Promise<string[]> {
  const { tx, cycle } = change;
  const idOf = (code: string): string => change.memberWith(code).companyId;
  const counts = new Map<string, number>();
  for (const { number } of await tx.order.findMany({ where: { cycleId: cycle.id }, select: { number: true } }))
    nextIn(counts, number.slice(0, number.lastIndexOf('/')));
  const rows = orders.map(({ buyer, seller, sides, ...order }) => {
    const series = [buyer, ...(seller && seller !== buyer ? [seller] : []), cycle.number].join('/');
    // An order that its seller has placed itself needs no confirming.
    const confirmed = order.kind === 'PURCHASE' ? null : order.quantity;
    const number = `${series}/${String(nextIn(counts, series)).padStart(3, '0')}`;
    return {
      sides,
      order: {
        ...order,
        id: randomUUID(),
        cycleId: cycle.id,
        number,
        extra,
        confirmed,
        buyerId: idOf(buyer),
        sellerId: seller && idOf(seller),
      },
    };
  });
  await tx.order.createMany({ data: rows.map(({ order }) => order) });
  await tx.orderSide.createMany({
    data: rows.flatMap(({ order, sides }) =>
      [...sides].map(([code, { line, factor }]) => ({
        orderId: order.id,
        companyId: idOf(code),
        line,
        factor,
      })),
    ),
  });
  return rows.map(({ order }) => order.id);
}

function nextIn(counts: Map<string, number>, series: string): number {
  counts.set(series, (counts.get(series) ?? 0) + 1);
  return counts.get(series)!;
}
