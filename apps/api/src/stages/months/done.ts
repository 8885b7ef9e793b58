import { type PlanView, shippedBy, type Snapshot } from '@chainplan/cycle';
import { at } from '@chainplan/lists';
import type { Shipped, Steering } from '@chainplan/planning';
import { CALENDARS } from '@chainplan/tables';
import type { WholeCycle } from '../../core/cycles/change.js';
import { standingView } from '../../core/plans/standing.js';
import type { Cycle } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';

/** A company's actuals in the closed weeks from `since` to the end of this cycle. */
export async function doneBy(
  db: Transaction | Reader,
  { chainId, number }: Cycle,
  companyId: string,
  since: string,
): Promise<PlanView[]> {
  const cycles = await (db as Reader).cycle.findMany({
    where: { chainId, number: { lte: number } },
    select: { id: true, startPeriod: true, firmPeriods: true },
  });
  const recent = cycles.filter(
    ({ startPeriod, firmPeriods }) => CALENDARS.WEEK.shift(startPeriod, firmPeriods) > since,
  );
  const results = await (db as Reader).memberResult.findMany({
    where: { companyId, cycleId: { in: recent.map(({ id }) => id) } },
    select: { view: true },
  });
  return results.map(({ view }) => view);
}

/** What has left in the month in which a snapshot starts. Firm weeks that are still open count as they are agreed. */
export async function shippedBefore(
  tx: Transaction,
  cycle: WholeCycle,
  snapshot: Snapshot,
  { months }: Steering,
): Promise<Shipped[]> {
  const start = at(snapshot.chainCase.periods, 0);
  const month = months.find(({ periods }) => periods.includes(start));
  if (!month) return [];
  const weeks = month.periods.filter((week) => week < start);
  const shipped = [];
  for (const { code, companyId } of cycle.participants) {
    const views = await doneBy(tx, cycle, companyId, month.periods[0]);
    if (cycle.agreedPlanId) views.push(await standingView(tx, cycle, companyId));
    shipped.push(...shippedBy(snapshot, code, views, month.id, weeks));
  }
  return shipped;
}
