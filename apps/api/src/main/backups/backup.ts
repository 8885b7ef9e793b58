import fs from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { withClient } from '../../platform/database/connections.js';
import { runnerOn } from '../../platform/database/migrate.js';
import { isNoSpace } from '../../platform/log/no-space.js';
import type { Environment } from '../../platform/settings/settings.js';
import { StartError } from '../../platform/settings/start-error.js';
import { settingsOfExisting, withDatabaseOf } from './database-of.js';
import { type BackupLock, encryptionWith } from './encryption.js';
import {
  type BackupSummary,
  END_OF_TABLE,
  type Footer,
  FORMAT,
  FORMAT_VERSION,
  type Header,
  type TableHeader,
} from './format.js';
import { readJobs } from './jobs.js';

const TABLES = `
  SELECT relname AS table, array_agg(attname::text ORDER BY attnum) AS columns
  FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
  WHERE relnamespace = 'public'::regnamespace AND relkind = 'r' AND attnum > 0 AND NOT attisdropped AND relname <> 'WorkerBeat'
  GROUP BY relname ORDER BY relname`;

/** Writes everything as it stood at one moment, and holds up no one meanwhile. The file appears only when it is whole. */
export async function backUp(environment: Environment, file: string, lock: BackupLock = {}): Promise<BackupSummary> {
  const settings = settingsOfExisting(environment);
  const encrypt = await encryptionWith(lock);
  const draft = `${file}.${process.pid}.part`;
  const summary = { madeAt: '', rows: 0 };
  try {
    const handle = await fs.promises.open(draft, 'wx', 0o600);
    try {
      await withDatabaseOf(settings, (url) =>
        withClient(url, 'read', (client) =>
          pipeline(contents(client, summary), createGzip(), (chunks) => fs.promises.writeFile(handle, encrypt(chunks))),
        ),
      );
      await handle.sync();
    } finally {
      await handle.close();
    }
    await fs.promises.rename(draft, file);
    return summary;
  } catch (error) {
    const { syscall, code } = error as NodeJS.ErrnoException;
    const why = isNoSpace(error) ? 'the disk is full' : code;
    throw syscall ? new StartError(`The backup ${file} could not be written (${why}).`) : error;
  } finally {
    await fs.promises.unlink(draft).catch(() => undefined);
  }
}

async function* contents(client: pg.Client, summary: BackupSummary): AsyncGenerator<string | Buffer> {
  const line = (record: Header | TableHeader | Footer): string => `${JSON.stringify(record)}\n`;
  // With row security off, a user that would see only some rows gets an error instead.
  await client.query(`BEGIN ISOLATION LEVEL REPEATABLE READ;
    SET LOCAL row_security = off; SET LOCAL DateStyle = ISO; SET LOCAL extra_float_digits = 3; SET LOCAL statement_timeout = 0`);
  const migration = await (await runnerOn(client)).getDatabaseVersion();
  if (migration === 0) throw new StartError('This database holds no Chainplan data; check DATABASE_URL.');
  const jobs = await readJobs(client, migration);
  await client.query('SET TRANSACTION READ ONLY');
  summary.madeAt = new Date().toISOString();
  yield line({ format: FORMAT, formatVersion: FORMAT_VERSION, migration, madeAt: summary.madeAt });
  for (const header of (await client.query<TableHeader>(TABLES)).rows) {
    yield line(header);
    const rows = client.query(
      copyTo(`COPY ${pg.escapeIdentifier(header.table)} (${header.columns.map(pg.escapeIdentifier)}) TO STDOUT`),
    );
    yield* rows;
    summary.rows += rows.rowCount;
    yield `${END_OF_TABLE}\n`;
  }
  yield line({ jobs });
}
