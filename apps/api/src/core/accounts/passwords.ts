import { createHash, randomUUID } from 'node:crypto';
import { type Language, msg } from '@chainplan/tables';
import type { User } from '../../generated/client.js';
import type { App } from '../../platform/app/app.js';
import { newSecret } from '../../platform/app/secrets.js';
import type { Transaction } from '../../platform/database/database.js';
import type { Context } from '../../platform/graphql/context.js';
import { log } from '../../platform/log/log.js';
import { queueMail } from '../../platform/mail/mail.js';
import { checked, type Checks } from '../../platform/refusals/checks.js';
import { badInput, notNow } from '../../platform/refusals/refusal.js';
import { markVerified } from '../companies/admission.js';
import { cancelAddressChange } from './addresses.js';
import { PASSWORD_LENGTH } from './auth.js';
import { changeAccount, endSessions, lockAccount, tellOwner } from './change.js';
import { countTry, forgetTries, liftLockout } from './tries.js';

/** better-auth's name for the Account that holds a password. A person from single sign-on has none. */
export const BY_PASSWORD = { providerId: 'credential' };
const LINK_MS = 3600_000;
/** Starts a token that only the mailbox was given. It is hashed with the rest, so it cannot be added later. */
const MAILED = 'm.';

export function checkPassword(checks: Checks, password: string): string {
  const { least, most } = PASSWORD_LENGTH;
  checks.that(
    password.length >= least && password.length <= most,
    ['password'],
    msg('A password has {least} to {most} characters.', { least, most }),
  );
  return password;
}

export async function passwordHashOf(
  tx: Transaction,
  user: { id: string } | { email: string },
): Promise<string | null> {
  return (await tx.account.findFirst({ where: { ...BY_PASSWORD, user } }))?.password ?? null;
}

/** A wrong one counts as a try at signing in. `field` is the argument that holds it. */
export async function requirePassword(context: Context, password: string, field: string): Promise<void> {
  const { app, person } = context;
  const hash = await passwordHashOf(app.db, { id: person.id });
  if (!hash) throw notNow(msg('Your account has no password. It uses single sign-on.'));
  await countTry(context, `sign in ${person.email}`);
  const { verify } = (await app.auth.$context).password;
  if (password.length > PASSWORD_LENGTH.most || !(await verify({ hash, password })))
    throw badInput({ path: [field], message: msg('The password is wrong.') });
  await forgetTries(context, `sign in ${person.email}`);
}

export async function changePassword(context: Context, oldPassword: string, password: string): Promise<boolean> {
  const { app, person } = context;
  const hash = await hashOfNew(app, password);
  await requirePassword(context, oldPassword, 'oldPassword');
  await changeAccount(context, async (tx, user) => {
    await setPassword(app, tx, user, hash);
    await endSessions(tx, user.id, { not: person.session.id });
  });
  return true;
}

/** The answer is the same whether or not the address has an account. */
export async function requestPasswordReset(context: Context, address: string): Promise<boolean> {
  const { app } = context;
  const email = checked((checks) => checks.email(address, ['email']));
  await countTry(context, `reset ${email}`);
  const owner = await app.db.user.findUnique({ where: { email } });
  if (!owner) return true;
  await app.db.$transaction(async (tx) => {
    const user = await lockAccount(tx, owner.id);
    if (user.email !== email) return;
    const subject = msg('Reset your password');
    const letter = { kind: 'reset-password', to: email, language: user.language as Language, subject } as const;
    if (!(await tx.account.count({ where: { ...BY_PASSWORD, userId: user.id } }))) {
      if (!app.settings.mail) log.warn({ email }, 'No reset link is made for an account from single sign-on.');
      const body = msg('Your account has no password. It uses single sign-on.');
      return queueMail(app, tx, { ...letter, body, link: `${app.url}/` });
    }
    const link = await newResetLink(app, tx, user.id, !!app.settings.mail);
    if (!app.settings.mail) log.warn({ email, link }, 'No mail is set up. Hand this password reset link to its owner.');
    const body = msg('Choose a new password within an hour. If you did not ask for this, do nothing.');
    await queueMail(app, tx, { ...letter, body, link });
  });
  return true;
}

/** It signs no one in, and leaves a second factor as it is. */
export async function resetPassword({ app }: Context, token: string, password: string): Promise<boolean> {
  checked((checks) => checkPassword(checks, password));
  const ownerId = await ownerOfLink(app.db, token);
  const hash = await hashOfNew(app, password);
  const { email } = await app.db.$transaction(async (tx) => {
    const user = await lockAccount(tx, ownerId);
    await ownerOfLink(tx, token);
    await setPassword(app, tx, user, hash);
    await endSessions(tx, user.id);
    // These may be a stranger's, and then the mailbox's owner must stay able to take the address back.
    const hasMoreThanPassword =
      user.secondFactorSince || (await tx.signOnIdentity.count({ where: { userId: user.id } }));
    if (token.startsWith(MAILED) && !hasMoreThanPassword) await markVerified(tx, user.id, user.email);
    return user;
  });
  await liftLockout(app, email);
  return true;
}

export async function newResetLink(
  { url }: Pick<App, 'url'>,
  tx: Transaction,
  userId: string,
  isMailed = false,
): Promise<string> {
  const token = `${isMailed ? MAILED : ''}${newSecret()}`;
  await tx.verification.create({
    data: {
      id: randomUUID(),
      identifier: identifierOf(token),
      value: userId,
      expiresAt: new Date(Date.now() + LINK_MS),
    },
  });
  return `${url}/reset/#${token}`;
}

/** Those to reset the password, and one to change the address, which whoever knew the old password may have asked for. */
export async function voidLinks(tx: Transaction, userId: string): Promise<void> {
  await cancelAddressChange(tx, userId);
  await tx.verification.deleteMany({ where: { value: userId } });
}

/** As better-auth stores it, so that a link from before an upgrade works. */
function identifierOf(token: string): string {
  return createHash('sha256').update(`reset-password:${token}`).digest('base64url');
}

async function ownerOfLink(tx: Transaction, token: string): Promise<string> {
  const link = await tx.verification.findFirst({
    where: { identifier: identifierOf(token), expiresAt: { gt: new Date() } },
  });
  if (link && (await tx.account.count({ where: { ...BY_PASSWORD, userId: link.value } }))) return link.value;
  throw badInput({ path: ['token'], message: msg('This link is used or has expired. Ask for a new one.') });
}

async function hashOfNew({ auth }: App, password: string): Promise<string> {
  checked((checks) => checkPassword(checks, password));
  return (await auth.$context).password.hash(password);
}

async function setPassword(app: App, tx: Transaction, user: User, password: string): Promise<void> {
  await tx.account.updateMany({ where: { ...BY_PASSWORD, userId: user.id }, data: { password } });
  await voidLinks(tx, user.id);
  const news = msg('Your account has a new password, and is signed out everywhere else.');
  await tellOwner(app, tx, user, msg('Your password is changed'), news);
}
