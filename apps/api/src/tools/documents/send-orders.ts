import { ORDER_TOLERANCE, writeInvoiced } from '@chainplan/cycle';
import { groupBy, type Some } from '@chainplan/lists';
import { keyOf } from '@chainplan/tables';
import type { Dates, DocumentLine, DocumentType, UblDocument } from '@chainplan/ubl';
import { participantOf } from '../../core/cycles/change.js';
import { datesOfOrder, ordersIn } from '../../core/books/orders.js';
import type { OrderStep } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { FileType } from '../../platform/graphql/file.js';
import { found } from '../../platform/refusals/refusal.js';
import { linkOf } from '../../stages/orders/order-list.js';
import { datesOf, dayOf } from './dates.js';
import { writeQuantity } from './items.js';
import { dispatchesOf, type LaneOrder, laneOrders, sitesOf } from './lane-orders.js';
import { asFiles, type Outbox, outboxOf } from './outbox.js';
import { asParty } from './parties.js';
import { exactly } from './prices.js';

/** Each order with its response and its despatch advices, as far as they exist. Without ids, of all orders with partners. */
export async function orderDocuments(
  actor: Actor,
  cycleId: string,
  orderIds?: readonly string[] | null,
  types?: readonly DocumentType[] | null,
): Promise<FileType[]> {
  const outbox = await outboxOf(actor, cycleId);
  const all = await laneOrders(actor.reader, actor.company.id, orderIds ? ordersIn(outbox.cycle) : { cycleId });
  const byId = new Map(all.map((order) => [order.id, order]));
  const chosen = new Set(orderIds?.map((id) => found(byId.get(id))) ?? all);
  const documents = [
    ...[...chosen].flatMap((order) => [
      orderOf(outbox, order),
      ...(order.confirmed === null ? [] : [responseTo(outbox, order, order.confirmed)]),
    ]),
    ...advicesOf(all)
      .filter((parts) => parts.some(({ order }) => chosen.has(order)))
      .map((parts) => adviceOf(outbox, parts)),
  ];
  return asFiles(documents.filter(({ type }) => types?.includes(type) ?? true));
}

function partiesOf({ cycle }: Outbox, { sellerId, buyerId }: LaneOrder): Pick<UblDocument, 'seller' | 'buyer'> {
  return { seller: asParty(participantOf(cycle, sellerId)), buyer: asParty(participantOf(cycle, buyerId)) };
}

/** `quantity` is in the chain's units. */
function goodsOf(
  { names }: Outbox,
  { line, factor }: LaneOrder,
  quantity: number,
): Required<Pick<DocumentLine, 'item' | 'quantity'>> {
  return {
    item: names[line.kind === 'OUTBOUND' ? 'seller' : 'buyer'].write(line),
    quantity: writeQuantity(quantity * factor, line.unit),
  };
}

/** Goods that are due at the end of their period may come on any day of it. */
function deliveryOf(order: LaneOrder): Dates {
  const [{ start, end }, { dueDate }] = [datesOf(order.duePeriod), datesOfOrder(order)];
  return dueDate === end ? { start, end } : { start: dueDate, end: dueDate };
}

function pricedLine(outbox: Outbox, order: LaneOrder, quantity: number): DocumentLine {
  const { line, factor, unitValue } = order;
  const { currency } = outbox.terms;
  const goods = goodsOf(outbox, order, quantity);
  return {
    id: '1',
    ...goods,
    ...sitesOf(line),
    dates: deliveryOf(order),
    amount: { value: writeInvoiced(quantity * unitValue, currency), currency },
    // The price is for one of the chain's units, because that of one own unit may have no end of decimals.
    price: {
      amount: { value: exactly(unitValue).toFixed(), currency },
      per: { value: exactly(factor).toFixed(), unit: goods.quantity.unit },
    },
  };
}

function referenceTo(order: LaneOrder): { order: string; orderLine: string } {
  const link = linkOf(order);
  return { order: link?.number ?? order.number, orderLine: link?.line ?? '1' };
}

function orderOf(outbox: Outbox, order: LaneOrder): UblDocument {
  const line = pricedLine(outbox, order, order.quantity);
  return {
    type: 'Order',
    number: order.number,
    issued: dayOf(order.issuedAt),
    notes: [],
    ...partiesOf(outbox, order),
    currency: outbox.terms.currency,
    total: line.amount,
    orders: [],
    lines: [line],
  };
}

function responseTo(outbox: Outbox, order: LaneOrder, confirmed: number): UblDocument {
  const reference = referenceTo(order);
  const [code, lineCode] =
    confirmed === 0 ? ['RE', '7'] : confirmed >= order.quantity - ORDER_TOLERANCE ? ['AP', '5'] : ['CA', '3'];
  const line = { ...pricedLine(outbox, order, confirmed), ...reference, code: lineCode };
  return {
    type: 'OrderResponse',
    number: `${order.number}/R${order.responses}`,
    issued: dayOf(order.respondedAt ?? order.issuedAt),
    notes: [],
    ...partiesOf(outbox, order),
    // An ERP's order may have other lines, which AP or RE would answer too.
    code: linkOf(order) ? 'CA' : code,
    currency: outbox.terms.currency,
    total: line.amount,
    orders: [reference.order],
    lines: [line],
  };
}

type Dispatch = OrderStep & { advice: string; order: LaneOrder };

/** What two members dispatched under one reference is one advice, whichever of its orders is asked for. */
function advicesOf(orders: readonly LaneOrder[]): Some<Dispatch>[] {
  const steps = orders.flatMap((order) => dispatchesOf(order).map((step) => ({ ...step, order })));
  return [...groupBy(steps, ({ order, advice }) => keyOf(order.sellerId, order.buyerId, advice)).values()];
}

function adviceOf(outbox: Outbox, parts: Some<Dispatch>): UblDocument {
  const [{ advice, at, order }] = parts;
  const lines = parts.map(({ order, quantity, period }, i) => ({
    id: String(i + 1),
    ...goodsOf(outbox, order, quantity),
    ...referenceTo(order),
    dates: datesOf(period),
  }));
  return {
    type: 'DespatchAdvice',
    number: advice,
    issued: dayOf(at),
    notes: [],
    ...partiesOf(outbox, order),
    orders: [...new Set(lines.map((line) => line.order))],
    lines,
  };
}
