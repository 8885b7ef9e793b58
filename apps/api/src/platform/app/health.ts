import { setTimeout } from 'node:timers/promises';
import { msg } from '@chainplan/tables';
import type { Database } from '../database/database.js';
import { log } from '../log/log.js';
import { isNoSpace, lacksRoom } from '../log/no-space.js';
import { Refusal } from '../refusals/refusal.js';
import type { App } from './app.js';

const DATABASE_PATIENCE_MS = 2000;
/** A large write may fail where the probe's small one fits. It counts for as long as probes are commonly apart. */
const FULL_FOR_MS = 10_000;
const FULL = "The database's disk is full.";

const NO_ROOM = new Refusal(
  'INTERNAL',
  msg(
    "The server's disk is full, so this could not be done. Tell whoever runs the server, and try again once there is room.",
  ),
);

const lastFull = new WeakMap<Database, number>();

/** What to tell the user, if a full disk is behind this fault. */
export function fullDiskBehind(app: App, error: unknown): Refusal | undefined {
  if (!isFull(app, error)) return undefined;
  lastFull.set(app.db, performance.now());
  return NO_ROOM;
}

/** Nothing if the database answers, and has room. */
export async function whyNotReady(app: App): Promise<string | undefined> {
  const fault = await Promise.race([
    writeScratch(app.db).catch((error: unknown) => error),
    setTimeout(DATABASE_PATIENCE_MS, new Error('No answer.'), { ref: false }),
  ]);
  if (!fault) return performance.now() - (lastFull.get(app.db) ?? -Infinity) < FULL_FOR_MS ? FULL : undefined;
  if (!isFull(app, fault)) return 'The database does not answer.';
  log.error(FULL);
  return FULL;
}

/** A database that has stopped for lack of room cannot say so. The disk of an embedded one can be asked. */
function isFull({ settings: { databaseUrl, dataFolder } }: App, error: unknown): boolean {
  return isNoSpace(error) || (!databaseUrl && lacksRoom(dataFolder));
}

/** 256 kB do not fit in this much memory, so PostgreSQL puts them in a temporary file. Nothing is left of it. */
async function writeScratch(db: Database): Promise<void> {
  await db.$transaction([
    db.$executeRaw`SET LOCAL work_mem = '64kB'`,
    db.$executeRaw`SELECT count(*) FROM unnest(array_fill(repeat('x', 1024), ARRAY[256]))`,
  ]);
}
