import { msg } from '@chainplan/tables';
import type { Database, Transaction } from '../../platform/database/database.js';
import { StartError } from '../../platform/settings/start-error.js';
import { setAside } from '../accounts/addresses.js';
import { endSessions, lockAccount } from '../accounts/change.js';
import { audit } from '../audit/audit.js';
import { mailDomain, providerAddress } from './addresses.js';
import { changing, dropProvider, markRequired, markVerified } from './changes.js';

export interface ListedProvider {
  companyId: string;
  company: string;
  admins: string[];
  issuer: string;
  approvedOrigins: string[];
  isRequired: boolean;
  domains: { name: string; isVerified: boolean }[];
}

/** The operator's steps. A company is named by its id, because anyone can give theirs any name. */
export class SignOnOperator {
  constructor(private readonly db: Database) {}

  async list(): Promise<ListedProvider[]> {
    const admins = { where: { roles: { has: 'ADMIN' as const } }, include: { user: true } };
    const providers = await this.db.signOnProvider.findMany({
      include: { domains: { orderBy: { name: 'asc' } }, company: { include: { memberships: admins } } },
      orderBy: { companyId: 'asc' },
    });
    return providers.map(({ companyId, company, issuer, approvedOrigins, domains }) => ({
      companyId,
      company: company.name,
      admins: company.memberships.map(({ user }) => user.email),
      issuer,
      approvedOrigins,
      isRequired: company.requiresSignOn,
      domains: domains.map(({ name, verifiedName }) => ({ name, isVerified: !!verifiedName })),
    }));
  }

  /** The issuer is named too, so that one that was entered after the operator looked is not approved. Returns the origins. */
  approve(companyId: string, issuer: string, others: readonly string[]): Promise<string[]> {
    return this.onProvider(companyId, async (tx, entered) => {
      if (providerAddress(issuer) !== entered)
        throw new StartError(`The company has entered ${entered}, not ${issuer}. Nothing was approved.`);
      const approvedOrigins = [...new Set([new URL(entered).origin, ...others.map(checkOrigin)])];
      await tx.signOnProvider.update({ where: { companyId }, data: { approvedOrigins } });
      const message = msg('Approved the sign-on provider at {origins}.', { origins: approvedOrigins.join(', ') });
      await audit(tx, undefined, { action: 'approveSignOnProvider', message, alsoFor: [companyId] });
      return approvedOrigins;
    });
  }

  verify(companyId: string, domain: string): Promise<void> {
    return this.onProvider(companyId, async (tx) => {
      const claim = await tx.signOnDomain.findFirst({ where: { companyId, name: mailDomain(domain) ?? '' } });
      if (!claim) throw new StartError(`The company has not claimed ${domain}.`);
      await markVerified(tx, undefined, companyId, claim.name);
    });
  }

  lift(companyId: string): Promise<void> {
    return this.onProvider(companyId, (tx) => markRequired(tx, undefined, companyId, false));
  }

  remove(companyId: string): Promise<void> {
    return this.onProvider(companyId, (tx) => dropProvider(tx, undefined, companyId));
  }

  /** Frees an address for its owner. The account that had it keeps all else, under the address that is returned. */
  release(address: string): Promise<string> {
    return this.db.$transaction(async (tx) => {
      const user = await tx.user.findUnique({ where: { email: address.trim().toLowerCase() } });
      if (!user) throw new StartError(`No account has the address ${address}.`);
      await endSessions(tx, user.id);
      return setAside(tx, await lockAccount(tx, user.id));
    });
  }

  private onProvider<Result>(
    companyId: string,
    change: (tx: Transaction, issuer: string) => Promise<Result>,
  ): Promise<Result> {
    return changing(this.db, companyId, async (tx) => {
      const provider = await tx.signOnProvider.findUnique({ where: { companyId } });
      if (!provider) throw new StartError(`No company with the id ${companyId} has a provider. See "sign-on list".`);
      return change(tx, provider.issuer);
    });
  }
}

function checkOrigin(given: string): string {
  const address = providerAddress(given);
  if (address && address === new URL(address).origin) return address;
  throw new StartError(`${given} is not an origin. Give https:// and a host, without a path.`);
}
