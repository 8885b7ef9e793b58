import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { startServer } from '@chainplan/api';
import pg from 'pg';
import { afterAll, beforeAll, inject, onTestFinished } from 'vitest';

export function temporaryFolder() {
  return fs.mkdtempSync(path.join(os.tmpdir(), 'chainplan-'));
}

/** The same, until the present test ends. */
export function folderForTest() {
  const folder = temporaryFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  return folder;
}

const urlOf = (name) => new URL(`/${name}`, inject('databaseUrl')).href;

export async function sqlOn(databaseUrl, statement, ...values) {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  return client
    .query(statement, values)
    .then(({ rows }) => rows)
    .finally(() => client.end());
}

/** The address of a new copy of this database. `template1` is an empty one. */
export async function newDatabase(template = 'migrated') {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await sqlOn(inject('databaseUrl'), `CREATE DATABASE ${name} TEMPLATE ${template}`);
  return urlOf(name);
}

/** The address of a new database with what a compressed SQL dump holds. */
export async function databaseFrom(dump) {
  const databaseUrl = await newDatabase('template1');
  await sqlOn(databaseUrl, gunzipSync(fs.readFileSync(dump)).toString());
  return databaseUrl;
}

/** A demo is loaded once in a run, by the first who needs it. */
async function demoDatabase(demo) {
  const client = new pg.Client(inject('databaseUrl'));
  await client.connect();
  try {
    await client.query('SELECT pg_advisory_lock(hashtext($1))', [demo]);
    if ((await client.query(`SELECT FROM pg_database WHERE datname = $1`, [demo])).rowCount === 0) {
      await client.query(`CREATE DATABASE ${demo} TEMPLATE migrated`);
      await (await launch({ demo, databaseUrl: urlOf(demo) })).stop();
    }
    return await newDatabase(demo);
  } finally {
    await client.end();
  }
}

/** A server, on a database of its own unless one is given, with a connection to that for looking behind the API. `demo` is `cement` or `juice`. */
export async function launch({ demo, purpose = demo ? 'demo' : 'server', databaseUrl, environment = {} } = {}) {
  databaseUrl ??= await (demo ? demoDatabase(demo) : newDatabase());
  const server = await startServer({
    purpose,
    demos: demo && [demo],
    environment: {
      PORT: '0',
      LOG_LEVEL: 'warn',
      DATABASE_URL: databaseUrl,
      CHAINPLAN_RATE_LIMIT: '1000000',
      ...environment,
    },
  });
  const pool = new pg.Pool({ connectionString: databaseUrl });
  let stopped;
  return {
    url: server.url,
    databaseUrl,
    pool,
    sql: async (statement, ...values) => (await pool.query(statement, values)).rows,
    stop: () => (stopped ??= server.stop().then(() => pool.end())),
  };
}

/** The same, until the present test ends. */
export async function launchForTest(options) {
  const server = await launch(options);
  onTestFinished(server.stop);
  return server;
}

/** The same, for all tests of a file. `options` may be a function that makes them. */
export function useServer(options) {
  // A server with settings of its own may be tested for what it does during the set-up, such as sending mail.
  const server = { takesCopies: !options };
  beforeAll(
    async () => void Object.assign(server, await launch(await (typeof options === 'function' ? options() : options))),
  );
  afterAll(() => server.stop?.());
  return server;
}
