import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { startServer } from '@chainplan/api';
import pg from 'pg';
import { afterAll, beforeAll, inject } from 'vitest';

export function temporaryFolder() {
  return fs.mkdtempSync(path.join(os.tmpdir(), 'chainplan-'));
}

const urlOf = (name) => new URL(`/${name}`, inject('databaseUrl')).href;
const serve = (name, demo, environment) =>
  startServer({
    purpose: demo ? 'demo' : 'server',
    environment: {
      PORT: '0',
      LOG_LEVEL: 'warn',
      DATABASE_URL: urlOf(name),
      CHAINPLAN_RATE_LIMIT: '1000000',
      ...environment,
    },
  });

/** The demo is loaded once in a run, by the first who needs it. */
async function newDatabase(demo) {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  const client = new pg.Client(inject('databaseUrl'));
  await client.connect();
  try {
    if (demo) await client.query('SELECT pg_advisory_lock(1)');
    if (demo && (await client.query(`SELECT FROM pg_database WHERE datname = 'demo'`)).rowCount === 0) {
      await client.query('CREATE DATABASE demo TEMPLATE migrated');
      await (await serve('demo', true)).stop();
    }
    await client.query(`CREATE DATABASE ${name} TEMPLATE ${demo ? 'demo' : 'migrated'}`);
    return name;
  } finally {
    await client.end();
  }
}

/** A server on a database of its own, with a connection to that database for looking behind the API. */
export async function launch({ demo = false, environment = {} } = {}) {
  const name = await newDatabase(demo);
  const server = await serve(name, demo, environment);
  const pool = new pg.Pool({ connectionString: urlOf(name) });
  return {
    url: server.url,
    databaseUrl: urlOf(name),
    pool,
    sql: async (statement, ...values) => (await pool.query(statement, values)).rows,
    async stop() {
      await server.stop();
      await pool.end();
    },
  };
}

/** The same, for all tests of a file. `options` may be a function that makes them. */
export function useServer(options) {
  const server = {};
  beforeAll(
    async () => void Object.assign(server, await launch(await (typeof options === 'function' ? options() : options))),
  );
  afterAll(() => server.stop?.());
  return server;
}
