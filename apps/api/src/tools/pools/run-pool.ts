import { lookupBy } from '@chainplan/lists';
import type { SharingRule } from '@chainplan/planning';
import { Overbooked, solvePool } from '@chainplan/sourcing';
import { msg } from '@chainplan/tables';
import { underLock } from '../../core/cycles/change-cycle.js';
import { type Change, participantOf } from '../../core/cycles/change.js';
import { type Run, RunFailure } from '../../core/runs/run.js';
import type { Pool, Prisma } from '../../generated/client.js';
import type { App } from '../../platform/app/app.js';
import { sizeOfStudy } from '../studies/runs.js';
import { tell } from './change-pool.js';
import { shownOutcomes, type ShownOutcome } from './outcome.js';

const SOLVED = msg('Your pooled tender is solved. See Sourcing.');
const REOPENED = msg('Your pooled tender broke down on the server, and is open again.');
const OVERBOOKED = msg(
  'Your pooled tender is open again. Its members count on more than a supplier that they share can deliver, and no other orders were found. Add another offer to your tender, or correct the capacity.',
);

/** The outcomes are by company. */
interface Solved {
  proven: boolean;
  outcomes: Map<string, ShownOutcome>;
}

/** A pool that fails is open again. */
export function poolRun(app: App, id: string): Run<Pool, Solved> {
  const { db } = app;
  const where = { id, status: 'SOLVING' } as const;
  const end = (
    pool: Pool,
    data: Prisma.PoolUpdateManyMutationInput,
    then: (change: Change) => Promise<void>,
  ): Promise<void> =>
    underLock(app, pool.cycleId, undefined, async (change) => {
      // A member may have left the chain meanwhile.
      const { count } = await change.tx.pool.updateMany({
        where: { ...where, memberIds: { equals: pool.memberIds } },
        data,
      });
      if (count > 0) await then(change);
    });
  return {
    claim: async () => (await db.pool.updateManyAndReturn({ where, data: { attempts: { increment: 1 } } }))[0],
    async size() {
      const entries = await db.poolEntry.findMany({ where: { poolId: id }, select: { case: true } });
      return entries.reduce((size, entry) => size + sizeOfStudy(entry.case), 0);
    },
    compute: (pool, signal) => solve(app, pool, signal),
    save: (pool, { proven, outcomes }) =>
      end(pool, { status: 'DONE', proven }, async (change) => {
        for (const [companyId, outcome] of outcomes)
          await change.tx.poolEntry.updateMany({
            where: { poolId: id, companyId },
            data: { outcome },
          });
        await tell(change, pool.memberIds, SOLVED);
      }),
    fail: (pool, { text }) =>
      end(pool, { status: 'OPEN', failure: text }, (change) => tell(change, pool.memberIds, text)),
    putBack: (uncounted) => db.pool.updateMany({ where, data: { attempts: { decrement: uncounted } } }),
    brokeDown: REOPENED,
  };
}

async function solve({ db, settings }: App, pool: Pool, signal: AbortSignal): Promise<Solved> {
  const { solveSeconds, participants, chain } = await db.cycle.findUniqueOrThrow({
    where: { id: pool.cycleId },
    include: { participants: true, chain: true },
  });
  const entries = lookupBy(await db.poolEntry.findMany({ where: { poolId: pool.id } }), ({ companyId }) => companyId);
  const members = pool.memberIds.map((companyId) => {
    const [{ case: tender, orders }, { name, weight }] = [
      entries.of(companyId),
      participantOf({ participants }, companyId),
    ];
    return { companyId, name, tender, orders, weight };
  });
  const items = pool.items.map((item) => item.id);
  const options = { timeLimit: Math.min(solveSeconds, settings.solveSeconds), signal };
  try {
    const { proven, outcomes } = await solvePool(members, items, pool.rule as SharingRule, options);
    return { proven, outcomes: shownOutcomes(members, outcomes, chain.currency) };
  } catch (error) {
    throw error instanceof Overbooked && !signal.aborted ? new RunFailure(OVERBOOKED) : error;
  }
}
