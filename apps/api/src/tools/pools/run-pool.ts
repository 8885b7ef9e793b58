import { writeMoney } from '@chainplan/cycle';
import type { SharingRule } from '@chainplan/planning';
import { type PoolMember, type PoolOutcome, solvePool } from '@chainplan/sourcing';
import { text } from '@chainplan/tables';
import { underLock } from '../../core/cycles/change-cycle.js';
import { notify } from '../../core/notifications/notify.js';
import { MOST_ATTEMPTS } from '../../core/solves/run-solve.js';
import type { App } from '../../platform/app/app.js';
import { fromJson, toJson } from '../../platform/database/database.js';
import { logFault } from '../../platform/log/log.js';
import type { PoolItem } from './pools.js';

const SOLVED = text(
  'Your pooled tender is solved. See Sourcing.',
  'Su compra conjunta está resuelta. Vea Abastecimiento.',
);
const REOPENED = text(
  'Your pooled tender broke down on the server, and is open again.',
  'Su compra conjunta falló en el servidor, y vuelve a estar abierta.',
);

/** The job. Only a run that finds the pool still being solved may save, so it may run twice. */
export async function runPool(app: App, id: string, stopping: AbortSignal): Promise<void> {
  const { db } = app;
  const where = { id, status: 'SOLVING' } as const;
  const [pool] = await db.pool.updateManyAndReturn({ where, data: { attempts: { increment: 1 } } });
  if (!pool) return;
  const { memberIds, cycleId } = pool;
  const { solveSeconds, participants } = await db.cycle.findUniqueOrThrow({
    where: { id: cycleId },
    include: { participants: true },
  });
  const entries = await db.poolEntry.findMany({ where: { poolId: id } });
  const members = memberIds.map((member): PoolMember => {
    const entry = entries.find(({ companyId }) => companyId === member)!;
    const weight = participants.find(({ companyId }) => companyId === member)?.weight ?? 1;
    return { tender: fromJson(entry.case), orders: fromJson(entry.orders), weight };
  });
  const items = fromJson<PoolItem[]>(pool.items).map((item) => item.id);
  const options = { timeLimit: Math.min(solveSeconds, app.settings.solveSeconds), signal: stopping };
  const solution =
    pool.attempts > MOST_ATTEMPTS
      ? undefined
      : await solvePool(members, items, pool.rule as SharingRule, options).catch((error: unknown) =>
          logFault('a pool', error),
        );
  if (stopping.aborted) {
    // Failing the job puts it back in the queue.
    await db.pool.updateMany({ where, data: { attempts: { decrement: 1 } } });
    throw stopping.reason;
  }
  await underLock(app, cycleId, undefined, async (change) => {
    const { tx } = change;
    const { count } = await tx.pool.updateMany({
      where,
      data: solution ? { status: 'DONE', proven: solution.proven } : { status: 'OPEN' },
    });
    if (count === 0) return;
    for (const [i, outcome] of (solution?.outcomes ?? []).entries())
      await tx.poolEntry.updateMany({
        where: { poolId: id, companyId: memberIds[i] },
        data: { outcome: toJson(shown(outcome, members[i]!)) },
      });
    await notify(change, memberIds, solution ? SOLVED : REOPENED);
  });
}

/** In the names of the member's own study. */
function shown({ alone, saving, outlay, compensation, orders, receipts }: PoolOutcome, { tender }: PoolMember): object {
  const nameIn = (rows: { id: string; name?: string }[], id: string): string =>
    rows.find((row) => row.id === id)!.name ?? id;
  return {
    alone: writeMoney(alone),
    saving: writeMoney(saving),
    outlay: writeMoney(outlay),
    compensation: writeMoney(compensation),
    final: writeMoney(alone - saving),
    orders: orders.map((order) => ({
      ...order,
      supplier: nameIn(tender.suppliers, order.supplier),
      item: nameIn(tender.items, order.item),
    })),
    receipts: receipts.map((receipt) => ({ ...receipt, item: nameIn(tender.items, receipt.item) })),
  };
}
