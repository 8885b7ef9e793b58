import { randomBytes } from 'node:crypto';
import type { Auth, BetterAuthOptions } from 'better-auth';
import { prismaAdapter } from 'better-auth/adapters/prisma';
import { betterAuth } from 'better-auth/minimal';
import type { App } from '../../platform/app/app.js';
import { announce } from '../../platform/database/events.js';

export const PASSWORD_LENGTH = { least: 10, most: 128 };

type Parts = Omit<App, 'auth'>;

/**
 * better-auth keeps passwords and sessions. None of its routes is served; it is
 * reached through GraphQL. Companies, roles and keys are the product's own, so that they share its
 * transactions, audit trail and row-level security.
 */
export async function createAuth(parts: Parts): Promise<Auth> {
  const { db, url } = parts;
  await db.setting.createMany({
    data: { name: 'secret', value: randomBytes(32).toString('hex') },
    skipDuplicates: true,
  });
  const { value: secret } = await db.setting.findUniqueOrThrow({ where: { name: 'secret' } });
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
    session: { expiresIn: 14 * 24 * 3600, disableSessionRefresh: true },
    verification: { storeIdentifier: 'hashed' },
    advanced: { cookiePrefix: 'chainplan', useSecureCookies: url.startsWith('https:') },
    databaseHooks: { session: { delete: { after: ({ userId }) => announce(db, `access:${userId}`) } } },
    rateLimit: { enabled: false },
    telemetry: { enabled: false },
    logger: { disabled: true },
  });
}
