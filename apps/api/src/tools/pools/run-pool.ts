import { type Money, writeMoney } from '@chainplan/cycle';
import { Lookup, lookupBy, zip } from '@chainplan/lists';
import type { SharingRule } from '@chainplan/planning';
import { type PoolMember, type PoolOutcome, solvePool } from '@chainplan/sourcing';
import { msg } from '@chainplan/tables';
import { underLock } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import { carryOut } from '../../core/runs/run.js';
import type { Pool, Prisma } from '../../generated/client.js';
import type { App } from '../../platform/app/app.js';

export type ShownOutcome = Record<'alone' | 'saving' | 'outlay' | 'compensation' | 'final', Money> &
  Pick<PoolOutcome, 'orders' | 'receipts'>;

const SOLVED = msg('Your pooled tender is solved. See Sourcing.');
const REOPENED = msg('Your pooled tender broke down on the server, and is open again.');

/** The job. A pool that fails is open again. */
export function runPool(app: App, id: string, stopping: AbortSignal): Promise<void> {
  const { db } = app;
  const where = { id, status: 'SOLVING' } as const;
  const end = (
    pool: Pool,
    data: Prisma.PoolUpdateManyMutationInput,
    then: (change: Change) => Promise<void>,
  ): Promise<void> =>
    underLock(app, pool.cycleId, undefined, async (change) => {
      const { count } = await change.tx.pool.updateMany({ where, data });
      if (count > 0) await then(change);
    });
  return carryOut(app, stopping, {
    claim: async () => (await db.pool.updateManyAndReturn({ where, data: { attempts: { increment: 1 } } }))[0],
    compute: (pool, signal) => solve(app, pool, signal),
    save: (pool, { proven, outcomes }) =>
      end(pool, { status: 'DONE', proven }, async (change) => {
        for (const [companyId, outcome] of outcomes)
          await change.tx.poolEntry.updateMany({
            where: { poolId: id, companyId },
            data: { outcome },
          });
        await notify(change, pool.memberIds, SOLVED);
      }),
    fail: (pool) => end(pool, { status: 'OPEN' }, (change) => notify(change, pool.memberIds, REOPENED)),
    putBack: (uncounted) => db.pool.updateMany({ where, data: { attempts: { decrement: uncounted } } }),
    brokeDown: REOPENED,
  });
}

/** The outcomes are by company. */
async function solve(
  { db, settings }: App,
  pool: Pool,
  signal: AbortSignal,
): Promise<{ proven: boolean; outcomes: Map<string, ShownOutcome> }> {
  const { solveSeconds, participants } = await db.cycle.findUniqueOrThrow({
    where: { id: pool.cycleId },
    include: { participants: true },
  });
  const entries = lookupBy(await db.poolEntry.findMany({ where: { poolId: pool.id } }), ({ companyId }) => companyId);
  const members = pool.memberIds.map((member): PoolMember => {
    const entry = entries.of(member);
    const weight = participants.find(({ companyId }) => companyId === member)?.weight ?? 1;
    return { tender: entry.case, orders: entry.orders, weight };
  });
  const items = pool.items.map((item) => item.id);
  const options = { timeLimit: Math.min(solveSeconds, settings.solveSeconds), signal };
  const { proven, outcomes } = await solvePool(members, items, pool.rule as SharingRule, options);
  return {
    proven,
    outcomes: new Map(
      zip(pool.memberIds, outcomes, members).map(([id, outcome, member]) => [id, shown(outcome, member)]),
    ),
  };
}

/** In the names of the member's own study. */
function shown(
  { alone, saving, outlay, compensation, orders, receipts }: PoolOutcome,
  { tender }: PoolMember,
): ShownOutcome {
  const namesOf = (rows: { id: string; name?: string }[]): Lookup<string, string> =>
    new Lookup(rows.map(({ id, name }) => [id, name ?? id]));
  const [suppliers, items] = [namesOf(tender.suppliers), namesOf(tender.items)];
  return {
    alone: writeMoney(alone),
    saving: writeMoney(saving),
    outlay: writeMoney(outlay),
    compensation: writeMoney(compensation),
    final: writeMoney(alone - saving),
    orders: orders.map((order) => ({
      ...order,
      supplier: suppliers.of(order.supplier),
      item: items.of(order.item),
    })),
    receipts: receipts.map((receipt) => ({ ...receipt, item: items.of(receipt.item) })),
  };
}
