import { Prisma } from '../../generated/client.js';
import type { Database } from '../../platform/database/database.js';

// A size says where work runs. It is about the number of decisions: rows, times periods and scenarios.

const ROWS_OF_DATASET = Prisma.raw(
  ['Stocks', 'Operations', 'Purchases', 'Transfers', 'Outlets', 'CustomerOrders']
    .map((table) => `(SELECT count(*) FROM "Data${table}" WHERE "datasetId" = d.id)`)
    .join(' + '),
);

export function sizeOfCycle(db: Database, id: string): Promise<number> {
  return largestOf(db, Prisma.sql`c.id = ${id}`);
}

/** Of the largest chain that a company is in. */
export function sizeOfChains(db: Database, companyId: string): Promise<number> {
  return largestOf(
    db,
    Prisma.sql`c.stage <> 'CLOSED' AND c.id IN (SELECT "cycleId" FROM "Participant" WHERE "companyId" = ${companyId})`,
  );
}

/** Each member counts with its largest alternative. */
async function largestOf(db: Database, cycles: Prisma.Sql): Promise<number> {
  const [{ size }] = await db.$queryRaw<[{ size: number }]>`
    SELECT coalesce(max(horizon * greatest(1, (SELECT count(*) FROM "TermScenarios" WHERE "cycleId" = c.id)) * (
      (SELECT count(*) FROM "TermLanes" WHERE "cycleId" = c.id) + (
        SELECT sum((SELECT coalesce(max(${ROWS_OF_DATASET}), 0) FROM "Dataset" d WHERE d."companyId" = p."companyId" AND d."chainId" = c."chainId"))
        FROM "Participant" p WHERE p."cycleId" = c.id))), 0)::float8 AS size
    FROM "Cycle" c WHERE ${cycles}`;
  return size;
}
