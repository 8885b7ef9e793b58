import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { startServer } from '@chainplan/api';
import pg from 'pg';
import { afterAll, beforeAll } from 'vitest';
import { startEmbedded } from '../../apps/api/dist/database/embedded.js';

export function temporaryFolder() {
  return fs.mkdtempSync(path.join(os.tmpdir(), 'chainplan-'));
}

/** A server on a PostgreSQL of its own, with a connection to that database for looking behind the API. */
export async function launch({ demo = false, environment = {} } = {}) {
  const folder = temporaryFolder();
  const database = await startEmbedded(folder);
  const settings = { PORT: '0', DATABASE_URL: database.url, CHAINPLAN_RATE_LIMIT: '1000000', ...environment };
  const server = await startServer({ demo, environment: settings }).catch(async (error) => {
    await database.stop();
    throw error;
  });
  const pool = new pg.Pool({ connectionString: database.url });
  return {
    url: server.url,
    databaseUrl: database.url,
    pool,
    sql: async (statement, ...values) => (await pool.query(statement, values)).rows,
    async stop() {
      await server.stop();
      await pool.end();
      await database.stop();
      fs.rmSync(folder, { recursive: true });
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
