import fs from 'node:fs';
import path from 'node:path';
import { backUp, restore } from '@chainplan/api';
import { expect, inject, onTestFinished, test, vi } from 'vitest';
import { start } from '../support/command.js';
import { runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { stop } from '../support/processes.js';
import { freePort, program } from '../support/programs.js';
import { folderForTest, launchForTest, newDatabase, sqlOn } from '../support/server.js';
import { digestOf } from '../support/tables.js';

/** PgBouncer in front of the tests' PostgreSQL. It gives the function that turns a database's address into its own. */
async function startPgBouncer(settings = '') {
  const [folder, port, behind] = [folderForTest(), await freePort(), new URL(inject('databaseUrl'))];
  fs.chmodSync(folder, 0o755);
  fs.writeFileSync(path.join(folder, 'users'), `"${behind.username}" "${behind.password}"\n`);
  fs.writeFileSync(
    path.join(folder, 'pgbouncer.ini'),
    `[databases]\n* = host=127.0.0.1 port=${behind.port}\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}
unix_socket_dir =\nauth_type = scram-sha-256\nauth_file = users\n${settings}\n`,
  );
  const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  const run = start(program('pgbouncer'), ['pgbouncer.ini'], { cwd: folder, ...user });
  onTestFinished(() => stop(run));
  await vi.waitFor(() => expect(run.stderr).toContain('process up'), 30_000);
  return (url) => Object.assign(new URL(url), { port }).href;
}

test.runIf(IS_LONG)('behind PgBouncer as it comes, a chain runs a cycle, and is backed up and restored', async () => {
  const pooled = await startPgBouncer();
  const [direct, copy] = [await newDatabase('template1'), await newDatabase('template1')];
  for (const url of [direct, copy])
    await sqlOn(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET TimeZone = 'America/Bogota'`);
  const began = new Date();
  const server = await launchForTest({ databaseUrl: pooled(direct) });
  const { mill, firms } = await flourChain(server, 'LOCAL_PLAN');
  expect(await sqlOn(direct, 'SELECT FROM "Company" WHERE "createdAt" BETWEEN $1 AND now()', began)).toHaveLength(2);

  const { id } = await mill.step('startLocalSolve', { datasetId: (await mill.dataset()).id }, 'id');
  for await (const { status } of mill.watch('solveChanged', { id }, 'status')) if (status === 'DONE') break;
  // More at once than PgBouncer has places for.
  expect(new Set(await Promise.all(Array.from({ length: 60 }, () => mill.stage())))).toEqual(new Set(['LOCAL_PLAN']));
  await runTo(firms, 'CLOSED');

  const file = path.join(folderForTest(), 'backup');
  await backUp({ DATABASE_URL: pooled(direct) }, file);
  await restore({ DATABASE_URL: pooled(copy) }, file);
  expect(await digestOf(copy)).toEqual(await digestOf(direct));
  await expect(launchForTest({ databaseUrl: `${pooled(direct)}?options=-c%20work_mem%3D8MB` })).rejects.toThrow(
    /^The database cannot be reached \(unsupported startup parameter.*\); check DATABASE_URL\.$/,
  );
});

test.runIf(IS_LONG).each(['server_round_robin = 0', 'server_round_robin = 1'])(
  'transaction mode is refused in one sentence, with %s',
  async (order) => {
    const databaseUrl = (await startPgBouncer(`pool_mode = transaction\n${order}`))(await newDatabase());
    await Promise.all([1, 2].map(() => sqlOn(databaseUrl, 'SELECT pg_sleep(0.3)')));
    await expect(launchForTest({ databaseUrl })).rejects.toThrow('names a pooler in transaction mode');
  },
);
