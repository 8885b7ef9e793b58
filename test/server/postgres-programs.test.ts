import fs from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import { afterEach, expect, test, vi } from 'vitest';
import { startEmbedded } from '../../apps/api/dist/platform/database/embedded.js';
import { installedPrograms } from '../../apps/api/dist/platform/database/postgres-programs.js';
import { folderForTest } from '../support/server.js';

const installed = await installedPrograms();
afterEach(() => vi.unstubAllEnvs());

test('of the installed versions, the one that opens our data is taken', async () => {
  const folders = ['15.4', '180.1', '18.2'].map((version) => {
    const bin = folderForTest();
    for (const name of ['initdb', 'pg_ctl'])
      fs.writeFileSync(path.join(bin, name), `#!/bin/sh\necho "${name} (PostgreSQL) ${version}"`, { mode: 0o755 });
    return bin;
  });
  vi.stubEnv('PATH', folders.join(path.delimiter));
  expect((await installedPrograms()).pg_ctl).toBe(path.join(folders[2], 'pg_ctl'));
});

test.skipIf(!installed)('what the installed PostgreSQL wrote opens without it', async () => {
  const data = folderForTest();
  async function run(statement) {
    const { url, stop } = await startEmbedded(data);
    const pool = new pg.Pool({ connectionString: url });
    return pool.query(statement).finally(() => pool.end().then(stop));
  }
  await run(`CREATE TABLE kept AS SELECT 'ñ' AS word`);
  const others = process.env.PATH.split(path.delimiter).filter((each) => each !== path.dirname(installed.pg_ctl));
  vi.stubEnv('PATH', others.join(path.delimiter));
  expect((await run('TABLE kept')).rows).toEqual([{ word: 'ñ' }]);
});
