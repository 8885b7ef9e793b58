import { randomBytes } from 'node:crypto';
import type { Auth, BetterAuthOptions } from 'better-auth';
import { prismaAdapter } from 'better-auth/adapters/prisma';
import { betterAuth } from 'better-auth/minimal';
import type { App } from '../../platform/app/app.js';

export const PASSWORD_LENGTH = { least: 10, most: 128 };

/**
 * better-auth checks passwords and signs session cookies. None of its routes is served. Resets, the second factor,
 * companies, roles and keys are the product's own, so that they share its transactions and its audit trail.
 */
export async function createAuth({ db, url }: Pick<App, 'db' | 'url'>): Promise<Auth> {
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
    advanced: { cookiePrefix: 'chainplan', useSecureCookies: url.startsWith('https:') },
    rateLimit: { enabled: false },
    telemetry: { enabled: false },
    logger: { disabled: true },
  });
}
