import { msg } from '@chainplan/tables';
import { isAPIError } from 'better-auth/api';
import type { Request } from 'express';
import { callerOf, type Person } from '../../platform/app/caller.js';
import type { Context } from '../../platform/graphql/context.js';
import { NOT_FOR_KEYS } from '../../platform/graphql/guard.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, Refusal } from '../../platform/refusals/refusal.js';
import { admitSignUp } from '../companies/invitations.js';
import { welcomeAddress } from './addresses.js';
import { endSessions } from './change.js';
import { checkPassword, passwordHashOf } from './passwords.js';
import { countTry, forgetTries } from './tries.js';

const WRONG = new Refusal('UNAUTHENTICATED', msg('The email address or the password is wrong.'));
/** Any other refusal by better-auth is a fault. */
const MEANS_WRONG = ['INVALID_EMAIL_OR_PASSWORD', 'INVALID_EMAIL', 'PASSWORD_TOO_LONG'];
const LONGEST_USER_AGENT = 300;

export async function signUp(
  context: Context,
  input: { name: string; email: string; password: string; invitation?: string | null },
): Promise<Person> {
  const body = checked((checks) => ({
    name: checks.name(input.name, ['name']),
    email: checks.email(input.email, ['email']),
    password: checkPassword(checks, input.password),
  }));
  const isProved = await admitSignUp(context.app, body.email, input.invitation);
  const taken = badInput({
    path: ['email'],
    message: msg('This address already has an account. Sign in instead.'),
  });
  const { headers, response } = await context.app.auth.api
    .signUpEmail({ body, returnHeaders: true })
    .catch(async (error: unknown) => {
      // The loser of two sign-ups at once gets the same refusal as for a fault of the database.
      throw (await context.app.db.user.count({ where: { email: body.email } })) ? taken : error;
    });
  await context.app.db.user.update({ where: { id: response.user.id }, data: { language: context.language } });
  await welcomeAddress(context.app, response.user.id, isProved);
  return enter(context, headers, response.token);
}

export async function signIn(context: Context, address: string, password: string): Promise<Person> {
  const { auth, db } = context.app;
  const email = address.trim().toLowerCase();
  await countTry(context, `sign in ${email}`);
  const hash = await passwordHashOf(db, { email });
  const { headers, response } = await auth.api
    .signInEmail({ body: { email, password }, returnHeaders: true })
    .catch((error: unknown) => {
      throw isAPIError(error) && MEANS_WRONG.includes(error.body?.code ?? '') ? WRONG : error;
    });
  // The password was changed while the old one was being checked, and the ending of sessions has missed this one.
  if (hash !== (await passwordHashOf(db, { email }))) {
    await db.session.deleteMany({ where: { token: response.token } });
    throw WRONG;
  }
  await forgetTries(context, `sign in ${email}`);
  return enter(context, headers, response.token);
}

/** Also when the session has already ended, or still waits for its code. */
export async function signOut(context: Context): Promise<boolean> {
  const { person, actor, awaitsCode } = context.caller;
  if (actor && !person) throw NOT_FOR_KEYS;
  const own = person ? { userId: person.id, sessionId: person.session.id } : awaitsCode;
  // better-auth would say nothing if this failed, so it only clears the cookie.
  if (own) await context.app.db.$transaction((tx) => endSessions(tx, own.userId, { equals: own.sessionId }));
  const { headers } = await context.app.auth.api.signOut({ headers: new Headers(), returnHeaders: true });
  passCookies(context, headers);
  context.caller = {};
  return true;
}

async function enter(context: Context, headers: Headers, token: string | null): Promise<Person> {
  const [session] = await context.app.db.session.updateManyAndReturn({
    where: { token: token ?? '' },
    data: deviceOf(context.request),
  });
  const caller = session ? await callerOf(context.app, session.id) : {};
  if (!caller.person && !caller.awaitsCode) throw WRONG;
  context.caller = caller;
  passCookies(context, headers);
  if (!caller.person) throw new Refusal('CODE_NEEDED', msg('Now give the code from your authenticator app.'));
  return caller.person;
}

/** By these a person tells their sessions apart. */
export function deviceOf(request: Request): { ipAddress?: string; userAgent?: string } {
  return { ipAddress: request.ip, userAgent: request.get('user-agent')?.slice(0, LONGEST_USER_AGENT) };
}

function passCookies({ response }: Context, headers: Headers): void {
  response.append('set-cookie', headers.getSetCookie());
}
