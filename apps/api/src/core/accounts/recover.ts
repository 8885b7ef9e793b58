import type { App } from '../../platform/app/app.js';
import { StartError } from '../../platform/settings/start-error.js';
import { endSessions, lockAccount } from './change.js';
import { BY_PASSWORD, newResetLink, voidLinks } from './passwords.js';
import { removeSecondFactor } from './second-factor.js';

export interface Recovery {
  hadSecondFactor: boolean;
  resetLink?: string;
}

/** The operator's way in for someone who has lost everything. With `newPassword`, the old one stops working. */
export function recover(
  app: Pick<App, 'db' | 'settings' | 'url'>,
  address: string,
  newPassword: boolean,
): Promise<Recovery> {
  return app.db.$transaction(async (tx) => {
    const owner = await tx.user.findUnique({ where: { email: address.trim().toLowerCase() } });
    if (!owner) throw new StartError(`No account has the address ${address}.`);
    const user = await lockAccount(tx, owner.id);
    const { id } = user;
    const hadSecondFactor = !!user.secondFactorSince;
    await endSessions(tx, id);
    await voidLinks(tx, id);
    if (hadSecondFactor) await removeSecondFactor(app, tx, user, { name: 'Chainplan' });
    if (!newPassword) return { hadSecondFactor };
    await tx.account.deleteMany({ where: { ...BY_PASSWORD, userId: id } });
    await tx.account.create({ data: { ...BY_PASSWORD, id, userId: id, accountId: id } });
    return { hadSecondFactor, resetLink: await newResetLink(app, tx, id) };
  });
}
