import { AsyncLocalStorage } from 'node:async_hooks';
import pg from 'pg';

/** Prisma hands its driver nothing but SQL, so this is how the pool learns on whose behalf a statement runs. */
const reading = new AsyncLocalStorage<{ companyId: string; isGuarded: boolean }>();

/** Runs one Prisma read, outside any transaction, under row-level security. */
export function asCompany<Found>(companyId: string, read: () => PromiseLike<Found>): Promise<Found> {
  const state = { companyId, isGuarded: false };
  return reading.run(state, async () => {
    const found = await read();
    if (!state.isGuarded) throw new Error('A read went past row-level security.');
    return found;
  });
}

/** Makes a pipelining pool honour `asCompany`. Prisma's own transactions take four round trips and a new query plan. */
export function guardReads(pool: pg.Pool): pg.Pool {
  const asOwner = pool.query.bind(pool) as (...args: unknown[]) => unknown;
  const query = (...args: unknown[]): unknown => {
    const state = reading.getStore();
    if (!state) return asOwner(...args);
    state.isGuarded = true;
    return queryAs(pool, state.companyId, args[0] as pg.QueryConfig);
  };
  return Object.assign(pool, { query });
}

async function queryAs(pool: pg.Pool, companyId: string, statement: pg.QueryConfig): Promise<pg.QueryResult> {
  const begin = `BEGIN; SET LOCAL ROLE chainplan_member; SET LOCAL app.company = ${pg.escapeLiteral(companyId)}`;
  const client = await pool.connect();
  const { stream } = client.connection;
  stream.cork();
  const steps = [client.query(begin), client.query(statement), client.query('COMMIT')] as const;
  stream.uncork();
  // COMMIT also ends a transaction that has failed. A connection on which it did not may still have the company's role.
  const [, , ending] = await Promise.allSettled(steps);
  client.release(ending.status === 'rejected');
  return (await Promise.all(steps))[1];
}
