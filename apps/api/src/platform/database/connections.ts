import pg from 'pg';
import { StartError } from '../settings/start-error.js';

/**
 * Prisma takes every time for UTC in ISO form, whatever offset it comes with. With the keep-alives, PostgreSQL frees
 * the locks of a machine that has vanished within half a minute. These are statements and not the `options` of the
 * start-up, which a pooler refuses and `DATABASE_URL` can replace.
 */
const SESSION = `SET TimeZone = 'UTC'; SET DateStyle = 'ISO, MDY'; SET IntervalStyle = postgres; SET extra_float_digits = 1;
  SET tcp_keepalives_idle = 15; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3`;
const KEEP_ALIVE = { keepAlive: true, keepAliveInitialDelayMillis: 15_000 };
/** A pooler makes others wait for the place of a connection that is idle. The queue's own poll every second. */
const IDLE_BEHIND_POOLER_MS = 1500;

const ignore = (): void => undefined;

export async function setUpSession(client: pg.ClientBase): Promise<void> {
  await client.query(SESSION);
}

/** Not yet connected, and `setUpSession` is to follow. */
export function newClient(connectionString: string): pg.Client {
  return new pg.Client({ connectionString, connectionTimeoutMillis: 10_000, ...KEEP_ALIVE }).on('error', ignore);
}

/** A connection that breaks fails the query that is using it, and the pool makes another. */
export function openPool(connectionString: string, config: pg.PoolConfig): pg.Pool {
  const pool: pg.Pool = new pg.Pool({
    connectionString,
    connectionTimeoutMillis: 60_000,
    ...KEEP_ALIVE,
    ...config,
    async onConnect(client) {
      await setUpSession(client);
      if (await isBehindPooler(client)) pool.options.idleTimeoutMillis = IDLE_BEHIND_POOLER_MS;
    },
  });
  return pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
}

/** What the database refuses becomes a `StartError`: "The database could not be `done`". */
export async function withClient<Result>(
  connectionString: string,
  done: string,
  work: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const client = newClient(connectionString);
  await client.connect().catch((error: NodeJS.ErrnoException) => {
    throw new StartError(`The database cannot be reached (${error.message || error.code}); check DATABASE_URL.`);
  });
  try {
    await setUpSession(client);
    return await work(client);
  } catch (error) {
    if (!(error instanceof pg.DatabaseError)) throw error;
    throw new StartError(`The database could not be ${done}: ${error.message}.`);
  } finally {
    await client.end();
  }
}

/** In transaction mode, a pooler lends this client's backend to a second one, or else gives the first another. */
export async function requireOwnSession(client: pg.Client, connectionString: string): Promise<void> {
  if (!(await isBehindPooler(client))) return;
  const first = await backendOf(client);
  const isShared = await withClient(connectionString, 'set up', async (second) => {
    await second.query('BEGIN');
    return (await backendOf(second)) === first || (await backendOf(client)) !== first;
  });
  if (isShared)
    throw new StartError(
      'DATABASE_URL names a pooler in transaction mode, which loses events and locks. Set its pool_mode to session, or name PostgreSQL itself.',
    );
}

/** A pooler greets each client with a process id that it has made up. */
async function isBehindPooler(client: pg.ClientBase): Promise<boolean> {
  return (await backendOf(client)) !== (client as { processID?: number }).processID;
}

async function backendOf(client: pg.ClientBase): Promise<number | undefined> {
  return (await client.query<{ pid: number }>('SELECT pg_backend_pid() AS pid')).rows[0]?.pid;
}
