import fs from 'node:fs';
import path from 'node:path';
import Postgrator from 'postgrator';
import { expect, onTestFinished, test, vi } from 'vitest';
import { sqlFilesIn } from '../../apps/api/dist/platform/database/migrate.js';
import { postgresPrograms } from '../../apps/api/dist/platform/database/postgres-programs.js';
import { ROOT, start } from '../support/command.js';
import { folderForTest } from '../support/server.js';

const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');
const { engines, bin, scripts } = JSON.parse(read('package.json'));
const NEEDED = 'Node 20 (from 20.19), 22 (from 22.12), or 24 and later';

const asNode = (version, script) => {
  const pretend = `data:text/javascript,Object.defineProperty(process.versions,'node',{value:'${version}'})`;
  return start(process.execPath, ['--import', pretend, path.join(ROOT, script)]).ended;
};

test('a Node that would fail is told so first, by every way in', async () => {
  const firstOf = (script) => /scripts\/\S+/.exec(script)[0];
  for (const [version, script] of [
    ['22.11.0', firstOf(scripts.start)],
    ['20.18.3', firstOf(scripts.build)],
    ['23.11.0', bin.chainplan],
  ])
    expect(await asNode(version, script)).toEqual({
      status: 1,
      stdout: '',
      stderr: `Chainplan needs ${NEEDED}. This is Node ${version}.\n`,
    });
  const inContainer = read('infra/Dockerfile').match(/(?<=^FROM node:)\d+/gm);
  expect(inContainer).toEqual(['24', '24']);
  for (const version of ['22.12.0', '24.0.0'])
    expect((await asNode(version, 'scripts/node-version.js')).status).toBe(0);
});

test("the versions are Prisma's, and the manual names them", () => {
  expect(engines).toEqual(JSON.parse(read('node_modules/@prisma/client/package.json')).engines);
  for (const page of ['README.md', 'docs/running.md']) expect(read(page)).toContain(NEEDED);
});

test("the migrations are found in a folder of any name, and by Windows's paths", async () => {
  const folder = path.join(folderForTest(), 'Program Files (x86)', '[a]{b,c}!*');
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, '007.do.it.sql'), '');
  for (const migrationPattern of [sqlFilesIn(folder), sqlFilesIn(folder.replaceAll('/', '\\'), '\\')])
    expect(await new Postgrator({ driver: 'pg', migrationPattern }).getMaxVersion()).toBe(7);
});

test('a start ends with pg_ctl, even if the server inherits its output as on Windows', async () => {
  const folder = folderForTest();
  const script = `#!/bin/sh\necho "(PostgreSQL) 18.1"\n[ $1 = --version ] && exit\nsleep 100 &\necho $! > ${folder}/pid`;
  for (const name of ['initdb', 'pg_ctl']) fs.writeFileSync(path.join(folder, name), script, { mode: 0o755 });
  vi.stubEnv('PATH', `${folder}${path.delimiter}${process.env.PATH}`);
  onTestFinished(() => vi.unstubAllEnvs());
  await (
    await postgresPrograms(folder, undefined)
  )('pg_ctl', 'start');
  expect(process.kill(Number(fs.readFileSync(path.join(folder, 'pid'), 'utf8')))).toBe(true);
});
