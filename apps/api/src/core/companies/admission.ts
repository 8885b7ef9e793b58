import { msg } from '@chainplan/tables';
import type { App } from '../../platform/app/app.js';
import type { Transaction } from '../../platform/database/database.js';
import { notNow, Refusal } from '../../platform/refusals/refusal.js';

export const BY_INVITATION_ONLY = new Refusal(
  'FORBIDDEN',
  msg('Accounts on this server are by invitation only. Open the link in your invitation.'),
);

/** For single sign-on, whose provider vouches for the address: whether an account may be made for it. */
export async function mayCreateAccount(
  { db, settings }: Pick<App, 'settings'> & { db: Transaction },
  email: string,
): Promise<boolean> {
  if (!settings.invitedOnly) return true;
  return (await db.invitation.count({ where: { email: email.toLowerCase(), expiresAt: { gt: new Date() } } })) > 0;
}

/** Where accounts are by invitation, so are companies: an invitation to a chain lets its addressee found one. */
export async function admitFounder({ settings }: App, tx: Transaction, email: string): Promise<void> {
  if (!settings.invitedOnly) return;
  const invitation = await tx.invitation.findFirst({
    where: { email, chainId: { not: null }, hasFounded: false, expiresAt: { gt: new Date() } },
  });
  if (!invitation)
    throw new Refusal(
      'FORBIDDEN',
      msg('Companies on this server are by invitation only. Ask a colleague, a partner or whoever runs it for one.'),
    );
  await tx.invitation.updateMany({ where: { id: invitation.id }, data: { hasFounded: true } });
}

/** Guards the steps that let someone in, if the operator asks for it. An API key has no address, and passes. */
export async function requireVerified({ settings }: App, tx: Transaction, actorId: string): Promise<void> {
  if (!settings.verifiedOnly) return;
  const user = await tx.user.findFirst({ where: { id: actorId, emailVerified: false, isDemo: false } });
  if (user)
    throw notNow(msg('Confirm your address first, by the link that is mailed to {email}.', { email: user.email }));
}

/** The account's holder has shown a link that only this mailbox was given. */
export async function markVerified(tx: Transaction, userId: string, email: string): Promise<void> {
  await tx.user.updateMany({ where: { id: userId, email }, data: { emailVerified: true } });
  await tx.addressLink.deleteMany({ where: { userId, email } });
}
