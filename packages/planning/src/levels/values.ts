import { shadowPrices, type SolveOptions } from '@chainplan/solver';
import type { ChainCase } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import type { Chain, Company, Stock } from '../chain/chain.js';
import { formulate } from '../model/formulate.js';
import { ANY, type Scope, wholeChain } from '../model/scope.js';
import { type Decisions, Grid } from '../plan/decisions.js';
import { type Plan, readPlan } from '../plan/plan.js';
import { TimeBudget } from '../time-budget.js';

export interface ValueOptions extends Pick<SolveOptions, 'solver' | 'timeLimit' | 'signal'> {
  /**
   * `own`, the default: to the stock's owner, from its own data, the agreed prices and the volumes that it sells.
   * `chain`: to the whole chain. Those values give partners' costs away, so no member may be shown them.
   */
  values?: 'own' | 'chain';
}

/** By month: what one more unit in a stock at the month's start is worth. */
export async function marginalValues(
  monthly: ChainCase,
  plan: Partial<Plan>,
  { values = 'own', ...options }: ValueOptions,
): Promise<Grid<Stock>> {
  const budget = new TimeBudget(options.timeLimit);
  const chain = buildChain(forPricing(monthly));
  const planned = readPlan(chain, { shipments: plan.shipments });
  const scopes = values === 'chain' ? [wholeChain(chain)] : chain.companies.map((each) => ownScope(each, planned));
  const worth = new Grid(chain.stocks, chain.periods.length);
  for (const scope of scopes) {
    const prices = await shadowPrices(formulate(chain, scope).model, { ...options, timeLimit: budget.left });
    for (const [{ rule, subject, when }, price] of prices) {
      if (rule !== 'stockBalance' || !when) continue;
      const stock = subject as Chain['stocks'][number];
      worth.set(stock, when.period, worth.get(stock, when.period) + price);
    }
  }
  return worth;
}

/** Goods may be thrown away for nothing, so none is worth less. */
function forPricing(monthly: ChainCase): ChainCase {
  return { ...monthly, commitments: [], stocks: monthly.stocks.map((row) => ({ ...row, scrapCost: 0 })) };
}

function ownScope(company: Company, planned: Decisions): Scope {
  return {
    members: new Set([company]),
    alone: true,
    shipped: (lane, when) => (lane.buyer === company ? ANY : { least: 0, most: planned.shipped(lane, when) }),
  };
}
