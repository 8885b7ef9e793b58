import { type Language, msg, type Text } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import { requireVerified } from '../../core/companies/admission.js';
import { holdRole } from '../../core/companies/grants.js';
import { invitationWith, issueInvitation, managedBy, useInvitation } from '../../core/companies/invitations.js';
import { mailAdmins } from '../../core/companies/mail-admins.js';
import type { InvitationType } from '../../core/companies/types.js';
import { changeCycle, openCycleOf, underLock } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import type { Delivery, Invitation } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { App } from '../../platform/app/app.js';
import type { Transaction } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import type { MailKind } from '../../platform/mail/kinds.js';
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
    await holdRole(change.tx, actor, 'chain:manage');
    await requireVerified(actor.app, change.tx, actor.id);
    const { id: chainId, name } = change.cycle.chain;
    const subject = msg('{name} invites your company to plan "{name2}" together', {
      name: actor.company.name,
      name2: name,
    });
    await change.audit('invitePartner', msg('Invited {email} to "{name}".', { email, name }));
    const invitation = await issueInvitation(change.tx, actor, {
      kind: 'invite-partner',
      email,
      language,
      chainId,
      asCarrier,
      subject,
    });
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
  const invitation = await invitationWith(app.db, token);
  const news = msg('{email} has declined your invitation.', { email: invitation.email });
  await tellInviter(app, invitation, { action: 'declineInvitation', kind: 'invitation-declined', news }, (tx) =>
    useInvitation(tx, invitation.id).then(() => true),
  );
  return true;
}

/** Keeps what became of an invitation's mail, and tells the inviting company if it will not arrive. */
export async function trackInvitation(app: App, id: string, delivery: Delivery): Promise<void> {
  const invitation = await app.db.invitation.findUnique({ where: { id } });
  if (!invitation) return;
  const { companyId, email } = invitation;
  const note = async (tx: Transaction): Promise<boolean> => {
    const { count } = await tx.invitation.updateMany({
      where: { id, delivery: { not: delivery } },
      data: { delivery },
    });
    if (count > 0) await announce(tx, `company:${companyId}`);
    return count > 0;
  };
  if (delivery !== 'REFUSED' && delivery !== 'GIVEN_UP') return void (await note(app.db));
  const news = msg(
    'Your invitation could not be mailed to {email}. Check the address, or hand over the link yourself.',
    { email },
  );
  await tellInviter(app, invitation, { action: 'invitationUndelivered', kind: 'invitation-undelivered', news }, note);
}

/** Takes a step, and if that says so, tells the company: of a partner in the chain's news, of a colleague by mail to its admins. */
async function tellInviter(
  app: App,
  { chainId, companyId }: Pick<Invitation, 'chainId' | 'companyId'>,
  { action, kind, news }: { action: string; kind: MailKind; news: Text },
  step: (tx: Transaction) => Promise<boolean>,
): Promise<void> {
  const tell = async (tx: Transaction, change?: Change): Promise<void> => {
    if (!(await step(tx))) return;
    await audit(tx, undefined, { action, message: news, alsoFor: [companyId] });
    if (change) await notify(change, [companyId], news, { screen: 'definition' });
    else await mailAdmins(app, tx, companyId, { kind, subject: news, body: news });
  };
  if (chainId) await underLock(app, await openCycleOf(app, chainId), undefined, (change) => tell(change.tx, change));
  else await app.db.$transaction((tx) => tell(tx));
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
