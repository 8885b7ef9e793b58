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
    const space = name.lastIndexOf(' ');
    const [company, role] = [name.slice(0, space), name.slice(space + 1).toUpperCase()];
    return { company, role: role as DemoAccount['role'], email, password: DEMO_PASSWORD };
  });
}
