import { at, groupBy } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { duePeriodsIn } from '@chainplan/tables';
import { marketKey } from '../agreement/ids.js';
import type { Snapshot } from '../agreement/snapshot.js';
import { backorderedLines } from '../views/lines.js';
import { salesIn } from '../views/sales.js';
import type { PlanView } from '../views/view.js';

/**
 * The value of the customer orders that wait at the end of each firm period, beyond the unmet demand of `results`.
 * Where that demand is lost, it leaves out an order that is only late. Backorders have it already.
 */
export function lateOrdersValue(snapshot: Snapshot, planned: PlanView, results: PlanView): number {
  const { periods, firmPeriods = 1 } = snapshot.chainCase;
  const [backordered, periodOf] = [backorderedLines(snapshot), duePeriodsIn(periods)];
  const markets = results.lines.filter(({ kind, key }) => kind === 'UNMET' && !backordered.has(key));
  const ordersIn = groupBy(planned.customerOrders ?? [], marketKey);
  return sumOf(markets, (market) => {
    const soldIn = ({ lines }: PlanView, t: number): number =>
      sumOf(salesIn(lines, market), ({ quantities }) => at(quantities, t));
    const orders = (ordersIn.get(marketKey(market)) ?? [])
      .filter(({ status }) => status !== 'lapsed')
      .map((order) => ({ ...order, due: Math.max(0, periodOf(order.due)) }));
    if (orders.length === 0) return 0;

    let [open, soldAhead] = [0, 0];
    return sumOf(periods.slice(0, firmPeriods).keys(), (t) => {
      const due = orders.filter((order) => order.due === t);
      const unsold = open + sumOf(due, ({ quantity }) => quantity) - soldIn(results, t);
      // What has no date counts in its due period only, as in the plan.
      open = Math.max(0, unsold - sumOf(due, ({ unpromised }) => unpromised));
      soldAhead += soldIn(results, t) - soldIn(planned, t);
      const parts = orders.flatMap((order) => (order.due <= t ? order.parts : []));
      const promisedLater = sumOf(parts, ({ period, quantity }) => (periods.indexOf(period) > t ? quantity : 0));
      // A sale that falls short of the plan may be recorded as unmet, but what the plan delivers later is not.
      const waiting = Math.max(0, unsold - at(market.quantities, t), promisedLater - Math.max(0, soldAhead));
      return waiting * at(market.unitValues, t);
    });
  });
}
