import { at, obtain } from '@chainplan/lists';
import { type Chain, type Company, joinsCompanies, type Replay, type Stock, sumOf, total } from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';
import { type TierFlows, tiersOf } from '../performance/bullwhip.js';

/** What some companies' customers got, and what those companies held, in money. */
export interface Flows {
  delivered: number;
  wanted: number;
  /** By period. */
  stock: number[];
}

/** By company. As in a cycle's fill rate, a backorder counts as wanted in each period that it waits. */
export function flowsOf({ chain, decisions, closing, unmet }: Replay): Flows[] {
  const priceOf = stockPrices(chain);
  return chain.companies.map((company) => {
    const outlets = chain.outlets.filter(({ site }) => site.company === company);
    const stocks = chain.stocks.filter(({ site }) => site.company === company);
    const valued = (quantity: (outlet: (typeof outlets)[number], period: number) => number): number =>
      sumOf(outlets, (outlet) => total(outlet.price.map((price, t) => price * quantity(outlet, t))));
    const delivered = valued((outlet, t) => decisions.deliveries.get(outlet, t));
    return {
      delivered,
      wanted: delivered + valued(({ market, share }, t) => share * unmet.get(market, t)),
      stock: chain.periods.map((_, t) => sumOf(stocks, (stock) => priceOf(stock) * closing.get(stock, t))),
    };
  });
}

/** The mean price at which its owner sells the item, or else buys it, or else what making it costs. No partner's cost enters. */
function stockPrices(chain: Chain): (stock: Stock) => number {
  const prices = new Map<string, number>();
  const trade = chain.lanes.filter(joinsCompanies);
  const priceOf = ({ site: { company }, item }: Stock): number =>
    obtain(prices, keyOf(company.id, item.id), () => {
      const own = <Row extends { site: { company: Company }; item: object }>(rows: readonly Row[]): Row[] =>
        rows.filter((row) => row.item === item && row.site.company === company);
      const paid = (end: 'seller' | 'buyer'): number[] =>
        trade.flatMap((lane) => (lane.item === item && lane[end] === company ? lane.paid : []));
      const made = (): number[] =>
        own(chain.operations).flatMap(({ unitCost, inputs }) => {
          const components = sumOf(inputs, ({ stock, quantity }) => quantity * priceOf(stock));
          return unitCost.map((cost) => cost + components);
        });
      const sold = [...own(chain.outlets).flatMap(({ price }) => price), ...paid('seller')];
      const bought = [...own(chain.purchases).flatMap(({ unitCost }) => unitCost), ...paid('buyer')];
      const seen = [sold, bought].find((list) => list.some(Boolean)) ?? made();
      return seen.length > 0 ? total(seen) / seen.length : 0;
    });
  return priceOf;
}

/** Every tier is set against the customers' demand, which both ways share. One that buys nothing orders what it makes. */
export function tierFlowsOf({ chain, decisions }: Replay): TierFlows[] {
  const trade = chain.lanes.filter(joinsCompanies);
  const tiers = tiersOf(
    chain.companies.map(({ id }) => id),
    trade.map(({ seller, buyer }) => ({ seller: seller.id, buyer: buyer.id })),
  );
  const buyers = new Set([...trade.map(({ buyer }) => buyer), ...chain.purchases.map(({ site }) => site.company)]);
  const demand = chain.periods.map((_, t) =>
    sumOf(chain.outlets, ({ market, share, price }) => share * at(price, t) * at(market.demand, t)),
  );
  return [...new Set(tiers.values())]
    .sort((a, b) => a - b)
    .map((tier) => {
      const isIn = ({ id }: Company): boolean => tiers.get(id) === tier;
      const own = <Row extends { site: { company: Company } }>(rows: readonly Row[]): Row[] =>
        rows.filter(({ site }) => isIn(site.company));
      const ordered = (t: number): number =>
        sumOf(trade, (lane) => (isIn(lane.buyer) ? at(lane.paid, t) * decisions.shipments.get(lane, t) : 0));
      const supplied = (t: number): number =>
        sumOf(own(chain.purchases), (each) => at(each.unitCost, t) * decisions.purchases.get(each, t)) +
        sumOf(own(chain.operations), (each) =>
          buyers.has(each.site.company) ? 0 : at(each.unitCost, t) * decisions.started(each, t),
        );
      return { tier, demand, orders: chain.periods.map((_, t) => ordered(t) + supplied(t)) };
    });
}
