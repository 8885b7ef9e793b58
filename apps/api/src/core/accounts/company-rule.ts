import { msg } from '@chainplan/tables';
import { announce } from '../../platform/database/events.js';
import type { Context } from '../../platform/graphql/context.js';
import { notNow } from '../../platform/refusals/refusal.js';
import { audit } from '../audit/audit.js';

/** Only an admin who would still get in can require it. */
export async function requireSecondFactor({ app, actor, person }: Context, isRequired: boolean): Promise<boolean> {
  if (isRequired && !person.session.hasSecondFactor)
    throw notNow(msg('Set up your own second factor first, on your account page.'));
  await app.db.$transaction(async (tx) => {
    const { count } = await tx.company.updateMany({
      where: { id: actor.company.id, requiresSecondFactor: !isRequired },
      data: { requiresSecondFactor: isRequired },
    });
    if (count === 0) return;
    const message = isRequired ? msg('Required a second factor.') : msg('Stopped requiring a second factor.');
    await audit(tx, actor, { action: 'requireSecondFactor', message });
    await announce(tx, `access:${actor.company.id}`, `company:${actor.company.id}`);
  });
  return isRequired;
}
