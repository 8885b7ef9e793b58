import { randomUUID } from 'node:crypto';
import { type Language, LANGUAGES, msg } from '@chainplan/tables';
import { parseCookies } from 'better-auth/cookies';
import { makeSignature } from 'better-auth/crypto';
import type { CookieOptions, Request, RequestHandler, Response } from 'express';
import type { App } from '../../platform/app/app.js';
import { identifyCaller } from '../../platform/app/caller.js';
import { newSecret } from '../../platform/app/secrets.js';
import type { Context } from '../../platform/graphql/context.js';
import { noteOn } from '../../platform/http/observe.js';
import { logFault } from '../../platform/log/log.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, notNow } from '../../platform/refusals/refusal.js';
import { endSessions } from '../accounts/change.js';
import { deviceOf } from '../accounts/sessions.js';
import { SignOnFailure } from './failure.js';
import { accountFor, type Arrival } from './identities.js';
import { authorizationUrl, claimsFrom, stateOf } from './openid.js';
import { CALLBACKS, providerFor, providerNamed, redirectUriOf } from './providers.js';

/** What a browser keeps in a cookie while it is away. An invitation's token is in `returnTo`, and so in no address. */
interface Kept {
  secret: string;
  returnTo: string;
  language: Language;
}

const KEPT_MS = 3600_000;
const LONGEST_RETURN = 1000;

/** Returns the provider's address, to which the browser goes next. */
export async function startSignOn(
  { app, language, response, requestId }: Context,
  given: { email?: string | null; returnTo?: string | null },
): Promise<string> {
  const returnTo = given.returnTo ?? '/';
  const email = checked((checks) => {
    checks.that(ownPage(app, returnTo), ['returnTo'], msg('It must be a page of this server.'));
    return given.email ? checks.email(given.email, ['email']) : undefined;
  });
  const provider = await providerFor(app, email);
  if (!provider && !email) throw notNow(msg('Single sign-on is not set up on this server.'));
  if (!provider)
    throw badInput({ path: ['email'], message: msg('This address has no single sign-on here. Use a password.') });
  const attempt = { provider, redirectUri: redirectUriOf(app, provider.key), secret: newSecret() };
  const url = await authorizationUrl(attempt, email).catch((failure: SignOnFailure) => {
    failure.log({ provider: provider.key, requestId });
    throw notNow(
      failure.reason === 'unreachable'
        ? msg('The sign-on provider does not answer.')
        : msg('Single sign-on is not set up correctly. Whoever runs this server finds the cause in its log.'),
    );
  });
  const kept = new URLSearchParams({ secret: attempt.secret, returnTo, language } satisfies Kept);
  response.cookie(cookieFor(stateOf(attempt)), Buffer.from(`${kept}`).toString('base64url'), {
    ...cookieOptions(app, CALLBACKS),
    maxAge: KEPT_MS,
  });
  return url;
}

/** Where a provider sends the browser back to. It always goes on to a page, after a failure with `error` in its address. */
export function signOnCallback(app: App): RequestHandler<{ key: string }> {
  return async (request, response) => {
    const { search, searchParams } = new URL(request.originalUrl, app.url);
    const state = searchParams.get('state') ?? '';
    const kept = takeKept(app, request, response, state);
    const page = ownPage(app, kept?.returnTo ?? '/') ?? new URL(app.url);
    const ids = { provider: 'unknown', requestId: noteOn(response).requestId };
    page.searchParams.delete('error');
    try {
      if (await app.rateLimits.requests.count(request.ip ?? ''))
        throw new SignOnFailure('too-many', 'The visiting address is over its limit of requests.');
      const provider = await providerNamed(app, request.params.key);
      if (!provider) throw new SignOnFailure('not-approved', 'No approved provider has this callback.');
      ids.provider = provider.key;
      const attempt = { provider, redirectUri: redirectUriOf(app, provider.key), secret: kept?.secret ?? '' };
      if (!kept || stateOf(attempt) !== state)
        throw new SignOnFailure('expired', 'This browser has started no such sign-on within the hour.');
      const claims = await claimsFrom(attempt, search);
      const { person: signedIn } = await identifyCaller(app, { cookie: request.headers.cookie });
      await enter({ app, provider, claims, signedIn, language: kept.language }, request, response);
    } catch (error) {
      if (error instanceof SignOnFailure) error.log(ids);
      else logFault('a sign-on', error, ids);
      page.searchParams.set('error', error instanceof SignOnFailure ? error.reason : 'fault');
    }
    response.status(302).set('cache-control', 'no-store').location(page.href).end();
  };
}

/** In one transaction, so that no session is opened after its provider or its domain has gone. */
async function enter(arrival: Arrival, request: Request, response: Response): Promise<void> {
  const { app, provider, signedIn } = arrival;
  const { secret, authCookies, sessionConfig } = await app.auth.$context;
  const [token, maxAge] = [newSecret(), sessionConfig.expiresIn * 1000];
  await app.db.$transaction(async (tx) => {
    const { id: userId } = await accountFor(tx, arrival);
    await tx.session.create({
      data: {
        id: randomUUID(),
        token,
        userId,
        provider: provider.key,
        hasSecondFactor: signedIn?.id === userId && signedIn.session.hasSecondFactor,
        ...deviceOf(request),
        expiresAt: new Date(Date.now() + maxAge),
      },
    });
    if (signedIn) await endSessions(tx, signedIn.id, { equals: signedIn.session.id });
  });
  const signed = `${token}.${await makeSignature(token, secret)}`;
  response.cookie(authCookies.sessionToken.name, signed, { ...cookieOptions(app, '/'), maxAge });
}

function takeKept(app: App, request: Request, response: Response, state: string): Kept | undefined {
  const name = cookieFor(state);
  const value = /^\w+$/.test(state) && parseCookies(request.headers.cookie ?? '').get(name);
  if (!value) return undefined;
  response.clearCookie(name, cookieOptions(app, CALLBACKS));
  const kept = Object.fromEntries(new URLSearchParams(Buffer.from(value, 'base64url').toString()));
  const { secret, returnTo } = kept;
  const language = LANGUAGES.find((each) => each === kept['language']);
  return secret && returnTo && language ? { secret, returnTo, language } : undefined;
}

/** Each try has its own, so that two tabs do not spoil each other's. */
function cookieFor(state: string): string {
  return `chainplan.sign-on.${state.slice(0, 12)}`;
}

function cookieOptions({ url }: App, path: string): CookieOptions {
  return { path, httpOnly: true, sameSite: 'lax', secure: url.startsWith('https:') };
}

function ownPage({ url }: App, path: string): URL | undefined {
  const page = path.startsWith('/') && path.length <= LONGEST_RETURN && URL.canParse(path, url) && new URL(path, url);
  return page && page.origin === url ? page : undefined;
}
