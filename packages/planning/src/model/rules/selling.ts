import { Expression, sum } from '@chainplan/solver';
import type { Market, Outlet } from '../../chain/chain.js';
import { sumOf } from '../../numbers.js';
import { type Formulation, placeOf } from '../formulation.js';

/** Revenue comes on delivery. */
export function sales({ chain, model, delivered }: Formulation): void {
  for (const outlet of chain.outlets) {
    for (const when of chain.moments) {
      const margin = outlet.price[when.period]! - outlet.deliveryCost[when.period]!;
      model.earn(delivered(outlet, when).times(margin * when.probability));
    }
  }
}

/** Outlets together deliver at most what is wanted. The rest is lost, stays wanted or is forbidden, as the market says. */
export function demand(formulation: Formulation): void {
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
}

function serve(
  { chain, model, scope, quantity, delivered, isMember }: Formulation,
  market: Market,
  outlets: Outlet[],
  part: number,
): void {
  // The owners of the outlets bear the shortage cost, so without outlets nobody does.
  const shortageCost = outlets.length > 0 ? market.shortageCost : 0;
  const rule = market.unmet === 'forbidden' ? 'demandInFull' : 'demand';
  for (const { moments } of chain.scenarios) {
    let open = Expression.zero;
    for (const when of moments) {
      const deliveries = outlets.map((outlet) =>
        isMember(outlet.site.company) ? delivered(outlet, when) : scope.outsiders!.deliveries.get(outlet, when.index),
      );
      const short = market.unmet === 'forbidden' ? Expression.zero : quantity(market);
      model.equal(
        sum([...deliveries, short]),
        open.plus(part * market.demand[when.index]!),
        { rule, subject: market, when },
        placeOf(market.item, when, 'comes'),
      );
      model.spend(short.times(shortageCost * when.probability));
      if (market.unmet === 'backorder') open = short;
    }
  }
}
