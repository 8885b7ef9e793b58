import { msg } from '@chainplan/tables';
import type { Company, Membership, Role, User } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { App } from '../../platform/app/app.js';
import type { Person } from '../../platform/app/caller.js';
import type { Transaction } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import { type Page, type PageArgs, pageById } from '../../platform/graphql/paging.js';
import { checked, type Checks } from '../../platform/refusals/checks.js';
import { found, notNow } from '../../platform/refusals/refusal.js';
import { audit } from '../audit/audit.js';
import { admitFounder, requireVerified } from './admission.js';
import { endGrantsOf, holdRole } from './grants.js';
import type { Colleague } from './types.js';

/** So that one person can take a company through a cycle. */
export const FOUNDER_ROLES: Role[] = ['ADMIN', 'PLANNER', 'MANAGER'];

export function createCompany(
  app: App,
  person: Pick<Person, 'id' | 'name' | 'email'>,
  given: string,
  requestId?: string | null,
): Promise<Company> {
  const name = checked((checks) => checks.name(given, ['name']));
  const step = typeof requestId === 'string' && {
    requestId: checked((checks) => checks.name(requestId, ['requestId'])),
    fingerprint: `createCompany ${person.id}`,
  };
  return app.db.$transaction(async (tx) => {
    // Named steps are kept by company, and here there is none yet to lock or to look in.
    await tx.$executeRaw`SELECT FROM "User" WHERE id = ${person.id} FOR NO KEY UPDATE`;
    const where = step && { memberships: { some: { userId: person.id } }, namedSteps: { some: step } };
    const earlier = where && (await tx.company.findFirst({ where }));
    if (earlier) return earlier;
    await requireVerified(app, tx, person.id);
    await admitFounder(app, tx, person.email);
    const company = await tx.company.create({
      data: {
        name,
        memberships: { create: { userId: person.id, roles: FOUNDER_ROLES } },
        namedSteps: { create: step ? [step] : [] },
      },
    });
    await audit(tx, { name: person.name, company }, { action: 'createCompany', message: msg('Created the company.') });
    return company;
  });
}

export function listColleagues({ reader }: Actor, page: PageArgs): Promise<Page<Colleague>> {
  return pageById(page, 'asc', async (query) =>
    (await reader.membership.findMany({ ...query, include: { user: true } })).map(asColleague),
  );
}

/** `wanted` gets the roles as they stand under the lock. */
export function setRoles(actor: Actor, id: string, wanted: (present: Role[]) => Role[]): Promise<Colleague> {
  return changeMembership(actor, id, async (tx, { user, roles: present }) => {
    const roles = checked((checks) => checkRoles(checks, wanted(present)));
    const list = roles.join(', ').toLowerCase();
    await audit(tx, actor, {
      action: 'setRoles',
      message: msg('Gave {email} the roles: {list}.', { email: user.email, list }),
    });
    return asColleague(await tx.membership.update({ where: { id }, data: { roles }, include: { user: true } }));
  });
}

export function removeColleague(actor: Actor, id: string): Promise<boolean> {
  return changeMembership(actor, id, async (tx, { user }) => {
    await tx.membership.delete({ where: { id } });
    await audit(tx, actor, {
      action: 'removeColleague',
      message: msg('Removed {email}.', { email: user.email }),
    });
    return true;
  });
}

export function checkRoles(checks: Checks, roles: Role[]): Role[] {
  checks.that(roles.length > 0, ['roles'], msg('Give at least one role.'));
  return [...new Set(roles)];
}

/** Two admins must not each remove the other, nor a person join with roles that are being taken from them. */
export async function lockPeople(tx: Transaction, companyId: string): Promise<void> {
  await tx.$executeRaw`SELECT FROM "Company" WHERE id = ${companyId} FOR NO KEY UPDATE`;
}

function changeMembership<Result>(
  actor: Actor,
  id: string,
  change: (tx: Transaction, membership: Membership & { user: User }) => Promise<Result>,
): Promise<Result> {
  const { app, company } = actor;
  return app.db.$transaction(async (tx) => {
    await lockPeople(tx, company.id);
    await holdRole(tx, actor, 'people:manage');
    const membership = found(
      await tx.membership.findFirst({ where: { id, companyId: company.id }, include: { user: true } }),
    );
    const result = await change(tx, membership);
    await requireAdmin(tx, company.id);
    const after = (await tx.membership.findUnique({ where: { id } }))?.roles ?? [];
    await endGrantsOf(tx, actor, membership.user, { before: membership.roles, after });
    await announce(tx, `company:${company.id}`, `access:${membership.userId}`);
    return result;
  });
}

async function requireAdmin(tx: Transaction, companyId: string): Promise<void> {
  const admins = { companyId, roles: { has: 'ADMIN' } } as const;
  if ((await tx.membership.count({ where: admins })) === 0)
    throw notNow(msg('A company needs an admin. Make someone else one first.'));
  if (!(await tx.company.findUniqueOrThrow({ where: { id: companyId } })).requiresSignOn) return;
  if ((await tx.membership.count({ where: { ...admins, user: { identities: { some: { companyId } } } } })) === 0)
    throw notNow(msg('While single sign-on is required, the company needs an admin who has signed on through it.'));
}

function asColleague({ id, roles, user }: Membership & { user: User }): Colleague {
  const { name, email, emailVerified, secondFactorSince } = user;
  return { id, roles, name, email, isVerified: emailVerified, hasSecondFactor: !!secondFactorSince };
}
