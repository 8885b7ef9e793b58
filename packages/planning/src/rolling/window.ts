import { zip } from '@chainplan/lists';
import { type ChainCase, keyOf } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import type { Chain } from '../chain/chain.js';
import { firstPeriods } from '../levels/window.js';
import type { Plan } from '../plan/plan.js';

/** The chain's case, with a row for each stock and market that other tables only imply. */
export function withEveryRow({ source, stocks, markets }: Chain): ChainCase {
  const stocked = new Set(source.stocks.map(({ site, item }) => keyOf(site, item)));
  const listed = new Set(source.markets.map(({ customer, item }) => keyOf(customer, item)));
  return {
    ...source,
    stocks: [
      ...source.stocks,
      ...stocks.flatMap(({ site, item }) =>
        stocked.has(keyOf(site.id, item.id)) ? [] : { site: site.id, item: item.id },
      ),
    ],
    markets: [
      ...source.markets,
      ...markets.flatMap(({ customer, item }) =>
        listed.has(keyOf(customer, item.id)) ? [] : { customer, item: item.id },
      ),
    ],
  };
}

/** The first periods of a case, as a cycle plans them: stock has its closing value at the end of every horizon. */
export function windowOf(chainCase: ChainCase, length: number): ChainCase {
  const { commitments = [] } = chainCase.commitments?.length ? buildChain(chainCase) : {};
  const window = firstPeriods({ source: chainCase, periods: chainCase.periods, commitments }, length);
  return {
    ...window,
    firmPeriods: Math.min(chainCase.firmPeriods ?? 1, window.periods.length),
    stocks: zip(window.stocks, chainCase.stocks).map(([row, { closingValue, closingLimit }]) => ({
      ...row,
      ...(closingValue !== undefined && { closingValue, closingLimit }),
    })),
  };
}

/** The rows of a plan that lie in these periods. */
export function planIn(plan: Partial<Plan>, periods: readonly string[]): Partial<Plan> {
  const wanted = new Set(periods);
  const lists = Object.entries(plan) as [keyof Plan, { period: string }[] | undefined][];
  return Object.fromEntries(lists.map(([name, rows = []]) => [name, rows.filter(({ period }) => wanted.has(period))]));
}

/** One plan from plans for different periods. */
export function joinPlans(plans: readonly Partial<Plan>[]): Partial<Plan> {
  const names = new Set(plans.flatMap((plan) => Object.keys(plan) as (keyof Plan)[]));
  return Object.fromEntries([...names].map((name) => [name, plans.flatMap((plan): object[] => plan[name] ?? [])]));
}
