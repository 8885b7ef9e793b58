import type { IncomingHttpHeaders } from 'node:http';
import { fromNodeHeaders } from 'better-auth/node';
import type { Company, Membership, User } from '../../generated/client.js';
import { type Actor, actorFor } from './actor.js';
import type { App } from './app.js';
import { confinedTo, type Demand, type Demands, unmetDemand, type WayIn } from './demands.js';
import { hashOf } from './secrets.js';

type Member = Pick<Membership, 'companyId' | 'roles'> & {
  company: Pick<Company, 'id' | 'name'>;
  unmetDemand: Demand | null;
};

export type Person = Pick<User, 'id' | 'name' | 'email' | 'language' | 'isDemo' | 'secondFactorSince'> & {
  memberships: Member[];
  /** A partial one came through one company's provider, and so lacks the person's other memberships. */
  session: WayIn & { id: string; isPartial: boolean };
};

/** A visitor has neither, an API key has no person, and a person without a company is no actor. */
export interface Caller {
  person?: Person;
  actor?: Actor;
  /** Why the person is no actor, though they belong to the company. */
  unmetDemand?: Demand;
  /** A visitor who has got as far as the second factor. */
  awaitsCode?: { userId: string; sessionId: string };
}

/** Chooses among a person's companies; without it, the person acts for the first. */
const COMPANY_HEADER = 'chainplan-company';
const MOST_COOKIES = 10_000;
const MINUTES_FOR_CODE = 15;

/** For each server, by the hash of a cookie header. */
const sessionIds = new WeakMap<App['auth'], Map<string, string>>();

/** Looks everything up afresh, so that a removed person or a revoked key is out at once. */
export async function identifyCaller(app: App, headers: IncomingHttpHeaders): Promise<Caller> {
  const [, secret] = /^Bearer (.+)$/i.exec(headers.authorization ?? '') ?? [];
  if (secret) return { actor: await actorWithKey(app, secret) };
  const sessionId = headers.cookie && (await sessionIdIn(app, headers.cookie));
  if (!sessionId) return {};
  return callerOf(app, sessionId, headers[COMPANY_HEADER] as string | undefined);
}

/** Which session a cookie names never changes, so better-auth checks each cookie once. The session may have ended since. */
async function sessionIdIn({ auth }: App, cookie: string): Promise<string | undefined> {
  const known = sessionIds.get(auth) ?? new Map<string, string>();
  sessionIds.set(auth, known);
  const key = hashOf(cookie);
  if (known.has(key)) return known.get(key);
  const found = await auth.api.getSession({ headers: fromNodeHeaders({ cookie }) });
  if (known.size >= MOST_COOKIES) known.clear();
  if (found) known.set(key, found.session.id);
  return found?.session.id;
}

type Row = Omit<Person, 'memberships' | 'session'> &
  WayIn & { memberships: (Omit<Member, 'unmetDemand'> & { demands: Demands })[] };

/** One statement, since every request starts with it. */
export async function callerOf(app: App, sessionId: string, companyId?: string): Promise<Caller> {
  const [row] = await app.db.$queryRaw<Row[]>`
    SELECT u.id, u.name, u.email, u.language, u."isDemo", u."secondFactorSince", s.provider, s."hasSecondFactor", (
      SELECT coalesce(json_agg(json_build_object(
        'companyId', c.id, 'roles', m.roles, 'company', json_build_object('id', c.id, 'name', c.name),
        'demands', json_build_object(
          'id', c.id, 'requiresSecondFactor', c."requiresSecondFactor", 'requiresSignOn', c."requiresSignOn")) ORDER BY m.id), '[]')
      FROM "Membership" m JOIN "Company" c ON c.id = m."companyId" WHERE m."userId" = u.id) AS memberships
    FROM "Session" s JOIN "User" u ON u.id = s."userId" WHERE s.id = ${sessionId} AND s."expiresAt" > now()
      AND (u."secondFactorSince" IS NULL OR s."hasSecondFactor" OR s."createdAt" > now() - make_interval(mins => ${MINUTES_FOR_CODE}))`;
  if (!row || (row.isDemo && !app.settings.demo)) return {};
  if (row.secondFactorSince && !row.hasSecondFactor) return { awaitsCode: { userId: row.id, sessionId } };
  const { provider, hasSecondFactor, ...user } = row;
  const only = confinedTo(row);
  const reached = user.memberships.filter((each) => !only || each.companyId === only);
  const session = { id: sessionId, provider, hasSecondFactor, isPartial: reached.length < user.memberships.length };
  const memberships = reached.map(({ demands, ...member }) => ({
    ...member,
    unmetDemand: unmetDemand(demands, session),
  }));
  const person = { ...user, memberships, session };
  const member = memberships.find((each) => !companyId || each.companyId === companyId);
  if (!member) return { person };
  if (member.unmetDemand) return { person, unmetDemand: member.unmetDemand };
  return {
    person,
    actor: actorFor(app, { id: person.id, name: person.name, roles: member.roles, company: member.company }),
  };
}

async function actorWithKey(app: App, secret: string): Promise<Actor | undefined> {
  const key = await app.db.apiKey.findUnique({ where: { secretHash: hashOf(secret) }, include: { company: true } });
  if (!key || key.revokedAt || (key.expiresAt && key.expiresAt <= new Date())) return undefined;
  return actorFor(app, { id: key.id, name: `${key.name} (API)`, roles: key.roles, company: key.company });
}
