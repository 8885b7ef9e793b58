import { randomUUID } from 'node:crypto';
import type { Actor } from '../accounts/actor.js';
import { callerOf } from '../accounts/caller.js';
import type { Role } from '../generated/enums.js';
import type { App } from '../server/app.js';

export interface DemoAccount {
  company: string;
  role: 'PLANNER' | 'MANAGER';
  email: string;
  password: string;
}

const PASSWORD = 'cement-demo';
const ROLES: Record<DemoAccount['role'], Role[]> = { PLANNER: ['PLANNER'], MANAGER: ['MANAGER', 'ADMIN'] };

export function emailOf(company: string, role: DemoAccount['role']): string {
  return `${role}@${company.replace(/\W/g, '')}.example`.toLowerCase();
}

/** Empty unless the server runs the demo. */
export async function demoAccounts({ db, settings }: App): Promise<DemoAccount[]> {
  const users = settings.demo ? await db.user.findMany({ where: { isDemo: true }, orderBy: { createdAt: 'asc' } }) : [];
  return users.map(({ name, email }) => {
    const [, company, role] = /^(.+) (\w+)$/.exec(name)!;
    return { company: company!, role: role!.toUpperCase() as DemoAccount['role'], email, password: PASSWORD };
  });
}

export type Staff = Record<Lowercase<DemoAccount['role']>, Actor>;

/** A company with a planner and a manager, for each name. */
export async function createStaff(app: App, names: readonly string[]): Promise<Staff[]> {
  const password = await (await app.auth.$context).password.hash(PASSWORD);
  const staff: Staff[] = [];
  for (const name of names) {
    const { id: companyId } = await app.db.company.create({ data: { name } });
    const hire = async (role: DemoAccount['role']): Promise<Actor> => {
      const id = randomUUID();
      const accounts = { create: { id, accountId: id, providerId: 'credential', password } };
      const memberships = { create: { companyId, roles: ROLES[role] } };
      await app.db.user.create({
        data: {
          id,
          name: `${name} ${role.toLowerCase()}`,
          email: emailOf(name, role),
          isDemo: true,
          accounts,
          memberships,
        },
      });
      return (await callerOf(app, id)).actor!;
    };
    staff.push({ planner: await hire('PLANNER'), manager: await hire('MANAGER') });
  }
  return staff;
}
