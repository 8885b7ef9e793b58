import type { App } from '../../platform/app/app.js';

export interface DemoAccount {
  company: string;
  role: 'PLANNER' | 'MANAGER';
  email: string;
  password: string;
}

export const DEMO_PASSWORD = 'cement-demo';

/** Empty unless the server runs the demo. */
export async function demoAccounts({ db, settings }: App): Promise<DemoAccount[]> {
  const users = settings.demo ? await db.user.findMany({ where: { isDemo: true }, orderBy: { createdAt: 'asc' } }) : [];
  return users.map(({ name, email }) => {
    const [, company, role] = /^(.+) (\w+)$/.exec(name)!;
    return { company: company!, role: role!.toUpperCase() as DemoAccount['role'], email, password: DEMO_PASSWORD };
  });
}
