import { fileURLToPath } from 'node:url';
import { Logger, runMigrations } from 'graphile-worker';
import pg from 'pg';
import Postgrator from 'postgrator';
import { StartError } from '../settings/start-error.js';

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
    await client.query('SELECT pg_advisory_lock($1)', [MIGRATION_LOCK]);
    const runner = await runnerOn(client);
    await runMigrations({ connectionString, logger: new Logger(() => () => undefined) });
    await client.query('BEGIN');
    await work(client, runner);
    await client.query('COMMIT');
  });
}

/** Refuses a database that is ahead of this release. */
export async function runnerOn(client: pg.Client): Promise<Postgrator> {
  const runner = new Postgrator({
    driver: 'pg',
    migrationPattern: `${MIGRATIONS.replace(/[*?[\]{}()!]/g, '[$&]')}/*.sql`,
    schemaTable: 'migrations.applied',
    newline: 'LF',
    execQuery: (query) => client.query(query),
  });
  if ((await runner.getDatabaseVersion()) <= (await runner.getMaxVersion())) return runner;
  throw new StartError('This database was written by a newer Chainplan; upgrade to open it.');
}

/** What the database refuses becomes a `StartError`: "The database could not be `done`". */
export async function withClient<Result>(
  connectionString: string,
  done: string,
  work: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const client = new pg.Client({ connectionString, connectionTimeoutMillis: 10_000 }).on('error', () => undefined);
  await client.connect().catch((error: NodeJS.ErrnoException) => {
    throw new StartError(`The database cannot be reached (${error.message || error.code}); check DATABASE_URL.`);
  });
  try {
    return await work(client);
  } catch (error) {
    if (!(error instanceof pg.DatabaseError)) throw error;
    throw new StartError(`The database could not be ${done}: ${error.message}.`);
  } finally {
    await client.end();
  }
}
