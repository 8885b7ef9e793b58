import { recover, type Recovery } from '../../core/accounts/recover.js';
import { hasEmbedded } from '../../platform/database/embedded.js';
import { type Environment, readSettings } from '../../platform/settings/settings.js';
import { StartError } from '../../platform/settings/start-error.js';
import { withInstallation } from './installation.js';

export async function recoverAccount(environment: Environment, email: string, newPassword = false): Promise<Recovery> {
  const settings = readSettings(environment, 'server');
  if (!settings.databaseUrl && !hasEmbedded(settings.dataFolder))
    throw new StartError(`There is no database in ${settings.dataFolder}; set CHAINPLAN_DATA or DATABASE_URL.`);
  return withInstallation(settings, (app) => recover(app, email, newPassword));
}
