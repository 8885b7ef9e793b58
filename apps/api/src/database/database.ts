import { PrismaPg } from '@prisma/adapter-pg';
import { type Prisma, PrismaClient } from '../generated/client.js';

export type Database = PrismaClient;
export type Transaction = Prisma.TransactionClient;

export function openDatabase(connectionString: string): { db: Database; stop: () => Promise<void> } {
  const adapter = new PrismaPg(
    { connectionString, max: 20, options: '-c TimeZone=UTC' },
    { onPoolError: () => undefined, onConnectionError: () => undefined },
  );
  // A stage change may write the orders of a large chain, and others wait for its lock meanwhile.
  const db = new PrismaClient({ adapter, transactionOptions: { maxWait: 60_000, timeout: 300_000 } });
  return { db, stop: () => db.$disconnect() };
}

// Prisma cannot know the shape of a JSON column. These two mark where the code vouches for it.

export function toJson(value: object): Prisma.InputJsonValue {
  return value;
}

export function fromJson<Shape>(value: Prisma.JsonValue): Shape {
  return value as Shape;
}
