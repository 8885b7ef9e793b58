import type { Expression } from '@chainplan/solver';
import { msg } from '@chainplan/tables';
import type { DecisionPoint, Lane, Subject } from '../../chain/chain.js';
import { loadsOf } from '../../chain/transport.js';
import { rule } from '../rule.js';
import { ANY, type Range } from '../scope.js';

/** Quantities stay within what the scope has agreed. */
export const agreedLimit = rule({
  rows({ chain, model, scope, shipped, started, bought, trips, loadOf, laneRange, plansTrips }): void {
    const keep = (quantity: Expression, { least, most }: Range, subject: Subject, when: DecisionPoint): void => {
      if (least > 0 || most < Infinity) model.between(quantity, least, most, { rule: 'agreedLimit', subject, when });
    };
    const { supplied } = scope;
    for (const when of chain.decisionPoints) {
      // A shipment's variable already has its upper limit.
      for (const lane of chain.lanes)
        keep(shipped(lane, when), { ...laneRange(lane, when), most: Infinity }, lane, when);
      for (const route of chain.routes.filter(plansTrips))
        keep(trips(route, when), scope.trips?.(route, when) ?? ANY, route, when);
      for (const load of loadsOf(chain)) {
        const { most } = scope.carried?.(load, when) ?? ANY;
        if (most < Infinity) keep(loadOf(load, when), { least: 0, most }, load, when);
      }
      if (!supplied) continue;
      for (const operation of chain.operations)
        keep(started(operation, when), supplied(operation, when), operation, when);
      for (const purchase of chain.purchases) keep(bought(purchase, when), supplied(purchase, when), purchase, when);
    }
  },
  conditions: {
    agreedLimit: {
      missed: msg('an agreed limit is missed by #'),
      isLaw: true,
    },
  },
  lines: {},
});

/**
 * The part of a price by which a company that plans alone breaks ties: a seller confirms, the earliest orders first,
 * and a buyer orders as late as it can. Otherwise orders would wander from round to round and leave limits behind
 * them, and a tie would pass for a gain of planning together.
 */
const TIE_BREAK = 1e-5;

function tieBreak(lane: Lane, { period }: DecisionPoint): { each: number; forEarliness: number } {
  const each = TIE_BREAK * (lane.paid[period] || 1 / lane.item.scale);
  return { each, forEarliness: each * (1 - period / lane.paid.length) };
}

export function unconfirmedCost(lane: Lane, when: DecisionPoint): number {
  const { each, forEarliness } = tieBreak(lane, when);
  return lane.from.shortageCost + each + forEarliness;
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
    for (const lane of chain.lanes.filter(({ seller }) => !isMember(seller)))
      for (const when of chain.decisionPoints)
        model.spend(shipped(lane, when).times(tieBreak(lane, when).forEarliness * when.probability));
  },
  conditions: {},
  lines: {},
});
