import type { Session } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { changeAccount, endSessions } from './change.js';
import { passwordHashOf } from './passwords.js';

const MOST_SESSIONS = 100;

export type OpenSession = Pick<Session, 'id' | 'createdAt' | 'ipAddress' | 'userAgent'> & {
  isCurrent: boolean;
  isSingleSignOn: boolean;
};

export interface OwnAccount {
  hasPassword: boolean;
  secondFactorSince: Date | null;
  recoveryCodesLeft: number;
  sessions: OpenSession[];
}

export async function ownAccount({ app: { db }, person }: Context): Promise<OwnAccount> {
  const { id: userId, secondFactorSince, session, isDemo } = person;
  const factor = await db.secondFactor.findUnique({ where: { userId } });
  const current = await db.session.findMany({ where: { id: session.id } });
  // Those of a demo's account are strangers', and a company's provider has no business with those for other companies.
  const others = await db.session.findMany({
    where: { userId, id: { not: session.id }, expiresAt: { gt: new Date() }, hasSecondFactor: !!secondFactorSince },
    orderBy: { createdAt: 'desc' },
    take: isDemo || session.isPartial ? 0 : MOST_SESSIONS,
  });
  return {
    hasPassword: !!(await passwordHashOf(db, { id: userId })),
    secondFactorSince,
    recoveryCodesLeft: factor?.recoveryHashes.length ?? 0,
    sessions: [...current, ...others].map(({ id, createdAt, ipAddress, userAgent, provider }) => ({
      id,
      createdAt,
      ipAddress: ipAddress || null,
      userAgent: userAgent || null,
      isCurrent: id === session.id,
      isSingleSignOn: !!provider,
    })),
  };
}

/** Without an id, all but the caller's. One that has already ended is no fault. */
export async function endOwnSessions(context: Context, id?: string): Promise<boolean> {
  const which = id === undefined ? { not: context.person.session.id } : { equals: id };
  await changeAccount(context, (tx, user) => endSessions(tx, user.id, which));
  return true;
}
