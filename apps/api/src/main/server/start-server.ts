import { setFlagsFromString } from 'node:v8';
import { createAuth } from '../../core/accounts/auth.js';
import { type Demo, type DemoAccount, demoAccounts, DEMOS } from '../../core/accounts/demo-accounts.js';
import type { App } from '../../platform/app/app.js';
import { withUpgrades } from '../../platform/database/codecs.js';
import { openDatabase } from '../../platform/database/database.js';
import { runningEmbedded, startEmbedded } from '../../platform/database/embedded.js';
import { Events } from '../../platform/database/events.js';
import { migrate } from '../../platform/database/migrate.js';
import { Listener } from '../../platform/http/listener.js';
import { rateLimitsOn } from '../../platform/limits/rate-limits.js';
import { log, logFault } from '../../platform/log/log.js';
import { Metrics } from '../../platform/metrics/metrics.js';
import { startWorker } from '../../platform/queue/worker.js';
import { type Environment, type Purpose, readSettings, type Settings } from '../../platform/settings/settings.js';
import { StartError } from '../../platform/settings/start-error.js';
import { lowerNodesOwnThreads } from '../../platform/threads/priority.js';
import { Threads } from '../../platform/threads/threads.js';
import { scheduleExpiries } from '../../stages/chains/invitations.js';
import { openLedgers } from '../../stages/execution/first-release.js';
import { loadDemo } from '../demo/load-demo.js';
import { crewsOf } from './jobs.js';
import { serverRoutes, workerRoutes } from './routes.js';
import { STAGES } from './stages.js';
import { UPGRADES } from './stored-json.js';
import { governThread } from './thread-app.js';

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
  /** Which of them the purpose `demo` loads; by default all. */
  demos?: readonly Demo[];
}

/** Throws a `StartError` for what the operator has to put right. Whatever was started by then is stopped again. */
export async function startServer({
  purpose,
  environment,
  ownsProcess,
  demos = DEMOS,
}: ServerOptions): Promise<RunningServer> {
  const settings = readSettings(environment, purpose);
  log.level = settings.logLevel;
  const stops: (() => Promise<unknown>)[] = [];
  const keep = <Part extends { stop: () => Promise<unknown> }>(part: Part): Part => (
    stops.push(() => part.stop()),
    part
  );
  const stop = async (): Promise<void> => {
    for (let next = stops.pop(); next; next = stops.pop())
      await next().catch((error: unknown) => logFault('stopping', error));
  };

  try {
    // The port comes first, because it is the quickest thing to find taken.
    const listener = keep(await Listener.open(settings));
    const { url } = listener;
    const databaseUrl =
      settings.databaseUrl ??
      (purpose === 'worker' ? await serversDatabase(settings) : keep(await startEmbedded(settings.dataFolder)).url);
    await migrate(databaseUrl);
    const { db: stored, pool } = keep(openDatabase(databaseUrl));
    const db = withUpgrades(stored, UPGRADES);
    const start = { settings, url: settings.publicUrl ?? url, databaseUrl };
    const parts = {
      ...start,
      db,
      stages: STAGES,
      events: keep(await Events.open(databaseUrl)),
      threads: keep(new Threads(new URL('thread.js', import.meta.url), start, settings.threadMegabytes)),
      metrics: new Metrics(db),
      rateLimits: rateLimitsOn(pool, settings.rateLimit),
    };
    const app: App = { ...parts, auth: await createAuth(parts) };
    if (ownsProcess) governProcess(app);
    await openLedgers(app);
    keep(await startWorker(app, crewsOf));
    await scheduleExpiries(app);
    if (settings.demo) for (const demo of demos) await loadDemo(app, demo);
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

function governProcess(app: App): void {
  governThread(app);
  // The log may be on the disk that is full.
  process.stderr.on('error', () => undefined);
  lowerNodesOwnThreads();
  // By default a heap may grow to four times what is in use before it is swept, as a large import's does.
  setFlagsFromString('--heap-growing-percent=30');
  app.metrics.includeProcess();
}
