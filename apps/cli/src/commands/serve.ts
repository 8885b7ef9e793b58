import type { RunningServer } from '@chainplan/api';
import type { Command } from 'commander';
import { EXIT } from '../exit-status.js';
import { table } from '../output/format.js';
import { DATABASE_HELP, operate } from './operating.js';

/** A stop that takes longer is waiting for a database that has gone. */
const LONGEST_STOP_MS = 40_000;

export function addServe(program: Command): void {
  program
    .command('serve')
    .summary('run the server')
    .description('Serves the pages and /graphql on one loopback port, and runs jobs. Ctrl-C stops it.')
    .option('--demo', 'load the cement chain and an invented juice chain, with an account for each company')
    .addHelpText('after', `${DATABASE_HELP}\n  PORT            default 3000`)
    .action(({ demo }: { demo?: boolean }) => serve(demo ? 'demo' : 'server'));
  program
    .command('worker')
    .summary("run a server's solves and other jobs")
    .description('Takes jobs from the database that it shares with the servers. Ctrl-C puts them back, and stops it.')
    .addHelpText('after', `${DATABASE_HELP}\n  PORT            for probes and metrics; default any free one`)
    .action(() => serve('worker'));
}

function serve(purpose: 'server' | 'demo' | 'worker'): Promise<void> {
  const stopAsked = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
  return operate(async ({ startServer }) => {
    if (process.stderr.isTTY) console.error('Starting…');
    const server = await startServer({ purpose, environment: process.env, ownsProcess: true });
    console.log(
      purpose === 'worker'
        ? `A Chainplan worker is running, with its probes at ${server.url}`
        : `Chainplan is running at ${server.url}`,
    );
    if (purpose === 'demo') console.log(howToSignIn(server.demoAccounts));
    console.log('\nCtrl-C stops it.');
    await stopAsked;
    setTimeout(() => process.exit(EXIT.failure), LONGEST_STOP_MS);
    await server.stop();
  });
}

function howToSignIn(accounts: RunningServer['demoAccounts']): string {
  const companies = [...new Set(accounts.map(({ company }) => company))];
  const rows = companies.map((name) => [
    name,
    ...accounts.filter(({ company }) => company === name).map(({ email }) => email),
  ]);
  return `\nChoose a company on that page, or sign in with the password "${accounts[0]?.password}":\n\n${table(['Company', 'Planner', 'Manager'], rows, 3)}`;
}
