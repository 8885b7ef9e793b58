import {
  arrivesInTime,
  type Company,
  during,
  type Item,
  type Lane,
  type Market,
  type Moment,
  type Outlet,
  type Site,
} from '../chain/chain.js';
import type { Setting } from '../model/scope.js';
import { negligible, sumOf } from '../numbers.js';
import { fitting, type Obstacles } from './obstacles.js';
import type { Stores } from './stores.js';
import type { Way, Ways } from './ways.js';

/** Demand that a plan leaves short in one period: a market's, or the orders that a seller expects on a lane. */
export interface Shortfall {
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
  shortfall: Shortfall;
  seller: Outlet | Lane;
  site: Site;
  when: Moment;
  /** Of a backorder, what stays open for as long as any does. */
  quantity: number;
  way: Way;
  /** Its price and the shortage cost that it saves. */
  worth: number;
  /** What it adds to the plan. That is less where the plan delivers it later. */
  brings: number;
  /** Other demand that the same stock could serve, then or later, and so help to pay for a setup or a lot. */
  further: () => Further[];
}

export interface Further {
  quantity: number;
  /** Of a unit in the stock, after keeping and delivering it. */
  brings: number;
}

type Sale = Pick<Want, 'site' | 'quantity' | 'way' | 'worth' | 'brings'>;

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
  shortfalls(company?: Company): Shortfall[] {
    const { chain } = this.setting;
    const markets = chain.markets.flatMap((market) => {
      const outlets = market.outlets.filter(({ site }) => !company || site.company === company);
      const part = company ? sumOf(outlets, ({ share }) => share) : 1;
      if (part === 0) return [];
      return this.shortfallsOf(market).map((shortfall) => ({
        ...shortfall,
        quantity: shortfall.quantity * part,
        value: shortfall.quantity * sumOf(outlets, ({ share, price }) => share * during(price, shortfall)),
        sellers: outlets,
      }));
    });
    const orders = chain.lanes
      .filter((lane) => this.isOrdered(lane) && (!company || lane.seller === company))
      .flatMap((lane) =>
        this.shortfallsOf(lane).map((shortfall) => ({
          ...shortfall,
          value: shortfall.quantity * during(lane.paid, shortfall),
          sellers: [lane],
        })),
      );
    return [...markets, ...orders].sort((a, b) => b.value - a.value);
  }

  of(shortfall: Shortfall): Want[] {
    return shortfall.short.flatMap(({ when }) =>
      shortfall.sellers.map((seller) => {
        let found: Further[] | undefined;
        const further = (): Further[] => (found ??= this.further(seller, when));
        return { shortfall, seller, when, further, ...this.saleBy(seller, when) };
      }),
    );
  }

  /** The best first, and only what nothing stands in the way of once it is in stock. */
  private further(first: Outlet | Lane, from: Moment): Further[] {
    const stock = 'market' in first ? first.stock : first.from;
    const further: Further[] = [];
    let [holding, space] = [0, Infinity];
    for (const when of from.scenario.moments.slice(from.period, from.period + 1 + (stock.maxAge ?? Infinity))) {
      for (const { cost, loads } of when === from ? [] : this.stores.held({ stock, when })) {
        holding += cost;
        space = Math.min(space, fitting(loads));
      }
      for (const seller of [...stock.outlets, ...stock.departures.filter((lane) => this.isOrdered(lane))]) {
        // A backorder that is still open later is the same demand.
        const isKnown = when === from ? seller === first : 'market' in seller && seller.market.unmet === 'backorder';
        const short = this.shortOf('market' in seller ? seller.market : seller, when);
        if (isKnown || !isNoticed(seller, short)) continue;
        const { way, brings } = this.saleBy(seller, when);
        const quantity = Math.min(short, space, fitting(way.loads));
        if (quantity <= 0 || way.bars?.length || way.hurdles?.length) continue;
        further.push({ quantity, brings: brings - way.cost - holding });
        space -= when === from ? 0 : quantity;
      }
    }
    return further.sort((a, b) => b.brings - a.brings);
  }

  /** Whether the lane carries what a seller that plans alone expects a partner to order. */
  private isOrdered({ seller, buyer }: Lane): boolean {
    const { alone, members } = this.setting.scope;
    return !!alone && members.has(seller) && !members.has(buyer);
  }

  private shortOf(of: Market | Lane, when: Moment): number {
    const { unmet, decisions } = this.obstacles.replay;
    if ('customer' in of) return unmet.get(of, when.index);
    const { shipped } = this.setting.scope;
    if (!shipped) throw new Error('A seller that plans alone needs the orders that it expects.');
    return shipped(of, when.point).most - decisions.shipments.get(of, when.index);
  }

  private saleBy(seller: Outlet | Lane, when: Moment): Sale {
    return 'market' in seller ? this.sale(seller, when) : this.order(seller, when);
  }

  private shortfallsOf(of: Market | Lane): Omit<Shortfall, 'value' | 'sellers'>[] {
    const { periods, scenarios } = this.setting.chain;
    return periods.flatMap((_, period) => {
      const short = scenarios
        .map(({ moments }) => during(moments, { period }))
        .map((when) => ({ when, quantity: this.shortOf(of, when) }))
        .filter(({ quantity }) => isNoticed(of, quantity));
      const quantity = sumOf(short, (each) => each.when.probability * each.quantity);
      return quantity > 0 ? { of, period, short, quantity } : [];
    });
  }

  private sale(outlet: Outlet, when: Moment): Sale {
    const { market, site, price, stock } = outlet;
    const { unmet } = this.obstacles.replay;
    const later = when.scenario.moments.slice(when.period, market.unmet === 'backorder' ? undefined : when.period + 1);
    const cleared = later.find(({ index }) => !isNoticed(market, unmet.get(market, index)));
    const open = later.slice(0, cleared && cleared.period - when.period);
    const quantity = Math.min(...open.map(({ index }) => unmet.get(market, index)));
    const worth = during(price, when) + market.shortageCost * open.length;
    const way = this.ways.toCustomer(outlet, when);
    if (!cleared) return { site, quantity, way, worth, brings: worth };
    const laterCost = this.ways.toCustomer(outlet, cleared).cost + this.stores.saving({ stock, when: cleared });
    return {
      site,
      quantity,
      way,
      worth,
      brings: worth * (1 + ON_TIME) - Math.max(0, during(price, cleared) - laterCost),
    };
  }

  private order(lane: Lane, when: Moment): Sale {
    const { from, leadTime } = lane;
    const quantity = this.shortOf(lane, when);
    const sent = this.ways.toBuyer(lane, when);
    const way = {
      ...sent,
      // No lot may go beyond the order.
      loads: [...sent.loads, { gauge: { room: quantity }, amount: 1 }],
      bars: arrivesInTime(this.setting.chain, lane, when)
        ? []
        : [this.obstacles.of('outOfReach', lane, when, { leadTime })],
    };
    const worth = during(lane.paid, when) + from.shortageCost;
    return { site: from.site, quantity, way, worth, brings: worth * (1 + ON_TIME) };
  }
}

/** Well above what the evaluator lets pass as a solver's noise. */
function isNoticed(subject: { item: Item }, quantity: number): boolean {
  return quantity > 100 * negligible(subject);
}
