import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { backUp, startServer } from '@chainplan/api';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runningEmbedded } from '../../apps/api/dist/platform/database/embedded.js';
import { Firm } from '../support/firm.js';
import { IS_LONG } from '../support/long.js';
import { operate, ready, stop } from '../support/processes.js';
import { folderForTest, sqlOn } from '../support/server.js';

const lockFileIn = (data) => path.join(data, 'postgres/data/postmaster.pid');
const postmasterIn = (data) => Number(fs.readFileSync(lockFileIn(data), 'utf8').split('\n')[0]);
const readiness = async ({ url }) => (await fetch(`${url}/readyz`)).text();
const PATIENTLY = { timeout: 60_000, interval: 500 };

test.runIf(IS_LONG)('a backup leaves a stalled database as it is, and works once that answers', async () => {
  const folder = folderForTest();
  const environment = { CHAINPLAN_DATA: path.join(folder, 'data'), PORT: '0', LOG_LEVEL: 'warn' };
  const server = await startServer({ purpose: 'server', environment });
  onTestFinished(server.stop);
  const pid = postmasterIn(environment.CHAINPLAN_DATA);
  const file = path.join(folder, 'backup');

  process.kill(pid, 'SIGSTOP');
  const made = backUp(environment, file).finally(() => process.kill(pid, 'SIGCONT'));
  await expect(made).rejects.toThrow(`is running, as process ${pid}, but does not answer`);
  expect(postmasterIn(environment.CHAINPLAN_DATA)).toBe(pid);
  expect(fs.readdirSync(folder)).toEqual(['data']);
  await Firm.found(server, 'X');
  expect((await backUp(environment, file)).rows).toBeGreaterThan(1);
});

test.runIf(IS_LONG)('a full disk is named, also when it stops the database, and room ends it', async ({ skip }) => {
  const disk = folderForTest();
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=160m', 'tmpfs', disk]).status !== 0)
    skip('This account cannot mount a small file system.');
  onTestFinished(() => void spawnSync('umount', ['--lazy', disk]));
  const data = path.join(disk, 'data');
  const server = await ready(operate(['serve'], { CHAINPLAN_DATA: data }));
  onTestFinished(() => stop(server));
  const firm = await Firm.found(server, 'X');
  const filler = path.join(disk, 'filler');
  const fill = () => expect(() => fs.appendFileSync(filler, Buffer.alloc(160 * 2 ** 20))).toThrow('ENOSPC');
  const createKey = () => firm.call('createApiKey', { name: 'ERP', roles: ['VIEWER'] }, 'name');
  const keys = async () => (await sqlOn(await runningEmbedded(data), 'SELECT FROM "ApiKey"')).length;
  async function makeRoom() {
    fs.rmSync(filler);
    await vi.waitFor(async () => expect(await readiness(server)).toBe('ready\n'), PATIENTLY);
    expect(await createKey()).toEqual({ name: 'ERP' });
  }

  fill();
  expect(await readiness(server)).toBe("The database's disk is full.\n");
  await expect(createKey()).rejects.toThrow("The server's disk is full");
  await vi.waitFor(() => expect(server.stderr).toContain('Fault in createApiKey: the disk is full'));
  await expect(backUp({ CHAINPLAN_DATA: data }, path.join(disk, 'backup'))).rejects.toThrow('(the disk is full)');
  await makeRoom();
  expect(await keys()).toBe(1);

  // The journal now needs a new file, for lack of which PostgreSQL stops.
  const url = await runningEmbedded(data);
  fill();
  await expect(sqlOn(url, `SELECT pg_logical_emit_message(true, '', repeat('x', 40000000))`)).rejects.toThrow();
  await vi.waitFor(() => expect(server.stderr).toMatch(/did not start, because the disk of .* is full/), PATIENTLY);
  expect(await readiness(server)).toBe("The database's disk is full.\n");
  await expect(createKey()).rejects.toThrow("The server's disk is full");
  await makeRoom();
  expect(await keys()).toBe(2);
});
