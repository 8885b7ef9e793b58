import { msg } from '@chainplan/tables';
import type { DocumentLine } from '@chainplan/ubl';
import { CONFIRM } from '../../stages/orders/shipping-steps.js';
import { type Meaning, meaningOf } from './codes.js';
import { readQuantity } from './items.js';
import { effectOn, type LaneOrder } from './lane-orders.js';
import { addUp, OrderBook, type OrderRequest } from './order-book.js';
import { buyerOfOwnSale } from './parties.js';
import { checkMoney, checkTotals } from './prices.js';
import type { Intake, Receiving } from './receiving.js';

const inFull = ({ quantity, factor }: LaneOrder): number => quantity * factor;

/** A response confirms orders: in full, in part or not at all. */
export function receiveResponse(receiving: Receiving): Intake {
  const { change, document } = receiving;
  const buyer = buyerOfOwnSale(receiving);
  return {
    issuer: change.me.code,
    party: buyer.name,
    async apply() {
      const book = await OrderBook.open(receiving, change.me, buyer, { earlierToo: true });
      const verdict = meaningOf(receiving);
      for (const number of document.orders) if (book.numbered(number).length === 0) book.unknown(undefined, number);
      checkTotals(receiving);
      const byLines = addUp(document.lines.flatMap((line) => requestOf(receiving, book, line, verdict) ?? []));
      receiving.done();
      const requests = [...byLines, ...forTheRest(receiving, book, byLines, verdict)];
      if (requests.length === 0)
        receiving.fault(
          undefined,
          msg('It neither accepts nor rejects an order. Give it lines, or the OrderResponseCode AP or RE.'),
        );
      const after = await book.take(CONFIRM, requests);
      for (const { order } of requests) {
        const { confirmed } = after.of(order.id);
        if (confirmed === null) throw new Error('An order is unconfirmed after its confirmation.');
        receiving.effects.push(
          effectOn(order, { kind: 'CONFIRMED', period: order.duePeriod, before: order.confirmed, after: confirmed }),
        );
      }
    },
  };
}

function requestOf(
  receiving: Receiving,
  book: OrderBook,
  line: DocumentLine,
  verdict?: Meaning,
): OrderRequest | undefined {
  const [meaning, candidates] = [meaningOf(receiving, line), book.referredBy(line)];
  const order = candidates && book.single(line, candidates);
  if (!meaning || !order) return undefined;
  if (line.substituted)
    return receiving.fault(line, msg('It offers another item, and only the agreed one can be confirmed.'));
  if (verdict === 'rejected' && (meaning === 'accepted' || meaning === 'changed'))
    return receiving.fault(line, msg('It is accepted, in a response that rejects the order.'));
  // A rejected line often repeats the quantity that was ordered.
  if (meaning === 'rejected' || verdict === 'rejected') return { order, line, quantity: 0 };
  const asOrdered =
    !line.quantity && (meaning === 'accepted' || (meaning === 'none' && (verdict === 'accepted' || !!line.code)));
  const quantity = asOrdered ? inFull(order) : readQuantity(receiving, line, order.line);
  if (quantity === undefined) return undefined;
  checkMoney(receiving, line, order, quantity);
  if (quantity > 0 && line.dates && !book.isDue(line, order))
    receiving.warn(
      line,
      msg('It promises {start}, but the order {number} stays due in {duePeriod}.', {
        start: line.dates.start,
        number: order.number,
        duePeriod: order.duePeriod,
      }),
    );
  return { order, line, quantity };
}

/** The response's own code answers the orders that it refers to and has no line for. */
function forTheRest(
  receiving: Receiving,
  book: OrderBook,
  byLines: readonly OrderRequest[],
  verdict?: Meaning,
): OrderRequest[] {
  const answered = new Set(byLines.map(({ order }) => order));
  return book.referred
    .filter((order) => !answered.has(order))
    .flatMap((order) => {
      if (verdict === 'accepted' || verdict === 'rejected')
        return { order, quantity: verdict === 'accepted' ? inFull(order) : 0 };
      receiving.warn(
        undefined,
        msg('It has no line for the order {number}, which stays as it is.', { number: order.number }),
      );
      return [];
    });
}
