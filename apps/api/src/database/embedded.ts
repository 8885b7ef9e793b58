import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import pg from 'pg';
import { StartError } from '../server/start-error.js';
import { postgresPrograms, type RunProgram, type SystemUser, userFor } from './postgres-programs.js';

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

/** Starts a real PostgreSQL on a free loopback port, or takes over the one that a killed server left running. */
export async function startEmbedded(dataFolder: string): Promise<EmbeddedDatabase> {
  const folder = path.resolve(dataFolder, 'postgres');
  const cluster = path.join(folder, 'data');
  const { user, password } = prepareFolder(folder);
  const run = await postgresPrograms(folder, user);
  if (!fs.existsSync(cluster)) await initialise(run, folder, cluster);

  const urlAt = (port: number): string => `postgresql://chainplan:${password}@127.0.0.1:${port}/postgres`;
  let port = lastPort(cluster);
  let owner = port === undefined ? undefined : await connect(urlAt(port));
  if (!owner) {
    // Nothing answers, so the file is stale. PostgreSQL would trust it if another process now has that number.
    fs.rmSync(path.join(cluster, 'postmaster.pid'), { force: true });
    port = await freePort();
    const log = path.join(folder, 'postgres.log');
    // Failed statements are not logged, because they hold companies' figures.
    const flags = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c log_min_error_statement=panic -c log_error_verbosity=terse`;
    await run('pg_ctl', 'start', '--wait', '--timeout=300', '-D', cluster, '-l', log, '-o', flags).catch(
      () => undefined,
    );
    owner = await connect(urlAt(port));
    if (!owner) throw new StartError(`The embedded PostgreSQL did not start; ${log} says why.`);
  }

  const { rows } = await owner.query<{ free: boolean }>('SELECT pg_try_advisory_lock($1) AS free', [OWNER_LOCK]);
  if (!rows[0]!.free) {
    await owner.end();
    throw new StartError(
      `Another Chainplan is using the data folder ${path.resolve(dataFolder)}; stop it, or set CHAINPLAN_DATA to another folder.`,
    );
  }
  return {
    url: urlAt(port!),
    async stop() {
      await owner.end();
      await run('pg_ctl', 'stop', '--wait', '--mode=fast', '-D', cluster).catch(() => undefined);
    },
  };
}

function prepareFolder(folder: string): { user: SystemUser | undefined; password: string } {
  const passwordFile = path.join(folder, 'password');
  try {
    fs.mkdirSync(path.dirname(folder), { recursive: true });
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.accessSync(folder, fs.constants.W_OK);
    if (!fs.existsSync(path.join(folder, 'data')))
      fs.writeFileSync(passwordFile, randomBytes(24).toString('hex'), { mode: 0o600 });
    const user = userFor(folder);
    if (user) for (const owned of [folder, passwordFile]) fs.chownSync(owned, user.uid, user.gid);
    return { user, password: fs.readFileSync(passwordFile, 'utf8') };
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
    (error: Error & { stderr?: string }) => {
      throw new StartError(
        `The database in ${folder} could not be created: ${(error.stderr || error.message).trim().split('\n')[0]}`,
      );
    },
  );
  fs.renameSync(draft, cluster);
}

function lastPort(cluster: string): number | undefined {
  const file = path.join(cluster, 'postmaster.pid');
  return fs.existsSync(file) ? Number(fs.readFileSync(file, 'utf8').split('\n')[3]) || undefined : undefined;
}

/** Nothing if this database does not answer there. */
async function connect(connectionString: string): Promise<pg.Client | undefined> {
  for (;;) {
    const client = new pg.Client({ connectionString, connectionTimeoutMillis: 10_000 }).on('error', () => undefined);
    try {
      await client.connect();
      return client;
    } catch (error) {
      if ((error as pg.DatabaseError).code !== STARTING_OR_STOPPING) return undefined;
      await setTimeout(200);
    }
  }
}

async function freePort(): Promise<number> {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as net.AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
