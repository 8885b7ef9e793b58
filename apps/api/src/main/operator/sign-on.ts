import { SignOnOperator } from '../../core/sign-on/operator.js';
import { hasEmbedded } from '../../platform/database/embedded.js';
import { Refusal } from '../../platform/refusals/refusal.js';
import { type Environment, readSettings } from '../../platform/settings/settings.js';
import { StartError } from '../../platform/settings/start-error.js';
import { withInstallation } from './installation.js';

/** Servers may be running, and follow at once. */
export async function operateSignOn<Result>(
  environment: Environment,
  work: (operator: SignOnOperator) => Promise<Result>,
): Promise<Result> {
  const settings = readSettings(environment, 'server');
  if (!settings.databaseUrl && !hasEmbedded(settings.dataFolder))
    throw new StartError(`There is no database in ${settings.dataFolder}; set CHAINPLAN_DATA or DATABASE_URL.`);
  return withInstallation(settings, ({ db }) => work(new SignOnOperator(db))).catch((error: unknown) => {
    throw error instanceof Refusal ? new StartError(error.message) : error;
  });
}
