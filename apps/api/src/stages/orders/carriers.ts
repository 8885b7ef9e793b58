import { runnersOf } from '@chainplan/cycle';
import { groupBy } from '@chainplan/lists';
import type { Change } from '../../core/cycles/change.js';
import { snapshotOf } from '../../core/plans/plans.js';
import type { Order } from '../../generated/client.js';
import { announce } from '../../platform/database/events.js';

/** A carrier's loads follow its shippers' orders, so its open pages read again. It is told nothing of the orders. */
export async function announceToCarriers({ tx, members }: Change, orders: readonly Order[]): Promise<void> {
  for (const [cycleId, own] of groupBy(orders, (order) => order.cycleId)) {
    if ((await tx.termCarriage.count({ where: { cycleId } })) === 0) continue;
    const keys = own.map(({ lineKey }) => lineKey);
    const runners = runnersOf((await snapshotOf(tx, cycleId)).chainCase, keys);
    for (const { code, companyId } of members) if (runners.includes(code)) await announce(tx, `company:${companyId}`);
  }
}
