import { moved, stateOf } from '@chainplan/cycle';
import { msg } from '@chainplan/tables';
import { type DocumentLine, plain } from '@chainplan/ubl';
import { DISPATCH } from '../../stages/orders/shipping-steps.js';
import { SHOWN_ROUNDING } from '../../stages/orders/take-steps.js';
import { stands } from './codes.js';
import { readQuantity } from './items.js';
import { dispatchesOf, effectOn, type LaneOrder } from './lane-orders.js';
import { addUp, OrderBook, preferring, type OrderRequest } from './order-book.js';
import { buyerOfOwnSale } from './parties.js';
import { AlreadyReceived, type Intake, numberTaken, type Receiving } from './receiving.js';

/** A despatch advice dispatches, with its number as the reference. */
export function receiveDespatch(receiving: Receiving): Intake {
  const { change, document } = receiving;
  const buyer = buyerOfOwnSale(receiving);
  return {
    issuer: change.me.code,
    party: buyer.name,
    async apply() {
      const book = await OrderBook.open(receiving, change.me, buyer, { earlierToo: true });
      if (!stands(receiving)) receiving.done();
      const recorded = recordedUnder(document.number, book.orders);
      const byLines = document.lines.flatMap((line) => requestOf(receiving, book, line, recorded) ?? []);
      const requests = addUp(byLines);
      const periods = new Map(requests.map(({ order, period }) => [order, period]));
      for (const { line } of byLines.filter(({ order, period }) => periods.get(order) !== period))
        receiving.fault(line, msg('Another line for the same order left in another period. Send an advice for each.'));
      receiving.done();
      if (recorded.size > 0)
        throw saysTheSame(requests, recorded) ? new AlreadyReceived() : numberTaken(document.number);
      if (requests.length === 0) receiving.fault(undefined, msg('It dispatches nothing.'));
      const after = await book.take(DISPATCH, requests);
      for (const { order, period } of requests)
        receiving.effects.push(
          effectOn(order, {
            kind: 'DISPATCHED',
            period,
            before: moved(order, 'DISPATCH'),
            after: moved(after.of(order.id), 'DISPATCH'),
          }),
        );
    },
  };
}

/** What is dispatched under this number already, in own units: by hand, or in the advice that we wrote for it. */
function recordedUnder(number: string, orders: readonly LaneOrder[]): Map<LaneOrder, number> {
  return new Map(
    orders.flatMap((order) =>
      dispatchesOf(order)
        .filter(({ advice }) => plain(advice) === number)
        .map(({ quantity }) => [order, quantity * order.factor] as const),
    ),
  );
}

function saysTheSame(requests: readonly OrderRequest[], recorded: Map<LaneOrder, number>): boolean {
  return (
    requests.length === recorded.size &&
    requests.every(({ order, quantity }) => Math.abs(quantity - (recorded.get(order) ?? Infinity)) <= SHOWN_ROUNDING)
  );
}

function requestOf(
  receiving: Receiving,
  book: OrderBook,
  line: DocumentLine,
  recorded: Map<LaneOrder, number>,
): (OrderRequest & { period: string }) | undefined {
  const { number, issued } = receiving.document;
  const candidates = stands(receiving, line) && book.referredBy(line);
  const quantity = candidates && readQuantity(receiving, line, candidates[0].line);
  // A line of 0 only tells of a backorder.
  if (!candidates || !quantity) return undefined;
  const hasRoom = (order: LaneOrder): boolean =>
    (order.confirmed === null ? 0 : stateOf(order).toDispatch) * order.factor >= quantity - SHOWN_ROUNDING;
  const open = preferring(
    preferring(candidates, (order) => recorded.has(order)),
    (order) => recorded.has(order) || hasRoom(order),
  );
  // Where an ERP's line spans several periods, the oldest order that has room is delivered first.
  const order = book.single(
    line,
    preferring(open, ({ period }) => period === open[0].period),
  );
  if (!order) return undefined;
  const day = line.dates?.end ?? issued;
  const early = receiving.periodOf(day) < order.period;
  if (early)
    receiving.warn(
      line,
      msg('It left on {day}, before the period of the order {number}, so it counts in {period}.', {
        day,
        number: order.number,
        period: order.period,
      }),
    );
  return { order, line, quantity, reference: number, period: early ? order.period : receiving.periodOf(day) };
}
