import { Resolver } from 'node:dns/promises';
import { msg } from '@chainplan/tables';
import type { Actor } from '../../platform/app/actor.js';
import type { Person } from '../../platform/app/caller.js';
import { newSecret } from '../../platform/app/secrets.js';
import type { Settings } from '../../platform/settings/settings.js';
import { badInput, found, notNow } from '../../platform/refusals/refusal.js';
import { audit } from '../audit/audit.js';
import { mailDomain } from './addresses.js';
import { changing, markVerified } from './changes.js';
import { domainOf } from './providers.js';
import { requireOtherWayIn } from './setup.js';

const MOST_DOMAINS = 50;

/** The name of the TXT record that proves a claim. */
export function recordOf(domain: string): string {
  return `_chainplan.${domain}`;
}

export function claimDomain(actor: Actor, given: string): Promise<void> {
  const [name, companyId] = [checkDomain(given), actor.company.id];
  return changing(actor.app.db, companyId, async (tx) => {
    const provider = await tx.signOnProvider.findUnique({ where: { companyId }, include: { domains: true } });
    if (!provider) throw notNow(msg('Enter your provider first.'));
    if (provider.domains.some((domain) => domain.name === name)) return;
    if (provider.domains.length >= MOST_DOMAINS)
      throw notNow(msg('A company can claim {most} domains at most.', { most: MOST_DOMAINS }));
    await tx.signOnDomain.create({ data: { companyId, name, proof: `chainplan-verification=${newSecret()}` } });
    const message = msg('Claimed the mail domain {domain}.', { domain: name });
    await audit(tx, actor, { action: 'claimSignOnDomain', message });
  });
}

/** Only for a company whose provider is approved, so that not anyone who signs up can have names looked up. */
export async function verifyDomain(actor: Actor, given: string): Promise<void> {
  const [{ app, reader }, name, companyId] = [actor, checkDomain(given), actor.company.id];
  const { proof, verifiedName } = found(await reader.signOnDomain.findFirst({ where: { name } }));
  if (verifiedName) return;
  if (!(await reader.signOnProvider.findFirst())?.approvedOrigins.length)
    throw notNow(msg('Whoever runs this server has to approve your provider first.'));
  const record = recordOf(name);
  if (!(await textsAt(app.settings, record)).includes(proof))
    throw notNow(msg('{record} has no TXT record with this value yet. A new one can take hours to show.', { record }));
  await changing(app.db, companyId, async (tx) => {
    found(await tx.signOnDomain.findFirst({ where: { companyId, name, proof } }));
    await markVerified(tx, actor, companyId, name);
  });
}

export function removeDomain(actor: Actor, person: Person, given: string): Promise<void> {
  const [name, companyId] = [checkDomain(given), actor.company.id];
  return changing(actor.app.db, companyId, async (tx) => {
    if (domainOf(person.email) === name) await requireOtherWayIn(tx, actor, person);
    const { count } = await tx.signOnDomain.deleteMany({ where: { companyId, name } });
    if (count === 0) return;
    await tx.session.deleteMany({ where: { provider: companyId, user: { email: { endsWith: `@${name}` } } } });
    const message = msg('Gave up the mail domain {domain}.', { domain: name });
    await audit(tx, actor, { action: 'removeSignOnDomain', message });
  });
}

function checkDomain(given: string): string {
  const name = mailDomain(given);
  if (name) return name;
  throw badInput({
    path: ['domain'],
    message: msg('Give the part of your addresses after the @, such as example.com.'),
  });
}

async function textsAt({ nameServer }: Settings, name: string): Promise<string[]> {
  const resolver = new Resolver({ timeout: 2000, tries: 2 });
  if (nameServer) resolver.setServers([nameServer]);
  try {
    return (await resolver.resolveTxt(name)).map((parts) => parts.join(''));
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (code === 'ENOTFOUND' || code === 'ENODATA') return [];
    throw notNow(
      msg('DNS does not answer ({code}). Try again, or ask whoever runs this server to verify it.', { code }),
    );
  }
}
