import type { Prisma } from '../../generated/client.js';
import type { App } from '../../platform/app/app.js';
import { OPERATORS_PROVIDER } from '../../platform/app/demands.js';
import { unseal } from '../../platform/app/sealing.js';
import type { Provider } from './openid.js';

export const APPROVED = { approvedOrigins: { isEmpty: false } } satisfies Prisma.SignOnProviderWhereInput;
export const CALLBACKS = '/auth/callback';

/** Each provider has its own, or one could pass a person on to another and be handed that one's code. */
export function redirectUriOf({ url }: App, key: string): string {
  return `${url}${CALLBACKS}/${key}`;
}

export function domainOf(email: string): string {
  return email.slice(email.lastIndexOf('@') + 1);
}

/** A company's provider is found only while it is approved. */
export async function providerNamed(app: App, key: string): Promise<Provider | undefined> {
  return key === OPERATORS_PROVIDER ? operators(app) : companys(app, { companyId: key });
}

/** That of the address's company, or else the operator's. */
export async function providerFor(app: App, email?: string): Promise<Provider | undefined> {
  return (email && (await companys(app, { domains: { some: { verifiedName: domainOf(email) } } }))) || operators(app);
}

export async function hasCompanySignOn({ db }: App): Promise<boolean> {
  return (await db.signOnDomain.count({ where: { verifiedName: { not: null }, provider: APPROVED }, take: 1 })) > 0;
}

function operators({ settings: { oidc } }: App): Provider | undefined {
  return oidc && { ...oidc, key: OPERATORS_PROVIDER, companyId: null };
}

async function companys({ db }: App, where: Prisma.SignOnProviderWhereInput): Promise<Provider | undefined> {
  const stored = await db.signOnProvider.findFirst({ where: { ...where, ...APPROVED } });
  if (!stored) return undefined;
  const { sealedSecret, ...provider } = stored;
  const clientSecret = await unseal(db, sealedSecret);
  return { ...provider, clientSecret, key: provider.companyId };
}
