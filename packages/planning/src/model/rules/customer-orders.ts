import { groupBy } from '@chainplan/lists';
import { type Expression, sum } from '@chainplan/solver';
import { msg } from '@chainplan/tables';
import type { CustomerOrder } from '../../chain/chain.js';
import { periodsOf } from '../../orders/open.js';
import { holdService } from '../../orders/service.js';
import type { Formulation } from '../formulation.js';
import { rule } from '../rule.js';

/**
 * Orders are delivered from their own company's outlets, alike in all scenarios. That they come first is no matter of
 * money, so it is not in the objective: `rankOrders` settles it before the plan is solved for profit.
 */
export const customerOrders = rule({
  rows(formulation): void {
    const { chain, model, scope, delivered, open } = formulation;
    for (const order of chain.orders) {
      const [{ market }, periods] = [order, periodsOf(chain, order)];
      for (const period of periods.slice(1))
        model.atMost(open(order, period), open(order, period - 1), { rule: 'order', subject: order, when: { period } });
      const charged = market.unmet === 'backorder' ? periods : periods.slice(-1);
      for (const period of charged) model.spend(open(order, period).times(market.shortageCost));
    }
    for (const [market, orders] of groupBy(chain.orders, (order) => order.market)) {
      for (const [company, own] of groupBy(orders, (order) => order.company)) {
        const outlets = market.outlets.filter(({ site }) => site.company === company);
        for (const when of chain.moments) {
          const forOrders = sum(own.map((order) => servedIn(formulation, order, when.period)));
          const deliveries = sum(outlets.map((outlet) => delivered(outlet, when)));
          if (!forOrders.isConstant)
            model.atLeast(deliveries, forOrders, { rule: 'orderGoods', subject: market, when });
        }
      }
    }
    if (scope.baseline) holdService(formulation, model, scope.baseline.decisions);
  },
  conditions: {
    order: { missed: msg('# more are delivered than the order allows then'), isLaw: true },
    orderWhole: { missed: msg('an order that may not be split is # short'), isLaw: true },
    orderGoods: { missed: msg('# more count against orders than are delivered'), isLaw: true },
    orderService: { missed: msg('an order gets # less than it was promised'), isLaw: true },
  },
  lines: {},
});

export function servedIn({ open }: Formulation, order: CustomerOrder, period: number): Expression {
  if (period === order.due) return open(order, period).times(-1).plus(order.quantity);
  return sum(period > order.due && order.mayBeLate ? [open(order, period - 1).minus(open(order, period))] : []);
}
