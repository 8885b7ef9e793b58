import {
  arrivesInTime,
  type Company,
  type Item,
  type Lane,
  type Market,
  type Moment,
  type Outlet,
  type Site,
} from '../chain/chain.js';
import type { Setting } from '../model/scope.js';
import { negligible, sumOf } from '../numbers.js';
import type { Obstacles } from './obstacles.js';
import type { Stores } from './stores.js';
import type { Way, Ways } from './ways.js';

/** Demand that a plan leaves short in one period: a market's, or the orders that a seller expects on a lane. */
export interface Gap {
  of: Market | Lane;
  period: number;
  /** In each scenario that has some. */
  short: { when: Moment; quantity: number }[];
  /** Expected, as is its sales value. */
  quantity: number;
  value: number;
  /** Through which it could be closed. */
  sellers: (Outlet | Lane)[];
}

/** One more unit that could be sold, by one outlet or lane in one scenario. */
export interface Want {
  gap: Gap;
  seller: Outlet | Lane;
  site: Site;
  when: Moment;
  quantity: number;
  way: Way;
  /** Its price and the shortage cost that it saves. */
  worth: number;
  /** What it adds to the plan. That is less where the plan delivers it later. */
  brings: number;
}

/** To deliver on time is the better of two plans that earn the same. */
const ON_TIME = 1e-6;

/** What a plan leaves unsold. */
export class Wants {
  constructor(
    private readonly setting: Setting,
    private readonly obstacles: Obstacles,
    private readonly ways: Ways,
    private readonly stores: Stores,
  ) {}

  /** The largest by value first. With a `company`, its part of each market. */
  gaps(company?: Company): Gap[] {
    const { chain, scope } = this.setting;
    const { unmet, decisions } = this.obstacles.replay;
    const markets = chain.markets.flatMap((market) => {
      const outlets = market.outlets.filter(({ site }) => !company || site.company === company);
      const part = company ? sumOf(outlets, ({ share }) => share) : 1;
      if (part === 0) return [];
      return this.gapsOf(market, ({ index }) => unmet.get(market, index)).map((gap) => ({
        ...gap,
        quantity: gap.quantity * part,
        value: gap.quantity * sumOf(outlets, ({ share, price }) => share * price[gap.period]!),
        sellers: outlets,
      }));
    });
    const orders = chain.lanes
      .filter(({ seller, buyer }) => scope.alone && scope.members.has(seller) && !scope.members.has(buyer))
      .filter(({ seller }) => !company || seller === company)
      .flatMap((lane) =>
        this.gapsOf(
          lane,
          (when) => scope.shipped!(lane, when.point).most - decisions.shipments.get(lane, when.index),
        ).map((gap) => ({ ...gap, value: gap.quantity * lane.paid[gap.period]!, sellers: [lane] })),
      );
    return [...markets, ...orders].sort((a, b) => b.value - a.value);
  }

  of(gap: Gap): Want[] {
    return gap.short.flatMap(({ when, quantity }) =>
      gap.sellers.map((seller) => ({
        gap,
        seller,
        when,
        quantity,
        ...('market' in seller ? this.sale(seller, when) : this.order(seller, when, quantity)),
      })),
    );
  }

  private gapsOf(of: Market | Lane, shortIn: (when: Moment) => number): Omit<Gap, 'value' | 'sellers'>[] {
    const { periods, scenarios } = this.setting.chain;
    return periods.flatMap((_, period) => {
      const short = scenarios
        .map(({ moments }) => ({ when: moments[period]!, quantity: shortIn(moments[period]!) }))
        .filter(({ quantity }) => isNoticed(of, quantity));
      const quantity = sumOf(short, (each) => each.when.probability * each.quantity);
      return quantity > 0 ? { of, period, short, quantity } : [];
    });
  }

  private sale(outlet: Outlet, when: Moment): Pick<Want, 'site' | 'way' | 'worth' | 'brings'> {
    const { market, site, price, stock } = outlet;
    const { unmet } = this.obstacles.replay;
    const later = when.scenario.moments.slice(when.period, market.unmet === 'backorder' ? undefined : when.period + 1);
    const cleared = later.find(({ index }) => !isNoticed(market, unmet.get(market, index)));
    const worth = price[when.period]! + market.shortageCost * (cleared ? cleared.period - when.period : later.length);
    const way = this.ways.toCustomer(outlet, when);
    if (!cleared) return { site, way, worth, brings: worth };
    const laterCost = this.ways.toCustomer(outlet, cleared).cost + this.stores.saving({ stock, when: cleared });
    return { site, way, worth, brings: worth * (1 + ON_TIME) - Math.max(0, price[cleared.period]! - laterCost) };
  }

  private order(lane: Lane, when: Moment, quantity: number): Pick<Want, 'site' | 'way' | 'worth' | 'brings'> {
    const { from, leadTime } = lane;
    const sent = this.ways.toBuyer(lane, when);
    const way = {
      ...sent,
      // No lot may go beyond the order.
      loads: [...sent.loads, { gauge: { room: quantity }, amount: 1 }],
      bars: arrivesInTime(this.setting.chain, lane, when)
        ? []
        : [this.obstacles.of('outOfReach', lane, when, { leadTime })],
    };
    const worth = lane.paid[when.period]! + from.shortageCost;
    return { site: from.site, way, worth, brings: worth * (1 + ON_TIME) };
  }
}

/** Well above what the evaluator lets pass as a solver's noise. */
function isNoticed(subject: { item: Item }, quantity: number): boolean {
  return quantity > 100 * negligible(subject);
}
