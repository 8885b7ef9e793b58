import { setFlagsFromString } from 'node:v8';
import { limitSolvers } from '@chainplan/solver';
import { createAuth } from '../accounts/auth.js';
import { openDatabase } from '../database/database.js';
import { runningEmbedded, startEmbedded } from '../database/embedded.js';
import { Events } from '../database/events.js';
import { migrate } from '../database/migrate.js';
import { type DemoAccount, demoAccounts } from '../demo/accounts.js';
import { loadDemo } from '../demo/load-demo.js';
import { FileThreads } from '../files/threads.js';
import { startWorker } from '../jobs/worker.js';
import type { App } from './app.js';
import { Listener } from './listener.js';
import { log, logFault } from './log.js';
import { Metrics } from './metrics.js';
import { rateLimitsOn } from './rate-limits.js';
import { serverRoutes, workerRoutes } from './routes.js';
import { type Environment, type Purpose, readSettings, type Settings } from './settings.js';
import { StartError } from './start-error.js';

export interface RunningServer {
  url: string;
  /** Empty without the demo. */
  demoAccounts: DemoAccount[];
  stop: () => Promise<void>;
}

interface ServerOptions {
  purpose: Purpose;
  environment: Environment;
  /** Nothing else runs in this process, so its solvers, metrics and stray faults are this server's to govern. */
  ownsProcess?: boolean;
}

/** Throws a `StartError` for what the operator has to put right. Whatever was started by then is stopped again. */
export async function startServer({ purpose, environment, ownsProcess }: ServerOptions): Promise<RunningServer> {
  const settings = readSettings(environment, purpose);
  log.level = settings.logLevel;
  const stops: (() => Promise<unknown>)[] = [];
  const keep = <Part extends { stop: () => Promise<unknown> }>(part: Part): Part => (
    stops.push(() => part.stop()),
    part
  );
  const stop = async (): Promise<void> => {
    while (stops.length > 0) await stops.pop()!().catch((error: unknown) => logFault('stopping', error));
  };

  try {
    // The port comes first, because it is the quickest thing to find taken.
    const listener = keep(await Listener.open(settings));
    const { url } = listener;
    const databaseUrl =
      settings.databaseUrl ??
      (purpose === 'worker' ? await serversDatabase(settings) : keep(await startEmbedded(settings.dataFolder)).url);
    await migrate(databaseUrl);
    const { db, pool } = keep(openDatabase(databaseUrl));
    const start = { settings, url: settings.publicUrl ?? url, databaseUrl };
    const parts = {
      ...start,
      db,
      events: keep(await Events.open(databaseUrl)),
      fileThreads: keep(new FileThreads(start)),
      metrics: new Metrics(db),
      rateLimits: rateLimitsOn(pool, settings.rateLimit),
    };
    const app: App = { ...parts, auth: await createAuth(parts) };
    if (ownsProcess) governProcess(app);
    keep(await startWorker(app));
    if (settings.demo) await loadDemo(app);
    listener.routes = keep(await (purpose === 'worker' ? workerRoutes : serverRoutes)(app)).routes;
    // It also stops first, while all that its requests need still runs.
    keep(listener);
    return { url, demoAccounts: await demoAccounts(app), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function serversDatabase({ dataFolder }: Settings): Promise<string> {
  const url = await runningEmbedded(dataFolder);
  if (url) return url;
  throw new StartError('A worker needs DATABASE_URL, or the CHAINPLAN_DATA of a server that is running.');
}

function governProcess({ settings, metrics }: App): void {
  limitSolvers({ megabytes: settings.solverMegabytes, inBackground: true });
  // By default a heap may grow to four times what is in use before it is swept, as a large import's does.
  setFlagsFromString('--heap-growing-percent=30');
  metrics.includeProcess();
  // graphile-worker does not await its note that a job is done, which fails while the database is away.
  process.on('unhandledRejection', (error) => logFault('the background', error));
}
