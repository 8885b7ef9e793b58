import type { Language } from '@chainplan/tables';
import type { App } from '../../platform/app/app.js';
import type { Transaction } from '../../platform/database/database.js';
import { type Letter, queueMail } from '../../platform/mail/mail.js';

/** With a link to the company's page, at the tab that it concerns. */
export async function mailAdmins(
  app: App,
  tx: Transaction,
  companyId: string,
  letter: Pick<Letter, 'kind' | 'subject' | 'body'>,
): Promise<void> {
  const where = { isDemo: false, memberships: { some: { companyId, roles: { has: 'ADMIN' as const } } } };
  const link = `${app.url}/company/?company=${companyId}${letter.kind === 'keys-stopped' ? '&tab=keys' : ''}`;
  for (const { email, language } of await tx.user.findMany({ where }))
    await queueMail(app, tx, { ...letter, to: email, language: language as Language, link });
}
