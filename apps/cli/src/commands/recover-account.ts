import type { Command } from 'commander';
import { DATABASE_HELP, operate } from './operating.js';

export function addRecoverAccount(program: Command): void {
  program
    .command('recover-account')
    .summary('let in a person who has lost their second factor')
    .description(
      "Removes an account's second factor and ends its sessions. First make sure who is asking. Servers may be running.",
    )
    .argument('<EMAIL>', "the account's address")
    .option('--new-password', 'also void its password, and print a link that sets one, even in place of single sign-on')
    .addHelpText('after', DATABASE_HELP)
    .action((email: string, { newPassword }: { newPassword?: boolean }) =>
      operate(async ({ recoverAccount }) => {
        const { hadSecondFactor, resetLink } = await recoverAccount(process.env, email, newPassword);
        console.log(
          `${email} is signed out everywhere, and ${hadSecondFactor ? 'no longer has a' : 'had no'} second factor.`,
        );
        if (resetLink) console.log(`This link sets its password, within an hour: ${resetLink}`);
      }),
    );
}
