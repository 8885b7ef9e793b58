import type { Expression } from '@chainplan/solver';
import { text } from '@chainplan/tables';
import type { DecisionPoint, Lane, Subject } from '../../chain/chain.js';
import { rule } from '../rule.js';
import type { Range } from '../scope.js';

/** Quantities stay within what the scope has agreed. */
export const agreedLimit = rule({
  rows({ chain, model, scope, shipped, started, bought, laneRange }): void {
    const keep = (quantity: Expression, { least, most }: Range, subject: Subject, when: DecisionPoint): void => {
      if (least > 0 || most < Infinity) model.between(quantity, least, most, { rule: 'agreedLimit', subject, when });
    };
    const { supplied } = scope;
    for (const when of chain.decisionPoints) {
      // A shipment's variable already has its upper limit.
      for (const lane of chain.lanes)
        keep(shipped(lane, when), { ...laneRange(lane, when), most: Infinity }, lane, when);
      if (!supplied) continue;
      for (const operation of chain.operations)
        keep(started(operation, when), supplied(operation, when), operation, when);
      for (const purchase of chain.purchases) keep(bought(purchase, when), supplied(purchase, when), purchase, when);
    }
  },
  conditions: {
    agreedLimit: {
      missed: text('an agreed limit is missed by #', 'un límite acordado se incumple en #'),
      isLaw: true,
    },
  },
  lines: {},
});

/** A seller that neither gains nor loses by an order confirms it. Otherwise a tie would pass for a gain of planning together. */
const TIE_BREAK = 1e-6;

export function unconfirmedCost(lane: Lane, { period }: DecisionPoint): number {
  return lane.from.shortageCost + TIE_BREAK * (lane.paid[period] || 1 / lane.item.scale);
}

/** Planning alone, a seller reckons a cost for each ordered unit that it does not confirm. No profit includes it. */
export const unconfirmedOrders = rule({
  rows({ chain, model, scope, shipped, laneRange, isMember }): void {
    if (!scope.alone) return;
    for (const lane of chain.lanes.filter(({ buyer }) => !isMember(buyer))) {
      for (const when of chain.decisionPoints) {
        const unconfirmed = shipped(lane, when).times(-1).plus(laneRange(lane, when).most);
        model.spend(unconfirmed.times(unconfirmedCost(lane, when) * when.probability));
      }
    }
  },
  conditions: {},
  lines: {},
});
