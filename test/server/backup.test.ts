import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { backUp, restore } from '@chainplan/api';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { runningEmbedded } from '../../apps/api/dist/platform/database/embedded.js';
import { Firm, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { operate, ready, stop } from '../support/processes.js';
import { launchForTest, newDatabase, sqlOn, temporaryFolder } from '../support/server.js';
import { digestOf } from '../support/tables.js';

const folder = temporaryFolder();
const file = path.join(folder, 'backup');
afterAll(() => fs.rmSync(folder, { recursive: true }));

test.runIf(IS_LONG)(
  'everything goes from an outside database to an embedded one and back, while their servers run',
  async () => {
    const source = await launchForTest({ demo: 'cement' });
    const firm = await Firm.found(source, 'X', 'Ñandú \\. \\N "😀"');
    const original = await digestOf(source.databaseUrl);
    expect(await operate(['backup', file], { DATABASE_URL: source.databaseUrl }).ended).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(fs.statSync(file).mode & 0o777).toBe(0o600);

    const embedded = { CHAINPLAN_DATA: path.join(folder, 'data') };
    expect(await operate(['restore', file], embedded).ended).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Restored \d+ rows/),
    });
    const server = await ready(operate(['serve'], embedded));
    onTestFinished(() => stop(server));
    expect(await digestOf(await runningEmbedded(embedded.CHAINPLAN_DATA))).toEqual(original);
    firm.url = server.url;
    expect(await firm.call('company', {}, 'name')).toEqual({ name: 'Ñandú \\. \\N "😀"' });

    const databaseUrl = await newDatabase('template1');
    await backUp(embedded, file);
    await restore({ DATABASE_URL: databaseUrl }, file);
    expect(await digestOf(databaseUrl)).toEqual(original);
  },
);

test('a backup is of one moment, and a solve that was waiting in it is carried out', async () => {
  const source = await launchForTest({ environment: { CHAINPLAN_SOLVES: '0' } });
  const { mill, firms } = await flourChain(source, 'LOCAL_PLAN');
  const { id } = await mill.step('startLocalSolve', { datasetId: (await mill.dataset()).id }, 'id');
  const before = await digestOf(source.databaseUrl);

  // The backup waits at a table in the middle, while tables before and after that one change.
  const holder = await source.pool.connect();
  await holder.query('BEGIN; LOCK "Payment"');
  const made = backUp({ DATABASE_URL: source.databaseUrl }, file);
  await vi.waitUntil(
    async () =>
      (await source.sql(`SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`))
        .length > 0,
    30_000,
  );
  await Firm.found(source, 'Late');
  await holder.query('COMMIT');
  holder.release();
  await made;

  const databaseUrl = await newDatabase('template1');
  await restore({ DATABASE_URL: databaseUrl }, file);
  expect(await digestOf(databaseUrl)).toEqual(before);
  const { url } = await launchForTest({ databaseUrl });
  for (const firm of firms) firm.url = url;
  expect(await mill.ended(id)).toMatchObject({ status: 'DONE' });
  await runTo(firms, 'CLOSED');
});

test('a newer, cut or changed backup is refused whole, and so is a database in use', async () => {
  const source = await launchForTest();
  await flourChain(source);
  await backUp({ DATABASE_URL: source.databaseUrl }, file);
  const whole = fs.readFileSync(file);
  const edited = (from, to) => gzipSync(gunzipSync(whole).toString().replace(from, to));
  const withWrongChecksum = Buffer.from(whole);
  withWrongChecksum[whole.length - 6] ^= 1;

  const DATABASE_URL = await newDatabase('template1');
  const bad = path.join(folder, 'bad');
  for (const [bytes, message] of [
    [edited('"formatVersion":1', '"formatVersion":2'), 'was made by a newer Chainplan'],
    [edited(/"migration":\d+/, '"migration":999'), 'was made by a newer Chainplan'],
    [whole.subarray(0, -200), 'is not a whole Chainplan backup'],
    [withWrongChecksum, 'is not a whole Chainplan backup'],
    [edited(/\{"jobs".*\n/, ''), 'is not a whole Chainplan backup'],
    ['{"name":"a case"}', 'is not a whole Chainplan backup'],
    ['', 'is not a whole Chainplan backup'],
  ]) {
    fs.writeFileSync(bad, bytes);
    await expect(restore({ DATABASE_URL }, bad)).rejects.toThrow(message);
    expect(await sqlOn(DATABASE_URL, `SELECT FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);
  }
  await expect(restore({ DATABASE_URL }, path.join(folder, 'missing'))).rejects.toThrow('cannot be read (ENOENT)');
  await expect(restore({ DATABASE_URL: source.databaseUrl }, file)).rejects.toThrow('is not empty');
  await expect(backUp({ CHAINPLAN_DATA: path.join(folder, 'none') }, bad)).rejects.toThrow('There is no database');
  await expect(backUp({ DATABASE_URL }, bad)).rejects.toThrow('holds no Chainplan data');
  expect((await restore({ DATABASE_URL }, file)).rows).toBeGreaterThan(0);
});
