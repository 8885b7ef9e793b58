import { runningEmbedded, startEmbedded } from '../../platform/database/embedded.js';
import type { Settings } from '../../platform/settings/settings.js';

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
