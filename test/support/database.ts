import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import pg from 'pg';
import { startEmbedded } from '../../apps/api/dist/platform/database/embedded.js';
import { migrate } from '../../apps/api/dist/platform/database/migrate.js';

/** This PostgreSQL is never killed. The tests of crashes start their own. */
const UNNEEDED = ['fsync', 'synchronous_commit', 'full_page_writes'];

/** Vitest's global set-up: one PostgreSQL for the whole run, with the migrated database that each server gets a copy of. */
export default async function startDatabase({ provide }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'chainplan-'));
  const { url, stop } = await startEmbedded(folder);
  const end = () => stop().then(() => fs.rmSync(folder, { recursive: true }));
  const client = new pg.Client(url);
  try {
    await client.connect();
    for (const name of UNNEEDED) await client.query(`ALTER SYSTEM SET ${name} = off`);
    for (const statement of ['SELECT pg_reload_conf()', 'CREATE DATABASE migrated']) await client.query(statement);
    await client.end();
    await migrate(new URL('/migrated', url).href);
  } catch (error) {
    await end();
    throw error;
  }
  provide('databaseUrl', url);
  return end;
}
