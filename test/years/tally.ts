import { FIRST_STOCK, NOTHING, sum, TOWN_DEMAND, WHEAT_PER_FLOUR } from './terms.js';

/** The table of docs/execution.md: the seller's stock, the buyer's goods in transit, and the buyer's stock. */
const EFFECTS = {
  DISPATCH: [-1, 1, 0],
  RECEIPT: [0, -1, 1],
  LOSS: [0, -1, 0],
  RETURN: [0, 1, -1],
  TAKE_BACK: [1, -1, 0],
};
const OWNERS = { DISPATCH: 'seller', TAKE_BACK: 'seller', RECEIPT: 'buyer', RETURN: 'buyer' };

/**
 * What has happened to the goods, kept apart from the product. It posts no differences: each balance is worked out
 * afresh, from the last count and what happened after that.
 */
export class Tally {
  orders = [];
  /** Every version of each closed actual, oldest first. A quantity of null removes the figure. */
  figures = [];
  openings = [];
  cycles = [];
  /** Of the latest cycle: whether its results are out, and the members that have closed it. */
  isReported = false;
  closed = new Set();

  constructor(firmPeriods) {
    this.firmPeriods = firmPeriods;
  }

  get cycle() {
    return this.cycles.at(-1);
  }

  startCycle(id) {
    const start = this.cycles.length * this.firmPeriods;
    const periods = Array.from({ length: this.firmPeriods }, (_, place) => start + place);
    this.cycles.push({
      id,
      number: this.cycles.length + 1,
      start,
      last: periods.at(-1),
      periods,
      plans: {},
      changes: [],
    });
    Object.assign(this, { isReported: false, closed: new Set(), typed: { F: [], M: [], S: [] } });
  }

  firstOpen(code) {
    return this.isReported || this.closed.has(code) ? this.cycle.last + 1 : this.cycle.start;
  }

  take(order, step) {
    const { kind, period, booked = period } = step.reverses ?? step;
    const open = this.firstOpen(order.lane[OWNERS[kind]]);
    order.steps.push({ provisional: false, ...step, booked: Math.max(open, booked) });
  }

  /** Goods that their buyer has received have left. */
  dispatchWhatCame(order) {
    if (order.underWay >= -NOTHING) return;
    const period = Math.max(order.period, order.standing('RECEIPT').at(-1).period - order.lane.leadTime);
    this.take(order, { kind: 'DISPATCH', by: order.lane.seller, period, quantity: -order.underWay, provisional: true });
  }

  /** What is under way to a silent member, and due, has arrived. */
  receiveWhatIsDue(order) {
    const { start, last } = this.cycle;
    for (let left = order.period; left + order.lane.leadTime <= last; left++) {
      const [quantity, period] = [order.sent(left, left).underWay, Math.max(start, left + order.lane.leadTime)];
      if (quantity > NOTHING)
        this.take(order, { kind: 'RECEIPT', by: order.lane.buyer, period, quantity, provisional: true });
    }
  }

  /** What steps on orders have moved in a member's stock of an item, or its goods in transit. */
  flows(code, item, book) {
    return this.orders.flatMap(({ lane, steps }) =>
      steps.flatMap((step) => {
        const { kind, period, quantity } = step.reverses ?? step;
        const [sellers, inTransit, buyers] = EFFECTS[kind] ?? [0, 0, 0];
        const asSeller = lane.seller === code && lane.item === item && book === 'STOCK' ? sellers : 0;
        const asBuyer = lane.buyer === code && lane.buyersItem === item ? (book === 'STOCK' ? buyers : inTransit) : 0;
        const moved = (asSeller + asBuyer * lane.factor) * (step.reverses ? -quantity : quantity);
        return moved ? { kind, period, booked: step.booked, quantity: moved } : [];
      }),
    );
  }

  /** A member's actuals as they stand in the books of a period. */
  actuals(code, bookedBy = Infinity) {
    const known = this.figures.filter((figure) => figure.code === code && figure.booked <= bookedBy);
    const latest = new Map(known.map((figure) => [`${figure.line.key} ${figure.period}`, figure]));
    return [...latest.values()].filter(({ quantity }) => quantity !== null);
  }

  /** At the end of a period, by what is booked until `bookedBy`. */
  stock(code, item, end, bookedBy = end) {
    const actuals = this.actuals(code, bookedBy).filter(({ period }) => period <= end);
    const count = actuals
      .filter(({ line }) => line.kind === 'STOCK' && line.item === item)
      .sort((a, b) => a.period - b.period)
      .at(-1);
    const effectOf = (line) => {
      if (line.item === item) return { PURCHASE: 1, PRODUCTION: 1, SALE: -1 }[line.kind] ?? 0;
      return line.kind === 'PRODUCTION' && line.item === 'flour' ? -WHEAT_PER_FLOUR : 0;
    };
    const moves = [
      ...this.openings.filter((opening) => opening.code === code && opening.item === item),
      ...this.flows(code, item, 'STOCK').filter(({ booked }) => booked <= bookedBy),
      ...actuals.map(({ line, period, quantity }) => ({ period, quantity: quantity * effectOf(line) })),
    ];
    const since = moves.filter(({ period }) => period <= end && period > (count?.period ?? -Infinity));
    return (count?.quantity ?? 0) + sum(since, ({ quantity }) => quantity);
  }

  inTransit(code, item, end) {
    return sum(this.flows(code, item, 'IN_TRANSIT'), ({ booked, quantity }) => (booked <= end ? quantity : 0));
  }

  /** The town's, at the end of a period that the shop has closed. */
  backorder(end, bookedBy = end) {
    const isIt = ({ line, period }) => line.kind === 'UNMET' && line.customer === 'town' && period === end;
    return this.actuals('S', bookedBy).find(isIt)?.quantity ?? 0;
  }

  /** What the latest cycle's data opens with. No plan foresees a return, so one counts as soon as it is recorded. */
  opening(code, item) {
    const { start } = this.cycle;
    const returns = this.flows(code, item, 'STOCK').filter(
      ({ kind, period }) => ['RETURN', 'TAKE_BACK'].includes(kind) && period >= start,
    );
    const bought = this.orders.filter(({ lane }) => lane.buyer === code && lane.buyersItem === item);
    const initial =
      start === 0
        ? FIRST_STOCK[code][item]
        : this.stock(code, item, start - 1, Infinity) + sum(returns, ({ quantity }) => quantity);
    const inTransit = sum(
      bought,
      (order) => order.sent(0, start - 1, { receivedBefore: start }).underWay * order.lane.factor,
    );
    // What went back beyond the stock had been in transit.
    const sentBack = sum(returns, ({ kind, quantity }) => (kind === 'RETURN' ? -quantity : 0));
    const came = Math.max(0, Math.min(-initial, sentBack, inTransit));
    return { initial: initial + came, inTransit: inTransit - came };
  }

  /** What a member's data says beyond its books. Data cannot hold a stock below zero, so it says 0 for that. */
  beyondBooks(code) {
    const period = this.cycle.start;
    return Object.entries(FIRST_STOCK[code]).map(([item, first]) => ({
      ...{ code, item, period },
      quantity: period === 0 ? first : Math.max(0, -this.opening(code, item).initial),
    }));
  }

  /** Books a member's figures for the firm periods. `flowOf` gives the quantity of a flow that is not typed. */
  close(code, flowOf = (line, period) => line.quantities[period - this.cycle.start]) {
    const { plans, periods, start } = this.cycle;
    const book = (line, period, quantity) => this.figures.push({ code, line, period, booked: period, quantity });
    const typed = (line, period) =>
      this.typed[code].findLast((each) => each.line.key === line.key && each.period === period)?.quantity ?? null;
    for (const period of periods) {
      for (const line of plans[code].filter(({ kind }) => kind !== 'UNMET'))
        book(line, period, typed(line, period) ?? (line.kind === 'STOCK' ? null : flowOf(line, period)));
      const market = plans[code].find(({ kind, customer }) => kind === 'UNMET' && customer === 'town');
      if (!market) continue;
      const isSale = (each) => each.line.kind === 'SALE' && each.line.customer === 'town' && each.period === period;
      const sold = this.actuals(code).find(isSale).quantity;
      const nobodyWantedMore = market.quantities[period - start] < NOTHING && this.stock(code, 'F50', period) > 0.01;
      const open = this.backorder(period - 1, period) + (nobodyWantedMore ? 0 : TOWN_DEMAND) - sold;
      book(market, period, typed(market, period) ?? Math.max(0, open));
    }
    this.closed.add(code);
  }

  reopen(code) {
    this.figures = this.figures.filter((figure) => figure.code !== code || figure.period < this.cycle.start);
    this.closed.delete(code);
  }

  /** The first of a member's stocks that ends a firm period below zero. */
  lack(code) {
    return this.cycle.periods
      .flatMap((period) =>
        Object.keys(FIRST_STOCK[code]).map((item) => ({ item, period, quantity: -this.stock(code, item, period) })),
      )
      .find(({ quantity }) => quantity > NOTHING);
  }

  /** By member: the compensation that it loses in a cycle, or gets back. `compensation` is by member too. */
  withheld(cycle, compensation) {
    const codes = Object.keys(compensation);
    const lostBy = (code) => {
      const owed = this.orders.filter(({ lane }) => lane.seller === code).map((order) => order.owedIn(cycle));
      const missing = sum(owed, (each) => each.missing);
      return missing > NOTHING ? (Math.max(0, compensation[code]) * missing) / sum(owed, (each) => each.value) : 0;
    };
    const paidBy = (code) => Math.max(0, -compensation[code]);
    const backTo = (code) => paidBy(code) && (sum(codes, lostBy) * paidBy(code)) / sum(codes, paidBy);
    return Object.fromEntries(codes.map((code) => [code, backTo(code) - lostBy(code)]));
  }
}
