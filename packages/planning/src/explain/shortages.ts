import { groupBy } from '@chainplan/lists';
import { type Chain, type Company, during, type Operation, type Purchase, type Subject } from '../chain/chain.js';
import type { Setting } from '../model/scope.js';
import { tidy, tidyIn } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { fromCents, toCents } from '../sharing/money.js';
import { type Cause, type CauseRule, describeCause, isAside } from './causes.js';
import { JointProducts } from './joint-products.js';
import { Lifting, sizeOf } from './lifting.js';
import { Obstacles } from './obstacles.js';
import { type Found, Probe } from './probe.js';
import { Rivals } from './rivals.js';
import { Stores } from './stores.js';
import { type Route, Upstream } from './upstream.js';
import { type Shortfall, type Want, Wants } from './wants.js';
import { type Departure, Ways } from './ways.js';

/** Demand that is lost in a period or open at its end, expected over the scenarios. */
export interface Shortage {
  /** For orders on a lane, the buyer's site. */
  customer: string;
  item: string;
  /** Where the demand is the orders that a seller, planning alone, expects from a partner. */
  lane?: Subject['ids'];
  period: string;
  quantity: number;
  /** What it would sell for. */
  value: number;
  /** Nearest first. To lift any one helps, but for those that are marked as `together`. */
  causes: Cause[];
}

type Reason = Omit<Found, 'id' | 'rule'> & Pick<Cause, 'unit' | 'together'> & { rule: CauseRule; id?: number };

interface Traced {
  want: Want;
  routes: Route[];
  /** Of the routes that would pay. */
  probes: Probe[];
}

/** So many of the largest shortages compete for the room that is left. */
const MOST_RIVALS = 200;

/** Traces a plan's unmet demand upstream, without a solver. */
export class Shortages {
  private readonly chain: Chain;
  private readonly stores: Stores;
  private readonly wants: Wants;
  private readonly upstream: Upstream;
  private readonly hasChoices: boolean;
  private lifting?: Lifting;

  constructor(
    private readonly setting: Setting,
    plan: Decisions,
  ) {
    this.chain = setting.chain;
    const { operations, purchases } = this.chain;
    this.hasChoices =
      [...operations, ...purchases].some(isChoice) || operations.some(({ byProducts }) => byProducts[0]);
    const obstacles = new Obstacles(this.chain, plan);
    const ways = new Ways(this.chain, setting.scope, obstacles);
    this.stores = new Stores(ways, obstacles);
    this.wants = new Wants(setting, obstacles, ways, this.stores);
    this.upstream = new Upstream(ways, this.stores, new JointProducts(ways, this.stores, obstacles));
  }

  /** By value. With a `company`, its part of each market, and what holds its own outlets back. */
  largest(count: number, company?: Company): Shortage[] {
    return this.wants
      .shortfalls(company)
      .slice(0, count)
      .map((shortfall) => {
        const { of, quantity, value } = shortfall;
        return {
          ...('customer' in of ? { customer: of.customer } : { customer: of.to.site.id, lane: of.ids }),
          item: of.item.id,
          period: during(this.chain.periods, shortfall),
          quantity: tidyIn(Math.min(1, of.item.scale), quantity),
          value: fromCents(toCents(value)),
          causes: this.gather(this.reasons(shortfall), !!company),
        };
      });
  }

  private reasons(shortfall: Shortfall): Reason[] {
    const { of, period } = shortfall;
    if (shortfall.sellers.length === 0)
      return [{ rule: 'outOfReach', details: { noOutlet: true }, subject: of, period, path: [], depth: 0 }];
    const lifting = (this.lifting ??= new Lifting(this.rivals()));
    const sets: Found[][] = [];
    const others: Reason[] = [];
    const asides: Reason[] = [];
    let smallest = Infinity;
    for (const { want, routes, probes } of this.trace(shortfall)) {
      const usable = new Set(routes);
      const before = sets.length;
      for (const probe of probes) {
        const found = lifting.setsFor(probe, smallest);
        if (found.length === 0) usable.delete(probe.route);
        for (const set of found.filter(({ length }) => length > 0)) {
          const told = toldTo(want.site.company, set);
          sets.push(told);
          smallest = Math.min(smallest, sizeOf(told));
        }
      }
      if (sets.length === before) others.push(this.unhindered(want, [...usable]));
      asides.push(...this.passedOver(want, routes, probes));
    }
    const reasons = [...fewest(sets, smallest), ...others.filter(({ rule }) => rule === 'notWorthServing')];
    return [...(reasons.length > 0 ? reasons : others), ...asides];
  }

  /**
   * What a planner would ask about next. Where some route pays: the recipes and named suppliers that are free, but
   * too dear. Where none does: the operation of which the goods are only a by-product.
   */
  private passedOver(want: Want, routes: Route[], paying: Probe[]): Reason[] {
    if (!this.hasChoices) return [];
    const told = new Set(paying.flatMap(({ sources }) => sources.map(({ source }) => source)));
    const dear = routes.filter(({ cost }) => cost >= want.worth).sort((a, b) => a.cost - b.cost);
    return (paying.length > 0 ? dear : dear.slice(0, 1)).flatMap((route) => {
      const probe = new Probe(route, want, this.stores);
      if (probe.bars.length > 0 || [...probe.unit.loads.keys()].some(({ room }) => room === 0)) return [];
      return probe.sources.flatMap(({ source, output, ...trail }): Reason | [] => {
        const place = { ...trail, subject: source, period: output.when.period };
        if (paying.length === 0) return source.item === output.stock.item ? [] : { ...place, rule: 'byProduct' };
        if (told.has(source) || !isChoice(source)) return [];
        told.add(source);
        const unit = { cost: tidy(route.cost), worth: tidy(want.worth) };
        return { ...place, rule: 'tooDear', via: place.via ?? this.crossingOf(probe), unit };
      });
    });
  }

  /** A cost holds another company's as soon as one step of its route is inside that company. */
  private crossingOf({ crossings }: Probe): Departure | undefined {
    return crossings.find(({ lane }) => this.setting.scope.members.has(lane.seller));
  }

  /** Why demand is short where no lifting would help. */
  private unhindered(want: Want, routes: Route[]): Reason {
    const { seller, when, site, worth } = want;
    const here = { subject: seller, period: when.period, path: [site], depth: 0 };
    // Stock behind a floor is priced by the supply that it would save, which may be at a partner's cost.
    const probe = routes
      .toSorted((a, b) => a.cost - b.cost)
      .map((route) => new Probe(route, want, this.stores))
      .find(({ bars }) => bars.every(({ rule }) => rule !== 'stockFloor'));
    if (!probe) return { ...here, rule: 'outOfReach' };
    const { route } = probe;
    if (route.cost < worth * (1 - 1e-9)) return { ...here, rule: 'noLimit' };
    const via = this.crossingOf(probe);
    return { ...here, rule: 'notWorthServing', via, unit: { cost: tidy(route.cost), worth: tidy(worth) } };
  }

  private rivals(): Rivals {
    const { members } = this.setting.scope;
    const shortfalls = this.wants.shortfalls(members.size === 1 ? [...members][0] : undefined).slice(0, MOST_RIVALS);
    return new Rivals(shortfalls.flatMap((shortfall) => this.trace(shortfall).flatMap(({ probes }) => probes)));
  }

  private trace(shortfall: Shortfall): Traced[] {
    return this.wants.of(shortfall).map((want) => {
      const routes = this.upstream.routes(want.way);
      const paying = routes.filter(({ cost }) => cost < want.brings - 1e-9 * want.worth);
      return { want, routes, probes: paying.map((route) => new Probe(route, want, this.stores)) };
    });
  }

  /** One cause for each rule and place, whatever the period and scenario; `byLane`, one for each lane on which it is felt. */
  private gather(reasons: Reason[], byLane: boolean): Cause[] {
    const groups = groupBy(
      reasons.sort((a, b) => +isAside(a.rule) - +isAside(b.rule) || a.path.length - b.path.length || a.depth - b.depth),
      ({ rule, id, subject, via }) => `${rule} ${id ?? subject.label} ${byLane && via?.lane.index}`,
    );
    return [...groups.values()].map((group) => {
      const { rule, subject, path, via, unit, together, details } = group.find((each) => !each.details) ?? group[0];
      const facts = { rule, unit, together, ...details };
      return {
        ...facts,
        at: subject.ids,
        periods: this.labels(group.map(({ period }) => period)),
        path: path.map(({ id }) => id),
        via: via && {
          at: via.lane.ids,
          periods: this.labels(group.flatMap((each) => (each.via?.lane === via.lane ? each.via.period : []))),
        },
        message: describeCause(subject.label, facts),
      };
    });
  }

  private labels(periods: number[]): string[] {
    return this.chain.periods.filter((_, period) => periods.includes(period));
  }
}

/** One of several recipes, or a supplier with a name. */
function isChoice(source: Operation | Purchase): boolean {
  if (!('output' in source)) return source.supplier !== undefined;
  return source.output.makers.some(({ recipe }) => recipe !== source.recipe);
}

/** Each obstacle that is enough to lift by itself. Failing that, the smallest set that is enough. */
function fewest(sets: Found[][], smallest: number): Reason[] {
  const least = sets.filter((set) => sizeOf(set) === smallest);
  return smallest === 1 ? least.flat() : (least[0] ?? []).map((each) => ({ ...each, together: smallest }));
}

/** A set as the seller's company meets it: only what is another's is felt over a lane. */
function toldTo(company: Company, set: Found[]): Found[] {
  // A seller outside the scope was never asked for what the buyer's own limits rule out.
  const asked = set.every(({ rule }) => rule === 'supply');
  // One order that is placed too early says it for all that it draws on.
  const firstFirm = set.find(({ rule }) => rule === 'firmPeriod');
  return set
    .filter((each) => (each.rule !== 'supply' || asked) && (each.rule !== 'firmPeriod' || each === firstFirm))
    .map((each) => {
      // Of a lane between two companies, only the fixed cost is the seller's alone.
      const isSellers = each.rule === 'laneUse' || each.rule === 'supply';
      if (each.subject.owners.includes(company)) return { ...each, via: isSellers ? each.via : undefined };
      // A carrier's limits are felt on the company's own transfers too.
      return { ...each, via: each.via ?? each.last };
    });
}
