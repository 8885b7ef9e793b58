import { type Language, msg, type Text } from '@chainplan/tables';
import type { Prisma, User } from '../../generated/client.js';
import type { App } from '../../platform/app/app.js';
import type { Transaction } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import type { Context } from '../../platform/graphql/context.js';
import { NOT_SIGNED_IN } from '../../platform/graphql/guard.js';
import { queueMail } from '../../platform/mail/mail.js';
import { notNow } from '../../platform/refusals/refusal.js';

/** Until the transaction ends, nothing else changes the account, and no session of it is opened. */
export async function lockAccount(tx: Transaction, id: string): Promise<User> {
  await tx.$executeRaw`SELECT FROM "User" WHERE id = ${id} FOR UPDATE`;
  return tx.user.findUniqueOrThrow({ where: { id } });
}

/** A person's change to how their own account is entered. */
export function changeAccount<Result>(
  { app, person }: Context,
  change: (tx: Transaction, user: User) => Promise<Result>,
): Promise<Result> {
  if (person.isDemo) throw notNow(msg('Everyone shares this account of the demo. Sign up to try this.'));
  return app.db.$transaction(async (tx) => {
    const user = await lockAccount(tx, person.id);
    // The change before this one may have been made to shut this very session out.
    if (!(await tx.session.count({ where: { id: person.session.id } }))) throw NOT_SIGNED_IN;
    return change(tx, user);
  });
}

/** Their open subscriptions end too. */
export async function endSessions(tx: Transaction, userId: string, id?: Prisma.StringFilter): Promise<void> {
  await tx.session.deleteMany({ where: { userId, id } });
  await announce(tx, `access:${userId}`);
}

export function tellOwner(
  app: Pick<App, 'settings' | 'url'>,
  tx: Transaction,
  { email, language }: User,
  subject: Text,
  news: Text,
): Promise<void> {
  return queueMail(app, tx, {
    kind: 'account-changed',
    to: email,
    language: language as Language,
    link: `${app.url}/account/`,
    subject,
    body: msg('{news} If you did not expect this, reset your password and tell your company’s admin.', { news }),
  });
}
