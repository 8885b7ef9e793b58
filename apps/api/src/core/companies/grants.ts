// API keys and invitations grant access in their maker's name, so they end with the role that made them.
import { inEachLanguage, listOf, msg, type Text } from '@chainplan/tables';
import type { ApiKey, Role, User } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import { requireRole } from '../../platform/graphql/guard.js';
import { ROLES_WITH } from '../../platform/graphql/permissions.js';
import { enqueue } from '../../platform/queue/queue.js';
import { audit } from '../audit/audit.js';
import { mailAdmins } from './mail-admins.js';

type Granting = 'people:manage' | 'chain:manage';

/** Keeps the actor's roles as they are until the transaction ends, so that nothing is granted during their removal. */
export async function holdRole(tx: Transaction, actor: Actor, permission: Granting): Promise<void> {
  const held = await tx.$queryRaw<{ roles: Role[] }[]>`
    WITH person AS (
      SELECT roles FROM "Membership" WHERE "companyId" = ${actor.company.id} AND "userId" = ${actor.id} FOR SHARE
    ), program AS (SELECT roles FROM "ApiKey" WHERE id = ${actor.id} AND "revokedAt" IS NULL FOR SHARE)
    SELECT to_json(roles) AS roles FROM person UNION ALL SELECT to_json(roles) FROM program`;
  requireRole(permission, { ...actor, roles: held.flatMap(({ roles }) => roles) });
}

/** After a colleague's roles have changed. One who was removed has none left. */
export async function endGrantsOf(
  tx: Transaction,
  actor: Actor,
  { id, email }: User,
  roles: { before: Role[]; after: Role[] },
): Promise<void> {
  const companyId = actor.company.id;
  const holds = (held: Role[], permission: Granting): boolean =>
    ROLES_WITH[permission].some((each) => held.includes(each));
  const loses = (permission: Granting): boolean => holds(roles.before, permission) && !holds(roles.after, permission);
  const wasAdmin = loses('people:manage');
  const keys = wasAdmin ? await tx.apiKey.findMany({ where: { companyId, madeById: id }, orderBy: { id: 'asc' } }) : [];
  if (wasAdmin) await stopKeys(tx, actor, email, keys);

  const ended = await tx.invitation.findMany({
    where: {
      companyId,
      expiresAt: { gt: new Date() },
      OR: [
        { madeById: { in: keys.map((key) => key.id) } },
        // One whose maker is not known may be theirs.
        ...(wasAdmin ? [{ chainId: null, OR: [{ madeById: id }, { madeById: null }] }] : []),
        ...(loses('chain:manage') ? [{ madeById: id }] : []),
        // Whoever made it, it would give back what has just been taken.
        ...(wasAdmin || roles.after.length === 0 ? [{ chainId: null, email }] : []),
      ],
    },
  });
  for (const invitation of ended) {
    const where = { id: invitation.id };
    if (invitation.chainId) {
      // A definition may be waiting for it. The job removes it under the cycle's lock.
      await tx.invitation.updateMany({ where, data: { expiresAt: new Date(0) } });
      await enqueue(tx, 'expireInvitation', where, { key: `invitation:${invitation.id}` });
    } else await tx.invitation.deleteMany({ where });
    const message = msg('Withdrew the invitation of {email}.', { email: invitation.email });
    await audit(tx, actor, { action: 'revokeInvitation', message });
  }
}

export async function revokeKey(tx: Transaction, actor: Actor, { id, name }: ApiKey): Promise<ApiKey> {
  await audit(tx, actor, { action: 'revokeApiKey', message: msg('Revoked the API key "{name}".', { name }) });
  await announce(tx, `access:${id}`);
  return tx.apiKey.update({ where: { id }, data: { revokedAt: new Date() } });
}

/** A key whose maker is not known goes on, since a company's ERP may depend on it. The admins hear of both. */
async function stopKeys(tx: Transaction, actor: Actor, email: string, theirs: ApiKey[]): Promise<void> {
  const { app, company } = actor;
  const works = ({ revokedAt, expiresAt }: ApiKey): boolean => !revokedAt && (!expiresAt || expiresAt > new Date());
  const stopped = theirs.filter(works);
  for (const key of stopped) await revokeKey(tx, actor, key);
  const unknown = (await tx.apiKey.findMany({ where: { companyId: company.id, madeById: null } })).filter(works);
  const namesOf = (keys: ApiKey[]): Text =>
    listOf(
      keys.map(({ name }) => `"${name}"`),
      'and',
    );
  const lines = [
    stopped.length > 0 &&
      msg('The API keys that {email} made have stopped: {names}. Make new ones for the programs that used them.', {
        email,
        names: namesOf(stopped),
      }),
    unknown.length > 0 &&
      msg('It is not known who made these keys, and they still work: {names}. Revoke any that {email} may hold.', {
        email,
        names: namesOf(unknown),
      }),
  ].filter((line) => line !== false);
  if (lines.length === 0) return;
  await mailAdmins(app, tx, company.id, {
    kind: 'keys-stopped',
    subject: msg('Check the API keys of {company}: {email} is no longer an admin', { company: company.name, email }),
    body: inEachLanguage((language) => lines.map((line) => line[language]).join('\n\n')),
  });
}
