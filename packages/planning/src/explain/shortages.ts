import type { Chain, Company, Market, Moment, Outlet, Subject } from '../chain/chain.js';
import type { Setting } from '../model/scope.js';
import { sumOf, tidy } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { fromCents, toCents } from '../sharing/money.js';
import { type Cause, type CauseRule, describeCause } from './causes.js';
import { type Found, Upstream } from './upstream.js';
import { Ways } from './ways.js';

/** Demand that is lost in a period or open at its end, expected over the scenarios. */
export interface Shortage {
  customer: string;
  item: string;
  period: string;
  quantity: number;
  /** What it would sell for. */
  value: number;
  /** Nearest first. */
  causes: Cause[];
}

/** A smaller shortage rounds to nothing. */
const NOTICED = 0.005;

type Reason = Omit<Found, 'rule'> & { rule: CauseRule; unit?: Cause['unit'] };

/** Traces a plan's unmet demand upstream, without a solver. */
export class Shortages {
  private readonly chain: Chain;
  private readonly ways: Ways;
  private traced?: Upstream;

  constructor(
    private readonly setting: Setting,
    plan: Decisions,
  ) {
    this.chain = setting.chain;
    this.ways = new Ways(setting.chain, setting.scope, plan);
  }

  /** By value. With a `company`, its part of each market, and what holds its own outlets back. */
  largest(count: number, company?: Company): Shortage[] {
    const { chain } = this;
    const { unmet } = this.ways.replay;
    const shortages = chain.markets.flatMap((market) => {
      const outlets = market.outlets.filter(({ site }) => !company || site.company === company);
      const part = company ? sumOf(outlets, ({ share }) => share) : 1;
      return chain.periods.flatMap((_, period) => {
        const moments = chain.scenarios
          .map((scenario) => scenario.moments[period]!)
          .filter(({ index }) => unmet.get(market, index) > NOTICED);
        const whole = sumOf(moments, ({ index, probability }) => probability * unmet.get(market, index));
        const value = whole * sumOf(outlets, ({ share, price }) => share * price[period]!);
        return whole * part > NOTICED ? { market, outlets, period, moments, quantity: whole * part, value } : [];
      });
    });
    return shortages
      .sort((a, b) => b.value - a.value)
      .slice(0, count)
      .map(({ market, outlets, period, moments, quantity, value }) => ({
        customer: market.customer,
        item: market.item.id,
        period: chain.periods[period]!,
        quantity: tidy(quantity),
        value: fromCents(toCents(value)),
        causes:
          outlets.length === 0
            ? [this.causeOf('outOfReach', market, [period])]
            : this.gather(
                moments.flatMap((when) => outlets.flatMap((outlet) => this.reasons(outlet, when))),
                !!company,
              ),
      }));
  }

  private reasons(outlet: Outlet, when: Moment): Reason[] {
    const { chain, scope } = this.setting;
    const upstream = (this.traced ??= new Upstream(chain, this.ways, scope.members));
    const { market, site } = outlet;
    const way = this.ways.toCustomer(outlet, when);
    const worth = outlet.price[when.period]! + market.shortageCost * this.periodsOpen(market, when);
    const cost = upstream.cost(way, 'any');
    const here = { subject: outlet, period: when.period, path: [site] };
    if (cost === Infinity) return [{ ...here, rule: 'outOfReach' }];
    if (cost >= worth) {
      // The cost holds another company's as soon as one step of the cheapest route is inside it.
      const via = [...upstream.route(way, site, 'any').values()].find(
        (trail) => trail.via && scope.members.has(trail.via.lane.seller),
      )?.via;
      return [{ ...here, rule: 'notWorthServing', via, unit: { cost: tidy(cost), worth: tidy(worth) } }];
    }
    const steps = upstream.cost(way, 'open') < worth ? [...upstream.route(way, site, 'open')] : [];
    const hurdles = steps.flatMap(([{ hurdles }, trail]) => hurdles.map((hurdle) => ({ ...hurdle, ...trail })));
    // One order that is placed too early says it for all that it draws on.
    const firstFirm = hurdles.find(({ rule }) => rule === 'firmPeriod');
    const found = [
      ...upstream.limits(way, site, worth),
      ...hurdles.filter((hurdle) => hurdle.rule !== 'firmPeriod' || hurdle === firstFirm),
    ];
    if (found.length === 0) return [{ ...here, rule: 'noLimit' }];
    return found.map((each) => {
      // Of a lane between two companies, only the fixed cost is the seller's alone.
      const isOwn = each.subject.owners.includes(site.company) && each.rule !== 'laneUse' && each.rule !== 'supply';
      return { ...each, via: isOwn ? undefined : each.via };
    });
  }

  /** For how many periods a unit that is short now costs its shortage. */
  private periodsOpen(market: Market, { scenario, period }: Moment): number {
    if (market.unmet !== 'backorder') return 1;
    const later = scenario.moments.slice(period);
    const cleared = later.findIndex(({ index }) => this.ways.replay.unmet.get(market, index) <= NOTICED);
    return cleared < 0 ? later.length : cleared;
  }

  /** One cause for each rule and place, whatever the period and scenario; `byLane`, one for each lane on which it is felt. */
  private gather(reasons: Reason[], byLane: boolean): Cause[] {
    const groups = new Map<string, Reason[]>();
    for (const reason of reasons.sort((a, b) => a.path.length - b.path.length)) {
      const key = `${reason.rule} ${reason.subject.index} ${byLane && reason.via?.lane.index}`;
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)!.push(reason);
    }
    return [...groups.values()].map((group) => {
      const { rule, subject, path, via, unit } = group[0]!;
      const periods = group.map(({ period }) => period);
      return {
        ...this.causeOf(rule, subject, periods, unit),
        path: path.map(({ id }) => id),
        via: via && {
          at: via.lane.ids,
          periods: this.labels(group.flatMap((each) => (each.via?.lane === via.lane ? each.via.period : []))),
        },
      };
    });
  }

  private causeOf(rule: CauseRule, { ids, label }: Subject, periods: number[], unit?: Cause['unit']): Cause {
    const message = describeCause(label, { rule, unit });
    return { rule, at: ids, periods: this.labels(periods), path: [], unit, message };
  }

  private labels(periods: number[]): string[] {
    return this.chain.periods.filter((_, period) => periods.includes(period));
  }
}
