import type { CustomerOrder, Market, Moment } from '../chain/chain.js';
import { negligible, sumOf, tidyIn, total } from '../numbers.js';
import type { Replay } from './replay.js';

/** What a market's orders come to in one moment. */
export interface OrderTotals {
  due: number;
  served: number;
  /** What of them counts as the market's unmet demand. */
  unmet: number;
}

/** Checks what a market's orders get in a moment, and books the cost of what they lack. */
export function replayOrders(replay: Replay, market: Market, when: Moment): OrderTotals {
  const { decisions, statements } = replay;
  const servedTo = (order: CustomerOrder): number => decisions.served.get(order, when.period);
  const totals = { due: 0, served: 0, unmet: 0 };
  if (market.orders.length === 0) return totals;
  for (const subject of market.orders) {
    const { quantity, due, mayBeLate } = subject;
    const parts = replay.chain.periods.map((_, period) => decisions.served.get(subject, period));
    const [served, before] = [servedTo(subject), total(parts.slice(0, when.period))];
    const isAllowed = when.period === due || (mayBeLate && when.period > due);
    replay.within(-served, 0, { rule: 'notNegative', subject, when });
    replay.within(served, isAllowed ? Math.max(0, quantity - before) : 0, { rule: 'order', subject, when }, quantity);
    if (!subject.maySplit && served > negligible(subject))
      replay.within(quantity, served, { rule: 'orderWhole', subject, when });

    const waits = market.unmet === 'backorder' && mayBeLate;
    const lacking = quantity - (waits ? before + served : total(parts));
    const short = (waits ? isAllowed : when.period === due) ? Math.max(0, tidyIn(subject.item.scale, lacking)) : 0;
    statements.pay(subject.company, 'shortage', market, when, short * market.shortageCost);
    totals.due += when.period === due ? quantity : 0;
    totals.served += served;
    // Partners see a shared market's unmet demand, and among backorders it is what stays wanted.
    if (market.owners.length === 1 && (waits || market.unmet !== 'backorder')) totals.unmet += short;
  }
  for (const company of market.owners) {
    const forOrders = sumOf(market.orders, (order) => (order.company === company ? servedTo(order) : 0));
    const delivered = sumOf(market.outlets, (outlet) =>
      outlet.site.company === company ? decisions.deliveries.get(outlet, when.index) : 0,
    );
    replay.within(forOrders, delivered, { rule: 'orderGoods', subject: { ...market, owners: [company] }, when });
  }
  return totals;
}
