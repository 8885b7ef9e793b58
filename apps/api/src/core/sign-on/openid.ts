import * as client from 'openid-client';
import { hashOf } from '../../platform/app/secrets.js';
import { SignOnFailure } from './failure.js';

export interface Provider {
  /** Names it in sessions and in its callback's address: its company's id, or `oidc` for the operator's. */
  key: string;
  companyId: string | null;
  issuer: string;
  clientId: string;
  clientSecret: string;
  /** None for the operator's own, which may name any. */
  approvedOrigins?: readonly string[];
}

/** One try at signing on. Only its browser holds the secret. */
export interface Attempt {
  provider: Provider;
  redirectUri: string;
  secret: string;
}

/** What a provider says of a person. Only the subject has been checked. */
export interface Claims {
  sub: string;
  email?: unknown;
  email_verified?: unknown;
  name?: unknown;
}

const PATIENCE_SECONDS = 10;
const LARGEST_ANSWER = 1_000_000;

/** It names the provider, so that an answer cannot be taken to another one than the person was sent to. */
export function stateOf({ provider, secret }: Attempt): string {
  return hashOf(`state ${provider.key} ${provider.issuer} ${secret}`);
}

function nonceOf({ secret }: Attempt): string {
  return hashOf(`nonce ${secret}`);
}

/** Where the browser goes to sign on. */
export async function authorizationUrl(attempt: Attempt, email?: string): Promise<string> {
  try {
    const url = client.buildAuthorizationUrl(await discover(attempt.provider), {
      redirect_uri: attempt.redirectUri,
      scope: 'openid email profile',
      state: stateOf(attempt),
      nonce: nonceOf(attempt),
      code_challenge: await client.calculatePKCECodeChallenge(attempt.secret),
      code_challenge_method: 'S256',
      ...(email && { login_hint: email }),
    });
    requireApproved(attempt.provider, url);
    return url.href;
  } catch (error) {
    throw asFailure(error);
  }
}

/** Redeems the query with which the browser has come back. */
export async function claimsFrom(attempt: Attempt, query: string): Promise<Claims> {
  try {
    const server = await discover(attempt.provider);
    const tokens = await client.authorizationCodeGrant(server, new URL(attempt.redirectUri + query), {
      pkceCodeVerifier: attempt.secret,
      expectedState: stateOf(attempt),
      expectedNonce: nonceOf(attempt),
    });
    const claims = tokens.claims();
    if (!claims) throw new SignOnFailure('misconfigured', 'The provider gave no ID token.');
    if (claims['email'] || !server.serverMetadata().userinfo_endpoint) return claims;
    return { ...claims, ...(await client.fetchUserInfo(server, tokens.access_token, claims.sub)) };
  } catch (error) {
    throw asFailure(error);
  }
}

/** At each use, so that nothing else ever waits for a provider, and no approval outlives its withdrawal. */
async function discover(provider: Provider): Promise<client.Configuration> {
  const { issuer, clientId, clientSecret, approvedOrigins } = provider;
  const address = new URL(`${issuer}/.well-known/openid-configuration`);
  const server = await client.discovery(address, clientId, undefined, authenticateWith(clientSecret), {
    timeout: PATIENCE_SECONDS,
    [client.customFetch]: fetchFor(provider),
    // The scheme is part of what is approved.
    execute: [client.allowInsecureRequests, client.enableNonRepudiationChecks],
  });
  const named = server.serverMetadata().issuer;
  if (approvedOrigins && named.replace(/\/$/, '') !== issuer)
    throw new SignOnFailure('misconfigured', `The provider calls itself ${named.slice(0, 200)}, not ${issuer}.`);
  return server;
}

/** The library's own Basic also escapes `-`, `_` and `.`, which not every provider undoes. */
function authenticateWith(secret: string): client.ClientAuth {
  return (server, metadata, body, headers) => {
    if (server.token_endpoint_auth_methods_supported?.includes('client_secret_basic') === false)
      return client.ClientSecretPost(secret)(server, metadata, body, headers);
    headers.set('authorization', `Basic ${btoa([metadata.client_id, secret].map(encodeURIComponent).join(':'))}`);
  };
}

function requireApproved({ approvedOrigins }: Provider, { origin }: URL): void {
  if (approvedOrigins && !approvedOrigins.includes(origin))
    throw new SignOnFailure('not-approved', `The provider names ${origin}, which is not approved.`);
}

/** Every call to a provider goes through this. */
function fetchFor(provider: Provider): client.CustomFetch {
  return async (address, options) => {
    const url = new URL(address);
    requireApproved(provider, url);
    const place = url.origin + url.pathname;
    // The operator's own may have moved, as release 0.1.0 allowed.
    const redirect = !provider.approvedOrigins && options.method === 'GET' ? 'follow' : 'manual';
    try {
      const answer = await fetch(url, { ...(options as RequestInit), redirect });
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of answer.body ?? []) {
        if ((size += chunk.length) > LARGEST_ANSWER)
          throw new SignOnFailure('misconfigured', `${place} says too much.`);
        chunks.push(chunk);
      }
      const { ok, status } = answer;
      // The library reads these for the protocol's own errors.
      if (ok || status === 400 || status === 401) return new Response(size > 0 ? Buffer.concat(chunks) : null, answer);
      const note = status < 400 ? ' Redirects are not followed.' : '';
      throw new SignOnFailure(status < 500 ? 'misconfigured' : 'unreachable', `${place} answers ${status}.${note}`);
    } catch (error) {
      if (error instanceof SignOnFailure) throw error;
      const { name, cause } = error as Error & { cause?: { code?: string } };
      throw new SignOnFailure('unreachable', `${place} does not answer (${cause?.code ?? name}).`);
    }
  };
}

/** The library's own messages quote no values. What a provider adds may, so only its error's code is kept. */
function asFailure(error: unknown): SignOnFailure {
  const { message, cause } = error as Error;
  const own = [error, cause].find((each) => each instanceof SignOnFailure);
  if (own) return own;
  const said =
    error instanceof client.WWWAuthenticateChallengeError
      ? (error.cause[0]?.parameters.error ?? 'invalid_client')
      : (error as { error?: unknown }).error;
  if (typeof said !== 'string') {
    const isChecked = cause instanceof Error && cause.name === 'OperationProcessingError';
    return new SignOnFailure('misconfigured', isChecked ? cause.message : message);
  }
  const reason = said === 'access_denied' ? 'denied' : said === 'invalid_grant' ? 'expired' : 'misconfigured';
  return new SignOnFailure(reason, `The provider says ${/^\w{1,40}$/.test(said) ? said : 'no'}.`);
}
