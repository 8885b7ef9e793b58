import { msg } from '@chainplan/tables';
import type { Database, Transaction } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import { notNow } from '../../platform/refusals/refusal.js';
import { audit } from '../audit/audit.js';

// The steps that an admin and the operator have alike.

/** Without an actor, it is the operator. */
type Who = Parameters<typeof audit>[1];

/** Under the company's lock, which a sign-on waits for. Open subscriptions are then checked again. */
export function changing<Result>(
  db: Database,
  companyId: string,
  change: (tx: Transaction) => Promise<Result>,
): Promise<Result> {
  return db.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT FROM "Company" WHERE id = ${companyId} FOR NO KEY UPDATE`;
    await announce(tx, `company:${companyId}`, `access:${companyId}`);
    return change(tx);
  });
}

export async function markVerified(tx: Transaction, who: Who, companyId: string, name: string): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtext(${`domain ${name}`}))`;
  const holder = await tx.signOnDomain.findUnique({ where: { verifiedName: name } });
  if (holder?.companyId === companyId) return;
  if (holder)
    throw notNow(msg('{domain} is verified for another company, which has to give it up first.', { domain: name }));
  await tx.signOnDomain.update({ where: { companyId_name: { companyId, name } }, data: { verifiedName: name } });
  const message = msg('Verified the mail domain {domain}.', { domain: name });
  await audit(tx, who, { action: 'verifySignOnDomain', message, alsoFor: [companyId] });
}

export async function markRequired(tx: Transaction, who: Who, companyId: string, isRequired: boolean): Promise<void> {
  const { count } = await tx.company.updateMany({
    where: { id: companyId, requiresSignOn: !isRequired },
    data: { requiresSignOn: isRequired },
  });
  const message = isRequired ? msg('Single sign-on is now required.') : msg('Single sign-on is no longer required.');
  if (count > 0) await audit(tx, who, { action: 'requireSignOn', message, alsoFor: [companyId] });
}

/** Its domains, identities and sessions go with it. */
export async function dropProvider(tx: Transaction, who: Who, companyId: string): Promise<void> {
  await markRequired(tx, who, companyId, false);
  await tx.session.deleteMany({ where: { provider: companyId } });
  const { count } = await tx.signOnProvider.deleteMany({ where: { companyId } });
  const message = msg('Removed the sign-on provider.');
  if (count > 0) await audit(tx, who, { action: 'removeSignOnProvider', message, alsoFor: [companyId] });
}
