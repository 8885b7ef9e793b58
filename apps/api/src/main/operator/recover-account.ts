import { recover, type Recovery } from '../../core/accounts/recover.js';
import type { Environment } from '../../platform/settings/settings.js';
import { settingsOfExisting } from '../backups/database-of.js';
import { withInstallation } from './installation.js';

export async function recoverAccount(environment: Environment, email: string, newPassword = false): Promise<Recovery> {
  const settings = settingsOfExisting(environment);
  return withInstallation(settings, (app) => recover(app, email, newPassword));
}
