import type { Database } from '../database/database.js';
import { logFault } from '../log/log.js';

const BEAT_MS = 3000;
/** Solves run in threads, so a live worker misses this many seconds of beats only when its machine stalls. */
export const DEAD_AFTER_SECONDS = 20;
/** Long enough for a worker to hear of a job that it has taken, and to beat once the database is back. */
const SETTLE_SECONDS = 8;
const SWEEP_EVERY_BEATS = 200;

/** What this process holds: its pools' ids, and the ids of the jobs that they are running. */
export interface Holdings {
  pools: string[];
  jobs: Set<string>;
}

/** A job that nobody is running would stay locked for four hours. So each worker says that it lives, and frees such jobs. */
export async function startHeartbeat(db: Database, holdings: Holdings): Promise<{ stop: () => Promise<void> }> {
  let beats = 0;
  let beating: Promise<void> | undefined;
  async function beat(): Promise<void> {
    await db.$executeRaw`INSERT INTO "WorkerBeat" SELECT unnest(${holdings.pools}::text[]), now() ON CONFLICT (id) DO UPDATE SET at = now()`;
    await freeAbandoned(db, holdings);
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
      await db.workerBeat.deleteMany({ where: { id: { in: holdings.pools } } });
    },
  };
}

/**
 * Those of dead workers, and this worker's own whose taking or ending was lost with a connection. graphile-worker has
 * no function that frees a single job, hence its private tables.
 */
async function freeAbandoned(db: Database, { pools, jobs }: Holdings): Promise<void> {
  await db.$executeRaw`
    WITH freed AS (
      UPDATE graphile_worker._private_jobs SET locked_at = NULL, locked_by = NULL
      WHERE greatest(locked_at, pg_postmaster_start_time()) < now() - make_interval(secs => ${SETTLE_SECONDS}) AND locked_at IS NOT NULL AND (
        locked_by = ANY (${pools}::text[]) AND id::text <> ALL (${[...jobs]}::text[])
        OR locked_by NOT IN (SELECT id FROM "WorkerBeat" WHERE at > now() - make_interval(secs => ${DEAD_AFTER_SECONDS})))
      RETURNING id)
    UPDATE graphile_worker._private_job_queues AS line SET locked_at = NULL, locked_by = NULL
    WHERE locked_at < now() - make_interval(secs => ${SETTLE_SECONDS}) AND NOT EXISTS (
      SELECT FROM graphile_worker._private_jobs
      WHERE job_queue_id = line.id AND locked_at IS NOT NULL AND id NOT IN (TABLE freed))`;
}

async function sweep(db: Database): Promise<void> {
  await db.$executeRaw`DELETE FROM "WorkerBeat" WHERE at < now() - interval '1 hour'`;
  await db.$executeRaw`DELETE FROM limits.request_parts WHERE at < now() - interval '1 hour'`;
  await db.$executeRaw`DELETE FROM limits.counts WHERE expire < (extract(epoch FROM now()) - 3600) * 1000`;
  await db.$executeRaw`DELETE FROM "Session" WHERE "expiresAt" < now()`;
}
