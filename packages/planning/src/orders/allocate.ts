import { groupBy } from '@chainplan/lists';
import type { Chain, CustomerOrder } from '../chain/chain.js';
import { negligible, sumOf, tidyIn, unitsIn } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { openIn } from './open.js';

/**
 * Counts a plan's deliveries against its orders, where it does not say whom they are for: by priority, then by due
 * period, and in proportion among equals. Of several scenarios, the one that delivers least counts.
 */
export function allocateDeliveries(chain: Chain, plan: Decisions): void {
  const inTurn = chain.orders.toSorted((a, b) => a.priority - b.priority || a.due - b.due);
  for (const orders of groupBy(inTurn, ({ market, company }) => `${market.index} ${company.index}`).values()) {
    const { market, company } = orders[0];
    const outlets = market.outlets.filter(({ site }) => site.company === company);
    for (const [period, moments] of groupBy(chain.moments, (when) => when.period)) {
      let left = Math.min(...moments.map(({ index }) => sumOf(outlets, (each) => plan.deliveries.get(each, index))));
      const waiting = orders.filter(({ due, mayBeLate }) => (mayBeLate ? due <= period : due === period));
      for (const equals of groupBy(waiting, ({ priority, due }) => `${priority} ${due}`).values())
        left = shareOut(left, equals, period, plan);
    }
  }
}

/** Returns what is left over. */
function shareOut(goods: number, equals: readonly CustomerOrder[], period: number, plan: Decisions): number {
  let left = goods;
  const give = (order: CustomerOrder, quantity: number): void => {
    plan.served.set(order, period, tidyIn(order.item.scale, plan.served.get(order, period) + quantity));
    left = Math.max(0, left - quantity);
  };
  const open = (order: CustomerOrder): number => openIn(plan, order, period);
  for (const order of equals) if (!order.maySplit && open(order) <= left + negligible(order)) give(order, open(order));
  const splittable = equals.filter((order) => order.maySplit && open(order) > 0);
  const part = Math.min(1, left / sumOf(splittable, open));
  const piece = part < 1 ? (splittable[0]?.wholeUnit ?? 0) : 0;
  const inPieces = (quantity: number): number => (piece > 0 ? unitsIn(quantity, piece) * piece : quantity);
  for (const order of splittable) give(order, inPieces(part * open(order)));
  if (piece > 0) for (const order of splittable) give(order, Math.min(piece, open(order), inPieces(left)));
  return left;
}
