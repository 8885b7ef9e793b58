import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { at } from '@chainplan/lists';
import pg from 'pg';
import { log, logFault } from '../log/log.js';
import { lacksRoom } from '../log/no-space.js';
import { StartError } from '../settings/start-error.js';
import { postgresPrograms, type RunProgram, type SystemUser, userFor } from './postgres-programs.js';
import { freePort, lockFileOf, postmasterOf } from './postmaster.js';

export interface EmbeddedDatabase {
  url: string;
  stop: () => Promise<void>;
}

const INITDB_FLAGS = [
  '--username=chainplan',
  '--auth=scram-sha-256',
  '--encoding=UTF8',
  '--locale=C',
  '--locale-provider=builtin',
  '--builtin-locale=C.UTF-8',
];
/** The advisory lock that a server holds on the embedded database while it lives. */
const OWNER_LOCK = 7001;
const STARTING_OR_STOPPING = '57P03';
const RESTART_MS = 1000;
const PATIENCE_MS = 10_000;
// Failed statements are not logged, because they hold companies' figures.
const FLAGS =
  '-c listen_addresses=127.0.0.1 -c unix_socket_directories= -c max_connections=300 -c log_min_error_statement=panic -c log_error_verbosity=terse';

/**
 * Starts a real PostgreSQL on a loopback port, or takes over the one that a killed server left running. If it dies, it
 * is started again.
 */
export async function startEmbedded(dataFolder: string): Promise<EmbeddedDatabase> {
  const folder = path.resolve(dataFolder, 'postgres');
  const cluster = path.join(folder, 'data');
  const logFile = path.join(folder, 'postgres.log');
  const run = await postgresPrograms(folder, prepareFolder(folder));
  if (!fs.existsSync(cluster)) await initialise(run, folder, cluster);

  async function launch(port: number): Promise<pg.Client | undefined> {
    if (await postmasterOf(cluster)) return connect(folder);
    // The file is stale. PostgreSQL would trust it if another process now has that number.
    fs.rmSync(lockFileOf(cluster), { force: true });
    // On a full disk, writing the same port again would lose it.
    if (port !== portOf(folder)) fs.writeFileSync(path.join(folder, 'port'), String(port));
    await run(
      'pg_ctl',
      'start',
      '--wait',
      '--timeout=300',
      '-D',
      cluster,
      '-l',
      logFile,
      '-o',
      `-p ${port} ${FLAGS}`,
    ).catch(() => undefined);
    return connect(folder);
  }

  const notStarted = (): string =>
    lacksRoom(folder)
      ? `The embedded PostgreSQL did not start, because the disk of ${folder} is full.`
      : `The embedded PostgreSQL did not start; ${logFile} says why.`;

  // The port stays the same where it can, so that workers find the database again.
  let owner = (await connect(folder)) ?? (await launch(await freePort(portOf(folder))));
  if (!owner) throw new StartError(notStarted());
  if (!(await claim(owner))) {
    await owner.end();
    throw new StartError(
      `Another Chainplan is using the data folder ${path.resolve(dataFolder)}; stop it, or set CHAINPLAN_DATA to another folder.`,
    );
  }

  async function findAgain(): Promise<pg.Client> {
    const port = portOf(folder);
    const found = (await connect(folder)) ?? (port && (await freePort(port)) === port ? await launch(port) : undefined);
    if (!found) throw new StartError(notStarted());
    return found;
  }

  let stopped = false;
  async function keepRunning(): Promise<void> {
    while (!stopped) {
      const held = owner;
      if (held) await new Promise((resolve) => held.once('end', resolve));
      owner = undefined;
      if (!stopped) await setTimeout(RESTART_MS);
      if (stopped) return;
      const found = await findAgain().catch((error: unknown) =>
        error instanceof StartError ? void log.error(error.message) : void logFault('restarting the database', error),
      );
      if (found && (await claim(found).catch(() => false)) && !stopped) owner = found;
      else await found?.end();
    }
  }
  const kept = keepRunning().catch((error: unknown) => logFault('restarting the database', error));
  return {
    url: urlOf(folder),
    async stop() {
      stopped = true;
      await owner?.end();
      await kept;
      await run('pg_ctl', 'stop', '--wait', '--mode=fast', '-D', cluster).catch(() => undefined);
    },
  };
}

export function hasEmbedded(dataFolder: string): boolean {
  return fs.existsSync(path.resolve(dataFolder, 'postgres/port'));
}

/** The address of the database in this data folder, if it is running. */
export async function runningEmbedded(dataFolder: string): Promise<string | undefined> {
  const folder = path.resolve(dataFolder, 'postgres');
  const client = await connect(folder);
  await client?.end();
  return client && urlOf(folder);
}

async function claim(client: pg.Client): Promise<boolean> {
  const { rows } = await client.query<{ free: boolean }>('SELECT pg_try_advisory_lock($1) AS free', [OWNER_LOCK]);
  return at(rows, 0).free;
}

function prepareFolder(folder: string): SystemUser | undefined {
  const passwordFile = path.join(folder, 'password');
  try {
    fs.mkdirSync(path.dirname(folder), { recursive: true });
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.accessSync(folder, fs.constants.W_OK);
    if (!fs.existsSync(path.join(folder, 'data')))
      fs.writeFileSync(passwordFile, randomBytes(24).toString('hex'), { mode: 0o600 });
    const user = userFor(folder);
    if (user) for (const owned of [folder, passwordFile]) fs.chownSync(owned, user.uid, user.gid);
    return user;
  } catch (error) {
    if (error instanceof StartError) throw error;
    throw new StartError(
      `The data folder ${path.dirname(folder)} cannot be written to; set CHAINPLAN_DATA to one that can.`,
      { cause: error },
    );
  }
}

/** The cluster gets its name only when it is whole, so a start that is cut short leaves nothing in the way. */
async function initialise(run: RunProgram, folder: string, cluster: string): Promise<void> {
  const draft = `${cluster}.new`;
  fs.rmSync(draft, { recursive: true, force: true });
  await run('initdb', '-D', draft, `--pwfile=${path.join(folder, 'password')}`, ...INITDB_FLAGS).catch(
    (error: Error) => {
      throw new StartError(`The database in ${folder} could not be created: ${error.message.trim().split('\n')[0]}`);
    },
  );
  fs.renameSync(draft, cluster);
}

function portOf(folder: string): number | undefined {
  const file = path.join(folder, 'port');
  return fs.existsSync(file) ? Number(fs.readFileSync(file, 'utf8')) || undefined : undefined;
}

function urlOf(folder: string): string {
  return `postgresql://chainplan:${fs.readFileSync(path.join(folder, 'password'), 'utf8')}@127.0.0.1:${portOf(folder)}/postgres`;
}

/** Nothing if this folder's database is not running. One that runs and does not answer is a `StartError`. */
async function connect(folder: string): Promise<pg.Client | undefined> {
  const cluster = path.join(folder, 'data');
  if (!portOf(folder) || !fs.existsSync(lockFileOf(cluster))) return undefined;
  for (let began = performance.now(); ; await setTimeout(200)) {
    const client = new pg.Client({
      connectionString: urlOf(folder),
      connectionTimeoutMillis: PATIENCE_MS,
      query_timeout: PATIENCE_MS,
    }).on('error', () => undefined);
    try {
      await client.connect();
      // A copy of a folder has the port and the password of the original, but not its path.
      const { rows } = await client.query<{ data_directory: string }>('SHOW data_directory');
      if (fs.realpathSync(at(rows, 0).data_directory) === fs.realpathSync(cluster)) return client;
    } catch (error) {
      if ((error as pg.DatabaseError).code === STARTING_OR_STOPPING) began = performance.now();
    }
    await client.end();
    const pid = await postmasterOf(cluster);
    if (!pid) return undefined;
    if (performance.now() - began >= PATIENCE_MS)
      throw new StartError(
        `The embedded PostgreSQL in ${folder} is running, as process ${pid}, but does not answer. It is left as it is; try again later.`,
      );
  }
}
