import { type Chain, type DecisionPoint, joinsCompanies, type Lane } from '../chain/chain.js';
import { formulate } from '../model/formulate.js';
import type { Formulation } from '../model/formulation.js';
import { ANY, wholeChain } from '../model/scope.js';
import type { LoadBook } from './load-book.js';
import type { OrderBook } from './order-book.js';
import type { Edge } from './own-plans.js';

/** A unit beyond the orders counts against the plan this many times its value. */
const EXCESS_PENALTY = 100;
/** An order without a price still counts for this part of the least price, or the solve would be free to drop it. */
const UNPRICED = 1e-3;

/** The model that keeps as much of the last orders, by value, as is physically possible. */
export function keepingOrders(chain: Chain, book: OrderBook, loads: LoadBook, mayExceed: boolean): Formulation {
  // A company's own transfers count as orders where they compete with others for vehicles.
  const lanes = new Set([...book.lanes, ...loads.lanes]);
  const ordered = (lane: Lane, when: DecisionPoint): number =>
    Math.min(joinsCompanies(lane) ? book.ordered(lane, when) : loads.askedOn(lane, when), loads.roomOn(lane, when));
  const shipped: Edge = (lane, when) => (mayExceed || !lanes.has(lane) ? ANY : { least: 0, most: ordered(lane, when) });
  const keeping = formulate(chain, { ...wholeChain(chain), alone: true, shipped });
  const { model } = keeping;
  model.clearObjective();
  const prices = book.lanes.flatMap(({ paid, item }) => paid.flatMap((price) => (price > 0 ? price * item.scale : [])));
  const leastPrice = prices.reduce((least, price) => Math.min(least, price), prices[0] ?? 1);
  for (const lane of lanes) {
    for (const when of chain.decisionPoints) {
      const value = (lane.paid[when.period] || (UNPRICED * leastPrice) / lane.item.scale) * when.probability;
      model.earn(keeping.shipped(lane, when).times(value));
      if (!mayExceed) continue;
      const excess = keeping.quantity(lane);
      const tag = { rule: 'laneUse', subject: lane, when } as const;
      model.atMost(keeping.shipped(lane, when).minus(excess), ordered(lane, when), tag);
      model.spend(excess.times(EXCESS_PENALTY * value));
    }
  }
  return keeping;
}
