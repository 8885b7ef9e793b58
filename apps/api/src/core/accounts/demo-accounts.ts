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
  if (!settings.demo) return [];
  const users = await db.user.findMany({
    where: { isDemo: true },
    orderBy: { createdAt: 'asc' },
    include: { memberships: { include: { company: true }, orderBy: { id: 'asc' }, take: 1 } },
  });
  // Names can be changed, and an address cannot.
  return users.flatMap(({ email, memberships }) =>
    memberships.map(({ company }) => ({
      company: company.name,
      role: email.startsWith('manager@') ? 'MANAGER' : 'PLANNER',
      email,
      password: DEMO_PASSWORD,
    })),
  );
}
