import { consignmentOf, type Indicator, onTimeInFull } from '@chainplan/cycle';
import { findLaneOrders, type WholeOrder } from '../../core/books/orders.js';
import { lastFirmPeriodOf, settlingCycle } from '../../core/books/periods.js';
import type { Change } from '../../core/cycles/change.js';

/** A step that is recorded after a cycle's results corrects who was on time in it. Their money stays as it was signed. */
export async function judgeAgain(change: Change, touched: readonly WholeOrder[]): Promise<void> {
  const { tx } = change;
  const reported = touched.filter(
    ({ cycleNumber, sellerId, buyerId }) => cycleNumber < settlingCycle(change.cycle) && sellerId !== buyerId,
  );
  for (const cycleId of new Set(reported.map((order) => order.cycleId))) {
    const { results, ...cycle } = await tx.cycle.findUniqueOrThrow({
      where: { id: cycleId },
      include: { chain: true },
    });
    if (!results) continue;
    const last = lastFirmPeriodOf({ ...cycle, results });
    const orders = await findLaneOrders(tx, {
      cycleId,
      kind: { in: ['PURCHASE', 'REPLENISHMENT'] },
      period: { lte: last },
    });
    const judged = <Row extends Pick<Indicator, 'actual'> & { name: string }>(
      indicators: Row[],
      own: WholeOrder[],
    ): Row[] =>
      indicators.map((row) =>
        row.name === 'ON_TIME_IN_FULL' ? { ...row, actual: onTimeInFull(own.map(consignmentOf), last) } : row,
      );
    await tx.cycle.update({
      where: { id: cycleId },
      data: { results: { ...results, indicators: judged(results.indicators, orders) } },
    });
    for (const companyId of new Set(reported.flatMap((order) => (order.cycleId === cycleId ? order.sellerId : [])))) {
      const where = { cycleId_companyId: { cycleId, companyId } };
      const { indicators } = await tx.memberResult.findUniqueOrThrow({ where, select: { indicators: true } });
      const sold = orders.filter(({ sellerId }) => sellerId === companyId);
      await tx.memberResult.update({
        where,
        data: { indicators: judged(indicators, sold) },
        select: { cycleId: true },
      });
    }
  }
}
