import { type Chain, demandAt } from '../chain/chain.js';
import { sumOf } from '../numbers.js';

/** All demand, sold at its best price, and all closing stock that has a value, at no cost. */
export function mostRevenue({ markets, moments, stocks }: Chain): number {
  const ofStocks = sumOf(stocks, ({ closingValue, closingLimit }) => closingValue * closingLimit);
  return (
    ofStocks +
    sumOf(markets, (market) => {
      const price = Math.max(0, ...market.outlets.flatMap(({ price }) => price));
      return sumOf(moments, (when) => demandAt(market, when) * when.probability * price);
    })
  );
}
