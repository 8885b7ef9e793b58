import { append, at, groupBy, hasSome, type Lookup, lookupBy, obtain, type Some } from '@chainplan/lists';
import { msg, quote } from '@chainplan/tables';
import { type DocumentLine, plain } from '@chainplan/ubl';
import { ordersIn } from '../../core/books/orders.js';
import type { Participant } from '../../generated/client.js';
import { Refusal } from '../../platform/refusals/refusal.js';
import { type Step, type StepRequest, takeStep } from '../../stages/orders/take-steps.js';
import { ItemNames } from './items.js';
import { type LaneOrder, laneOrders, sitesOf } from './lane-orders.js';
import type { Receiving } from './receiving.js';

/** What one or more lines ask of an order, in own units. Without a line, the document's head asks it. */
export interface OrderRequest extends Omit<StepRequest, 'orderId'> {
  order: LaneOrder;
  line?: DocumentLine;
  quantity: number;
}

/** Keeps those that fit, unless none does. */
export function preferring<Thing>(things: Some<Thing>, fits: (thing: Thing) => boolean): Some<Thing> {
  const fitting = things.filter(fits);
  return hasSome(fitting) ? fitting : things;
}

/** The cycle's orders between a document's two parties, and which of them its lines mean. */
export class OrderBook {
  private readonly byNumber = new Map<string, Some<LaneOrder>>();
  /** For each list of orders that a line has searched, so that a long document is not lines times orders of work. */
  private readonly byItem = new Map<LaneOrder[], Map<string, Some<LaneOrder>>>();
  private readonly numbersInHead: Set<string>;
  /** Those that the document's head refers to. */
  readonly referred: LaneOrder[];

  private constructor(
    private readonly receiving: Receiving,
    readonly orders: LaneOrder[],
    private readonly names: ItemNames,
  ) {
    for (const order of orders)
      for (const number of new Set([plain(order.number), ...order.links.map((link) => link.number)]))
        append(this.byNumber, number, order);
    this.numbersInHead = new Set(receiving.document.orders);
    this.referred = [...new Set([...this.numbersInHead].flatMap((number) => this.numbered(number)))];
  }

  static async open(
    receiving: Receiving,
    seller: Participant,
    buyer: Participant,
    { earlierToo = false } = {},
  ): Promise<OrderBook> {
    const { tx, cycle, me } = receiving.change;
    const where = {
      ...(earlierToo ? ordersIn(cycle) : { cycleId: cycle.id }),
      sellerId: seller.companyId,
      buyerId: buyer.companyId,
    };
    const orders = await laneOrders(tx, me.companyId, where);
    if (!cycle.agreedPlanId && orders.length === 0) receiving.change.requireStage('EXECUTION');
    return new OrderBook(
      receiving,
      orders,
      new ItemNames(receiving.terms, me.code, seller === me ? 'seller' : 'buyer'),
    );
  }

  /** By our number, or by one that an ERP has filed. */
  numbered(number: string): LaneOrder[] {
    return this.byNumber.get(number) ?? [];
  }

  unknown(line: DocumentLine | undefined, number: string): undefined {
    return this.receiving.fault(
      line,
      msg(
        "This cycle has no order {number} between these parties. If that is an ERP's number, receive its Order first.",
        { number: quote(number) },
      ),
    );
  }

  /** Those among them that are for the line's item. */
  withItem(line: DocumentLine, orders: LaneOrder[]): Some<LaneOrder> | undefined {
    const codes = this.names.read(line.item);
    const byItem = obtain(this.byItem, orders, () => groupBy(orders, (order) => plain(order.line.item)));
    for (const code of codes) if (byItem.has(code)) return byItem.get(code);
    return this.receiving.fault(
      line,
      codes[0] === undefined
        ? msg('It has no item code.')
        : msg('No order that it could mean is for the item {codes}.', { codes: quote(codes[0]) }),
    );
  }

  /** The orders that a line of a response or a despatch advice refers to. An ERP's line may span several. */
  referredBy(line: DocumentLine): Some<LaneOrder> | undefined {
    const orders = line.order ? this.numbered(line.order) : this.referred;
    if (orders.length === 0) {
      const number = line.order ?? this.receiving.document.orders[0];
      return number ? this.unknown(line, number) : this.receiving.fault(line, msg('It refers to no order.'));
    }
    const isThatLine = ({ links }: LaneOrder): boolean =>
      links.some((link) => link.line === (line.orderLine ?? line.id));
    if (this.names.read(line.item).length > 0) {
      const withItem = this.withItem(line, orders);
      return withItem && preferring(withItem, isThatLine);
    }
    const onLine = orders.filter((order) => isThatLine(order) || this.isByOwnNumber(line, order));
    return hasSome(onLine) ? onLine : this.withItem(line, orders);
  }

  private isByOwnNumber(line: DocumentLine, { number }: LaneOrder): boolean {
    return line.order ? line.order === plain(number) : this.numbersInHead.has(plain(number));
  }

  isDue({ dates }: DocumentLine, { duePeriod }: LaneOrder): boolean {
    const { receiving } = this;
    return !dates || (receiving.periodOf(dates.start) <= duePeriod && duePeriod <= receiving.periodOf(dates.end));
  }

  /** The one order among them, which the line's sites, mode and dates may have to tell. */
  single(
    line: DocumentLine,
    candidates: Some<LaneOrder>,
    breaksTie: (order: LaneOrder) => boolean = () => true,
  ): LaneOrder | undefined {
    const atSites = preferring(candidates, (order) => {
      const sites = sitesOf(order.line);
      const [from, to] = [plain(sites.from), plain(sites.to)];
      return (line.from ?? from) === from && (line.to ?? to) === to;
    });
    const byMode = preferring(atSites, ({ line: { mode } }) => !line.mode || line.mode === (mode && plain(mode)));
    const orders = preferring(
      preferring(byMode, (order) => this.isDue(line, order)),
      breaksTie,
    );
    if (orders.length === 1) return orders[0];
    const numbers =
      orders
        .slice(0, 5)
        .map(({ number }) => number)
        .join(', ') + (orders.length > 5 ? '…' : '');
    return this.receiving.fault(
      line,
      msg("It could mean several orders: {numbers}. Give the order's number, or its delivery period and location.", {
        numbers,
      }),
    );
  }

  /** Takes the step that a planner would, and says its problems of the document's lines. Returns the orders after it. */
  async take(step: Step, requests: readonly OrderRequest[]): Promise<Lookup<string, LaneOrder>> {
    const { change } = this.receiving;
    const inputs = requests.map(({ order, quantity, period, reference }) => ({
      orderId: order.id,
      quantity,
      period,
      reference,
    }));
    try {
      await takeStep(change, step, inputs);
    } catch (error) {
      if (!(error instanceof Refusal) || !error.details.problems) throw error;
      for (const { path, message } of error.details.problems) {
        const { order, line } = at(requests, path[1] as number);
        this.receiving.fault(line, msg('Order {number}: {message}', { number: order.number, message }));
      }
    }
    this.receiving.done();
    const orders = await laneOrders(change.tx, change.me.companyId, {
      id: { in: inputs.map(({ orderId }) => orderId) },
    });
    return lookupBy(orders, ({ id }) => id);
  }
}

/** Lines for the same order, such as one for each lot, add up. */
export function addUp<Asked extends OrderRequest>(requests: readonly Asked[]): Asked[] {
  const sums = new Map<LaneOrder, Asked>();
  for (const request of requests) {
    const first = sums.get(request.order);
    sums.set(request.order, first ? { ...first, quantity: first.quantity + request.quantity } : request);
  }
  return [...sums.values()];
}
