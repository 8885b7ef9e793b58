import { msg } from '@chainplan/tables';
import type { Role } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { hashOf, newSecret } from '../../platform/app/secrets.js';
import { checked } from '../../platform/refusals/checks.js';
import { found } from '../../platform/refusals/refusal.js';
import { audit } from '../audit/audit.js';
import { requireVerified } from './admission.js';
import { holdRole, revokeKey } from './grants.js';
import { checkRoles } from './people.js';
import type { ApiKeyType } from './types.js';

export function createApiKey(
  actor: Actor,
  { expiresAt, ...given }: { name: string; roles: Role[]; expiresAt?: Date | null },
): Promise<ApiKeyType> {
  const { name, roles } = checked((checks) => {
    checks.that(
      !given.roles.includes('ADMIN'),
      ['roles'],
      msg('A key cannot be an admin, or it could outlive its own revocation.'),
    );
    checks.that(!expiresAt || expiresAt > new Date(), ['expiresAt'], msg('It must be in the future.'));
    return { name: checks.name(given.name, ['name']), roles: checkRoles(checks, given.roles) };
  });
  const secret = `cpk_${newSecret()}`;
  return actor.app.db.$transaction(async (tx) => {
    await holdRole(tx, actor, 'people:manage');
    await requireVerified(actor.app, tx, actor.id);
    const maker = { madeById: actor.id, madeBy: actor.name };
    const key = await tx.apiKey.create({
      data: { companyId: actor.company.id, name, roles, expiresAt, secretHash: hashOf(secret), ...maker },
    });
    await audit(tx, actor, {
      action: 'createApiKey',
      message: msg('Created the API key "{name}".', { name }),
    });
    return { ...key, secret };
  });
}

export async function revokeApiKey(actor: Actor, id: string): Promise<ApiKeyType> {
  const key = found(await actor.reader.apiKey.findFirst({ where: { id } }));
  if (key.revokedAt) return key;
  return actor.app.db.$transaction((tx) => revokeKey(tx, actor, key));
}
