import type { IncomingHttpHeaders } from 'node:http';
import { fromNodeHeaders } from 'better-auth/node';
import type { Company, Membership, User } from '../../generated/client.js';
import { type Actor, actorFor } from './actor.js';
import type { App } from './app.js';
import { hashOf } from './secrets.js';

export type Person = User & { memberships: (Membership & { company: Company })[] };

/** A visitor has neither, an API key has no person, and a person without a company is no actor. */
export interface Caller {
  person?: Person;
  actor?: Actor;
}

/** Chooses among a person's companies; without it, the person acts for the first. */
const COMPANY_HEADER = 'chainplan-company';

/** Looks everything up afresh, so that a removed person or a revoked key is out at once. */
export async function identifyCaller(app: App, headers: IncomingHttpHeaders): Promise<Caller> {
  const [, secret] = /^Bearer (.+)$/i.exec(headers.authorization ?? '') ?? [];
  if (secret) return { actor: await actorWithKey(app, secret) };
  const session = headers.cookie
    ? await app.auth.api.getSession({ headers: fromNodeHeaders({ cookie: headers.cookie }) })
    : null;
  return session ? callerOf(app, session.user.id, headers[COMPANY_HEADER] as string | undefined) : {};
}

export async function callerOf(app: App, userId: string, companyId?: string): Promise<Caller> {
  const person = await app.db.user.findUnique({
    where: { id: userId },
    include: { memberships: { include: { company: true }, orderBy: { id: 'asc' } } },
  });
  if (!person || (person.isDemo && !app.settings.demo)) return {};
  const membership = person.memberships.find((each) => !companyId || each.companyId === companyId);
  return {
    person,
    actor:
      membership &&
      actorFor(app, { id: person.id, name: person.name, roles: membership.roles, company: membership.company }),
  };
}

async function actorWithKey(app: App, secret: string): Promise<Actor | undefined> {
  const key = await app.db.apiKey.findUnique({ where: { secretHash: hashOf(secret) }, include: { company: true } });
  if (!key || key.revokedAt || (key.expiresAt && key.expiresAt <= new Date())) return undefined;
  return actorFor(app, { id: key.id, name: `${key.name} (API)`, roles: key.roles, company: key.company });
}
