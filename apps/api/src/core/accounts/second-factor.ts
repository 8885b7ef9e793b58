import { msg, type Text } from '@chainplan/tables';
import type { SecondFactor, User } from '../../generated/client.js';
import type { App } from '../../platform/app/app.js';
import { callerOf, type Person } from '../../platform/app/caller.js';
import { seal, unseal } from '../../platform/app/sealing.js';
import type { Transaction } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import type { Context } from '../../platform/graphql/context.js';
import { badInput, notNow, Refusal } from '../../platform/refusals/refusal.js';
import { audit } from '../audit/audit.js';
import { changeAccount, endSessions, lockAccount, tellOwner } from './change.js';
import { type AppKey, isFromApp, newAppKey, newRecoveryCodes, recoveryHashOf, stepOf } from './codes.js';
import { passwordHashOf, requirePassword } from './passwords.js';
import { countTry, forgetTries } from './tries.js';

/** An account without a password needs none. */
export interface Proof {
  password?: string | null;
  code: string;
}

const ALREADY_ON = notNow(msg('Your second factor is already on. If you lack its recovery codes, renew them.'));
const TOO_LATE = new Refusal('UNAUTHENTICATED', msg('This sign-in has expired. Sign in again.'));
const WRONG_CODE = badInput({
  path: ['code'],
  message: msg(
    'This code is wrong or already used. Wait for the next one, and check that your phone’s clock is right.',
  ),
});

/** Nothing changes for the person until a code shows that their app has the key. */
export async function startSecondFactor(context: Context, password: Proof['password']): Promise<AppKey> {
  await requireOwner(context, password);
  const appKey = newAppKey(context.person.email);
  const sealedKey = await seal(context.app.db, appKey.key);
  return changeAccount(context, async (tx, { id: userId, secondFactorSince }) => {
    if (secondFactorSince) throw ALREADY_ON;
    await tx.secondFactor.upsert({ where: { userId }, create: { userId, sealedKey }, update: { sealedKey } });
    return appKey;
  });
}

/** Returns the recovery codes. */
export function turnOnSecondFactor(context: Context, code: string): Promise<string[]> {
  const { app, person } = context;
  return changeAccount(context, async (tx, user) => {
    if (user.secondFactorSince) throw ALREADY_ON;
    const factor = await tx.secondFactor.findUnique({ where: { userId: user.id } });
    if (!factor) throw notNow(msg('Set up a second factor first.'));
    await takeAppCode(tx, factor, code);
    await tx.user.update({ where: { id: user.id }, data: { secondFactorSince: new Date() } });
    await tx.session.update({ where: { id: person.session.id }, data: { hasSecondFactor: true } });
    await endSessions(tx, user.id, { not: person.session.id });
    await record(tx, user, user, 'turnOnSecondFactor', msg('{email} has a second factor.', { email: user.email }));
    const news = msg('Signing in to your account now needs a code from your authenticator app.');
    await tellOwner(app, tx, user, msg('Your second factor is on'), news);
    return issueRecoveryCodes(tx, user);
  });
}

export function renewRecoveryCodes(context: Context, proof: Proof): Promise<string[]> {
  return withProof(context, proof, async (tx, user) => {
    const news = msg('Your account has new recovery codes, and the old ones no longer work.');
    await tellOwner(context.app, tx, user, msg('Your recovery codes are renewed'), news);
    return issueRecoveryCodes(tx, user);
  });
}

/** Also where a company requires one, since that is how a person moves to a new phone. */
export async function turnOffSecondFactor(context: Context, proof: Proof): Promise<boolean> {
  await withProof(context, proof, (tx, user) => removeSecondFactor(context.app, tx, user, user));
  return true;
}

export async function removeSecondFactor(
  app: Pick<App, 'settings' | 'url'>,
  tx: Transaction,
  user: User,
  by: Author,
): Promise<void> {
  const { id: userId, email } = user;
  await tx.secondFactor.delete({ where: { userId } });
  await tx.user.update({ where: { id: userId }, data: { secondFactorSince: null } });
  // Those that still wait for a code would otherwise be let in without one.
  await tx.session.deleteMany({ where: { userId, hasSecondFactor: false } });
  await tx.session.updateMany({ where: { userId }, data: { hasSecondFactor: false } });
  await announce(tx, `access:${userId}`);
  await record(tx, user, by, 'turnOffSecondFactor', msg('{email} no longer has a second factor.', { email }));
  const news = msg('Signing in to your account no longer needs a code.');
  await tellOwner(app, tx, user, msg('Your second factor is off'), news);
}

/** The second step of signing in, after a password or single sign-on. */
export async function finishSignIn(context: Context, code: string): Promise<Person> {
  const { app, caller } = context;
  if (caller.person) return caller.person;
  if (!caller.awaitsCode) throw TOO_LATE;
  const { userId, sessionId } = caller.awaitsCode;
  await tryCode(context, userId, code, () =>
    app.db.$transaction(async (tx) => {
      const user = await lockAccount(tx, userId);
      const { count } = await tx.session.updateMany({ where: { id: sessionId }, data: { hasSecondFactor: true } });
      if (count === 0) throw TOO_LATE;
      const left = await takeCode(tx, user, code);
      if (isFromApp(code)) return;
      const news = msg('Your account was entered with a recovery code. Recovery codes left: {left}.', { left });
      await tellOwner(app, tx, user, msg('A recovery code was used'), news);
    }),
  );
  context.caller = await callerOf(app, sessionId);
  if (!context.caller.person) throw TOO_LATE;
  return context.caller.person;
}

/** So that someone who finds a screen unlocked cannot change how the account is entered. */
async function requireOwner(context: Context, password: Proof['password']): Promise<void> {
  if (await passwordHashOf(context.app.db, { id: context.person.id }))
    await requirePassword(context, password ?? '', 'password');
}

async function withProof<Result>(
  context: Context,
  { password, code }: Proof,
  change: (tx: Transaction, user: User) => Promise<Result>,
): Promise<Result> {
  await requireOwner(context, password);
  return tryCode(context, context.person.id, code, () =>
    changeAccount(context, async (tx, user) => {
      await takeCode(tx, user, code);
      return change(tx, user);
    }),
  );
}

/** Six digits could be guessed over weeks, so they have a limit for the day too. A recovery code still works then. */
async function tryCode<Result>(
  context: Context,
  userId: string,
  code: string,
  step: () => Promise<Result>,
): Promise<Result> {
  const { codesInADay } = context.app.rateLimits;
  await countTry(context, `code ${userId}`);
  if (isFromApp(code) && (await codesInADay.count(userId)))
    throw new Refusal('RATE_LIMITED', msg('There were too many wrong codes. Use a recovery code, or wait a day.'));
  const result = await step();
  await forgetTries(context, `code ${userId}`);
  await codesInADay.forget(userId);
  return result;
}

/** Uses up a code of either kind, under the account's lock. Returns how many recovery codes are left. */
async function takeCode(tx: Transaction, user: User, code: string): Promise<number> {
  if (!user.secondFactorSince) throw notNow(msg('Set up a second factor first.'));
  const factor = await tx.secondFactor.findUniqueOrThrow({ where: { userId: user.id } });
  const recoveryHashes = factor.recoveryHashes.filter((hash) => hash !== recoveryHashOf(code));
  if (isFromApp(code)) await takeAppCode(tx, factor, code);
  else if (recoveryHashes.length < factor.recoveryHashes.length)
    await tx.secondFactor.update({ where: { userId: user.id }, data: { recoveryHashes } });
  else throw badInput({ path: ['code'], message: msg('This is neither six digits nor an unused recovery code.') });
  return recoveryHashes.length;
}

async function takeAppCode(tx: Transaction, factor: SecondFactor, code: string): Promise<void> {
  const key = await unseal(tx, factor.sealedKey);
  const lastStep = stepOf(key, code, factor.lastStep);
  if (lastStep === undefined) throw WRONG_CODE;
  await tx.secondFactor.update({ where: { userId: factor.userId }, data: { lastStep } });
}

async function issueRecoveryCodes(tx: Transaction, { id: userId }: User): Promise<string[]> {
  const codes = newRecoveryCodes();
  await tx.secondFactor.update({ where: { userId }, data: { recoveryHashes: codes.map(recoveryHashOf) } });
  return codes;
}

interface Author {
  id?: string;
  name: string;
}

/** In the trail of each of the person's companies. */
async function record(tx: Transaction, user: User, by: Author, action: string, message: Text): Promise<void> {
  for (const company of await tx.company.findMany({ where: { memberships: { some: { userId: user.id } } } })) {
    await audit(tx, { id: by.id, name: by.name, company }, { action, message });
    await announce(tx, `company:${company.id}`);
  }
}
