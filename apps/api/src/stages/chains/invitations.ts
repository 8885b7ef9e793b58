import { type Language, msg, type Text } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import { invitationWith, issueInvitation, managedBy, useInvitation } from '../../core/companies/invitations.js';
import type { InvitationType } from '../../core/companies/types.js';
import { changeCycle, openCycleOf, underLock } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import type { Invitation } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { App } from '../../platform/app/app.js';
import type { Transaction } from '../../platform/database/database.js';
import { queueMail } from '../../platform/mail/mail.js';
import { enqueue } from '../../platform/queue/queue.js';
import { checked } from '../../platform/refusals/checks.js';
import { found } from '../../platform/refusals/refusal.js';

export function invitePartner(
  actor: Actor,
  language: Language,
  cycleId: string,
  address: string,
  asCarrier = false,
): Promise<InvitationType> {
  const email = checked((checks) => checks.email(address, ['email']));
  return changeCycle(actor, cycleId, async (change) => {
    change.requireStage('DEFINITION');
    const { id: chainId, name } = change.cycle.chain;
    const subject = msg('{name} invites your company to plan "{name2}" together', {
      name: actor.company.name,
      name2: name,
    });
    await change.audit('invitePartner', msg('Invited {email} to "{name}".', { email, name }));
    const invitation = await issueInvitation(change.tx, actor, { email, language, chainId, asCarrier, subject });
    await scheduleExpiry(change.tx, invitation);
    return invitation;
  });
}

export async function revokeInvitation(actor: Actor, id: string): Promise<boolean> {
  const { chainId, email } = found(await actor.reader.invitation.findFirst({ where: { id, ...managedBy(actor) } }));
  const revoke = async ({ tx }: Pick<Change, 'tx'>): Promise<boolean> => {
    await tx.invitation.deleteMany({ where: { id } });
    await audit(tx, actor, {
      action: 'revokeInvitation',
      message: msg('Withdrew the invitation of {email}.', { email }),
    });
    return true;
  };
  // The definition may have been waiting for this partner alone.
  return chainId
    ? underLock(actor.app, await openCycleOf(actor.app, chainId), actor, revoke)
    : actor.app.db.$transaction((tx) => revoke({ tx }));
}

/** Whoever has the link can decline, with or without an account. */
export async function declineInvitation(app: App, token: string): Promise<boolean> {
  const { id, chainId, companyId, email } = await invitationWith(app.db, token);
  const news = msg('{email} has declined your invitation.', { email });
  const decline = async (tx: Transaction): Promise<void> => {
    await useInvitation(tx, id);
    await audit(tx, undefined, { action: 'declineInvitation', message: news, alsoFor: [companyId] });
  };
  if (chainId) {
    await underLock(app, await openCycleOf(app, chainId), undefined, async (change) => {
      await decline(change.tx);
      await notify(change, [companyId], news, { screen: 'definition' });
    });
  } else {
    await app.db.$transaction((tx) => decline(tx).then(() => mailAdmins(app, tx, companyId, news)));
  }
  return true;
}

async function mailAdmins(app: App, tx: Transaction, companyId: string, news: Text): Promise<void> {
  const where = { isDemo: false, memberships: { some: { companyId, roles: { has: 'ADMIN' as const } } } };
  const link = `${app.url}/company/?company=${companyId}`;
  for (const { email, language } of await tx.user.findMany({ where }))
    await queueMail(app, tx, { to: email, language: language as Language, subject: news, body: news, link });
}

/** The job: the definition stops waiting for this partner. */
export async function expireInvitation(app: App, id: string): Promise<void> {
  const invitation = await app.db.invitation.findUnique({ where: { id } });
  if (!invitation?.chainId) return;
  const { chainId, companyId, email } = invitation;
  await underLock(app, await openCycleOf(app, chainId), undefined, async (change) => {
    if ((await change.tx.invitation.deleteMany({ where: { id } })).count === 0) return;
    const news = msg('Your invitation of {email} has expired.', { email });
    await change.audit('expireInvitation', news, [companyId]);
    await notify(change, [companyId], news, { screen: 'definition' });
  });
}

/** At start-up, for invitations that came without their job: from a backup, or from an earlier release. */
export async function scheduleExpiries({ db }: App): Promise<void> {
  for (const invitation of await db.invitation.findMany({ where: { chainId: { not: null } } }))
    await scheduleExpiry(db, invitation);
}

function scheduleExpiry(tx: Transaction, { id, expiresAt }: Pick<Invitation, 'id' | 'expiresAt'>): Promise<void> {
  return enqueue(tx, 'expireInvitation', { id }, { runAt: expiresAt, key: `invitation:${id}` });
}
