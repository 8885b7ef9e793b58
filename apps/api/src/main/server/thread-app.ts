import { limitSolvers } from '@chainplan/solver';
import type { App } from '../../platform/app/app.js';
import { withUpgrades } from '../../platform/database/codecs.js';
import { openDatabase } from '../../platform/database/database.js';
import { Events } from '../../platform/database/events.js';
import { log, logFault } from '../../platform/log/log.js';
import { STAGES } from './stages.js';
import { UPGRADES } from './stored-json.js';

export type ThreadStart = Pick<App, 'settings' | 'url' | 'databaseUrl'>;

/** A thread signs nobody in and counts no requests, so its app has no `auth`, `rateLimits` or `metrics`. */
export function appInThread(start: ThreadStart): App {
  log.level = start.settings.logLevel;
  governThread(start);
  return { ...start, stages: STAGES, db: withUpgrades(openDatabase(start.databaseUrl).db, UPGRADES) } as App;
}

/** What the server's first thread and the others have alike. */
export function governThread({ settings }: ThreadStart): void {
  governSolvers(settings.solverMegabytes);
  // graphile-worker does not await its note that a job is done, which fails while the database is away.
  process.on('unhandledRejection', (error) => logFault('the background', error));
}

/** Only a job has `events`, to hear that it is cancelled or that an agent has answered. */
export async function whileListening(app: App, job: (app: App) => Promise<void>): Promise<void> {
  const events = await Events.open(app.databaseUrl);
  try {
    await job({ ...app, events });
  } finally {
    // This also ends the solvers that wait for more, which never give their memory back.
    governSolvers(app.settings.solverMegabytes);
    await events.stop();
  }
}

function governSolvers(megabytes: number): void {
  limitSolvers({ megabytes, inBackground: true });
}
