import { msg } from '@chainplan/tables';
import { type Change, participantOf } from '../../core/cycles/change.js';
import { type Pool, Prisma } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { changePool, lockPool, tell } from './change-pool.js';

/** An opener that does not hand the pool over withdraws it. */
export function leavePool(actor: Actor, id: string, handOver: boolean): Promise<boolean> {
  return changePool(actor, id, async (change, pool) => {
    const { companyId } = change.me;
    if (!pool.memberIds.includes(companyId)) return false;
    await (companyId === pool.openerId && !handOver ? withdraw : takeOut)(change, pool, companyId);
    return true;
  });
}

/** For a company that leaves the chain. A pool that was being solved with its tender is open again. */
export async function dropFromPools(change: Change, companyId: string): Promise<void> {
  const { tx, cycle } = change;
  const where = { cycle: { chainId: cycle.chainId }, memberIds: { has: companyId } };
  for (const { id } of await tx.pool.findMany({ where, orderBy: { id: 'asc' } })) {
    const pool = await lockPool(tx, id);
    if (pool && pool.status !== 'DONE') await takeOut(change, pool, companyId);
  }
}

async function withdraw(change: Change, { id, name: pool }: Pool, companyId: string): Promise<void> {
  await change.tx.pool.delete({ where: { id } });
  const news = msg('{name} has withdrawn the pool "{pool}".', {
    name: participantOf(change.cycle, companyId).name,
    pool,
  });
  await change.audit('leavePool', news, change.others);
  await tell(change, change.everyone, news);
}

/** The member that has been in the pool longest is its opener. */
async function takeOut(change: Change, pool: Pool, companyId: string): Promise<void> {
  const { tx, cycle } = change;
  const memberIds = pool.memberIds.filter((other) => other !== companyId);
  const [openerId] = memberIds;
  if (openerId === undefined) return withdraw(change, pool, companyId);
  await tx.poolEntry.deleteMany({ where: { poolId: pool.id, companyId } });
  await tx.pool.update({
    where: { id: pool.id },
    data: { memberIds, openerId, status: 'OPEN', failure: Prisma.DbNull },
  });
  const news =
    openerId === pool.openerId
      ? msg('{name} has left the pool "{pool}".', { name: participantOf(cycle, companyId).name, pool: pool.name })
      : msg('{name} has left the pool "{pool}". It is now for {heir} to close and solve it.', {
          name: participantOf(cycle, companyId).name,
          pool: pool.name,
          heir: participantOf(cycle, openerId).name,
        });
  await change.audit('leavePool', news, change.others);
  await tell(change, memberIds, news);
}
