import { append, at, obtain, type Some } from '@chainplan/lists';
import { demandAt, type Stock, sumOf } from '@chainplan/planning';
import type { OwnChain } from './own-chain.js';
import { leastCosts, type UnitCost, waysInto, withFreight } from './unit-costs.js';

/** What leaves each stock, period by period, if all demand is met in the cheapest way. */
export class Use {
  /** At the prices that the company pays. */
  readonly costs: Map<Stock, UnitCost>;
  private readonly takers = new Map<Stock, Some<{ stock: Stock; quantity: number; leadTime: number }>>();
  private readonly sales = new Map<Stock, (period: number) => number>();

  constructor(private readonly own: OwnChain) {
    // Subcontracting only adds to what the site makes itself.
    this.costs = leastCosts([...own.stocks.keys()], (stock) =>
      waysInto(stock)
        .filter((way) => way.kind !== 'buy' || way.purchase.maxShare === undefined)
        .map((way) => withFreight(way, own.chain)),
    );
    for (const [stock, { way }] of this.costs)
      for (const taken of way.takes) append(this.takers, taken.stock, { ...taken, stock, leadTime: way.leadTime });
  }

  /** To customers and partners, in so many periods after the end of this one. */
  soldAfter(stock: Stock, period: number, length: number): number {
    const inPeriod = obtain(this.sales, stock, () => this.salesOf(stock));
    const parts = Array.from(
      { length: Math.ceil(length) },
      (_, i) => Math.min(1, length - i) * inPeriod(period + 1 + i),
    );
    return sumOf(parts, Number);
  }

  /** By operations and by transfers to the company's other sites, in the same span. */
  takenAfter(stock: Stock, period: number, length: number, path: readonly Stock[] = []): number {
    return sumOf(path.includes(stock) ? [] : (this.takers.get(stock) ?? []), ({ stock: next, quantity, leadTime }) => {
      const end = period + leadTime;
      return quantity * (this.soldAfter(next, end, length) + this.takenAfter(next, end, length, [...path, stock]));
    });
  }

  /** Past the horizon, a period without a figure is taken to be like the horizon's average. */
  private salesOf(stock: Stock): (period: number) => number {
    const { own } = this;
    const sold = own.chain.periods.map(
      (_, period) =>
        own.orderedFrom(stock, period) +
        sumOf(stock.outlets, ({ market, share }) =>
          sumOf(own.chain.scenarios, ({ moments, probability }) => {
            const backlog = period === 0 ? market.backlog : 0;
            return share * probability * (demandAt(market, at(moments, period)) - backlog);
          }),
        ),
    );
    const average = sumOf(sold.slice(0, own.horizon), Number) / own.horizon;
    return (period) => (period < own.horizon ? at(sold, period) : sold[period] || average);
  }
}
