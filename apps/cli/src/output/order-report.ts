import { describeHindrance, ORDER_STATUSES, type OrderPromise, type OrderTrace, STEP_KINDS } from '@chainplan/planning';
import { printable, quantity, table } from './format.js';

const MOST_ROWS = 200;
const MOST_TRACES = 10;

export type TracedOrder = OrderPromise & { waitsFor?: OrderTrace };

/** The promises, and what the first orders that are not on time wait for. */
export function orderReport(orders: readonly TracedOrder[] = []): string[] {
  if (orders.length === 0) return [];
  const rows = orders.slice(0, MOST_ROWS).map((each) => {
    const isWhole = each.promised !== null && each.parts.length === 1;
    const parts = each.parts.map((part) => `${quantity(part.quantity)} by ${part.date}`).join(', ');
    const promised = isWhole ? each.promised : parts;
    const { order, customer, item, due, status } = each;
    return [order, customer, item, due, promised || '–', ORDER_STATUSES[status].en, quantity(each.quantity)];
  });
  const more = orders.length > MOST_ROWS ? `\nand ${orders.length - MOST_ROWS} more; --json has them all.` : '';
  return [
    table(['Customer order', 'Customer', 'Item', 'Due', 'Promised', 'Status', 'Quantity'], rows, 6) + more,
    ...orders
      .flatMap(({ order, item, status, waitsFor }) =>
        status !== 'onTime' && waitsFor && (waitsFor.steps.length > 0 || waitsFor.causes.length > 0 || waitsFor.note)
          ? traceReport(`${order}, ${item}`, waitsFor)
          : [],
      )
      .slice(0, MOST_TRACES),
  ];
}

function traceReport(name: string, { steps, causes, note }: OrderTrace): string {
  const lines = steps.map(({ depth, kind, place, quantity: amount, start, end, isCause }) => {
    const when = start === end ? start : `${start} to ${end}`;
    const planned = amount === null ? 'not planned' : `${quantity(amount)}, ${when}`;
    return `${'  '.repeat(depth + 1)}${STEP_KINDS[kind].en}: ${place}: ${planned}${isCause ? '  ← holds it up' : ''}`;
  });
  const why = [...causes.map(({ kind, place }) => describeHindrance(kind, place)), ...(note ? [note] : [])];
  return [`Order ${name} waits for:`, ...lines, ...why.map(({ en }) => en)].map(printable).join('\n');
}
