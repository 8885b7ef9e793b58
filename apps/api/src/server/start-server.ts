import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { createAuth } from '../accounts/auth.js';
import { openDatabase } from '../database/database.js';
import { startEmbedded } from '../database/embedded.js';
import { Events } from '../database/events.js';
import { migrate } from '../database/migrate.js';
import { type DemoAccount, demoAccounts } from '../demo/accounts.js';
import { loadDemo } from '../demo/load-demo.js';
import { FileThreads } from '../files/threads.js';
import { startWorker } from '../jobs/worker.js';
import type { App } from './app.js';
import { createRoutes } from './routes.js';
import { type Environment, readSettings } from './settings.js';
import { StartError } from './start-error.js';

export interface RunningServer {
  url: string;
  /** Empty without the demo. */
  demoAccounts: DemoAccount[];
  stop: () => Promise<void>;
}

/** Throws a `StartError` for what the operator has to put right. Whatever was started by then is stopped again. */
export async function startServer({
  demo = false,
  environment,
}: {
  demo?: boolean;
  environment: Environment;
}): Promise<RunningServer> {
  const settings = readSettings(environment, demo);
  const stops: (() => Promise<unknown>)[] = [];
  const keep = <Part extends { stop: () => Promise<unknown> }>(part: Part): Part => (
    stops.push(() => part.stop()),
    part
  );
  const stop = async (): Promise<void> => {
    while (stops.length > 0) await stops.pop()!();
  };

  try {
    // The port comes first, because it is the quickest thing to find taken.
    const server = await listen(settings.port);
    const closeServer = async (): Promise<void> => server.close().closeAllConnections();
    stops.push(closeServer);
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

    const databaseUrl = settings.databaseUrl ?? keep(await startEmbedded(settings.dataFolder)).url;
    await migrate(databaseUrl);
    const { db } = keep(openDatabase(databaseUrl));
    const events = keep(await Events.open(databaseUrl));
    const start = { settings, url: settings.publicUrl ?? url, databaseUrl };
    const parts = { ...start, db, events, fileThreads: keep(new FileThreads(start)) };
    const app: App = { ...parts, auth: await createAuth(parts) };
    keep(await startWorker(app, databaseUrl));
    if (demo) await loadDemo(app);
    const { routes } = keep(await createRoutes(app));
    server.removeAllListeners('request').on('request', routes);
    stops.push(closeServer);
    return { url, demoAccounts: await demoAccounts(app), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function listen(port: number): Promise<http.Server> {
  const server = http.createServer((_, response) =>
    response.writeHead(503, { 'retry-after': '2' }).end('Chainplan is starting.\n'),
  );
  await once(server.listen(port, '127.0.0.1'), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    throw new StartError(
      `Port ${port} ${code === 'EADDRINUSE' ? 'is already in use' : 'may not be used by this account'}; set PORT to another one.`,
    );
  });
  return server;
}
