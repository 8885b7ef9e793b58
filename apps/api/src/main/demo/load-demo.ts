import { readFile } from 'node:fs/promises';
import { at, Lookup } from '@chainplan/lists';
import { type ChainCase, checkChainCase, type CompanyData } from '@chainplan/tables';
import type { App } from '../../platform/app/app.js';
import { createStaff } from './accounts.js';
import { DemoChain } from './demo-chain.js';
import { forecastRetailers, inventHistory } from './invented-history.js';
import { runInventedMonth } from './invented-month.js';

const LOADED = { name: 'demo', value: 'loaded' };

/**
 * Loads the cement chain once: two settled months that are invented, then the case itself in negotiation, and beside
 * it the case with scenarios, ready for its joint solve.
 */
export async function loadDemo(app: App): Promise<void> {
  if (await app.db.setting.count({ where: LOADED })) return;
  await removeHalfLoaded(app);
  const [cement, withScenarios] = [await example('cement'), await example('cement-scenarios')];
  const staff = await createStaff(
    app,
    cement.companies.map(({ id, name = id }) => name),
  );

  const chain = new DemoChain(app, cement, staff);
  await chain.define('Cement chain', '2026-11');
  await chain.enterData(withEarlierDemand);
  await inventHistory(chain, cement);
  await runInventedMonth(chain, 'R1', 60);
  await forecastRetailers(chain);
  await runInventedMonth(chain, 'R2', 15);
  await chain.enterData();
  await forecastRetailers(chain);
  await chain.prepareExchange();
  await chain.solveJointly();

  const second = new DemoChain(app, withScenarios, staff);
  await second.define('Cement chain, three demand scenarios', at(withScenarios.periods, 0));
  await second.enterData();
  await forecastRetailers(second);
  await second.prepareExchange();

  await app.db.notification.updateMany({ where: { user: { isDemo: true } }, data: { readAt: new Date() } });
  await app.db.setting.create({ data: LOADED });
}

async function example(name: string): Promise<ChainCase> {
  return checkChainCase(
    JSON.parse(await readFile(new URL(`../../../../../examples/${name}.json`, import.meta.url), 'utf8')),
  );
}

/** The two months before the case repeat the demand of its last two. In each, one retailer expects too much. */
function withEarlierDemand(data: CompanyData, code: string): CompanyData {
  const demands = data.demands.map((row) => {
    const byMonth = row.quantity as Record<string, number>;
    const given = new Lookup(Object.entries(byMonth));
    const earlier = {
      '2026-11': Math.round(given.of('2027-05') * (code === 'R2' ? 1.08 : 1)),
      '2026-12': Math.round(given.of('2027-06') * (code === 'R1' ? 1.05 : 1)),
    };
    return { ...row, quantity: { ...earlier, ...byMonth } };
  });
  return { ...data, demands };
}

/** Loading takes many transactions, so a server that was killed meanwhile leaves a part of it. */
async function removeHalfLoaded({ db }: App): Promise<void> {
  const companies = await db.company.findMany({ where: { memberships: { some: { user: { isDemo: true } } } } });
  const ids = companies.map(({ id }) => id);
  await db.chain.deleteMany({ where: { convenerId: { in: ids } } });
  await db.$transaction([
    db.company.deleteMany({ where: { id: { in: ids } } }),
    db.user.deleteMany({ where: { isDemo: true } }),
  ]);
}
