import { at, Lookup, obtain } from '@chainplan/lists';
import { during, earlier, type Site } from '../chain/chain.js';
import { sumOf } from '../numbers.js';
import type { Hurdle } from './hurdles.js';
import type { Gauge, Load, Obstacle } from './obstacles.js';
import type { Stores } from './stores.js';
import type { Route } from './upstream.js';
import type { Want } from './wants.js';
import type { Departure, StockMoment, Way } from './ways.js';

/** How something is reached from the customer. */
export interface Trail {
  /** The sites from the outlet up to it. */
  path: Site[];
  /** How many steps lie before it. */
  depth: number;
  /** The first shipment on the path that comes from another company. */
  via?: Departure;
  /** The last shipment on the path. */
  last?: Departure;
}

export type Found = Obstacle & Trail;

/** The ids of the obstacles that are supposed away. */
export type Lifted = ReadonlySet<number>;

interface Effect {
  gain: number;
  /** With the step that first meets each limit. */
  loads: Map<Gauge, { amount: number; step: Route }>;
}

/** What it would earn, and take of each limit, to sell more along one route. */
export class Probe {
  /** Each step comes before those that supply it. */
  private readonly steps: Route[];
  /** Nearest first, each with the step that it supplies. */
  private readonly nearest: Map<Route, Route | undefined>;
  readonly hurdles: (Hurdle & { step: Route })[];
  /** For one unit, without any hurdle. */
  readonly unit: Effect;

  constructor(
    readonly route: Route,
    readonly want: Want,
    private readonly stores: Stores,
  ) {
    this.nearest = new Map([[route, undefined]]);
    const users = new Lookup<Route, number>();
    for (const step of this.nearest.keys()) {
      for (const { route: part } of step.parts) {
        if (!this.nearest.has(part)) this.nearest.set(part, step);
        users.set(part, (users.get(part) ?? 0) + 1);
      }
    }
    this.steps = [route];
    for (const { parts } of this.steps)
      for (const { route: part } of parts)
        if (users.set(part, users.of(part) - 1).of(part) === 0) this.steps.push(part);
    this.hurdles = [...this.nearest.keys()].flatMap((step) => step.way.hurdles?.map((h) => ({ ...h, step })) ?? []);
    this.unit = { gain: want.brings - route.cost, loads: new Map() };
    for (const [step, need] of this.needs()) for (const load of step.way.loads) add(this.unit, step, load, need);
  }

  get bars(): Found[] {
    return [...this.nearest.keys()].flatMap((step) => step.way.bars?.map((bar) => this.found(bar, step)) ?? []);
  }

  /** The purchases and operations on the route, nearest first. */
  get sources(): (Trail & Required<Pick<Way, 'source' | 'output'>>)[] {
    return [...this.nearest.keys()].flatMap((step) => {
      const { source, output } = step.way;
      return source && output ? { source, output, ...this.trailTo(step) } : [];
    });
  }

  /** For each shipment between companies, nearest first, the first such shipment on its trail. */
  get crossings(): Departure[] {
    return [...this.nearest.keys()].flatMap((step) => (crosses(step.way.departure) && this.trailTo(step).via) || []);
  }

  found({ id, rule, subject, period, details }: Obstacle, step: Route): Found {
    return { id, rule, subject, period, details, ...this.trailTo(step) };
  }

  /** All that it would pay to sell from the route's last stock. */
  get most(): number {
    const paying = this.want.further().filter(({ brings }) => brings > this.toLastStock.cost);
    return this.want.quantity + sumOf(paying, ({ quantity }) => quantity);
  }

  /** The quantities that fill a lot, a minimum or the vehicles on the way, and leave nothing over. */
  wholeSteps(most: number, lifted: Lifted): number[] {
    const sized = this.hurdles.flatMap(({ id, lot, least, perTrip, free = 0, step }) => {
      const whole = lot ?? least ?? perTrip;
      return whole && !lifted.has(id) ? { whole, free, step } : [];
    });
    if (sized.length === 0) return [];
    const needs = this.needs();
    return sized.flatMap(({ whole, free, step }) => {
      const [size, first] = [whole / needs.of(step), free / needs.of(step)];
      const quantities = [first, first + size, first + Math.floor((most - first) / size) * size];
      return quantities.filter((quantity) => quantity > 0 && quantity < most);
    });
  }

  /**
   * Sells this much more, beyond the want to further demand, and pays for each hurdle that is not lifted.
   * The gain is expected over the scenarios.
   */
  sell(all: number, lifted: Lifted): Effect {
    const { want, stores } = this;
    const quantity = Math.min(all, want.quantity);
    // A setup or a firm order serves every scenario that is short.
    const sold = sumOf(want.shortfall.short, (each) => each.when.probability * Math.min(quantity, each.quantity));
    const effect: Effect = { gain: sold * want.brings, loads: new Map() };
    let rest = all - quantity;
    const needs = new Lookup([
      [this.route, quantity],
      [this.toLastStock, rest],
    ]);
    for (const further of rest > 0 ? want.further() : []) {
      effect.gain += want.when.probability * Math.min(rest, further.quantity) * further.brings;
      rest = Math.max(0, rest - further.quantity);
    }
    const firm = new Set<Route>();
    const paid = new Set<string>();
    const isFirst = (key: string): boolean => paid.size < paid.add(key).size;
    for (const step of this.steps) {
      const { cost, loads, once = [], hurdles = [], output } = step.way;
      const standing = hurdles.filter(({ id }) => !lifted.has(id));
      const need = needs.of(step);
      const flow = standing.reduce(roundUp, need);
      const turnsFirm = !firm.has(step) && standing.some(({ rule }) => rule === 'firmPeriod');
      const chance = turnsFirm || firm.has(step) ? 1 : sold / quantity;

      effect.gain -= chance * flow * cost;
      for (const load of loads) add(effect, step, load, flow);
      for (const load of once) add(effect, step, load, 1);
      for (const hurdle of standing.filter(({ id, period }) => isFirst(`${id} ${period}`))) {
        effect.gain -= (hurdle.cost ?? 0) + chance * (hurdle.costOf?.(flow) ?? 0);
        for (const load of hurdle.loads ?? []) add(effect, step, load, 1);
      }
      if (output && flow > need * (1 + 1e-9)) {
        const surplus = stores.surplus(output);
        effect.gain -= chance * (flow - need) * surplus.cost;
        for (const load of surplus.loads) add(effect, step, load, flow - need);
      }
      if (output && turnsFirm) effect.gain += (1 - sold / quantity) * need * this.unsold(output);

      for (const part of step.parts) {
        needs.set(part.route, (needs.get(part.route) ?? 0) + flow * part.quantity);
        if (turnsFirm || firm.has(step)) firm.add(part.route);
      }
    }
    return effect;
  }

  /** A sale has one input: the stock that it is made from. */
  private get toLastStock(): Route {
    return at(this.route.parts, 0).route;
  }

  /** What a firm unit is worth in the scenarios that do not need it: at worst it stays to the end. */
  private unsold({ stock, when }: StockMoment): number {
    const { stores, want } = this;
    const next = earlier(when, -1);
    const others = when.point.moments.filter(({ scenario }) =>
      want.shortfall.short.every((s) => s.when.scenario !== scenario),
    );
    if (!next || next.point.moments.length > 1 || others.length === 0) return -stores.surplus({ stock, when }).cost;
    const savings = others.map(({ scenario }) => stores.saving({ stock, when: during(scenario.moments, next) }));
    return Math.min(...savings) - during(stock.holdingCost, when);
  }

  private needs(): Lookup<Route, number> {
    const needs = new Lookup([[this.route, 1]]);
    for (const step of this.steps) {
      const need = needs.of(step);
      for (const { route, quantity } of step.parts) needs.set(route, (needs.get(route) ?? 0) + need * quantity);
    }
    return needs;
  }

  private trailTo(last: Route): Trail {
    const ways: Way[] = [];
    for (let step: Route | undefined = last; step; step = this.nearest.get(step)) ways.unshift(step.way);
    const shipments = ways.flatMap(({ departure }) => departure ?? []);
    return {
      depth: ways.length - 1,
      path: [this.want.site, ...shipments.map(({ lane }) => lane.from.site)],
      via: shipments.find(crosses),
      last: shipments.at(-1),
    };
  }
}

function crosses(departure: Departure | undefined): boolean {
  return !!departure && departure.lane.seller !== departure.lane.buyer;
}

function roundUp(quantity: number, { lot, least = 0 }: Hurdle): number {
  return lot ? Math.max(1, Math.ceil(quantity / lot - 1e-9)) * lot : Math.max(quantity, least);
}

function add({ loads }: Effect, step: Route, { gauge, amount }: Load, times: number): void {
  obtain(loads, gauge, () => ({ amount: 0, step })).amount += amount * times;
}
