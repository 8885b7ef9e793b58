import { fileURLToPath } from 'node:url';
import { Logger, runMigrations } from 'graphile-worker';
import pg from 'pg';
import Postgrator from 'postgrator';
import { StartError } from '../server/start-error.js';

export const MIGRATIONS = fileURLToPath(new URL('../../../../prisma/migrations', import.meta.url));
const MIGRATION_LOCK = 7002;

/** Brings the database up to date, whole or not at all. Servers that start together take turns. */
export async function migrate(connectionString: string): Promise<void> {
  const client = new pg.Client({ connectionString, connectionTimeoutMillis: 10_000 }).on('error', () => undefined);
  await client.connect().catch((error: NodeJS.ErrnoException) => {
    throw new StartError(`The database cannot be reached (${error.message || error.code}); check DATABASE_URL.`);
  });
  try {
    await client.query('SELECT pg_advisory_lock($1)', [MIGRATION_LOCK]);
    await client.query('BEGIN');
    const runner = new Postgrator({
      driver: 'pg',
      migrationPattern: `${MIGRATIONS.replace(/[*?[\]{}()!]/g, '[$&]')}/*.sql`,
      schemaTable: 'migrations.applied',
      newline: 'LF',
      execQuery: (query) => client.query(query),
    });
    if ((await runner.getDatabaseVersion()) > Math.max(0, await runner.getMaxVersion())) {
      throw new StartError('This database was written by a newer Chainplan; upgrade before you start.');
    }
    await runner.migrate();
    await client.query('COMMIT');
    await runMigrations({ connectionString, logger: new Logger(() => () => undefined) });
  } catch (error) {
    if (!(error instanceof pg.DatabaseError)) throw error;
    throw new StartError(`The database could not be set up: ${error.message}.`);
  } finally {
    await client.end();
  }
}
