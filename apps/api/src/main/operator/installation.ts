import type { App } from '../../platform/app/app.js';
import { openDatabase } from '../../platform/database/database.js';
import { migrate } from '../../platform/database/migrate.js';
import type { Settings } from '../../platform/settings/settings.js';
import { withDatabaseOf } from '../backups/database-of.js';

/** For an operator's command. Servers may be running, and follow at once. */
export function withInstallation<Result>(
  settings: Settings,
  work: (app: Pick<App, 'db' | 'settings' | 'url'>) => Promise<Result>,
): Promise<Result> {
  const url = settings.publicUrl ?? `http://${settings.host === '::1' ? '[::1]' : settings.host}:${settings.port}`;
  return withDatabaseOf(settings, async (databaseUrl) => {
    await migrate(databaseUrl);
    const { db, stop } = openDatabase(databaseUrl);
    return work({ db, settings, url }).finally(stop);
  });
}
