import type * as Api from '@chainplan/api';
import { EXIT } from '../exit-status.js';

export const DATABASE_HELP = `
Settings, from the environment (docs/running.md has all of them):
  CHAINPLAN_DATA  the embedded database's folder; default .chainplan
  DATABASE_URL    an outside PostgreSQL instead`;

/** Loads the server's libraries, for which the other commands should not wait, and ends the process after the work. */
export async function operate(work: (api: typeof Api) => Promise<void>): Promise<never> {
  const api = await import('@chainplan/api');
  try {
    await work(api);
  } catch (error) {
    if (!(error instanceof api.StartError)) throw error;
    console.error(error.message);
    process.exitCode = EXIT.failure;
  }
  process.exit();
}
