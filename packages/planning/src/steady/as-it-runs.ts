import { zip } from '@chainplan/lists';
import type { Breach } from '../breach.js';
import { during } from '../chain/chain.js';
import type { Replay } from '../evaluator/replay.js';
import type { Flow } from './distance.js';

const STEPS = ['lotSize', 'laneMinimum', 'batchLot', 'batchMinimum', 'orderLot', 'orderMinimum'];

/**
 * Loosens the rules that a running cycle has broken already, as by a short delivery, so that they hinder no change.
 * Each gives way only as far as the standing plan needs. `breaches` are those of the companies that are planned again.
 * The chain has one scenario, and is changed in place.
 */
export function allowWhatStands(
  { chain, closing, unmet }: Replay,
  breaches: readonly Breach[],
  done: (flow: Flow, period: number) => number,
): void {
  const periods = [...chain.periods.keys()];
  const hasBroken = (rules: readonly string[], { ids }: { ids: object }): boolean =>
    breaches.some(({ rule, at }) => rules.includes(rule) && JSON.stringify(at) === JSON.stringify(ids));
  for (const stock of chain.stocks) {
    const levels = periods.map((period) => closing.get(stock, period));
    const atMost = (wanted: readonly number[]): number[] => zip(wanted, levels).map((both) => Math.min(...both));
    Object.assign(stock, {
      floor: atMost(stock.floor),
      safetyStock: stock.safetyStockCost === undefined ? atMost(stock.safetyStock) : stock.safetyStock,
      capacity: zip(stock.capacity, levels).map((both) => Math.max(...both)),
    });
  }
  const lacksGoods = breaches.some(({ rule }) => rule === 'stockBalance');
  for (const market of chain.markets.filter((each) => each.unmet === 'forbidden'))
    if (lacksGoods || periods.some((period) => unmet.get(market, period) > 0)) Object.assign(market, { unmet: 'lost' });
  for (const flow of [...chain.lanes, ...chain.operations, ...chain.purchases]) {
    if (hasBroken(STEPS, flow)) Object.assign(flow, { lotSize: 0, minimum: 0 });
    Object.assign(flow, {
      capacity: periods.map((period) => Math.max(during(flow.capacity, { period }), done(flow, period))),
    });
  }
}
