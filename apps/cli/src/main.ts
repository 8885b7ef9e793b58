#!/usr/bin/env node
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { addAgent } from './commands/agent.js';
import { addAnalyse } from './commands/analyse.js';
import { addBackup } from './commands/backup.js';
import { addCheck } from './commands/check.js';
import { addCollaborate } from './commands/collaborate.js';
import { addConvert, addTemplate } from './commands/convert.js';
import { addExport } from './commands/export.js';
import { addForecast } from './commands/forecast.js';
import { addGenerate } from './commands/generate.js';
import { addInvite } from './commands/invite.js';
import { addRecoverAccount } from './commands/recover-account.js';
import { addReserve } from './commands/reserve.js';
import { addLevels } from './commands/levels.js';
import { addLies } from './commands/lies.js';
import { printJson } from './commands/reading.js';
import { addServe } from './commands/serve.js';
import { addSignOn } from './commands/sign-on.js';
import { addSimulate } from './commands/simulate.js';
import { addSolve } from './commands/solve.js';
import { EXIT } from './exit-status.js';

// By default V8 optimises so much of a solver's code that this takes longer than a small solve. This is about 100 times its default.
setFlagsFromString('--wasm-tiering-budget=200000000');

// A reader such as `head` may close the pipe early; that is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const program = new Command('chainplan')
  .description('Separate companies plan one supply chain together, and share the gain.')
  .version((createRequire(import.meta.url)('../package.json') as { version: string }).version)
  .showHelpAfterError('Add --help to see how the command is used.')
  .exitOverride();
for (const add of [
  addSolve,
  addCheck,
  addCollaborate,
  addSimulate,
  addAnalyse,
  addLevels,
  addReserve,
  addLies,
  addForecast,
  addConvert,
  addTemplate,
  addGenerate,
  addExport,
  addAgent,
  addServe,
  addRecoverAccount,
  addBackup,
  addInvite,
  addSignOn,
])
  add(program);

/** From the words themselves, since reading the options ends at their first mistake. */
function asksForJson(): boolean {
  return process.argv.find((word) => word === '--' || /^--json(=|$)/.test(word))?.startsWith('--json') ?? false;
}

try {
  await program.parseAsync();
} catch (error) {
  const isMistake = error instanceof CommanderError;
  if (!isMistake || error.exitCode !== 0) {
    const cause = (error instanceof Error ? error.message : String(error)).replace(/^error: /, '');
    if (asksForJson()) printJson({ status: isMistake ? 'invalid' : 'failed', problems: [{ cause }] });
    if (!isMistake) throw error;
    process.exitCode = EXIT.badInput;
  }
}
