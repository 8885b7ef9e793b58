import { randomUUID } from 'node:crypto';
import { type Demo, DEMO_PASSWORD, type DemoAccount, demoAddress } from '../../core/accounts/demo-accounts.js';
import type { Role } from '../../generated/enums.js';
import { type Actor, actorFor } from '../../platform/app/actor.js';
import type { App } from '../../platform/app/app.js';

const ROLES: Record<DemoAccount['role'], Role[]> = { PLANNER: ['PLANNER'], MANAGER: ['MANAGER', 'ADMIN'] };

export type Staff = Record<Lowercase<DemoAccount['role']>, Actor>;

/** A company with a planner and a manager, for each name. */
export async function createStaff(app: App, demo: Demo, names: readonly string[]): Promise<Staff[]> {
  const password = await (await app.auth.$context).password.hash(DEMO_PASSWORD);
  const staff: Staff[] = [];
  for (const name of names) {
    const { id: companyId } = await app.db.company.create({ data: { name } });
    const hire = async (role: DemoAccount['role']): Promise<Actor> => {
      const id = randomUUID();
      const accounts = { create: { id, accountId: id, providerId: 'credential', password } };
      const memberships = { create: { companyId, roles: ROLES[role] } };
      const user = await app.db.user.create({
        data: {
          id,
          name: `${name} ${role.toLowerCase()}`,
          email: demoAddress(demo, name, role),
          isDemo: true,
          accounts,
          memberships,
        },
      });
      return actorFor(app, { id, name: user.name, roles: ROLES[role], company: { id: companyId, name } });
    };
    staff.push({ planner: await hire('PLANNER'), manager: await hire('MANAGER') });
  }
  return staff;
}

/** With their companies and chains. The other demo stays as it is. */
export async function removeStaff({ db }: App, demo: Demo, names: readonly string[]): Promise<void> {
  const emails = names.flatMap((name) => [demoAddress(demo, name, 'PLANNER'), demoAddress(demo, name, 'MANAGER')]);
  const user = { isDemo: true, email: { in: emails } };
  const companies = await db.company.findMany({ where: { memberships: { some: { user } } } });
  const ids = companies.map(({ id }) => id);
  await db.chain.deleteMany({ where: { convenerId: { in: ids } } });
  await db.$transaction([db.company.deleteMany({ where: { id: { in: ids } } }), db.user.deleteMany({ where: user })]);
}
