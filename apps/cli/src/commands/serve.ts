import type { RunningServer } from '@chainplan/api';
import type { Command } from 'commander';
import { EXIT } from '../exit-status.js';
import { table } from '../output/format.js';

const SETTINGS_HELP = `
Settings, from the environment (docs/running.md has all of them):
  PORT            the loopback port; default 3000
  CHAINPLAN_DATA  the data folder; default .chainplan
  DATABASE_URL    an outside PostgreSQL, instead of the embedded one`;

export function addServe(program: Command): void {
  program
    .command('serve')
    .summary('run the server')
    .description('Serves the pages, /graphql and /readyz on one loopback port, and runs the jobs. Ctrl-C stops it.')
    .option('--demo', 'load the cement chain, with an account for each company')
    .addHelpText('after', SETTINGS_HELP)
    .action(({ demo = false }: { demo?: boolean }) => serve(demo));
}

async function serve(demo: boolean): Promise<void> {
  const stopAsked = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
  // The other commands should not wait for the server's libraries to load.
  const { startServer, StartError } = await import('@chainplan/api');
  try {
    if (process.stderr.isTTY) console.error('Starting…');
    const server = await startServer({ demo, environment: process.env });
    console.log(`Chainplan is running at ${server.url}`);
    if (demo) console.log(howToSignIn(server.demoAccounts));
    console.log('\nCtrl-C stops it.');
    await stopAsked;
    await server.stop();
  } catch (error) {
    if (!(error instanceof StartError)) throw error;
    console.error(error.message);
    process.exitCode = EXIT.failure;
  }
  process.exit();
}

function howToSignIn(accounts: RunningServer['demoAccounts']): string {
  const companies = [...new Set(accounts.map(({ company }) => company))];
  const rows = companies.map((name) => [
    name,
    ...accounts.filter(({ company }) => company === name).map(({ email }) => email),
  ]);
  return `\nChoose a company on that page, or sign in with the password "${accounts[0]?.password}":\n\n${table(['Company', 'Planner', 'Manager'], rows, 3)}`;
}
