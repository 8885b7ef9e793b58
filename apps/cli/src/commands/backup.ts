import type { Command } from 'commander';
import { DATABASE_HELP, operate } from './operating.js';

export function addBackup(program: Command): void {
  program
    .command('backup')
    .summary("write a server's database to a file")
    .description(
      "Writes all companies' data as it stands at one moment. Servers may be running. With a recipient or a passphrase, the file is encrypted in the age format.",
    )
    .argument('<FILE>', 'the backup to write')
    .option('--recipient <KEY>', 'encrypt for this public key of age; may be repeated', (key, keys: string[] = []) => [
      ...keys,
      key,
    ])
    .option('--passphrase-file <FILE>', 'encrypt with the passphrase on the first line of this file')
    .addHelpText('after', DATABASE_HELP)
    .action((file: string, { recipient, passphraseFile }: { recipient?: string[]; passphraseFile?: string }) =>
      operate(async ({ backUp }) => {
        const { rows, madeAt } = await backUp(process.env, file, { recipients: recipient, passphraseFile });
        console.log(`Wrote ${file}: ${rows} rows, as of ${madeAt}.`);
      }),
    );
  program
    .command('restore')
    .summary('fill a new database from a backup')
    .description('Restores a backup of this or an earlier release, whole or not at all. It overwrites no data.')
    .argument('<FILE>', 'the backup to read')
    .option('--identity <FILE>', 'decrypt with a secret key in this file, as age-keygen writes it')
    .option('--passphrase-file <FILE>', 'decrypt with the passphrase on the first line of this file')
    .addHelpText('after', DATABASE_HELP)
    .action((file: string, { identity, passphraseFile }: { identity?: string; passphraseFile?: string }) =>
      operate(async ({ restore }) => {
        const { rows, madeAt } = await restore(process.env, file, { identityFile: identity, passphraseFile });
        console.log(`Restored ${rows} rows, as of ${madeAt}.`);
      }),
    );
}
