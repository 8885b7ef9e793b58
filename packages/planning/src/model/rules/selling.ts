import { Expression, sum } from '@chainplan/solver';
import { msg } from '@chainplan/tables';
import { type Company, during, type Market } from '../../chain/chain.js';
import { forecastLeft, partOfForecast } from '../../chain/customer-orders.js';
import type { Decisions } from '../../plan/decisions.js';
import { type Formulation, placeOf } from '../formulation.js';
import { rule } from '../rule.js';
import type { Scope } from '../scope.js';
import { servedIn } from './customer-orders.js';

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
        serve(formulation, market);
        continue;
      }
      for (const company of market.owners.filter(formulation.isMember)) serve(formulation, market, company);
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

/** The whole market, or one company's part of it. What goes to orders is no part of the forecast. */
function serve(formulation: Formulation, market: Market, only?: Company): void {
  const { chain, model, scope, quantity, delivered, isMember } = formulation;
  const outlets = market.outlets.filter(({ site }) => !only || site.company === only);
  const orders = market.orders.filter(({ company }) => !only || company === only);
  // The owners of the outlets bear the shortage cost, so without outlets nobody does.
  const shortageCost = outlets.length > 0 ? market.shortageCost : 0;
  const condition = market.unmet === 'forbidden' ? 'demandInFull' : 'demand';
  for (const { moments } of chain.scenarios) {
    let open = Expression.zero;
    for (const when of moments) {
      const deliveries = outlets.map((outlet) =>
        isMember(outlet.site.company)
          ? delivered(outlet, when)
          : planOfOutsiders(scope).deliveries.get(outlet, when.index),
      );
      const short = market.unmet === 'forbidden' ? Expression.zero : quantity(market);
      const forOrders = orders.map((order) =>
        isMember(order.company)
          ? servedIn(formulation, order, when.period)
          : planOfOutsiders(scope).served.get(order, when.period),
      );
      const part = only ? partOfForecast(market, only, when) : 1;
      model.equal(
        sum([...deliveries, short]),
        sum([open, part * forecastLeft(market, when), ...forOrders]),
        { rule: condition, subject: market, when },
        placeOf(market.item, when, 'comes'),
      );
      model.spend(short.times(shortageCost * when.probability));
      if (market.unmet === 'backorder') open = short;
    }
  }
}

function planOfOutsiders({ outsiders }: Scope): Decisions {
  if (!outsiders) throw new Error('A scope that shares a market with outsiders needs their plan.');
  return outsiders;
}
