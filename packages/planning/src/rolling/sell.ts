import { Lookup, obtain } from '@chainplan/lists';
import { during, type Moment, type Outlet, type Site, type Stock, twinOf } from '../chain/chain.js';
import { replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { negligible, sumOf, tidyIn } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { type Offer, offersIn } from './offers.js';

/**
 * Sets the deliveries and the scrap of one period, now that its demand is known. `now` is the replay of what was done
 * until then and is planned from then on, on a chain with that demand. `planned` is the plan on its forecasts.
 */
export function sell(now: Replay, planned: Replay, period: number, isAlone: boolean): Decisions {
  const decisions = now.decisions.copy();
  const when = during(now.chain.moments, { period });
  for (const outlet of now.chain.outlets) decisions.deliveries.set(outlet, period, 0);
  for (const stock of now.chain.stocks) decisions.scrap.set(stock, period, 0);
  const counter = new Counter(replayPlan(now.chain, decisions), when);
  const offers = offersIn(now, planned, period, isAlone);

  for (const { forOrders } of offers) for (const [outlet, quantity] of forOrders) counter.deliver(outlet, quantity);
  for (const offer of offers) {
    const part = Math.min(1, offer.wanted / sumOf(offer.planned.values(), Number));
    for (const [outlet, quantity] of offer.planned)
      if (quantity > 0) offer.wanted -= counter.deliver(outlet, part * quantity);
  }
  // What the plan meant to keep goes only to demand that it did not foresee.
  const meantToKeep = (stock: Stock): number =>
    meanOf(planned, period, ({ index }) => planned.closing.get(twinOf(stock, planned.chain.stocks), index));
  for (const offer of offers) offer.wanted -= counter.share(offer, offer.wanted, meantToKeep);
  for (const offer of offers) counter.share(offer, offer.wanted - offer.leftShort, (stock) => owed(stock, now, when));

  const expired = new Map<object, number>();
  replayPlan(now.chain, decisions, {
    onCheck(load, limit, tag) {
      if (tag.rule === 'shelfLife' && tag.when.period === period) expired.set(tag.subject, load - limit);
    },
  });
  for (const stock of now.chain.stocks.filter(({ mayScrap }) => mayScrap)) {
    const meant = meanOf(planned, period, ({ index }) =>
      planned.decisions.scrap.get(twinOf(stock, planned.chain.stocks), index),
    );
    const scrap = Math.max(0, expired.get(stock) ?? 0, Math.min(meant, counter.levels.of(stock) - meantToKeep(stock)));
    decisions.scrap.set(stock, period, scrap > negligible(stock) ? tidyIn(stock.item.scale, scrap) : 0);
  }
  return decisions;
}

function meanOf({ chain }: Replay, period: number, amount: (when: Moment) => number): number {
  return sumOf(chain.scenarios, ({ moments, probability }) => probability * amount(during(moments, { period })));
}

/** What a stock has to keep: its hard floor, and what the later firm periods ship or use beyond what they bring. */
function owed(stock: Stock, { chain, decisions, closing }: Replay, when: Moment): number {
  const hardSafety = stock.safetyStockCost === undefined ? during(stock.safetyStock, when) : 0;
  let [most, sold] = [Math.max(during(stock.floor, when), hardSafety), 0];
  for (let later = when.period + 1; later < (chain.source.firmPeriods ?? 1); later++) {
    sold += sumOf(stock.outlets, (outlet) => decisions.deliveries.get(outlet, later));
    most = Math.max(most, closing.get(stock, when.period) - closing.get(stock, later) - sold);
  }
  return most;
}

/** Hands out the goods that the outlets have in one period. */
class Counter {
  readonly levels: Lookup<Stock, number>;
  private readonly gates = new Map<Site, { room: number }>();

  /** In the replay, nothing is delivered in that period yet. Its decisions are changed. */
  constructor(
    private readonly replay: Replay,
    private readonly when: Moment,
  ) {
    this.levels = new Lookup(replay.chain.stocks.map((stock) => [stock, replay.closing.get(stock, when.index)]));
  }

  /** Returns what the outlet could deliver of it. */
  deliver(outlet: Outlet, wish: number, kept = 0): number {
    const { stock, item } = outlet;
    const { deliveries } = this.replay.decisions;
    const gate = this.gateOf(outlet.site);
    const most = Math.min(this.levels.of(stock) - kept, stock.size > 0 ? gate.room / stock.size : Infinity);
    const quantity = Math.min(wish, most);
    if (!(quantity > negligible(outlet))) return 0;
    deliveries.set(outlet, this.when.index, tidyIn(item.scale, deliveries.get(outlet, this.when.index) + quantity));
    this.levels.set(stock, this.levels.of(stock) - quantity);
    gate.room -= quantity * stock.size;
    return quantity;
  }

  /** The outlets for which a sale pays deliver by their shares. What one lacks, the others make up. */
  share({ market, outlets }: Offer, wish: number, kept: (stock: Stock) => number): number {
    const { when } = this;
    let open = outlets.filter(
      ({ price, deliveryCost, stock }) =>
        market.unmet === 'forbidden' ||
        during(price, when) + market.shortageCost > during(deliveryCost, when) + stock.handlingCost,
    );
    let delivered = 0;
    while (open.length > 0 && wish - delivered > negligible(market)) {
      const [left, shares, count] = [wish - delivered, sumOf(open, ({ share }) => share), open.length];
      open = open.filter((outlet) => {
        const part = left * (shares > 0 ? outlet.share / shares : 1 / count);
        const given = this.deliver(outlet, part, kept(outlet.stock));
        delivered += given;
        return given === part;
      });
      if (open.length === count) break;
    }
    return delivered;
  }

  private gateOf(site: Site): { room: number } {
    const { shipments } = this.replay.decisions;
    const leaving = ({ departures, size }: Stock): number =>
      size * sumOf(departures, (lane) => shipments.get(lane, this.when.index));
    return obtain(this.gates, site, () => ({
      room: during(site.outboundCapacity, this.when) - sumOf(site.stocks, leaving),
    }));
  }
}
