import type pg from 'pg';

/** The migration that made `queue.payloads`. */
const PAYLOADS_SINCE = 41;

interface Waiting {
  id: string;
  locked_by: string | null;
}

type Payloads = { id: string; payload: unknown }[];

/** Those that are waiting or running, as the arguments of `add_job`. This comes first in a backup's transaction. */
export async function readJobs(client: pg.Client, migration: number): Promise<object[]> {
  const { rows: jobs } = await client.query<Waiting>(`
    SELECT id, locked_by, task_identifier AS identifier, queue_name, run_at, key AS job_key, priority
    FROM graphile_worker.jobs WHERE attempts < max_attempts ORDER BY id`);
  const kept: Payloads = migration < PAYLOADS_SINCE ? [] : (await client.query('TABLE queue.payloads')).rows;
  const payloads = new Map(kept.map(({ id, payload }) => [id, payload]));
  const older = jobs.filter(({ id }) => !payloads.has(id));
  for (const { id, payload } of await askQueue(client, older)) payloads.set(id, payload);
  return jobs.map(({ id, locked_by: _, ...job }) => ({ ...job, payload: payloads.get(id) }));
}

/** For jobs that an earlier release has queued. The queue hands over a job that it reschedules, and that is undone. */
async function askQueue(client: pg.Client, jobs: Waiting[]): Promise<Payloads> {
  if (jobs.length === 0) return [];
  await client.query('SAVEPOINT asking');
  await client.query('SELECT graphile_worker.force_unlock_workers($1)', [jobs.map((job) => job.locked_by)]);
  const { rows } = await client.query('SELECT id, payload FROM graphile_worker.reschedule_jobs($1)', [
    jobs.map(({ id }) => id),
  ]);
  await client.query('ROLLBACK TO asking; RELEASE asking');
  return rows;
}

export async function addJobs(client: pg.Client, jobs: object[]): Promise<void> {
  await client.query(
    `SELECT queue.add_job(identifier, payload, queue_name, run_at, job_key, priority)
    FROM json_to_recordset($1) AS job(identifier text, payload json, queue_name text, run_at timestamptz, job_key text, priority int)`,
    [JSON.stringify(jobs)],
  );
}
