import { SignOnOperator } from '../../core/sign-on/operator.js';
import { Refusal } from '../../platform/refusals/refusal.js';
import type { Environment } from '../../platform/settings/settings.js';
import { StartError } from '../../platform/settings/start-error.js';
import { settingsOfExisting } from '../backups/database-of.js';
import { withInstallation } from './installation.js';

/** Servers may be running, and follow at once. */
export async function operateSignOn<Result>(
  environment: Environment,
  work: (operator: SignOnOperator) => Promise<Result>,
): Promise<Result> {
  const settings = settingsOfExisting(environment);
  return withInstallation(settings, ({ db }) => work(new SignOnOperator(db))).catch((error: unknown) => {
    throw error instanceof Refusal ? new StartError(error.message) : error;
  });
}
