import { groupBy, type Some } from '@chainplan/lists';
import { sum } from '@chainplan/solver';
import { type Chain, joinsCompanies, type Stock } from '../../chain/chain.js';
import type { Replay } from '../../evaluator/replay.js';
import { sumOf, total } from '../../numbers.js';
import { rule } from '../rule.js';

/** A member's stocks of an item that it sells to partners, and the best price that they pay. */
interface Ware {
  stocks: Some<Stock>;
  price: number;
}

/** A seller ends with as much of its own opening stock as it would alone. It is for plans that would give that away. */
export const ownStock = rule({
  rows({ chain, model, scope: { baseline, keepsOwnStock }, leftAtEnd }): void {
    if (!baseline || !keepsOwnStock) return;
    for (const { stocks } of waresOf(chain)) {
      const left = sum(stocks.map(leftAtEnd));
      const when = { period: chain.periods.length - 1 };
      model.atLeast(left, ownLeft(baseline, stocks), { rule: 'agreedLimit', subject: stocks[0], when });
    }
  },
  conditions: {},
  lines: {},
});

/** At contract prices: how much more of sellers' own stock a plan uses up than the baseline does. */
export function usedUp(plan: Replay, baseline: Replay): number {
  return sumOf(
    waresOf(plan.chain),
    ({ stocks, price }) => price * Math.max(0, ownLeft(baseline, stocks) - ownLeft(plan, stocks)),
  );
}

function ownLeft(plan: Replay, stocks: readonly Stock[]): number {
  return Math.min(
    sumOf(stocks, (stock) => plan.leftAtEnd(stock)),
    sumOf(stocks, ({ initial, receipts }) => initial + total(receipts)),
  );
}

/** Where a seller states a closing value, its profit already counts what it gives up. */
function waresOf(chain: Chain): Ware[] {
  const byOwner = groupBy(chain.stocks, ({ site, item }) => `${site.company.index} ${item.index}`);
  return [...byOwner.values()].flatMap((stocks) => {
    const prices = stocks.flatMap(({ departures }) => departures.filter(joinsCompanies).flatMap(({ paid }) => paid));
    const price = prices.reduce((most, each) => Math.max(most, each), 0);
    return price > 0 && stocks.every(({ closingValue }) => closingValue === 0) ? { stocks, price } : [];
  });
}
