import { PrismaPg } from '@prisma/adapter-pg';
import type pg from 'pg';
import { type Prisma, PrismaClient } from '../../generated/client.js';
import { guardReads } from './as-company.js';
import { openPool } from './connections.js';

export type Database = PrismaClient;
export type Transaction = Prisma.TransactionClient;

/** Each connection keeps every statement that has a name, at some tens of kB each. */
const MOST_PREPARED = 400;
const LONGEST_PREPARED = 2500;

/** Names reads, so that a connection parses them once: most take longer to plan than to run. An empty name is none. */
function statementNames(): (statement: { sql: string }) => string {
  const names = new Map<string, string>();
  return ({ sql }) => {
    if (!names.has(sql) && names.size < MOST_PREPARED && sql.length <= LONGEST_PREPARED && /^\s*SELECT/.test(sql))
      names.set(sql, `read${names.size}`);
    return names.get(sql) ?? '';
  };
}

export function openDatabase(connectionString: string): { db: Database; pool: pg.Pool; stop: () => Promise<void> } {
  // Within a transaction, Prisma sends the queries for several relations at once.
  const pool = guardReads(openPool(connectionString, { max: 20, pipeline: true }));
  const adapter = new PrismaPg(pool, { disposeExternalPool: true, statementNameGenerator: statementNames() });
  // A stage change may write the orders of a large chain, and others wait for its lock meanwhile.
  const db = new PrismaClient({ adapter, transactionOptions: { maxWait: 60_000, timeout: 300_000 } });
  return { db, pool, stop: () => db.$disconnect() };
}
