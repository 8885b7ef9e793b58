import { type Language, msg, type Text } from '@chainplan/tables';
import type { Chain, Company, Invitation, Role } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { App } from '../../platform/app/app.js';
import type { Person } from '../../platform/app/caller.js';
import { hashOf, newSecret } from '../../platform/app/secrets.js';
import type { Transaction } from '../../platform/database/database.js';
import { queueMail } from '../../platform/mail/mail.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, type Refusal } from '../../platform/refusals/refusal.js';
import { audit } from '../audit/audit.js';
import { checkRoles } from './people.js';
import type { InvitationType } from './types.js';

const VALID_MS = 14 * 24 * 3600 * 1000;

interface Offer {
  email: string;
  language: Language;
  roles?: Role[];
  chainId?: string;
  asCarrier?: boolean;
  subject: Text;
}

/** Replaces an open invitation to the same address for the same thing. */
export async function issueInvitation(
  tx: Transaction,
  { app, company }: Actor,
  { email, language, roles = [], chainId, asCarrier, subject }: Offer,
): Promise<InvitationType> {
  const token = newSecret();
  const key = { companyId: company.id, email, chainId: chainId ?? null };
  await tx.invitation.deleteMany({ where: key });
  const invitation = await tx.invitation.create({
    data: { ...key, roles, asCarrier, tokenHash: hashOf(token), expiresAt: new Date(Date.now() + VALID_MS) },
  });
  // After "#", the token reaches no server's log.
  const link = `${app.url}/invitation/#${token}`;
  const body = msg('{subject}. Open this link within 14 days to accept.', { subject });
  await queueMail(app, tx, { to: email, language, subject, body, link });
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
    await audit(tx, actor, { action: 'inviteColleague', message: msg('Invited {email}.', { email }) });
    return issueInvitation(tx, actor, { email, language, roles, subject });
  });
}

function invalid(): Refusal {
  return badInput({
    path: ['token'],
    message: msg('This invitation is used, withdrawn or expired. Ask for a new one.'),
  });
}

export async function invitationWith(
  tx: Transaction,
  token: string,
): Promise<Invitation & { company: Company; chain: Chain | null }> {
  const invitation = await tx.invitation.findFirst({
    where: { tokenHash: hashOf(token), expiresAt: { gt: new Date() } },
    include: { company: true, chain: true },
  });
  if (!invitation) throw invalid();
  return invitation;
}

/** Of two that use one invitation at once, one is refused. */
export async function useInvitation(tx: Transaction, id: string): Promise<void> {
  const { count } = await tx.invitation.deleteMany({ where: { id } });
  if (count === 0) throw invalid();
}

export function joinCompany({ db }: App, person: Person, token: string): Promise<Company> {
  return db.$transaction(async (tx) => {
    const { id, chain, company, roles: offered } = await invitationWith(tx, token);
    if (chain)
      throw badInput({
        path: ['token'],
        message: msg('This invitation is to a chain, not to a company.'),
      });
    await useInvitation(tx, id);
    const key = { companyId: company.id, userId: person.id };
    const roles = [
      ...new Set([...(person.memberships.find(({ companyId }) => companyId === company.id)?.roles ?? []), ...offered]),
    ];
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
