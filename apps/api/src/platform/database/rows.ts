import { randomUUID } from 'node:crypto';
import { Prisma } from '../../generated/client.js';
import type { Transaction } from './database.js';

// Prisma compiles a statement anew for each list of rows, and copies every JSON value several times. These send the
// rows as one JSON text instead. Names of tables and columns come from the code, never from a caller.

type Columns<Table extends Prisma.ModelName> = Prisma.TypeMap['model'][Table]['payload']['scalars'];

/** It has every column, since no default applies. Money is written as text. */
export type NewRow<Table extends Prisma.ModelName> = {
  [Name in keyof Columns<Table>]: Columns<Table>[Name] extends Prisma.Decimal ? string : Columns<Table>[Name];
};

const BATCH = 20_000;

/** So that no statement, nor its copy in memory, grows with the table. */
export function inBatches<Row>(rows: readonly Row[]): Row[][] {
  return Array.from({ length: Math.ceil(rows.length / BATCH) }, (_, i) => rows.slice(i * BATCH, (i + 1) * BATCH));
}

/** A statement takes 32,766 parameters at most. This reads by a list that may be longer. */
export async function readFor<Key, Row>(keys: readonly Key[], read: (keys: Key[]) => Promise<Row[]>): Promise<Row[]> {
  const batches = [];
  for (const batch of inBatches(keys)) batches.push(await read(batch));
  return batches.flat();
}

/** For rows that include others, which takes a parameter for each. They must be read in a fixed order. */
export async function readAll<Row>(read: (batch: { skip: number; take: number }) => Promise<Row[]>): Promise<Row[]> {
  const batches: Row[][] = [];
  do batches.push(await read({ skip: batches.length * BATCH, take: BATCH }));
  while (batches.at(-1)?.length === BATCH);
  return batches.flat();
}

const quoted = (name: string): Prisma.Sql => Prisma.raw(`"${name}"`);

function asTable(table: string, rows: readonly object[]): Prisma.Sql {
  return Prisma.sql`jsonb_populate_recordset(NULL::${quoted(table)}, ${JSON.stringify(rows)}::jsonb)`;
}

/** For many rows, or for a large JSON value. */
export async function insertRows<Table extends Prisma.ModelName>(
  tx: Transaction,
  table: Table,
  rows: readonly NewRow<Table>[],
): Promise<void> {
  for (const batch of inBatches(rows))
    await tx.$executeRaw`INSERT INTO ${quoted(table)} SELECT * FROM ${asTable(table, batch)}`;
}

/** Gives each row its own values in these columns. */
export async function updateRows<Table extends 'Order' | 'SharedMarket', Name extends keyof NewRow<Table> & string>(
  tx: Transaction,
  table: Table,
  columns: readonly Name[],
  rows: readonly ({ id: string } & Pick<NewRow<Table>, Name>)[],
): Promise<void> {
  const settings = Prisma.join(columns.map((name) => Prisma.sql`${quoted(name)} = given.${quoted(name)}`));
  for (const batch of inBatches(rows)) {
    const given = batch.map((row) => ({ id: row.id, ...Object.fromEntries(columns.map((name) => [name, row[name]])) }));
    await tx.$executeRaw`
      UPDATE ${quoted(table)} AS stored SET ${settings} FROM ${asTable(table, given)} AS given WHERE stored.id = given.id`;
  }
}

const IN_A_MILLISECOND = 0x1000;
let latest = { time: 0, count: 0 };

/** A UUID of version 7. Lists go by id, so each sorts after the one before. */
export function nextId(): string {
  const time = Math.max(Date.now(), latest.time + Number(latest.count + 1 === IN_A_MILLISECOND));
  latest = { time, count: time === latest.time ? latest.count + 1 : 0 };
  const [when, count] = [time.toString(16).padStart(12, '0'), latest.count.toString(16).padStart(3, '0')];
  return `${when.slice(0, 8)}-${when.slice(8)}-7${count}${randomUUID().slice(18)}`;
}
