import { msg, quote } from '@chainplan/tables';
import { type DocumentLine, plain } from '@chainplan/ubl';
import type { Participant } from '../../generated/client.js';
import { SHOWN_ROUNDING } from '../../stages/orders/take-steps.js';
import { stands } from './codes.js';
import { readQuantity, writeQuantity } from './items.js';
import { effectOn, type LaneOrder } from './lane-orders.js';
import { OrderBook, preferring } from './order-book.js';
import { endsOf } from './parties.js';
import { checkMoney, checkTotals } from './prices.js';
import type { Intake, Receiving } from './receiving.js';

/** An Order changes nothing that was agreed. It is checked against the agreed orders, and gives them the ERP's number. */
export function receiveOrder(receiving: Receiving): Intake {
  const { seller, buyer, partner } = endsOf(receiving);
  return {
    issuer: buyer.code,
    party: partner.name,
    async apply() {
      const book = await OrderBook.open(receiving, seller, buyer);
      checkTotals(receiving);
      const ours = book.orders.filter(({ number }) => plain(number) === receiving.document.number);
      const matches = new Map<LaneOrder, DocumentLine>();
      for (const line of receiving.document.lines) {
        const order = stands(receiving, line) && match(receiving, book, line, ours.length > 0 ? ours : book.orders);
        if (!order) continue;
        if (matches.has(order))
          receiving.fault(line, msg('Another line is already for the order {number}.', { number: order.number }));
        matches.set(order, line);
      }
      receiving.done();
      for (const order of matches.keys())
        receiving.effects.push(
          effectOn(order, { kind: 'MATCHED', period: order.duePeriod, before: order.quantity, after: order.quantity }),
        );
      await link(receiving, seller, matches);
    },
  };
}

function match(receiving: Receiving, book: OrderBook, line: DocumentLine, orders: LaneOrder[]): LaneOrder | undefined {
  const candidates = book.withItem(line, orders);
  if (!candidates) return undefined;
  const quantity = readQuantity(receiving, line, candidates[0].line);
  if (!line.quantity || quantity === undefined) return undefined;
  const isDue = (order: LaneOrder): boolean => book.isDue(line, order);
  if (line.dates && !candidates.some(isDue)) {
    const periods = [...new Set(candidates.map(({ duePeriod }) => duePeriod))].join(', ');
    return receiving.fault(
      line,
      msg('It is wanted on {start}, and the agreed orders for this item are due in {periods}.', {
        start: line.dates.start,
        periods,
      }),
    );
  }
  const isAsMuch = (order: LaneOrder): boolean => Math.abs(order.quantity * order.factor - quantity) <= SHOWN_ROUNDING;
  const order = book.single(line, preferring(candidates, isDue), isAsMuch);
  if (!order) return undefined;
  if (!isAsMuch(order)) {
    const agreed = writeQuantity(order.quantity * order.factor, null).value;
    return receiving.fault(
      line,
      msg('It orders {value}, and the agreed order {number} is for {agreed}. A document cannot change that.', {
        value: line.quantity.value,
        number: order.number,
        agreed,
      }),
    );
  }
  checkMoney(receiving, line, order, quantity);
  return order;
}

async function link(receiving: Receiving, seller: Participant, matches: Map<LaneOrder, DocumentLine>): Promise<void> {
  const {
    change,
    document: { number },
  } = receiving;
  const { companyId } = change.me;
  const linked = [...matches].filter(([order]) => plain(order.number) !== number);
  if (linked.length === 0) return;
  for (const [order, line] of linked) {
    const old = order.links.find((each) => each.companyId === companyId);
    if (old)
      receiving.warn(
        line,
        msg(
          'The order {number} was {number2} in your ERP, and this number replaces that. Make sure that it is not ordered twice there.',
          { number: order.number, number2: quote(old.number) },
        ),
      );
  }
  const seenBy = [...new Set([companyId, seller.companyId])];
  await change.tx.orderLink.deleteMany({ where: { companyId, orderId: { in: linked.map(([{ id }]) => id) } } });
  await change.tx.orderLink.createMany({
    data: linked.map(([order, line]) => ({ orderId: order.id, companyId, seenBy, number, line: line.id })),
  });
  const numbers = linked.map(([order]) => order.number).join(', ');
  await change.audit(
    'linkOrders',
    msg('Gave the number {number} to the orders {numbers}.', { number: quote(number), numbers }),
    seenBy,
  );
}
