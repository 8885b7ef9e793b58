import { type Language, msg, type Text } from '@chainplan/tables';
import type { Chain, Company, Invitation, Role } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { App } from '../../platform/app/app.js';
import type { Person } from '../../platform/app/caller.js';
import { requireReachOf } from '../../platform/app/confinement.js';
import { hashOf, newSecret } from '../../platform/app/secrets.js';
import type { Transaction } from '../../platform/database/database.js';
import type { MailKind } from '../../platform/mail/kinds.js';
import { queueMail } from '../../platform/mail/mail.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, Refusal } from '../../platform/refusals/refusal.js';
import { audit } from '../audit/audit.js';
import { BY_INVITATION_ONLY, markVerified, requireVerified } from './admission.js';
import { holdRole } from './grants.js';
import { checkRoles, lockPeople } from './people.js';
import type { InvitationType } from './types.js';

const VALID_MS = 14 * 24 * 3600 * 1000;

interface Offer {
  kind: MailKind;
  email: string;
  language: Language;
  roles?: Role[];
  chainId?: string;
  asCarrier?: boolean;
  subject: Text;
}

/** The operator has no id. */
interface Inviter {
  id?: string;
  app: Pick<App, 'settings' | 'url'>;
  company: { id: string };
}

/**
 * Replaces an open invitation to the same address for the same thing. The inviter is shown its link, so that link says
 * nothing of who reads the mailbox. The mailed one has a second part, which does.
 */
export async function issueInvitation(
  tx: Transaction,
  { id: madeById, app, company }: Inviter,
  { kind, email, language, roles = [], chainId, asCarrier, subject }: Offer,
): Promise<InvitationType & { link: string }> {
  const [token, proof] = [newSecret(), newSecret()];
  const key = { companyId: company.id, email, chainId: chainId ?? null };
  await tx.invitation.deleteMany({ where: key });
  const invitation = await tx.invitation.create({
    data: {
      ...key,
      roles,
      asCarrier,
      madeById,
      tokenHash: hashOf(token),
      expiresAt: new Date(Date.now() + VALID_MS),
      ...(app.settings.mail && { proofHash: hashOf(proof), delivery: 'WAITING' }),
    },
  });
  // After "#", the token reaches no server's log.
  const link = `${app.url}/invitation/#${token}`;
  const body = msg('{subject}. Open this link within 14 days to accept.', { subject });
  const trackedIn = { table: 'Invitation', id: invitation.id } as const;
  await queueMail(app, tx, { kind, to: email, language, subject, body, link: `${link}.${proof}`, trackedIn });
  return { ...invitation, link };
}

export function inviteColleague(
  actor: Actor,
  language: Language,
  given: { email: string; roles: Role[] },
): Promise<InvitationType> {
  const { email, roles } = checked((checks) => ({
    email: checks.email(given.email, ['email']),
    roles: checkRoles(checks, given.roles),
  }));
  const subject = msg('{name} invites you to {name2} on Chainplan', { name: actor.name, name2: actor.company.name });
  return actor.app.db.$transaction(async (tx) => {
    await holdRole(tx, actor, 'people:manage');
    await requireVerified(actor.app, tx, actor.id);
    await audit(tx, actor, { action: 'inviteColleague', message: msg('Invited {email}.', { email }) });
    return issueInvitation(tx, actor, { kind: 'invite-colleague', email, language, roles, subject });
  });
}

function invalid(): Refusal {
  return badInput({
    path: ['token'],
    message: msg('This invitation is used, withdrawn or expired. Ask for a new one.'),
  });
}

/** `isFromMailbox` says that it was opened by the link which only its mail holds. */
type Opened = Invitation & { company: Company; chain: Chain | null; isFromMailbox: boolean };

export async function invitationWith(tx: Transaction, given: string): Promise<Opened> {
  const [token = '', proof = ''] = given.split('.');
  const invitation = await tx.invitation.findFirst({
    where: { tokenHash: hashOf(token), expiresAt: { gt: new Date() } },
    include: { company: true, chain: true },
  });
  if (!invitation) throw invalid();
  return { ...invitation, isFromMailbox: invitation.proofHash === hashOf(proof) };
}

/** Refuses a sign-up that the operator does not allow. Returns whether its invitation proves the address. */
export async function admitSignUp({ db, settings }: App, email: string, token?: string | null): Promise<boolean> {
  const invitation = token ? await invitationWith(db, token) : undefined;
  if (invitation?.email === email) return invitation.isFromMailbox;
  if (settings.invitedOnly) throw invitation ? forAnother(invitation) : BY_INVITATION_ONLY;
  return false;
}

function forAnother({ email }: Invitation): Refusal {
  const message = msg('This invitation is for {email}. Use that address, or ask for an invitation to yours.', {
    email,
  });
  return new Refusal('FORBIDDEN', message);
}

/**
 * A colleague's invitation is accepted by the invited person alone. A partner's is accepted for that person's
 * company, so also by its other managers and its keys.
 */
export async function acceptInvitation(
  app: App,
  tx: Transaction,
  invitation: Opened,
  by: { id: string; company?: { id: string } },
): Promise<void> {
  const { id, email, isFromMailbox } = invitation;
  const who = by.company ? { memberships: { some: { companyId: by.company.id } } } : { id: by.id };
  const invited = await tx.user.findFirst({ where: { email, ...who } });
  if (!invited) throw forAnother(invitation);
  if (isFromMailbox && invited.id === by.id) await markVerified(tx, invited.id, email);
  for (const personId of new Set([by.id, invited.id])) await requireVerified(app, tx, personId);
  await useInvitation(tx, id);
}

/** Of two that use one invitation at once, one is refused. */
export async function useInvitation(tx: Transaction, id: string): Promise<void> {
  const { count } = await tx.invitation.deleteMany({ where: { id, expiresAt: { gt: new Date() } } });
  if (count === 0) throw invalid();
}

export function joinCompany(app: App, person: Person, token: string): Promise<Company> {
  return app.db.$transaction(async (tx) => {
    const invitation = await invitationWith(tx, token);
    const { chain, company, roles: offered } = invitation;
    if (chain)
      throw badInput({
        path: ['token'],
        message: msg('This invitation is to a chain, not to a company.'),
      });
    requireReachOf(person, company.id);
    await lockPeople(tx, company.id);
    await acceptInvitation(app, tx, invitation, { id: person.id });
    const key = { companyId: company.id, userId: person.id };
    const present = await tx.membership.findUnique({ where: { companyId_userId: key } });
    const roles = [...new Set([...(present?.roles ?? []), ...offered])];
    await tx.membership.upsert({ where: { companyId_userId: key }, create: { ...key, roles }, update: { roles } });
    await audit(
      tx,
      { name: person.name, company },
      { action: 'joinCompany', message: msg('Joined as {email}.', { email: person.email }) },
    );
    return company;
  });
}

/** Colleagues are the admin's business; a manager handles only the invitations of partners. */
export function managedBy({ roles }: Actor): { chainId?: { not: null } } {
  return roles.includes('ADMIN') ? {} : { chainId: { not: null } };
}
