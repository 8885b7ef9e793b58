import { at, Lookup } from '@chainplan/lists';
import { type ChainSolution, solveChain, sumOf } from '@chainplan/planning';
import type { ChainCase, CompanyData } from '@chainplan/tables';
import type { App } from '../../platform/app/app.js';
import type { Staff } from './accounts.js';
import { DemoChain, type SellersForecast } from './demo-chain.js';
import { example } from './example.js';
import { forecastRetailers, inventHistory, lendRetailersHistory } from './invented-history.js';
import { runInventedMonth } from './invented-month.js';

/**
 * Two settled months that are invented, then the case itself in negotiation, and beside it the case with scenarios,
 * ready for its joint solve.
 */
export async function runCement(app: App, cement: ChainCase, staff: Staff[]): Promise<void> {
  const [chain, forecast] = [new DemoChain(app, cement, staff), await meanOfJointPlan(cement)];
  await chain.define('Cement chain', '2026-11');
  await chain.enterData(forecast, withEarlierDemand);
  await inventHistory(chain, cement);
  await runInventedMonth(chain, 'R1', 60);
  await forecastRetailers(chain);
  await runInventedMonth(chain, 'R2', 15);
  await chain.enterData(forecast);
  await forecastRetailers(chain);
  await chain.prepareExchange();
  await chain.solveJointly();
  await lendRetailersHistory(chain);

  const withScenarios = await example('cement-scenarios');
  const second = new DemoChain(app, withScenarios, staff);
  await second.define('Cement chain, three demand scenarios', at(withScenarios.periods, 0));
  await second.enterData(await meanOfJointPlan(withScenarios));
  await forecastRetailers(second);
  await second.prepareExchange();
}

/** Sellers' forecasts are invented: what the joint plan ships in a period on average, rounded. */
async function meanOfJointPlan(chainCase: ChainCase): Promise<SellersForecast> {
  const { plan } = (await solveChain(chainCase)) as ChainSolution;
  const moments = chainCase.periods.length * Math.max(1, chainCase.scenarios.length);
  return (lane) => {
    const shipped = sumOf(plan.shipments, ({ from, to, item, quantity }) =>
      from === lane.site && to === lane.partnerSite && item === lane.item ? quantity : 0,
    );
    return Number((shipped / moments).toPrecision(2));
  };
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
