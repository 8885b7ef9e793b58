import { type Language, LANGUAGES } from '@chainplan/tables';
import { type Command, Option } from 'commander';
import { DATABASE_HELP, operate } from './operating.js';

export function addInvite(program: Command): void {
  program
    .command('invite')
    .summary('make a company on a server, and invite its first admin')
    .description(
      "Prints the invitation's link, which holds for 14 days. Give it the server's settings: with SMTP_URL, the server also mails it.",
    )
    .argument('<EMAIL>', "the admin's address")
    .argument('<COMPANY>', "the company's name")
    .addOption(new Option('--language <LANGUAGE>', 'of the mail').choices(LANGUAGES).default('en'))
    .addHelpText('after', DATABASE_HELP)
    .action((email: string, company: string, { language }: { language: Language }) =>
      operate(async ({ inviteFounder }) => console.log(await inviteFounder(process.env, { email, company, language }))),
    );
}
