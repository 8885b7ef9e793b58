import { Expression, sum } from '@chainplan/solver';
import { msg } from '@chainplan/tables';
import { demandAt, during, type Market, type Moment, type Outlet } from '../../chain/chain.js';
import { sumOf } from '../../numbers.js';
import { type Formulation, placeOf } from '../formulation.js';
import { rule } from '../rule.js';
import type { Scope } from '../scope.js';

/** Revenue comes on delivery. */
export const sales = rule({
  rows({ chain, model, delivered }): void {
    for (const outlet of chain.outlets) {
      for (const when of chain.moments) {
        const margin = during(outlet.price, when) - during(outlet.deliveryCost, when);
        model.earn(delivered(outlet, when).times(margin * when.probability));
      }
    }
  },
  conditions: {},
  lines: {
    sales: { label: msg('Sales to customers'), kind: 'income', place: 10, move: 'sell' },
    delivery: { label: msg('Delivery'), kind: 'cost', place: 160, move: 'sell' },
  },
});

/** Outlets together deliver at most what is wanted. The rest is lost, stays wanted or is forbidden, as the market says. */
export const demand = rule({
  rows(formulation): void {
    const { chain, scope } = formulation;
    for (const market of chain.markets) {
      if (!scope.alone || market.outlets.length === 0) {
        serve(formulation, market, market.outlets, 1);
        continue;
      }
      for (const company of market.owners.filter(formulation.isMember)) {
        const own = market.outlets.filter(({ site }) => site.company === company);
        serve(
          formulation,
          market,
          own,
          sumOf(own, ({ share }) => share),
        );
      }
    }
  },
  conditions: {
    demand: {
      missed: msg('# more are delivered than are wanted'),
      isLaw: true,
    },
    demandInFull: {
      missed: msg('# of a demand that must be met are not delivered'),
      asks: msg('# must be delivered in full'),
      gives: msg('lower the demand that must be met'),
    },
  },
  lines: { shortage: { label: msg('Unmet demand'), kind: 'cost', place: 170, move: 'sell' } },
});

function serve(
  { chain, model, scope, quantity, delivered, isMember }: Formulation,
  market: Market,
  outlets: Outlet[],
  part: number,
): void {
  // The owners of the outlets bear the shortage cost, so without outlets nobody does.
  const shortageCost = outlets.length > 0 ? market.shortageCost : 0;
  const condition = market.unmet === 'forbidden' ? 'demandInFull' : 'demand';
  for (const { moments } of chain.scenarios) {
    let open = Expression.zero;
    for (const when of moments) {
      const deliveries = outlets.map((outlet) =>
        isMember(outlet.site.company) ? delivered(outlet, when) : keptByOutsider(scope, outlet, when),
      );
      const short = market.unmet === 'forbidden' ? Expression.zero : quantity(market);
      model.equal(
        sum([...deliveries, short]),
        open.plus(part * demandAt(market, when)),
        { rule: condition, subject: market, when },
        placeOf(market.item, when, 'comes'),
      );
      model.spend(short.times(shortageCost * when.probability));
      if (market.unmet === 'backorder') open = short;
    }
  }
}

function keptByOutsider({ outsiders }: Scope, outlet: Outlet, when: Moment): number {
  if (!outsiders) throw new Error('A scope that shares a market with outsiders needs their plan.');
  return outsiders.deliveries.get(outlet, when.index);
}
