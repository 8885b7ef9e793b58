import { lookupBy } from '@chainplan/lists';
import {
  calendarOfPeriods,
  chainTables,
  duePeriodsIn,
  fillRow,
  keyOf,
  msg,
  rowsIn,
  type Text,
} from '@chainplan/tables';
import { whyUnplanned } from '../chain/customer-orders.js';
import type { Replay } from '../evaluator/replay.js';
import { negligible, tidy, tidyIn } from '../numbers.js';
import { isOnTime, openIn } from './open.js';
import { goodsAfterDue } from './within-periods.js';

export const ORDER_STATUSES = {
  onTime: msg('On time'),
  late: msg('Late'),
  partly: msg('Only a part can be promised'),
  unpromised: msg('Cannot be promised'),
  beyondHorizon: msg('Due beyond the horizon'),
  lapsed: msg('Overdue, and may not be late'),
  delivered: msg('Delivered'),
} as const satisfies Record<string, Text>;

/** What a plan promises a customer. It holds in every scenario. */
export interface OrderPromise {
  order: string;
  customer: string;
  item: string;
  /** What is still to be delivered. */
  quantity: number;
  due: string;
  priority: number | null;
  status: keyof typeof ORDER_STATUSES;
  /** The date by which all of it is delivered; a period's label where there is no calendar. */
  promised: string | null;
  parts: { period: string; date: string; quantity: number }[];
  /** What has no date. */
  unpromised: number;
}

/**
 * One for each row of the case. What is on time is promised for its due date. The rest is promised for the date of its
 * goods, or else for the end of its period. An order that may not be late is promised nothing after its due date.
 */
export function promisesIn(plan: Replay, timing = plan.chain.timing): OrderPromise[] {
  const { chain, decisions } = plan;
  const afterDue = goodsAfterDue(plan, timing);
  const { periods, source } = chain;
  const [calendar, periodOf] = [calendarOfPeriods(periods), duePeriodsIn(periods)];
  const planned = lookupBy(chain.orders, ({ id, item }) => keyOf(id, item.id));
  return rowsIn(source, 'customerOrders').map((given) => {
    const row = fillRow(chainTables.customerOrders, given, periods.length);
    const { id, customer, item, due, priority = null } = row;
    const quantity = Math.max(0, tidy(row.quantity - row.delivered));
    const facts = { order: id, customer, item, quantity, due, priority };
    const unplanned = whyUnplanned(row, periodOf(due), periods.length);
    if (unplanned) return { ...facts, status: unplanned, promised: null, parts: [], unpromised: quantity };

    const order = planned.of(keyOf(id, item));
    const lateGoods = afterDue.get(order);
    const tooLate = order.mayBeLate ? undefined : lateGoods?.get(order.due);
    const missed = tooLate ? (order.maySplit ? tooLate.quantity : order.quantity) : 0;
    const parts = periods.flatMap((period, t) => {
      const latest = t === periodOf(due) && due !== period ? due : (calendar?.lastDay(period) ?? period);
      const date = (order.mayBeLate ? lateGoods?.get(t)?.date : undefined) ?? latest;
      const part = tidyIn(order.item.scale, decisions.served.get(order, t) - missed);
      return part > negligible(order) ? { period, date, quantity: part } : [];
    });
    const unpromised = tidyIn(order.item.scale, openIn(decisions, order, periods.length - 1) + missed);
    if (unpromised > 0)
      return { ...facts, status: parts.length > 0 ? 'partly' : 'unpromised', promised: null, parts, unpromised };
    const status = isOnTime(decisions, order) && !order.isOverdue && !lateGoods ? 'onTime' : 'late';
    return { ...facts, status, promised: parts.at(-1)?.date ?? null, parts, unpromised };
  });
}
