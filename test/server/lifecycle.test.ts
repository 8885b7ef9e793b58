import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { afterAll, afterEach, expect, test } from 'vitest';
import { Client } from '../support/client.js';
import { MAIN, start } from '../support/command.js';
import { Firm } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { operate, ready } from '../support/processes.js';
import { temporaryFolder } from '../support/server.js';

const NOBODY = { uid: 65534, gid: 65534 };
const folder = temporaryFolder();
const running = [];

afterEach(() => Promise.all(running.splice(0).map(({ child, ended }) => (child.kill('SIGINT'), ended))));
afterAll(() => fs.rmSync(folder, { recursive: true }));

function serve(environment, options) {
  running.push(
    operate(['serve'], { CHAINPLAN_DATA: path.join(folder, 'data'), ...environment }, { detached: true, ...options }),
  );
  return running.at(-1);
}

const databaseRuns = (data = path.join(folder, 'data')) =>
  fs.existsSync(path.join(data, 'postgres/data/postmaster.pid'));

test('it is ready, keeps others off its data, and stops cleanly on Ctrl-C', async () => {
  const server = await ready(serve());
  expect((await fetch(`${server.url}/readyz`)).status).toBe(200);
  expect(await new Client(server.url).call('server', {}, 'demoAccounts { email }')).toEqual({ demoAccounts: [] });
  expect(await serve().ended).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^Another Chainplan is using the data folder .*\.\n$/),
  });
  // A terminal signals the whole group of processes.
  process.kill(-server.child.pid, 'SIGINT');
  expect(await server.ended).toMatchObject({ status: 0, stderr: '' });
  expect(databaseRuns()).toBe(false);
});

test('after kill -9 it starts again with its data, its sessions, and the solve that was under way', async () => {
  const first = await ready(serve());
  const { mill, firms } = await flourChain(first, 'EXCHANGE');
  for (const firm of firms) await firm.step('publishPlan');
  const { id } = await mill.step('startJointSolve', {}, 'id');
  first.child.kill('SIGKILL');
  await first.ended;
  mill.url = (await ready(serve())).url;
  expect(await mill.ended(id)).toMatchObject({ status: 'DONE' });
  expect(await mill.stage()).toBe('NEGOTIATION');
});

test.runIf(IS_LONG)('it starts again when the database was killed too', async () => {
  const first = await ready(serve());
  const firm = await Firm.found(first, 'Kept');
  const postmaster = Number(
    fs.readFileSync(path.join(folder, 'data/postgres/data/postmaster.pid'), 'utf8').split('\n')[0],
  );
  first.child.kill('SIGKILL');
  process.kill(postmaster, 'SIGKILL');
  await first.ended;
  firm.url = (await ready(serve())).url;
  expect(await firm.call('company', {}, 'name')).toEqual({ name: 'Kept' });
});

test('it runs as an ordinary user', async ({ skip }) => {
  if (process.getuid() !== 0) skip('The other tests already run as one.');
  if ((await start('test', ['-r', MAIN, '-a', '-x', process.execPath], { ...NOBODY, cwd: '/' }).ended).status !== 0)
    skip('No other account can read this checkout.');
  const own = temporaryFolder();
  fs.chownSync(own, NOBODY.uid, NOBODY.gid);
  const server = await ready(serve({ CHAINPLAN_DATA: own }, NOBODY));
  expect(databaseRuns(own)).toBe(true);
  server.child.kill('SIGTERM');
  expect((await server.ended).status).toBe(0);
  fs.rmSync(own, { recursive: true });
});

test('what the operator has to put right is one plain sentence', async () => {
  const taken = net.createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(taken, 'listening');
  const { port } = taken.address();
  fs.writeFileSync(path.join(folder, 'file'), '');
  const answers = [
    [{ PORT: String(port) }, `Port ${port} is already in use; set PORT to another one.`],
    [{ PORT: 'http' }, 'PORT must be a whole number from 0 to 65535.'],
    [
      { CHAINPLAN_DATA: path.join(folder, 'file/data') },
      `The data folder ${folder}/file/data cannot be written to; set CHAINPLAN_DATA to one that can.`,
    ],
    [
      { DATABASE_URL: `postgresql://user:password@127.0.0.1:${port}/db` },
      expect.stringMatching(/^The database cannot be reached \(.*\); check DATABASE_URL\.$/),
    ],
  ];
  for (const [environment, sentence] of answers) {
    const { status, stdout, stderr } = await serve(environment).ended;
    expect({ status, stdout, sentence: stderr.trimEnd() }).toEqual({ status: 1, stdout: '', sentence });
  }
  taken.close();
});
