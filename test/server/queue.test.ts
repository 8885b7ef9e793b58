import { Logger, runOnce } from 'graphile-worker';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openDatabase } from '../../apps/api/dist/platform/database/database.js';
import { freeAbandoned } from '../../apps/api/dist/platform/queue/abandoned.js';
import { enqueue } from '../../apps/api/dist/platform/queue/queue.js';
import { newDatabase } from '../support/server.js';

test('a job that nobody runs is freed with its line, or gets a stand-in beside one that runs', async () => {
  const { db, pool, stop } = openDatabase(await newDatabase());
  onTestFinished(stop);
  // Only a test may do this: it is what taking a job a minute ago leaves behind.
  const take = async (name, by) => {
    await enqueue(db, 'study', { id: name }, { line: name, key: name });
    const lock = `SET locked_by = '${by}', locked_at = now() - interval '1 minute'`;
    await pool.query(`UPDATE graphile_worker._private_job_queues ${lock} WHERE queue_name = '${name}'`);
    return (await pool.query(`UPDATE graphile_worker._private_jobs ${lock} WHERE key = '${name}' RETURNING id`)).rows[0]
      .id;
  };
  const running = await take('running', 'busy');
  for (const [name, by] of Object.entries({ beside: 'busy', lost: 'idle', orphan: 'dead', others: 'alive' }))
    await take(name, by);
  await db.workerBeat.create({ data: { id: 'alive', at: new Date(Date.now() + 60_000) } });
  const holdings = { pools: ['busy', 'idle'], jobs: new Set([running]), replaced: new Set() };
  async function runFreed() {
    const ran = [];
    await freeAbandoned(db, holdings);
    await freeAbandoned(db, holdings);
    const study = ({ id }) => void ran.push(id);
    await runOnce({
      pgPool: pool,
      logger: new Logger(() => () => undefined),
      noHandleSignals: true,
      taskList: { study },
    });
    return ran.sort();
  }

  const isSettled = `SELECT FROM pg_postmaster_start_time() AS since WHERE since < now() - interval '8 seconds'`;
  await vi.waitUntil(async () => (await pool.query(isSettled)).rowCount, { timeout: 20_000, interval: 250 });
  expect(await runFreed()).toEqual(['beside', 'lost', 'orphan']);
  holdings.jobs.clear();
  expect(await runFreed()).toEqual(['beside', 'running']);
});
