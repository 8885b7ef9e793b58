import { type Language, msg, type Text } from '@chainplan/tables';
import { type AddressLink, type Delivery, Prisma, type User } from '../../generated/client.js';
import type { App } from '../../platform/app/app.js';
import type { Person } from '../../platform/app/caller.js';
import { hashOf, newSecret } from '../../platform/app/secrets.js';
import type { Transaction } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import type { Context } from '../../platform/graphql/context.js';
import { log } from '../../platform/log/log.js';
import { NO_MAILBOX, queueMail } from '../../platform/mail/mail.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, notNow, Refusal } from '../../platform/refusals/refusal.js';
import { audit } from '../audit/audit.js';
import { markVerified } from '../companies/admission.js';
import { lockAccount } from './change.js';
import { countTry } from './tries.js';

const VALID_MS = 24 * 3600 * 1000;

const LETTERS = {
  'confirm-address': {
    subject: msg('Confirm your address'),
    body: msg(
      'An account on Chainplan was made with this address. Open this link within a day to confirm it. If it was not you, the link also shows how to take your address back.',
    ),
  },
  'confirm-new-address': {
    subject: msg('Confirm your new address'),
    body: msg(
      'Open this link within a day to make this the address of your Chainplan account. If you did not ask for this, do nothing.',
    ),
  },
  'reclaim-address': {
    subject: msg('Take your address back'),
    body: msg(
      'An account on Chainplan has this address, and has not confirmed it. If that account is not yours, open this link within a day to take the address from it. If it is yours, do nothing.',
    ),
  },
};

const TAKEN = badInput({ path: ['email'], message: msg('Another account has this address.') });
const SPENT = badInput({ path: ['token'], message: msg('This link is used or has expired. Ask for a new one.') });

export interface AddressState {
  email: string;
  isVerified: boolean;
  newEmail: string | null;
  delivery: Delivery | null;
}

export async function addressOf({ db }: App, userId: string): Promise<AddressState> {
  const { email, emailVerified } = await db.user.findUniqueOrThrow({ where: { id: userId } });
  const link = await db.addressLink.findFirst({ where: { userId, isReclaim: false, expiresAt: { gt: new Date() } } });
  return {
    email,
    isVerified: emailVerified,
    newEmail: link && link.email !== email ? link.email : null,
    delivery: link?.delivery ?? null,
  };
}

/** For a new account. One that came by the link in an invitation's mail needs no other. */
export async function welcomeAddress(app: App, userId: string, isProved: boolean): Promise<void> {
  const user = await app.db.user.findUniqueOrThrow({ where: { id: userId } });
  if (isProved) await markVerified(app.db, userId, user.email);
  else if (app.settings.mail) await sendLink(app, user, 'confirm-address', user.email);
}

/** To the new address if one is waiting, and else to the present one. */
export async function sendAddressLink(context: Context): Promise<void> {
  const { app, person } = context;
  const { email, isVerified, newEmail } = await addressOf(app, person.id);
  if (isVerified && !newEmail) return;
  if (person.isDemo || (!app.settings.mail && !newEmail)) throw notNow(msg('No mail can be sent to this address.'));
  await countTry(context, `address link ${person.id}`);
  await sendLink(app, person, newEmail ? 'confirm-new-address' : 'confirm-address', newEmail ?? email);
}

/** The caller has had the person prove who they are. Nothing changes until the link is opened. */
export async function requestAddressChange(context: Context, address: string): Promise<void> {
  const { app, person } = context;
  const email = checked((checks) => checks.email(address, ['email']));
  if (person.isDemo) throw notNow(msg('The address of a demo account cannot be changed.'));
  if (email === person.email) throw badInput({ path: ['email'], message: msg('This is your address already.') });
  requireEverySignOn(person);
  await countTry(context, `address link ${person.id}`);
  if (await app.db.user.count({ where: { email } })) throw TAKEN;
  await sendLink(app, person, 'confirm-new-address', email);
}

/** Or a password alone could move the account to an address whose owner the company's provider lets in. */
function requireEverySignOn({ memberships }: Person): void {
  const name = memberships.find(({ unmetDemand }) => unmetDemand === 'SIGN_ON')?.company.name;
  if (name !== undefined)
    throw notNow(
      msg('{name} requires its own single sign-on, so a password cannot change your address. Ask its admin.', { name }),
    );
}

/** Also for when a password changes: whoever knew the old one may have asked for the change. */
export async function cancelAddressChange(tx: Transaction, userId: string): Promise<void> {
  const { email } = await tx.user.findUniqueOrThrow({ where: { id: userId } });
  await tx.addressLink.deleteMany({ where: { userId, email: { not: email } } });
}

/**
 * It takes the link and the account's session together. With the link alone, a mailbox's owner could be led to
 * confirm an account that a stranger had made with their address.
 */
export async function confirmAddress(app: App, person: Person, token: string): Promise<void> {
  const userId = person.id;
  const confirm = async (tx: Transaction): Promise<void> => {
    const { user, email, delivery } = await useLink(tx, token, false);
    if (user.id !== userId)
      throw new Refusal('FORBIDDEN', msg('This link is for another account. Sign in to that one, and open it again.'));
    if (email === user.email) return markVerified(tx, userId, email);
    requireEverySignOn(person);
    const message = msg('{email} now has the address {newEmail}.', { email: user.email, newEmail: email });
    // A link that the operator handed over says nothing of the mailbox.
    await moveAccount(tx, user, { email, emailVerified: delivery !== null }, message);
    await queueMail(app, tx, {
      kind: 'address-changed',
      to: user.email,
      language: user.language as Language,
      subject: msg('The address of your account has changed'),
      body: msg(
        'Your Chainplan account now has the address {email}. If you did not change it, tell an admin of your company at once.',
        { email },
      ),
      link: `${app.url}/`,
    });
  };
  await app.db.$transaction(confirm).catch((error: unknown) => {
    throw error instanceof Prisma.PrismaClientKnownRequestError && error.code === 'P2002' ? TAKEN : error;
  });
}

/** The answer is the same whether or not an unverified account has the address. */
export async function requestAddressBack(context: Context, address: string): Promise<void> {
  const { app } = context;
  const email = checked((checks) => checks.email(address, ['email']));
  if (!app.settings.mail) throw notNow(msg('No mail can be sent to this address.'));
  await countTry(context, `address link ${email}`);
  const user = await app.db.user.findFirst({ where: { email, emailVerified: false, isDemo: false } });
  if (user) await sendLink(app, user, 'reclaim-address', email);
}

/**
 * The mailbox's owner gets the address, and nothing of the account that had it: neither its companies, nor its second
 * factor. That account may be a mistyped one, so it goes on under a stand-in address, which is returned.
 */
export function takeAddressBack({ db }: App, token: string): Promise<string> {
  return db.$transaction(async (tx) => {
    const { user, email } = await useLink(tx, token, true);
    if (user.emailVerified || user.email !== email) throw SPENT;
    return setAside(tx, user);
  });
}

/** Frees an account's address, and returns its stand-in. */
export async function setAside(tx: Transaction, user: User): Promise<string> {
  const { email } = user;
  let standIn = `${email}${NO_MAILBOX}`;
  for (let count = 2; await tx.user.count({ where: { email: standIn } }); count++)
    standIn = `${email}.${count}${NO_MAILBOX}`;
  const message = msg('The owner of {email} took that address back. This account is now {standIn}.', {
    email,
    standIn,
  });
  await moveAccount(tx, user, { email: standIn, emailVerified: false }, message);
  // No company's provider speaks for the stand-in, so its subject is free for a new account.
  await tx.signOnIdentity.deleteMany({ where: { userId: user.id, companyId: { not: null } } });
  return standIn;
}

export async function trackAddressLink({ db }: App, id: string, delivery: Delivery): Promise<void> {
  await db.addressLink.updateMany({ where: { id }, data: { delivery } });
}

/** No link that was mailed to the old address works afterwards. */
export async function moveAccount(
  tx: Transaction,
  { id, name }: Pick<User, 'id' | 'name'>,
  data: Pick<User, 'email' | 'emailVerified'>,
  message: Text,
): Promise<void> {
  await tx.user.update({ where: { id }, data });
  await tx.addressLink.deleteMany({ where: { userId: id } });
  await tx.verification.deleteMany({ where: { value: id } });
  for (const { company } of await tx.membership.findMany({ where: { userId: id }, include: { company: true } })) {
    await audit(tx, { id, name, company }, { action: 'changeAddress', message });
    await announce(tx, `company:${company.id}`);
  }
}

/** A link to confirm replaces the one before it. One to reclaim does not, since anyone can ask for those. */
function sendLink(
  app: App,
  user: Pick<User, 'id' | 'language'>,
  kind: keyof typeof LETTERS,
  email: string,
): Promise<void> {
  const [token, isReclaim] = [newSecret(), kind === 'reclaim-address'];
  const link = `${app.url}/${isReclaim ? 'reclaim' : 'confirm'}/#${token}`;
  return app.db.$transaction(async (tx) => {
    await lockAccount(tx, user.id);
    await tx.addressLink.deleteMany({
      where: { userId: user.id, isReclaim, ...(isReclaim && { expiresAt: { lt: new Date() } }) },
    });
    const { id } = await tx.addressLink.create({
      data: {
        userId: user.id,
        email,
        isReclaim,
        tokenHash: hashOf(token),
        expiresAt: new Date(Date.now() + VALID_MS),
        delivery: app.settings.mail && 'WAITING',
      },
    });
    if (!app.settings.mail)
      log.warn({ email, link }, 'No mail is set up. Hand this link to the owner of the new address.');
    const trackedIn = { table: 'AddressLink', id } as const;
    await queueMail(app, tx, {
      kind,
      to: email,
      language: user.language as Language,
      ...LETTERS[kind],
      link,
      trackedIn,
    });
  });
}

async function useLink(tx: Transaction, token: string, isReclaim: boolean): Promise<AddressLink & { user: User }> {
  const where = { tokenHash: hashOf(token), isReclaim, expiresAt: { gt: new Date() } };
  const link = await tx.addressLink.findFirst({ where });
  if (!link) throw SPENT;
  const user = await lockAccount(tx, link.userId);
  if ((await tx.addressLink.deleteMany({ where })).count === 0) throw SPENT;
  return { ...link, user };
}
