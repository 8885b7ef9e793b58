import { obtain } from '@chainplan/lists';
import { calendarOfPeriods, keyOf } from '@chainplan/tables';
import type { CustomerOrder, Stock } from '../chain/chain.js';
import type { StepTable, Timing } from '../days/steps.js';
import { Timetable } from '../days/timetable.js';
import type { Replay } from '../evaluator/replay.js';
import { negligible } from '../numbers.js';
import { type Peg, Pegging } from './pegging.js';

/** Goods that a stock can give out in a period. Those that are there when it opens have empty dates. */
interface Lot {
  left: number;
  /** When the first of them is there, and when all are. */
  from: string;
  by: string;
}

/** What an order gets in a period after its due date, and when all of that is there. */
interface LateGoods {
  quantity: number;
  date: string;
}

const TABLES: Partial<Record<Peg['kind'], StepTable>> = {
  purchase: 'purchases',
  production: 'operations',
  transfer: 'lanes',
};

/**
 * A week or a month hides that goods may come on Wednesday for an order that is due on Monday. For each order, by
 * period, this gives the goods that come after its due date. In the order of their priorities, orders take
 * the latest goods that are in time for them, and else the earliest.
 */
export function goodsAfterDue(plan: Replay, timing?: Timing): Map<CustomerOrder, Map<number, LateGoods>> {
  const { periods, orders } = plan.chain;
  const [calendar, goods] = [calendarOfPeriods(periods), new Map<CustomerOrder, Map<number, LateGoods>>()];
  if (!timing || !calendar || calendar.unit === 'DAY') return goods;
  const [timetable, pegging] = [new Timetable(timing, calendar, periods), new Pegging(plan)];
  const lots = new Map<string, Lot[]>();
  const lotsOf = (stock: Stock, period: number): Lot[] =>
    obtain(lots, keyOf(stock.site.id, stock.item.id, period), () =>
      pegging.availableIn(stock, period).map(({ kind, link, quantity, start }) => {
        const table = TABLES[kind];
        return { left: quantity, ...(table ? timetable.arrival(table, link.ids, start) : { from: '', by: '' }) };
      }),
    ).sort((a, b) => a.from.localeCompare(b.from));

  const lastDayOf = ({ dueAsGiven: due }: CustomerOrder): string =>
    calendar.periodOf(due) === due ? calendar.lastDay(due) : due;
  const inTurn = orders.toSorted((a, b) => a.priority - b.priority || lastDayOf(a).localeCompare(lastDayOf(b)));
  for (const order of inTurn) {
    const due = lastDayOf(order);
    for (const { outlet, period, quantity } of pegging.deliveriesOf(order)) {
      const all = lotsOf(outlet.stock, period);
      const [inTime, late] = [all.filter(({ from }) => from <= due), all.filter(({ from }) => from > due)];
      let wanted = quantity;
      for (const lot of [...inTime.toReversed(), ...late]) {
        const taken = Math.min(wanted, lot.left);
        if (taken <= negligible(order)) continue;
        [wanted, lot.left] = [wanted - taken, lot.left - taken];
        const isLate = lot.from > due || period > order.due;
        if (!isLate || !lot.by) continue;
        const own = obtain(goods, order, () => new Map<number, LateGoods>());
        const { quantity: before, date } = own.get(period) ?? { quantity: 0, date: '' };
        own.set(period, { quantity: before + taken, date: lot.by > date ? lot.by : date });
      }
    }
  }
  return goods;
}
