import { randomBytes } from 'node:crypto';
import type { Auth, BetterAuthOptions } from 'better-auth';
import { prismaAdapter } from 'better-auth/adapters/prisma';
import { betterAuth } from 'better-auth/minimal';
import { genericOAuth } from 'better-auth/plugins/generic-oauth';
import type { App } from '../../platform/app/app.js';
import { announce } from '../../platform/database/events.js';

export const SINGLE_SIGN_ON = 'oidc';
export const SINGLE_SIGN_ON_CALLBACK = `/auth/callback/${SINGLE_SIGN_ON}`;
export const PASSWORD_LENGTH = { least: 10, most: 128 };

type Parts = Omit<App, 'auth'>;

/**
 * better-auth keeps passwords, sessions and single sign-on. Of its routes only the sign-on callback is served; the
 * rest is reached through GraphQL. Companies, roles and keys are the product's own, so that they share its
 * transactions, audit trail and row-level security.
 */
export async function createAuth(parts: Parts): Promise<Auth> {
  const {
    db,
    url,
    settings: { oidc },
  } = parts;
  await db.setting.createMany({
    data: { name: 'secret', value: randomBytes(32).toString('hex') },
    skipDuplicates: true,
  });
  const { value: secret } = await db.setting.findUniqueOrThrow({ where: { name: 'secret' } });
  const provider = oidc && {
    providerId: SINGLE_SIGN_ON,
    discoveryUrl: `${oidc.issuer}/.well-known/openid-configuration`,
    clientId: oidc.clientId,
    clientSecret: oidc.clientSecret,
    authentication: 'basic' as const,
    scopes: ['openid', 'email', 'profile'],
    pkce: true,
    requireIdTokenVerification: true,
  };
  return betterAuth<BetterAuthOptions>({
    secret,
    baseURL: url,
    basePath: '/auth',
    database: prismaAdapter(db, { provider: 'postgresql', transaction: true }),
    emailAndPassword: {
      enabled: true,
      minPasswordLength: PASSWORD_LENGTH.least,
      maxPasswordLength: PASSWORD_LENGTH.most,
    },
    // Addresses are not verified, so whoever signed up with one first must not get its owner's single sign-on.
    account: { accountLinking: { enabled: false } },
    session: {
      expiresIn: 14 * 24 * 3600,
      disableSessionRefresh: true,
      additionalFields: { provider: { type: 'string', required: false, input: false } },
    },
    verification: { storeIdentifier: 'hashed' },
    advanced: { cookiePrefix: 'chainplan', useSecureCookies: url.startsWith('https:') },
    databaseHooks: {
      session: {
        // The callback's route is /callback/:id, and a password's has no such part.
        create: { before: async (_, route) => ({ data: { provider: route?.params?.['id'] } }) },
        delete: { after: ({ userId }) => announce(db, `access:${userId}`) },
      },
    },
    onAPIError: { errorURL: `${url}/` },
    rateLimit: { enabled: false },
    telemetry: { enabled: false },
    logger: { disabled: true },
    plugins: [genericOAuth({ config: provider ? [provider] : [] })],
  });
}
