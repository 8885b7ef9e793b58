import type { Command } from 'commander';
import { DATABASE_HELP, operate } from './operating.js';

export function addBackup(program: Command): void {
  program
    .command('backup')
    .summary("write a server's database to a file")
    .description(
      "Writes all companies' data as it stands at one moment. Servers may be running. The file is not encrypted.",
    )
    .argument('<FILE>', 'the backup to write')
    .addHelpText('after', DATABASE_HELP)
    .action((file: string) =>
      operate(async ({ backUp }) => {
        const { rows, madeAt } = await backUp(process.env, file);
        console.log(`Wrote ${file}: ${rows} rows, as of ${madeAt}.`);
      }),
    );
  program
    .command('restore')
    .summary('fill a new database from a backup')
    .description('Restores a backup of this or an earlier release, whole or not at all. It overwrites no data.')
    .argument('<FILE>', 'the backup to read')
    .addHelpText('after', DATABASE_HELP)
    .action((file: string) =>
      operate(async ({ restore }) => {
        const { rows, madeAt } = await restore(process.env, file);
        console.log(`Restored ${rows} rows, as of ${madeAt}.`);
      }),
    );
}
