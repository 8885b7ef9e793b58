import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { backUp } from '@chainplan/api';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openDatabase } from '../../apps/api/dist/platform/database/database.js';
import { log } from '../../apps/api/dist/platform/log/log.js';
import { ROOT } from '../support/command.js';
import { Firm } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { folderForTest, launchForTest, newDatabase, sqlOn } from '../support/server.js';

/** The lines that are logged as errors until the test ends. */
function loggedErrors() {
  const lines = [];
  const spy = vi.spyOn(log, 'error').mockImplementation((...parts) => lines.push(parts.at(-1)));
  onTestFinished(() => spy.mockRestore());
  return lines;
}

test("instants are the same whatever the database, its address or the process say of the time's zone and form", async () => {
  const plain = await newDatabase();
  await sqlOn(plain, `ALTER DATABASE ${new URL(plain).pathname.slice(1)} SET TimeZone = 'America/Bogota'`);
  const url = `${plain}?options=${encodeURIComponent('-c DateStyle=SQL,DMY -c statement_timeout=55s')}`;
  vi.stubEnv('TZ', 'Asia/Kathmandu');
  onTestFinished(() => vi.unstubAllEnvs());
  const at = new Date('2031-02-03T18:19:00Z');
  const { db, pool, stop } = openDatabase(url);
  onTestFinished(stop);

  await db.workerBeat.create({ data: { id: 'written', at } });
  await sqlOn(plain, `INSERT INTO "WorkerBeat" VALUES ('read', '2031-02-03T18:19:00Z')`);
  expect(await db.workerBeat.findMany({ select: { at: true } })).toEqual([{ at }, { at }]);
  expect(await sqlOn(plain, 'SELECT at FROM "WorkerBeat"')).toEqual([{ at }, { at }]);
  expect((await pool.query('SHOW statement_timeout')).rows).toEqual([{ statement_timeout: '55s' }]);

  await sqlOn(plain, `SELECT graphile_worker.add_job('checkDeadline', '{}', run_at => $1)`, at);
  const file = path.join(folderForTest(), 'backup');
  await backUp({ DATABASE_URL: url }, file);
  expect(gunzipSync(fs.readFileSync(file)).toString()).toContain('"run_at":"2031-02-03T18:19:00.000Z"');
});

test('when the database has no room, the user, the log and the probe say so', async () => {
  const own = await launchForTest();
  const firm = await Firm.found(own, 'X');
  const errors = loggedErrors();
  await own.sql(`
    CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
    CREATE TRIGGER no_room BEFORE INSERT ON "ApiKey" EXECUTE FUNCTION no_room()`);
  const key = { name: 'ERP', roles: ['VIEWER'] };
  await expect(firm.call('createApiKey', key, 'name')).rejects.toThrow("The server's disk is full");
  expect(errors).toEqual(['Fault in createApiKey: the disk is full']);
  const probe = await fetch(`${own.url}/readyz`);
  expect([probe.status, await probe.text()]).toEqual([503, "The database's disk is full.\n"]);
  await own.sql('DROP FUNCTION no_room CASCADE');
  expect(await firm.call('createApiKey', key, 'name')).toEqual({ name: 'ERP' });
});

test.runIf(IS_LONG)("a stop lets a subscription's read end before it closes the pool", async () => {
  const own = await launchForTest({ environment: { CHAINPLAN_SOLVES: '0' } });
  const { mill } = await flourChain(own, 'LOCAL_PLAN');
  const { id } = await mill.step('startLocalSolve', { datasetId: (await mill.dataset()).id }, 'id');
  const changes = mill.watch('solveChanged', { id }, 'status');
  await changes.next();
  const errors = loggedErrors();
  const holder = await own.pool.connect();
  await holder.query('BEGIN; LOCK "Membership"');
  await own.sql(`SELECT pg_notify('chainplan', $1)`, `solve:${id}`);
  const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  await vi.waitUntil(async () => (await own.sql(waiting)).length > 0, 30_000);
  const stopped = own.stop();
  await changes.next().catch(() => undefined);
  // Time enough for a stop that did not wait to get as far as the pool.
  await setTimeout(700);
  await holder.query('COMMIT');
  holder.release();
  // Well before a stop gives up waiting.
  expect(await Promise.race([stopped, setTimeout(8000, 'still waiting', { ref: false })])).toBeUndefined();
  await setTimeout(50);
  expect(errors).toEqual([]);
});

test("nothing names the queue's private tables", () => {
  const files = ['apps/api/src', 'apps/cli/src', 'prisma', 'scripts'].flatMap((folder) =>
    fs.readdirSync(path.join(ROOT, folder), { recursive: true }).map((name) => path.join(ROOT, folder, name)),
  );
  const sources = files.filter((file) => /\.(ts|js|sql)$/.test(file) && !file.includes('generated'));
  expect(sources.length).toBeGreaterThan(100);
  expect(sources.filter((file) => /_private_|graphile-worker\/dist/.test(fs.readFileSync(file, 'utf8')))).toEqual([]);
});

test('a backup has the jobs of this release and of an earlier one, and leaves them as they were', async () => {
  const DATABASE_URL = await newDatabase();
  await sqlOn(
    DATABASE_URL,
    `
    SELECT queue.add_job('new', '{"id":"replaced"}', 'line', '2031-02-03Z', 'key', 2);
    SELECT queue.add_job('new', '{"id":"ñ"}', 'line', '2031-02-03Z', 'key', 2);
    SELECT graphile_worker.add_job('old', '{"id":"waiting"}');
    SELECT graphile_worker.add_job('old', '{"id":"running"}', job_key => 'taken');
    UPDATE graphile_worker._private_jobs SET locked_at = now(), locked_by = 'a worker' WHERE key = 'taken'`,
  );
  const before = await sqlOn(DATABASE_URL, 'TABLE graphile_worker.jobs');
  const file = path.join(folderForTest(), 'backup');
  await backUp({ DATABASE_URL }, file);
  expect(await sqlOn(DATABASE_URL, 'TABLE graphile_worker.jobs')).toEqual(before);
  expect(JSON.parse(gunzipSync(fs.readFileSync(file)).toString().trimEnd().split('\n').at(-1)).jobs).toMatchObject([
    { identifier: 'new', payload: { id: 'ñ' }, queue_name: 'line', job_key: 'key', priority: 2 },
    { identifier: 'old', payload: { id: 'waiting' } },
    { identifier: 'old', payload: { id: 'running' } },
  ]);
});
