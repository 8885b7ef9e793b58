import { randomUUID } from 'node:crypto';
import { type Language, msg } from '@chainplan/tables';
import type { User } from '../../generated/client.js';
import type { App } from '../../platform/app/app.js';
import type { Person } from '../../platform/app/caller.js';
import { confinedTo, OPERATORS_PROVIDER } from '../../platform/app/demands.js';
import type { Transaction } from '../../platform/database/database.js';
import { Checks } from '../../platform/refusals/checks.js';
import { moveAccount } from '../accounts/addresses.js';
import { audit } from '../audit/audit.js';
import { mayCreateAccount } from '../companies/admission.js';
import { SignOnFailure } from './failure.js';
import type { Claims, Provider } from './openid.js';
import { APPROVED, domainOf } from './providers.js';

export interface Arrival {
  app: App;
  provider: Provider;
  claims: Claims;
  language: Language;
  /** Whoever was signed in at this browser already. */
  signedIn?: Person;
}

/** The account that these claims open. It is found by its identity, made anew, or connected with its holder's consent. */
export async function accountFor(tx: Transaction, arrival: Arrival): Promise<User> {
  const { provider, claims } = arrival;
  const { companyId, issuer, clientId } = provider;
  if (typeof claims.email !== 'string' || !claims.email.includes('@'))
    throw new SignOnFailure('no-email', 'The provider gave no address in an email claim.');
  // Beyond ASCII, lower case could turn one address into another.
  const email = claims.email.trim().replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  if (companyId) refuseIfDenied(claims);
  await tx.$executeRaw`SELECT FROM "Company" WHERE id = ${companyId} FOR SHARE`;
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtext(${`sign on ${issuer} ${claims.sub}`}))`;
  await requireVouchedFor(tx, provider, email);

  const identity = { companyId, issuer, subject: claims.sub };
  const known = await tx.signOnIdentity.findFirst({ where: identity, include: { user: true } });
  if (known) {
    const user = await renamed(tx, provider, known.user, email);
    await requireVouchedFor(tx, provider, user.email);
    if (known.clientId !== clientId) await tx.signOnIdentity.update({ where: { id: known.id }, data: { clientId } });
    return user;
  }
  const user =
    (await ofFirstRelease(tx, arrival)) ?? (await connect(tx, arrival, email)) ?? (await create(tx, arrival, email));
  await tx.signOnIdentity.create({ data: { ...identity, clientId, userId: user.id } });
  return user;
}

/** An account that is the company's alone cannot change its own address, so it follows the one that the provider gives. */
async function renamed(tx: Transaction, { companyId }: Provider, user: User, email: string): Promise<User> {
  if (!companyId || user.email === email || (await tx.user.count({ where: { email } }))) return user;
  const onlyHere = {
    accounts: { none: {} },
    identities: { every: { companyId } },
    memberships: { every: { companyId } },
  };
  const hasOperators = await tx.signOnIdentity.count({ where: { userId: user.id, companyId: null } });
  if (hasOperators || !(await tx.user.count({ where: { id: user.id, ...onlyHere } }))) return user;
  const message = msg('{email} now has the address {newEmail}.', { email: user.email, newEmail: email });
  await moveAccount(tx, user, { email, emailVerified: true }, message);
  return { ...user, email, emailVerified: true };
}

/** The provider may have been changed while the person was away at it. */
async function requireVouchedFor(tx: Transaction, { companyId, issuer }: Provider, email: string): Promise<void> {
  if (!companyId) return;
  const where = { companyId, verifiedName: domainOf(email), provider: { issuer, ...APPROVED } };
  if (!(await tx.signOnDomain.findFirst({ where })))
    throw new SignOnFailure('other-domain', "The address is in none of the company's verified domains.");
}

function refuseIfDenied({ email_verified: isSure }: Claims): void {
  if (String(isSure) === 'false')
    throw new SignOnFailure('unverified-email', 'The provider says that the address is not verified.');
}

function isVerified({ provider, claims }: Arrival): boolean {
  return !!provider.companyId || String(claims.email_verified) === 'true';
}

/** Release 0.1.0 kept the subjects of the operator's provider without their issuer. */
async function ofFirstRelease(tx: Transaction, { provider, claims }: Arrival): Promise<User | undefined> {
  if (provider.companyId) return undefined;
  const where = { providerId: OPERATORS_PROVIDER, accountId: claims.sub };
  const account = await tx.account.findFirst({ where, include: { user: true } });
  await tx.account.deleteMany({ where });
  return account?.user;
}

/**
 * The same address is not enough: the account may be a squatter's, who would keep its password. Its holder has to be
 * signed in, unless it was connected before the issuer or the client changed, or has had no way in since its provider
 * was removed.
 */
async function connect(tx: Transaction, arrival: Arrival, email: string): Promise<User | undefined> {
  const { companyId, issuer, clientId } = arrival.provider;
  const user = await tx.user.findUnique({
    where: { email },
    include: { _count: { select: { accounts: true, identities: true } } },
  });
  if (!user) return undefined;
  const own = { userId: user.id, companyId };
  const earlier = await tx.signOnIdentity.findFirst({ where: own });
  if (arrival.signedIn?.id !== user.id || confinedTo(arrival.signedIn.session)) {
    if (earlier?.issuer === issuer && earlier.clientId === clientId)
      throw new SignOnFailure('other-identity', `The address belongs to account ${user.id}, under another subject.`);
    const isItsOwn = earlier || (companyId && user._count.accounts + user._count.identities === 0);
    if (!isItsOwn || !(isVerified(arrival) || earlier?.subject === arrival.claims.sub))
      throw new SignOnFailure('has-account', `The address belongs to account ${user.id}, which is not connected.`);
  } else if (!isVerified(arrival)) {
    // Or whoever has stolen a password could add a way in that outlives it.
    throw new SignOnFailure('unverified-email', 'The provider does not say that the address is verified.');
  }
  await tx.signOnIdentity.deleteMany({ where: own });
  const membership = companyId && (await tx.membership.findFirst({ where: { userId: user.id, companyId } }));
  if (membership) {
    const message = msg('{email} is now connected to single sign-on.', { email });
    await audit(tx, undefined, { action: 'connectSignOn', message, alsoFor: [companyId] });
  }
  return isVerified(arrival) ? tx.user.update({ where: { id: user.id }, data: { emailVerified: true } }) : user;
}

async function create(tx: Transaction, arrival: Arrival, email: string): Promise<User> {
  const { app, claims, language } = arrival;
  const checks = new Checks();
  if (checks.email(email, []) !== email || !checks.hold)
    throw new SignOnFailure('no-email', 'The email claim is not an address.');
  if (!(await mayCreateAccount({ db: tx, settings: app.settings }, email)))
    throw new SignOnFailure('not-invited', 'Accounts are by invitation, and the address has none.');
  // The address is then what lets the person in.
  if (app.settings.invitedOnly) refuseIfDenied(claims);
  const given = checks.name(typeof claims.name === 'string' ? claims.name : '', []);
  const name = checks.hold ? given : email.slice(0, email.indexOf('@'));
  return tx.user.create({ data: { id: randomUUID(), name, email, emailVerified: isVerified(arrival), language } });
}
