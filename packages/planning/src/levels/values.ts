import { at, Lookup, zip } from '@chainplan/lists';
import { shadowPrices, type SolveOptions } from '@chainplan/solver';
import { buildChain } from '../chain/build-chain.js';
import { type Chain, joinsCompanies, type Stock } from '../chain/chain.js';
import type { Replay } from '../evaluator/replay.js';
import { formulate } from '../model/formulate.js';
import { wholeChain } from '../model/scope.js';
import { negligible } from '../numbers.js';
import { Grid } from '../plan/decisions.js';
import { Allowances, meanOf } from './allowances.js';
import { levelsOf } from './monthly-tables.js';
import { Usage } from './usage.js';

export interface ValueOptions extends Pick<SolveOptions, 'solver' | 'timeLimit' | 'signal'> {
  /**
   * `own`, the default: to the stock's owner, from its own data, its own stock and the agreed prices.
   * `chain`: the chain's shadow price, where that is more. It gives partners' costs away, so no member may be shown it.
   */
  values?: 'own' | 'chain';
}

/** By month: what a unit of a monthly plan's closing stock is worth at the margin. */
export async function marginalValues(
  plan: Replay,
  { values = 'own', ...options }: ValueOptions,
): Promise<(stock: Stock) => number[]> {
  const own = toOwners(plan);
  const shadow = values === 'chain' && (await toChain(plan.chain, options));
  // At a shadow price alone, the weeks would gain nothing by building the stock.
  return shadow ? (stock) => zip(own(stock), shadow(stock)).map((both) => Math.max(...both)) : own;
}

/** The shadow prices of the next month's stock balance. Nothing, if the time ran out. */
async function toChain(
  { source, stocks, periods }: Chain,
  options: SolveOptions,
): Promise<((stock: Stock) => number[]) | undefined> {
  // Goods may be thrown away for nothing, so none is worth less.
  const chain = buildChain({ ...source, stocks: source.stocks.map((row) => ({ ...row, scrapCost: 0 })) });
  const prices = await shadowPrices(formulate(chain, wholeChain(chain)).model, options);
  if (prices.size === 0) return undefined;
  const worth = new Grid(stocks, periods.length);
  for (const [{ rule, subject, when }, price] of prices) {
    const stock = rule === 'stockBalance' && at(stocks, subject.index);
    if (stock) worth.set(stock, when.period, worth.get(stock, when.period) + price);
  }
  return (stock) => periods.map((_, month) => worth.get(stock, Math.min(month + 1, periods.length - 1)));
}

/**
 * One more unit saves its owner the cost of another, or saves a sale. Which it is depends on partners' capacities, so
 * the value lies halfway. To that comes the cost of holding it since the plan began to build that stock.
 */
function toOwners({ chain, closing }: Replay): (stock: Stock) => number[] {
  const usage = new Usage(chain);
  const costs = new Allowances(chain, usage);
  const fetches = new Lookup<Stock, number>();
  const markupOf = (stock: Stock): number => (fetches.get(stock) ?? 0) / (costs.costOf(stock) || 1);
  for (const stock of usage.upstreamFirst.toReversed()) {
    const ways = [
      ...stock.outlets.map(({ price, deliveryCost }) => meanOf(price) - meanOf(deliveryCost)),
      ...stock.departures.map(
        (lane) => (joinsCompanies(lane) ? meanOf(lane.paid) : (fetches.get(lane.to) ?? 0)) - meanOf(lane.transportCost),
      ),
      ...stock.uses.map(({ operation }) => costs.costOf(stock) * markupOf(operation.output)),
    ];
    fetches.set(stock, Math.max(0, ...ways) - stock.handlingCost);
  }
  return (stock) => {
    const [cost, { wanted }] = [costs.costOf(stock), levelsOf(stock)];
    let holding = 0;
    return chain.periods.map((_, month) => {
      const isAhead = chain.scenarios.some(
        ({ moments }) => closing.get(stock, at(moments, month).index) > at(wanted, month) + negligible(stock),
      );
      holding = isAhead ? holding + at(stock.holdingCost, month) : 0;
      return holding + Math.max(cost, (cost + fetches.of(stock)) / 2);
    });
  };
}
