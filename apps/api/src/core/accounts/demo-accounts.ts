import type { App } from '../../platform/app/app.js';

export const DEMOS = ['cement', 'juice'] as const;
export type Demo = (typeof DEMOS)[number];

export interface DemoAccount {
  demo: Demo;
  company: string;
  role: 'PLANNER' | 'MANAGER';
  email: string;
  password: string;
}

export const DEMO_PASSWORD = 'cement-demo';

const DOMAINS: Record<Demo, string> = { cement: '.example', juice: '.juice.example' };

export function demoAddress(demo: Demo, company: string, role: DemoAccount['role']): string {
  return `${role}@${company.replace(/\W/g, '')}${DOMAINS[demo]}`.toLowerCase();
}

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
      demo: email.endsWith(DOMAINS.juice) ? 'juice' : 'cement',
      company: company.name,
      role: email.startsWith('manager@') ? 'MANAGER' : 'PLANNER',
      email,
      password: DEMO_PASSWORD,
    })),
  );
}
