import { msg } from '@chainplan/tables';
import { isAPIError } from 'better-auth/api';
import { fromNodeHeaders } from 'better-auth/node';
import { callerOf, type Person } from '../../platform/app/caller.js';
import type { Context } from '../../platform/graphql/context.js';
import { checked, type Checks } from '../../platform/refusals/checks.js';
import { badInput, notNow, Refusal } from '../../platform/refusals/refusal.js';
import { admitSignUp } from '../companies/invitations.js';
import { welcomeAddress } from './addresses.js';
import { PASSWORD_LENGTH, SINGLE_SIGN_ON } from './auth.js';

const WRONG = new Refusal('UNAUTHENTICATED', msg('The email address or the password is wrong.'));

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
    .catch(refuseWith(taken));
  await context.app.db.user.update({ where: { id: response.user.id }, data: { language: context.language } });
  await welcomeAddress(context.app, response.user.id, isProved);
  return enter(context, headers, response.token);
}

export async function signIn(context: Context, address: string, password: string): Promise<Person> {
  const email = address.trim().toLowerCase();
  await countAttempt(context, `sign in ${email}`);
  const { headers, response } = await context.app.auth.api
    .signInEmail({ body: { email, password }, returnHeaders: true })
    .catch(refuseWith(WRONG));
  await context.app.rateLimits.triesAtAccount.forget(`sign in ${email}`);
  await context.app.rateLimits.triesFromAddress.takeBack(context.request.ip ?? '');
  return enter(context, headers, response.token);
}

export async function signOut(context: Context): Promise<boolean> {
  const { headers } = await context.app.auth.api.signOut({
    headers: fromNodeHeaders({ cookie: context.request.headers.cookie }),
    returnHeaders: true,
  });
  passCookies(context, headers);
  return true;
}

/** The answer is the same whether or not the address has an account. */
export async function requestPasswordReset(context: Context, address: string): Promise<boolean> {
  const email = checked((checks) => checks.email(address, ['email']));
  await countAttempt(context, `reset ${email}`);
  await context.app.auth.api.requestPasswordReset({ body: { email } }).catch(refuseWith(WRONG));
  return true;
}

export async function resetPassword({ app }: Context, token: string, password: string): Promise<boolean> {
  const newPassword = checked((checks) => checkPassword(checks, password));
  const expired = badInput({
    path: ['token'],
    message: msg('This link is used or has expired. Ask for a new one.'),
  });
  await app.auth.api.resetPassword({ body: { token, newPassword } }).catch(refuseWith(expired));
  return true;
}

/** Returns the provider's address, to which the browser goes next. */
export async function startSingleSignOn(context: Context): Promise<string> {
  const { auth, url, settings } = context.app;
  if (!settings.oidc) throw notNow(msg('Single sign-on is not set up on this server.'));
  const unreachable = notNow(msg('The sign-on provider does not answer.'));
  const { headers, response } = await auth.api
    .signInSocial({ body: { provider: SINGLE_SIGN_ON, callbackURL: `${url}/` }, returnHeaders: true })
    .catch(refuseWith(unreachable));
  if (!response.url) throw new Error('Single sign-on gave no address to go to.');
  passCookies(context, headers);
  return response.url;
}

async function enter(context: Context, headers: Headers, token: string | null): Promise<Person> {
  const { id } = await context.app.db.session.findUniqueOrThrow({ where: { token: token ?? '' } });
  const caller = await callerOf(context.app, id);
  if (!caller.person) throw WRONG;
  context.caller = caller;
  passCookies(context, headers);
  return caller.person;
}

function passCookies({ response }: Context, headers: Headers): void {
  response.append('set-cookie', headers.getSetCookie());
}

function checkPassword(checks: Checks, password: string): string {
  const { least, most } = PASSWORD_LENGTH;
  checks.that(
    password.length >= least && password.length <= most,
    ['password'],
    msg('A password has {least} to {most} characters.', { least, most }),
  );
  return password;
}

async function countAttempt({ app: { rateLimits }, request }: Context, at: string): Promise<void> {
  if ((await rateLimits.triesFromAddress.count(request.ip ?? '')) ?? (await rateLimits.triesAtAccount.count(at))) {
    throw new Refusal('RATE_LIMITED', msg('There were too many tries. Wait a quarter of an hour.'));
  }
}

/** Turns better-auth's own "no" into ours, and lets faults through. */
function refuseWith(refusal: Refusal): (error: unknown) => never {
  return (error) => {
    throw isAPIError(error) && error.statusCode < 500 ? refusal : error;
  };
}
