import type { operateSignOn } from '@chainplan/api';
import type { Command } from 'commander';
import { DATABASE_HELP, operate } from './operating.js';

type Operator = Parameters<Parameters<typeof operateSignOn>[1]>[0];

const COMPANY = ['<COMPANY>', 'its id, as "sign-on list" shows it'] as const;

/** Prints what the step returns. */
function step(work: (operator: Operator) => Promise<string>): Promise<never> {
  return operate(async (api) => console.log(await api.operateSignOn(process.env, work)));
}

async function list(operator: Operator): Promise<string> {
  const entries = (await operator.list()).map(
    ({ companyId, company, admins, issuer, approvedOrigins, isRequired, domains }) =>
      [
        `${companyId}  ${company}`,
        `  admins    ${admins.join(', ')}`,
        `  issuer    ${issuer}`,
        `  approved  ${approvedOrigins.join(', ') || 'no'}`,
        `  required  ${isRequired ? 'yes' : 'no'}`,
        ...domains.map(({ name, isVerified }) => `  domain    ${name}, ${isVerified ? 'verified' : 'only claimed'}`),
      ].join('\n'),
  );
  return entries.join('\n\n') || 'No company has entered a provider.';
}

export function addSignOn(program: Command): void {
  const signOn = program
    .command('sign-on')
    .summary("approve and manage companies' sign-on providers")
    .description('Servers may be running, and follow at once. See docs/sign-on.md.')
    .addHelpText('afterAll', DATABASE_HELP);
  signOn
    .command('list')
    .description("show each company's provider and domains")
    .action(() => step(list));
  signOn
    .command('approve')
    .description("let the server call a company's provider")
    .argument(...COMPANY)
    .argument('<ISSUER>', 'the address that the company has entered')
    .argument('[ORIGINS...]', 'other hosts that its endpoints are on, as https://host')
    .action((company: string, issuer: string, others: string[]) =>
      step(
        async (operator) => `The server may now call ${(await operator.approve(company, issuer, others)).join(', ')}.`,
      ),
    );
  signOn
    .command('verify')
    .description('vouch that a mail domain belongs to the company that claims it')
    .argument(...COMPANY)
    .argument('<DOMAIN>')
    .action((company: string, domain: string) =>
      step((operator) => operator.verify(company, domain).then(() => `${domain} is verified.`)),
    );
  signOn
    .command('lift')
    .description("let a company's people in with passwords again")
    .argument(...COMPANY)
    .action((company: string) =>
      step((operator) => operator.lift(company).then(() => 'The company does not require single sign-on now.')),
    );
  signOn
    .command('remove')
    .description("remove a company's provider and domains, and end the sessions that came through it")
    .argument(...COMPANY)
    .action((company: string) => step((operator) => operator.remove(company).then(() => 'The provider is removed.')));
  signOn
    .command('release')
    .description('take a mail address from the account that has it, so that its owner can sign on')
    .argument('<EMAIL>')
    .action((email: string) =>
      step(async (operator) => `The address is free. The account that had it is now ${await operator.release(email)}.`),
    );
}
