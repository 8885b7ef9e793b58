import { expect } from 'vitest';
import { deliverAll, runTo } from '../support/firm.js';
import { plantChain } from '../support/plant.js';
import { close, nextCycle, rowsOf, send, take } from '../support/steps.js';
import { Random } from './random.js';

const labelOf = (month) => `${2027 + Math.floor(month / 12)}-${String((month % 12) + 1).padStart(2, '0')}`;
const sum = (list, amount) => list.reduce((total, each) => total + amount(each), 0);
const restOf = ({ bought, received, lost }) => bought - lost - sum(received, ({ quantity }) => quantity);
const priceOf = ({ bought }) => (bought >= 14 ? 50 : 60);
const WHEAT_KEEPS = 2;

function byMonth(parts) {
  const months = {};
  for (const { month, quantity } of parts)
    if (quantity > 0) months[labelOf(month)] = (months[labelOf(month)] ?? 0) + quantity;
  return Object.keys(months).length > 0 ? months : undefined;
}

/** The invented plant's wheat over some cycles of random steps with its farm, against a tally that shares no code with the product. */
export class SupplierRun {
  /** Months count from January 2027. */
  start = 0;
  orders = [];
  /** Oldest first, each with the month in which it came. */
  shelf = [{ month: 0, quantity: 7 }];
  paid = 0;

  static async start(server, { seed, firmPeriods }) {
    const chain = await plantChain(server, 'DEFINITION', { settings: { firmPeriods } });
    return Object.assign(new SupplierRun(), chain, { firmPeriods, random: new Random(seed) });
  }

  async cycle() {
    const { mill, firms, random } = this;
    const months = Array.from({ length: this.firmPeriods }, (_, i) => this.start + i);
    await this.trouble(months);
    await runTo(firms, 'EXECUTION');
    const figures = await this.record(months);
    await this.trouble(months);
    await deliverAll(firms);
    await close(mill);
    if (random.chance(0.4)) {
      await mill.step('reopenPeriods');
      await this.trouble(months);
    }
    for (const order of this.orders.filter(({ due, isPartly }) => months.includes(due) && !isPartly))
      order.received.push({ month: order.due, quantity: restOf(order) });
    for (const { month, dealer, used } of figures) this.store(month, dealer, used);

    const id = mill.cycleId;
    await nextCycle(firms);
    const { ownResults } = await mill.call('cycle', { id }, 'ownResults { view { statement { line total } } }');
    this.paid +=
      Number(ownResults.view.statement.find(({ line }) => line === 'PURCHASES')?.total ?? 0) +
      90 * sum(figures, ({ dealer }) => dealer);
    expect(-this.paid).toBeCloseTo(
      sum(this.orders, (order) => (order.bought - order.lost) * priceOf(order)),
      2,
    );
    this.start += this.firmPeriods;
    await this.checkOpening();
  }

  /** The dealer makes up for whatever the farm does, so that every close is possible. */
  async record(months) {
    const { mill, random } = this;
    const lines = await mill.lines('agreedPlan', 'PURCHASE, PRODUCTION, SCRAP');
    const keyOf = (supplier) => lines.find(({ key }) => key.includes(supplier)).key;
    const scrap = lines.find(({ kind, item }) => kind === 'SCRAP' && item === 'wheat').key;
    const made = lines.find(({ kind }) => kind === 'PRODUCTION').quantities;
    const figures = months.map((month, t) => ({
      month,
      used: made[t],
      dealer: made[t] + random.between(0, 1),
      bought: random.pick([0, 1, 3, 5, 14]),
    }));
    const actuals = figures.flatMap(({ month, dealer, bought }) =>
      [
        [keyOf('Farm'), bought],
        [keyOf('Dealer'), dealer],
        [scrap, 0],
      ].map(([lineKey, quantity]) => ({ lineKey, period: labelOf(month), quantity })),
    );
    await mill.step('recordActuals', { actuals });
    const listed = await mill.inCycle('orders', 'id period line { supplier }');
    for (const { month, bought } of figures.filter((each) => each.bought > 0)) {
      const { id } = listed.find(({ period, line }) => line.supplier === 'Farm' && period === labelOf(month));
      this.orders.push({ id, month, due: month + 1, bought, received: [], lost: 0 });
    }
    return figures;
  }

  async trouble(months) {
    const { mill, random } = this;
    for (const order of this.orders.filter((each) => restOf(each) > 0 && random.chance(0.5))) {
      const [quantity, kind] = [random.between(1, restOf(order)), random.pick(['PROMISE', 'LOSS', 'RECEIPT'])];
      if (kind === 'PROMISE') {
        Object.assign(order, { due: Math.max(this.start, order.month) + random.between(0, 2), isPartly: false });
        await take(mill, kind, order, { period: labelOf(order.due) });
      } else if (kind === 'LOSS') {
        order.lost += quantity;
        await take(mill, kind, order, { quantity });
      } else {
        const month = random.pick(months.filter((each) => each >= order.month));
        Object.assign(order, { isPartly: true }).received.push({ month, quantity });
        await send(mill, 'receiveOrders', order, { quantity, period: labelOf(month) });
      }
    }
  }

  store(month, dealer, used) {
    const receipts = this.orders.flatMap(({ received }) => received.filter((each) => each.month === month));
    this.shelf.push({ month, quantity: dealer + sum(receipts, ({ quantity }) => quantity) });
    let rest = used;
    for (const layer of this.shelf) {
      const part = Math.min(rest, layer.quantity);
      [layer.quantity, rest] = [layer.quantity - part, rest - part];
    }
  }

  async checkOpening() {
    const { mill, start, shelf, orders } = this;
    const { initial = 0, expiring, inTransit } = (await rowsOf(mill, 'STOCKS')).find(({ item }) => item === 'wheat');
    const books = (await mill.inCycle('balances', 'book item quantity')).filter(({ item }) => item === 'wheat');
    const held = (book) => books.find((each) => each.book === book)?.quantity ?? 0;
    const inStock = sum(shelf, ({ quantity }) => quantity);
    expect({ initial, expiring, inTransit, books: [held('STOCK'), held('IN_TRANSIT')] }).toEqual({
      initial: inStock,
      expiring: byMonth(
        shelf.map(({ month, quantity }) => ({ month: Math.max(start, month + WHEAT_KEEPS), quantity })),
      ),
      inTransit: byMonth(orders.map((order) => ({ month: Math.max(start, order.due), quantity: restOf(order) }))),
      books: [inStock, sum(orders, restOf)],
    });
  }
}
