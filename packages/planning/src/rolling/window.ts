import { lookupBy, zip } from '@chainplan/lists';
import { type ChainCase, keyOf } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import type { Chain } from '../chain/chain.js';
import { type Commitment, partDueIn } from '../chain/commitments.js';
import { firstPeriods } from '../levels/window.js';
import { tidy } from '../numbers.js';
import type { Plan } from '../plan/plan.js';

/** The chain's case, with what its tables only imply: a row for each stock and market, and whose each customer order is. */
export function withEveryRow({ source, stocks, markets }: Chain): ChainCase {
  const stocked = new Set(source.stocks.map(({ site, item }) => keyOf(site, item)));
  const listed = new Set(source.markets.map(({ customer, item }) => keyOf(customer, item)));
  const sellers = new Map(markets.map(({ customer, item, owners }) => [keyOf(customer, item.id), owners[0]?.id]));
  return {
    ...source,
    customerOrders: source.customerOrders?.map((row) => ({
      ...row,
      company: row.company ?? sellers.get(keyOf(row.customer, row.item)),
    })),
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

/** The first periods of a case, as a cycle plans them: with their part of each commitment, and stock's closing value at their end. */
export function windowOf(chainCase: ChainCase, length: number): ChainCase {
  const { commitments = [] } = chainCase.commitments?.length ? buildChain(chainCase) : {};
  const window = firstPeriods({ source: chainCase, periods: chainCase.periods, commitments }, length);
  const firmPeriods = Math.min(chainCase.firmPeriods ?? 1, window.periods.length);
  const spans = lookupBy(commitments, ({ id }) => id);
  const leastOf = (span: Commitment): number =>
    length < chainCase.periods.length ? tidy(span.least * partDueIn(length, firmPeriods, span)) : span.least;
  return {
    ...{ ...window, firmPeriods },
    commitments: window.commitments?.map((row) => ({ ...row, least: leastOf(spans.of(row.id)) })),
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
