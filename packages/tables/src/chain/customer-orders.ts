import { groupBy } from '@chainplan/lists';
import { calendarOfPeriods } from '../calendar.js';
import { keyOf, type Row, type Table } from '../definition.js';
import type { Problem } from '../problem.js';
import { nearest, withSuggestion } from '../suggest.js';
import { msg, quote, type Text } from '../text.js';
import { itemKey, quantity } from './fields.js';

export const customerOrders = {
  label: msg('Customer orders'),
  help: msg('What customers have ordered. It takes the place of the forecast, and is served first.'),
  owner: 'market',
  feature: 'customerOrders',
  fields: {
    id: {
      type: 'id',
      key: true,
      required: true,
      label: msg('Order number'),
      help: msg('An order has one row for each item.'),
    },
    customer: {
      type: 'id',
      required: true,
      label: msg('Customer'),
      help: msg('As its outlet names it.'),
    },
    item: itemKey(msg('What is ordered.')),
    quantity: {
      type: 'number',
      unit: 'quantity',
      required: true,
      label: msg('Quantity'),
      help: msg('All that is ordered.'),
    },
    due: {
      type: 'text',
      holds: 'dateOrPeriod',
      required: true,
      label: msg('Due date'),
      help: msg('An overdue order is due in the first period. One beyond the horizon waits.'),
    },
    priority: {
      type: 'number',
      unit: 'ratio',
      isCount: true,
      label: msg('Priority'),
      help: msg('1 is served before 2. Orders without one come last.'),
    },
    mayBeLate: {
      type: 'flag',
      default: true,
      label: msg('May be late'),
      help: msg('Otherwise it is delivered on time or not at all.'),
    },
    maySplit: {
      type: 'flag',
      default: true,
      label: msg('May be split'),
      help: msg('Otherwise it is delivered whole in one period, or not at all.'),
    },
    delivered: {
      ...quantity,
      label: msg('Delivered so far'),
      help: msg('Only the rest is planned. Filled in from your sales when a cycle ends, unless you have changed it.'),
    },
    company: {
      enteredBy: 'platform',
      type: 'id',
      refers: 'companies',
      label: msg('Company'),
      help: msg('Who took the order. It is needed only where several companies serve the customer.'),
    },
  },
} as const satisfies Table;

type AtMarket = { customer?: string; item?: string };

interface OrdersAndOutlets {
  customerOrders: Partial<Row<typeof customerOrders>>[];
  outlets: (AtMarket & { site?: string })[];
  sites: { id?: string; company?: string }[];
}

/** Orders that nobody could deliver. A member's own tables name no companies. */
export function ordersWithoutOutlets({ customerOrders, outlets, sites }: OrdersAndOutlets): Problem[] {
  const owners = new Map(sites.map(({ id, company }) => [id, company]));
  const serving = groupBy(outlets, ({ customer, item }) => keyOf(customer, item));
  const customers = new Set(outlets.flatMap(({ customer }) => customer ?? []));
  return customerOrders.flatMap(({ customer, item, company }, i) => {
    if (customer === undefined || item === undefined) return [];
    const at = (field: string, cause: Text): Problem => ({ table: 'customerOrders', row: i + 1, field, cause });
    const sellers = new Set(serving.get(keyOf(customer, item))?.map(({ site }) => owners.get(site)));
    if (sellers.size === 0) {
      const cause = msg('No outlet sells {item} to {customer}. Add one, with its site and price.', {
        item: quote(item),
        customer: quote(customer),
      });
      return customers.has(customer)
        ? at('item', cause)
        : at('customer', withSuggestion(cause, nearest(customer, customers)));
    }
    if (company === undefined)
      return sellers.size > 1
        ? at('company', msg('Several companies serve this customer. Say whose order it is.'))
        : [];
    return sellers.has(company)
      ? []
      : at('company', msg('{company} has no outlet for this customer and item.', { company: quote(company) }));
  });
}

export function ordersOfPartUnits(
  orders: readonly { item: string; quantity: number }[],
  items: readonly { id: string; whole?: boolean }[],
): Problem[] {
  const wholeItems = new Set(items.flatMap(({ id, whole }) => (whole ? id : [])));
  return orders.flatMap(({ item, quantity }, i) => {
    if (!wholeItems.has(item) || Number.isInteger(quantity)) return [];
    const cause = msg('{item} comes in whole units, but this order is promised a part of one.', { item: quote(item) });
    return { table: 'customerOrders', row: i + 1, field: 'quantity', cause };
  });
}

/** A date has no place among labels such as "spring". */
export function ordersWithoutPeriods(orders: OrdersAndOutlets['customerOrders'], periods: unknown): Problem[] {
  if (!Array.isArray(periods) || calendarOfPeriods(periods.map(String))) return [];
  const cause = msg("The periods are not a calendar's months, weeks or days, so give one of them in place of a date.");
  return orders.flatMap(({ due }, i) =>
    due === undefined || periods.includes(due) ? [] : { table: 'customerOrders', row: i + 1, field: 'due', cause },
  );
}

/** The place among the periods in which an order is due: below 0 before them, and beyond them for a later one. */
export function duePeriodsIn(periods: readonly string[]): (due: string) => number {
  const [calendar, [first = '']] = [calendarOfPeriods(periods), periods];
  return (due) => (calendar ? calendar.between(first, calendar.periodOf(due)) : periods.indexOf(due));
}
