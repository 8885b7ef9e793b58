import { type Language, msg } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import { issueInvitation } from '../../core/companies/invitations.js';
import { FOUNDER_ROLES } from '../../core/companies/people.js';
import { checked } from '../../platform/refusals/checks.js';
import { Refusal } from '../../platform/refusals/refusal.js';
import { type Environment, readSettings } from '../../platform/settings/settings.js';
import { StartError } from '../../platform/settings/start-error.js';
import { withInstallation } from './installation.js';

interface Founder {
  email: string;
  company: string;
  language: Language;
}

/** Makes a company and invites its first admin. Until they join, the same name finds the same company. Returns the link. */
export async function inviteFounder(environment: Environment, given: Founder): Promise<string> {
  const settings = readSettings(environment, 'server');
  const { email, name } = checkFounder(given);
  return withInstallation(settings, ({ db, url }) =>
    db.$transaction(async (tx) => {
      const company =
        (await tx.company.findFirst({ where: { name, memberships: { none: {} } } })) ??
        (await tx.company.create({ data: { name } }));
      // The one before may have gone to a mistyped address.
      await tx.invitation.deleteMany({ where: { companyId: company.id } });
      const message = msg('Invited {email}.', { email });
      await audit(tx, undefined, { action: 'inviteFounder', message, alsoFor: [company.id] });
      const subject = msg('You are invited to set up {name} on Chainplan', { name });
      const offer = {
        kind: 'invite-founder',
        email,
        language: given.language,
        roles: FOUNDER_ROLES,
        subject,
      } as const;
      return (await issueInvitation(tx, { app: { settings, url }, company }, offer)).link;
    }),
  );
}

function checkFounder({ email, company }: Founder): { email: string; name: string } {
  try {
    return checked((checks) => ({ email: checks.email(email, ['EMAIL']), name: checks.name(company, ['COMPANY']) }));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new StartError(
      (error.details.problems ?? []).map(({ path, message }) => `${path[0]}: ${message.en}`).join('\n'),
    );
  }
}
