import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Logger, runMigrations } from 'graphile-worker';
import type pg from 'pg';
import Postgrator from 'postgrator';
import { StartError } from '../settings/start-error.js';
import { openPool, requireOwnSession, withClient } from './connections.js';

export const MIGRATIONS = fileURLToPath(new URL('../../../../../prisma/migrations', import.meta.url));
const MIGRATION_LOCK = 7002;

/** Brings the database up to date, whole or not at all. Servers that start together take turns. */
export function migrate(connectionString: string): Promise<void> {
  return whileMigrating(connectionString, async (_, runner) => void (await runner.migrate()));
}

/** Runs one transaction beside which nothing else migrates. The queue's own tables are up to date by then. */
export function whileMigrating(
  connectionString: string,
  work: (client: pg.Client, runner: Postgrator) => Promise<void>,
): Promise<void> {
  return withClient(connectionString, 'set up', async (client) => {
    await requireOwnSession(client, connectionString);
    await client.query('SELECT pg_advisory_lock($1)', [MIGRATION_LOCK]);
    const runner = await runnerOn(client);
    const pgPool = openPool(connectionString, { max: 2 });
    await runMigrations({ pgPool, logger: new Logger(() => () => undefined) }).finally(() => pgPool.end());
    await client.query('BEGIN');
    await work(client, runner);
    await client.query('COMMIT');
  });
}

/** Refuses a database that is ahead of this release. */
export async function runnerOn(client: pg.Client): Promise<Postgrator> {
  const runner = new Postgrator({
    driver: 'pg',
    migrationPattern: sqlFilesIn(MIGRATIONS),
    schemaTable: 'migrations.applied',
    newline: 'LF',
    execQuery: (query) => client.query(query),
  });
  if ((await runner.getDatabaseVersion()) <= (await runner.getMaxVersion())) return runner;
  throw new StartError('This database was written by a newer Chainplan; upgrade to open it.');
}

/** A glob parts its folders with slashes on every system, and takes a backslash for an escape. */
export function sqlFilesIn(folder: string, separator: string = path.sep): string {
  const parts = folder.split(separator).map((part) => part.replace(/[\\*?[\]{}()!]/g, '\\$&'));
  return `${parts.join('/')}/*.sql`;
}
