import fs from 'node:fs';
import path from 'node:path';
import { restore } from '@chainplan/api';
import { solveChain } from '@chainplan/planning';
import { readCase, readPath } from '@chainplan/sheets';
import { solveStudy } from '@chainplan/sourcing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Client, graphql, schema } from '../support/client.js';
import { chainplan, ROOT } from '../support/command.js';
import { databaseFrom, launchForTest, newDatabase, sqlOn, temporaryFolder } from '../support/server.js';
import { misfitsIn } from '../support/stored-json.js';
import { digestOf } from '../support/tables.js';

const releases = fs.readdirSync(import.meta.dirname).filter((name) => /^\d/.test(name));

test('this version has its files; `npm run keep-release` writes them', () => {
  expect(releases).toContain(JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8')).version);
});

describe.each(releases)('of release %s', (release) => {
  const file = (name) => path.join(import.meta.dirname, release, name);
  const { rows, objectives, answers } = JSON.parse(fs.readFileSync(file('expected.json'), 'utf8'));

  async function expectWhole(databaseUrl) {
    // Its deadlines may have passed by now, and would move its cycles on.
    await sqlOn(databaseUrl, `UPDATE graphile_worker._private_jobs SET run_at = now() + interval '1 day'`);
    const { url } = await launchForTest({ demo: 'cement', databaseUrl });
    const digest = await digestOf(databaseUrl);
    // Sessions expire.
    for (const [table, count] of Object.entries(rows))
      if (table !== 'Session') expect(digest[table].rows, table).toBe(count);
    for (const { email, password, query, data } of answers) {
      const client = new Client(url);
      await client.call('signIn', { email, password });
      expect(await client.send(query)).toEqual({ data });
    }
  }

  test('the database opens, and its JSON fits the types of today once it is upgraded', async () => {
    const databaseUrl = await databaseFrom(file('database.sql.gz'));
    await expectWhole(databaseUrl);
    expect(await misfitsIn(databaseUrl)).toEqual([]);
  });

  test('the backup is restored', async () => {
    const databaseUrl = await newDatabase('template1');
    await restore({ DATABASE_URL: databaseUrl }, file('backup.gz'));
    await expectWhole(databaseUrl);
  });

  test.each(Object.entries(objectives))('%s has the same optimum', async (name, objective) => {
    const { case: read } = await readCase(await readPath(file(name)));
    expect((await (read.kind === 'chain' ? solveChain : solveStudy)(read)).objective / objective).toBeCloseTo(1, 4);
  });

  test('the GraphQL schema has no breaking change', () => {
    expect(
      graphql.findBreakingChanges(graphql.buildSchema(fs.readFileSync(file('schema.graphql'), 'utf8')), schema),
    ).toEqual([]);
  });
});

test('a case of a newer format is refused for that reason alone, as JSON and as sheets', async () => {
  const folder = temporaryFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  fs.cpSync(path.join(import.meta.dirname, releases[0], 'cases'), folder, { recursive: true });
  const edit = (name, ...change) =>
    fs.writeFileSync(path.join(folder, name), fs.readFileSync(path.join(folder, name), 'utf8').replace(...change));
  edit('invented-1.json', /"formatVersion": 1/, '"formatVersion": 99, "tolls": []');
  edit('invented-1-csv/Caso.csv', /;1\s*$/, ';99');
  for (const name of ['invented-1.json', 'invented-1-csv']) {
    const { status, stderr } = await chainplan('solve', path.join(folder, name));
    expect(status).toBe(2);
    expect(stderr).toContain('newer Chainplan');
    expect(stderr).not.toContain('tolls');
  }
});
