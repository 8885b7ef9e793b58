import type { Demo } from '../../core/accounts/demo-accounts.js';
import type { App } from '../../platform/app/app.js';
import { createStaff, removeStaff } from './accounts.js';
import { runCement } from './cement.js';
import { example } from './example.js';
import { runJuice } from './juice.js';

const RECIPES = {
  cement: { setting: 'demo', file: 'cement', run: runCement },
  juice: { setting: 'demo of juice', file: 'invented-juice', run: runJuice },
} satisfies Record<Demo, object>;

/** Loads a demo's companies and chains, unless the database has them. */
export async function loadDemo(app: App, demo: Demo): Promise<void> {
  const { setting, file, run } = RECIPES[demo];
  const loaded = { name: setting, value: 'loaded' };
  if (await app.db.setting.count({ where: loaded })) return;
  const chainCase = await example(file);
  const names = chainCase.companies.map(({ id, name = id }) => name);
  // Loading takes many transactions, so a server that was killed meanwhile has left a part of it.
  await removeStaff(app, demo, names);
  const staff = await createStaff(app, demo, names);
  await run(app, chainCase, staff);

  const companyId = { in: staff.map(({ planner }) => planner.company.id) };
  await app.db.notification.updateMany({ where: { companyId }, data: { readAt: new Date() } });
  await app.db.setting.create({ data: loaded });
}
