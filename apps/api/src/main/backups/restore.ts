import { pipeline as connect } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { whileMigrating } from '../../platform/database/migrate.js';
import { DEAD_AFTER_SECONDS } from '../../platform/queue/abandoned.js';
import { type Environment, readSettings } from '../../platform/settings/settings.js';
import { StartError } from '../../platform/settings/start-error.js';
import { withDatabaseOf } from './database-of.js';
import { type BackupKey, decrypted } from './encryption.js';
import {
  type BackupSummary,
  END_OF_TABLE,
  type Footer,
  FORMAT,
  FORMAT_VERSION,
  type Header,
  type TableHeader,
} from './format.js';
import { addJobs } from './jobs.js';

const NEWLINE = 10;
const FOREIGN_KEYS = `
  SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS drop,
    format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS add
  FROM pg_constraint WHERE contype = 'f' AND connamespace = 'public'::regnamespace`;

/** Fills an unused database in one transaction: tables as the backup's release had them, its rows, and then the later migrations. */
export async function restore(environment: Environment, file: string, key: BackupKey = {}): Promise<BackupSummary> {
  const settings = readSettings(environment, 'server');
  const backup = new BackupFile(file, key);
  const { format, formatVersion, migration, madeAt } = await backup.record<Header>();
  const newer = new StartError(`${file} was made by a newer Chainplan; upgrade to restore it.`);
  if (format !== FORMAT) throw backup.damaged;
  if (formatVersion > FORMAT_VERSION) throw newer;
  let rows = 0;
  await withDatabaseOf(settings, (url) =>
    whileMigrating(url, async (client, runner) => {
      if (migration > (await runner.getMaxVersion())) throw newer;
      await requireUnused(client, await runner.getDatabaseVersion(), migration);
      await runner.migrate(String(migration));
      const loaded = await load(client, backup);
      await runner.migrate();
      await addJobs(client, loaded.jobs);
      rows = loaded.rows;
      await client.query('ANALYZE');
    }),
  );
  return { madeAt, rows };
}

async function requireUnused(client: pg.Client, present: number, wanted: number): Promise<void> {
  if (present === 0) return;
  const has = async (rows: string): Promise<boolean> =>
    (await client.query(`SELECT FROM ${rows} LIMIT 1`)).rowCount === 1;
  if (present > wanted || (await has('"User"')) || (await has('"Company"')))
    throw new StartError(
      'This database is not empty, and is left as it is. Restore into a new database or data folder.',
    );
  if (await has(`"WorkerBeat" WHERE at > now() - interval '${DEAD_AFTER_SECONDS} seconds'`))
    throw new StartError('A server or worker is using this database. Stop it, restore, and start it again.');
}

/** Foreign keys are set aside meanwhile, so that the order of the tables does not matter. Adding them again checks them. */
async function load(client: pg.Client, backup: BackupFile): Promise<Footer & { rows: number }> {
  const { rows: keys } = await client.query<{ drop: string; add: string }>(FOREIGN_KEYS);
  await client.query(
    ['SET LOCAL statement_timeout = 0', 'DELETE FROM "Setting"', ...keys.map(({ drop }) => drop)].join(';'),
  );
  let count = 0;
  let record = await backup.record<TableHeader | Footer>();
  for (; 'table' in record; record = await backup.record()) {
    const copy = client.query(
      copyFrom(`COPY ${pg.escapeIdentifier(record.table)} (${record.columns.map(pg.escapeIdentifier)}) FROM STDIN`),
    );
    await pipeline(backup.rows(), copy);
    count += copy.rowCount;
  }
  await backup.end();
  await client.query(keys.map(({ add }) => add).join(';'));
  return { rows: count, jobs: record.jobs };
}

class BackupFile {
  readonly damaged: StartError;
  private readonly lines: AsyncGenerator<Buffer, void>;

  constructor(file: string, key: BackupKey) {
    this.damaged = new StartError(`${file} is not a whole Chainplan backup. Nothing was restored.`);
    this.lines = this.read(file, key);
  }

  async record<Shape extends object>(): Promise<Shape> {
    const line = await this.line();
    try {
      return Object(JSON.parse(line.toString())) as Shape;
    } catch {
      throw this.damaged;
    }
  }

  async *rows(): AsyncGenerator<Buffer> {
    const end = Buffer.from(`${END_OF_TABLE}\n`);
    for (let line = await this.line(); !line.equals(end); line = await this.line()) yield line;
  }

  /** Only at its end does gzip compare its checksum. */
  async end(): Promise<void> {
    if (!(await this.lines.next()).done) throw this.damaged;
  }

  private async line(): Promise<Buffer> {
    const { value } = await this.lines.next();
    if (!value) throw this.damaged;
    return value;
  }

  private async *read(file: string, key: BackupKey): AsyncGenerator<Buffer, void> {
    let parts: Buffer[] = [];
    try {
      for await (const chunk of connect(
        decrypted(file, key),
        createGunzip(),
        () => undefined,
      ) as AsyncIterable<Buffer>) {
        let from = 0;
        for (let end; (end = chunk.indexOf(NEWLINE, from) + 1) > 0; [from, parts] = [end, []])
          yield Buffer.concat([...parts, chunk.subarray(from, end)]);
        parts.push(chunk.subarray(from));
      }
    } catch (error) {
      if (error instanceof StartError) throw error;
      const { syscall, code } = error as NodeJS.ErrnoException;
      throw syscall ? new StartError(`The backup ${file} cannot be read (${code}).`) : this.damaged;
    }
  }
}
