import { at, Lookup } from '@chainplan/lists';
import { type Company, during, type Market, type Moment, type Outlet, twinOf } from '../chain/chain.js';
import { forecastLeft, partOfForecast } from '../chain/customer-orders.js';
import type { Replay } from '../evaluator/replay.js';
import { sumOf } from '../numbers.js';

/** The demand that comes to some outlets of a market in one period, and what was planned for it. */
export interface Offer {
  market: Market;
  outlets: Outlet[];
  /** What a sale earns or saves, at most. */
  price: number;
  /** By outlet: what the plan delivers for customer orders, and beside those. */
  forOrders: Map<Outlet, number>;
  planned: Map<Outlet, number>;
  /** Beside the orders, and not yet delivered. */
  wanted: number;
  /** The demand that the plan foresaw and did not serve. */
  leftShort: number;
}

/** The dearest first. Alone, each company has its share of a market, as in the baseline. Together they have it in common. */
export function offersIn(now: Replay, planned: Replay, period: number, isAlone: boolean): Offer[] {
  return now.chain.markets
    .flatMap((market) => {
      const groups = isAlone ? market.owners.map((owner) => [owner]) : [market.owners];
      return groups.map((sellers) => offerOf(market, sellers, now, planned, period));
    })
    .sort((a, b) => b.price - a.price);
}

/** Of several scenarios, the plan for the smallest demand that covers the actual one counts. */
function offerOf(market: Market, sellers: readonly Company[], now: Replay, planned: Replay, period: number): Offer {
  const [when, twin] = [during(now.chain.moments, { period }), twinOf(market, planned.chain.markets)];
  const twins = sellers.map((seller) => twinOf(seller, planned.chain.companies));
  const wanted = wantedOf(sellers, market, now, when);
  const foreseen = planned.chain.scenarios
    .map(({ moments }) => during(moments, when))
    .map((moment) => ({ index: moment.index, wanted: wantedOf(twins, twin, planned, moment) }))
    .sort((a, b) => a.wanted - b.wanted);
  const nearest = foreseen.find((each) => each.wanted >= wanted) ?? at(foreseen, foreseen.length - 1);
  const meant = (outlet: Outlet): number =>
    planned.decisions.deliveries.get(twinOf(outlet, planned.chain.outlets), nearest.index);
  const outlets = market.outlets.filter(({ site }) => sellers.includes(site.company));
  const forOrders = new Lookup(
    outlets.map((outlet) => {
      const { company } = outlet.site;
      const all = sumOf(outlets, (each) => (each.site.company === company ? meant(each) : 0));
      return [outlet, all > 0 ? meant(outlet) * Math.min(1, servedBy(company, market, now, period) / all) : 0];
    }),
  );
  const beside = new Map(outlets.map((outlet) => [outlet, meant(outlet) - forOrders.of(outlet)]));
  return {
    ...{ market, outlets, forOrders, wanted, planned: beside },
    price: Math.max(0, ...outlets.map(({ price }) => during(price, when))) + market.shortageCost,
    leftShort: Math.max(0, nearest.wanted - sumOf(beside.values(), Number)),
  };
}

function servedBy(company: Company, { orders }: Market, { decisions }: Replay, period: number): number {
  return sumOf(orders, (order) => (order.company === company ? decisions.served.get(order, period) : 0));
}

/** The sellers' part of the demand beside the orders, with what they still owe of it. */
function wantedOf(sellers: readonly Company[], market: Market, replay: Replay, when: Moment): number {
  const earlier = market.unmet === 'backorder' ? when.scenario.moments.slice(0, when.period) : [];
  const owed = sumOf(sellers, (seller) => {
    const asked = (moment: Moment): number => partOfForecast(market, seller, moment) * forecastLeft(market, moment);
    const sold = ({ index, period }: Moment): number =>
      sumOf(market.outlets, (each) =>
        each.site.company === seller ? replay.decisions.deliveries.get(each, index) : 0,
      ) - servedBy(seller, market, replay, period);
    return asked(when) + sumOf(earlier, (moment) => asked(moment) - sold(moment));
  });
  return Math.max(0, owed);
}
