import type { Database, Transaction } from '../database/database.js';

/** Solves run in threads, so a live worker misses this many seconds of beats only when its machine stalls. */
export const DEAD_AFTER_SECONDS = 20;
/** Long enough for a worker to hear of a job that it has taken, and to beat once the database is back. */
const SETTLE_SECONDS = 8;

/** What this process holds: its pools' ids, and the ids of the jobs that they are running. */
export interface Holdings {
  pools: string[];
  jobs: Set<string>;
  /** Lost jobs for which a stand-in has been queued. */
  replaced: Set<string>;
}

interface Lock {
  pool: string;
  /** None for a dead pool, which may still hold a line. */
  job: string | null;
  isSettled: boolean;
}

/**
 * Frees the jobs and lines of dead workers, and this worker's own whose taking or ending was lost with a connection.
 * graphile-worker frees only all that a pool holds, so a pool is freed when it runs nothing. Meanwhile a job that is
 * lost beside long work gets a stand-in.
 */
export async function freeAbandoned(db: Database, { pools, jobs, replaced }: Holdings): Promise<void> {
  async function free(tx: Transaction): Promise<string[]> {
    const locks = await locksOf(tx, pools);
    const isRunning = ({ job }: Lock): boolean => job !== null && jobs.has(job);
    const busy = new Set(locks.filter((lock) => isRunning(lock) || !lock.isSettled).map(({ pool }) => pool));
    const idle = [...pools, ...locks.map(({ pool }) => pool)].filter((pool) => !busy.has(pool));
    await unlock(tx, idle);

    const settled = locks.filter(({ isSettled }) => isSettled);
    const longBusy = new Set(settled.filter(isRunning).map(({ pool }) => pool));
    const lost = settled.flatMap((lock) => (longBusy.has(lock.pool) && !isRunning(lock) ? (lock.job ?? []) : []));
    for (const id of lost.filter((each) => !replaced.has(each)))
      await tx.$executeRaw`
        SELECT queue.add_job(task_identifier, payload, NULL, NULL, NULL, priority)
        FROM graphile_worker.jobs JOIN queue.payloads USING (id) WHERE id = ${id}::bigint`;
    return lost;
  }
  try {
    // In one snapshot, so that a job that an idle pool takes meanwhile stays locked.
    const lost = await db.$transaction(free, { isolationLevel: 'RepeatableRead' });
    replaced.clear();
    for (const id of lost) replaced.add(id);
  } catch (error) {
    // Another worker has freed the same, or the job has just ended.
    if (!/P2034|40001/.test(JSON.stringify(error))) throw error;
  }
}

export async function unlock(tx: Transaction, pools: string[]): Promise<void> {
  await tx.$executeRaw`SELECT graphile_worker.force_unlock_workers(${pools}::text[])`;
}

/** Those of these pools, and of dead ones. */
function locksOf(tx: Transaction, pools: string[]): Promise<Lock[]> {
  return tx.$queryRaw`
    SELECT pool, job, greatest(since, pg_postmaster_start_time()) < now() - make_interval(secs => ${SETTLE_SECONDS}) AS "isSettled"
    FROM (
      SELECT locked_by, id::text, locked_at FROM graphile_worker.jobs WHERE locked_at IS NOT NULL
      UNION ALL SELECT id, NULL, at FROM "WorkerBeat" WHERE id <> ALL (${pools}::text[])
    ) AS held (pool, job, since)
    WHERE pool = ANY (${pools}::text[])
      OR pool NOT IN (SELECT id FROM "WorkerBeat" WHERE at > now() - make_interval(secs => ${DEAD_AFTER_SECONDS}))`;
}
