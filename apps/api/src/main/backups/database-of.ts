import { hasEmbedded, runningEmbedded, startEmbedded } from '../../platform/database/embedded.js';
import { type Environment, readSettings, type Settings } from '../../platform/settings/settings.js';
import { StartError } from '../../platform/settings/start-error.js';

/** For a command that must not make a database where there is none. */
export function settingsOfExisting(environment: Environment): Settings {
  const settings = readSettings(environment, 'server');
  if (!settings.databaseUrl && !hasEmbedded(settings.dataFolder))
    throw new StartError(`There is no database in ${settings.dataFolder}; set CHAINPLAN_DATA or DATABASE_URL.`);
  return settings;
}

/** The outside database or the embedded one, which is started for the while if no server is running it. */
export async function withDatabaseOf<Result>(
  { databaseUrl, dataFolder }: Settings,
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  const running = databaseUrl ?? (await runningEmbedded(dataFolder));
  if (running) return work(running);
  const { url, stop } = await startEmbedded(dataFolder);
  return work(url).finally(stop);
}
