import { msg, type Text } from '@chainplan/tables';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import type { Pool } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { found, notNow } from '../../platform/refusals/refusal.js';

export async function findPool({ reader }: Actor, id: string): Promise<Pool> {
  return found(await reader.pool.findFirst({ where: { id } }));
}

/** A pool may outlast its cycle, so that cycle's lock does not keep out a member's leaving the chain. */
export async function lockPool(tx: Transaction, id: string): Promise<Pool | null> {
  await tx.$executeRaw`SELECT FROM "Pool" WHERE id = ${id} FOR UPDATE`;
  return tx.pool.findUnique({ where: { id } });
}

/** A step on a pool that is still open, under its cycle's lock. */
export async function changePool<Result>(
  actor: Actor,
  id: string,
  step: (change: Change, pool: Pool) => Promise<Result>,
): Promise<Result> {
  return changeCycle(actor, (await findPool(actor, id)).cycleId, async (change) => {
    const pool = found(await lockPool(change.tx, id));
    if (pool.status !== 'OPEN') throw notNow(msg('This pool is closed.'));
    return step(change, pool);
  });
}

/** News of a pool leads to the pools. The company that acts needs none. */
export function tell(change: Change, companyIds: readonly string[], news: Text): Promise<void> {
  const others = companyIds.filter((id) => id !== change.actor?.company.id);
  return notify(change, others, news, { screen: 'sourcing' });
}
