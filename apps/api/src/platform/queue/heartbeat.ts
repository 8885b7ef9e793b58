import type { Database } from '../database/database.js';
import { logFault } from '../log/log.js';
import { freeAbandoned, type Holdings, unlock } from './abandoned.js';

const BEAT_MS = 3000;
const SWEEP_EVERY_BEATS = 200;

/** A job that nobody is running would stay locked for four hours. So each worker says that it lives, and frees such jobs. */
export async function startHeartbeat(db: Database, holdings: Holdings): Promise<{ stop: () => Promise<void> }> {
  let beats = 0;
  let beating: Promise<void> | undefined;
  async function beat(): Promise<void> {
    await db.$executeRaw`INSERT INTO "WorkerBeat" SELECT unnest(${holdings.pools}::text[]), now() ON CONFLICT (id) DO UPDATE SET at = now()`;
    await freeAbandoned(db, holdings);
    // At once, since that of a mail may hold a secret link.
    await db.$executeRaw`DELETE FROM queue.payloads AS kept WHERE NOT EXISTS (SELECT FROM graphile_worker.jobs WHERE id = kept.id)`;
    if (beats++ % SWEEP_EVERY_BEATS === 0) await sweep(db);
  }
  await beat();
  const timer = setInterval(() => {
    beating ??= beat()
      .catch((error: unknown) => logFault('the heartbeat', error))
      .finally(() => (beating = undefined));
  }, BEAT_MS);
  return {
    async stop() {
      clearInterval(timer);
      await beating;
      await unlock(db, holdings.pools);
      await db.workerBeat.deleteMany({ where: { id: { in: holdings.pools } } });
    },
  };
}

async function sweep(db: Database): Promise<void> {
  await db.$executeRaw`DELETE FROM "WorkerBeat" WHERE at < now() - interval '1 hour'`;
  await db.$executeRaw`DELETE FROM limits.request_parts WHERE at < now() - interval '1 hour'`;
  await db.$executeRaw`DELETE FROM limits.counts WHERE expire < (extract(epoch FROM now()) - 3600) * 1000`;
  await db.$executeRaw`DELETE FROM "Session" WHERE "expiresAt" < now()`;
  await db.$executeRaw`DELETE FROM "Verification" WHERE "expiresAt" < now()`;
}
