import { earlier, type Site } from '../chain/chain.js';
import { sumOf } from '../numbers.js';
import type { Gauge, Load, Obstacle } from './obstacles.js';
import type { Stores } from './stores.js';
import type { Route } from './upstream.js';
import type { Want } from './wants.js';
import type { Hurdle, Point, Way } from './ways.js';

/** How something is reached from the customer. */
export interface Trail {
  /** The sites from the outlet up to it. */
  path: Site[];
  /** How many steps lie before it. */
  depth: number;
  /** The first shipment on the path that comes from another company. */
  via?: Way['departure'];
}

export type Found = Obstacle & Trail;

/** The ids of the obstacles that are supposed away. */
export type Lifted = ReadonlySet<number>;

interface Outcome {
  gain: number;
  /** With the step that first meets each limit. */
  loads: Map<Gauge, { amount: number; step: Route }>;
}

/** What it would earn, and take of each limit, to sell more along one route. */
export class Trial {
  /** Each step comes before those that supply it. */
  private readonly steps: Route[];
  /** Nearest first, each with the step that it supplies. */
  private readonly nearest: Map<Route, Route | undefined>;
  readonly hurdles: (Hurdle & { step: Route })[];
  /** For one unit, without any hurdle. */
  readonly unit: Outcome;

  constructor(
    readonly route: Route,
    readonly want: Want,
    private readonly stores: Stores,
  ) {
    this.nearest = new Map([[route, undefined]]);
    const users = new Map<Route, number>();
    for (const step of this.nearest.keys()) {
      for (const part of step.parts) {
        if (!this.nearest.has(part)) this.nearest.set(part, step);
        users.set(part, (users.get(part) ?? 0) + 1);
      }
    }
    this.steps = [route];
    for (const { parts } of this.steps)
      for (const part of parts) if (users.set(part, users.get(part)! - 1).get(part) === 0) this.steps.push(part);
    this.hurdles = [...this.nearest.keys()].flatMap((step) => step.way.hurdles?.map((h) => ({ ...h, step })) ?? []);
    this.unit = { gain: want.brings - route.cost, loads: new Map() };
    for (const [step, need] of this.needs()) for (const load of step.way.loads) add(this.unit, step, load, need);
  }

  get bars(): Found[] {
    return [...this.nearest.keys()].flatMap((step) => step.way.bars?.map((bar) => this.found(bar, step)) ?? []);
  }

  /** The trail of each shipment between companies, nearest first. */
  get crossings(): Trail[] {
    return [...this.nearest.keys()].filter(({ way }) => crosses(way)).map((step) => this.trailTo(step));
  }

  found({ id, rule, subject, period, details }: Obstacle, step: Route): Found {
    return { id, rule, subject, period, details, ...this.trailTo(step) };
  }

  /** All that it would pay to sell from the route's last stock. */
  get most(): number {
    const paying = this.want.further().filter(({ brings }) => brings > this.route.parts[0]!.cost);
    return this.want.quantity + sumOf(paying, ({ quantity }) => quantity);
  }

  /** The quantities that fill a lot or a minimum on the way, and leave nothing over. */
  wholeSteps(most: number, lifted: Lifted): number[] {
    const sized = this.hurdles.filter(({ id, lot, least }) => !lifted.has(id) && (lot || least));
    const needs = sized.length > 0 ? this.needs() : undefined;
    return sized.flatMap(({ lot, least, step }) => {
      const size = (lot ?? least!) / needs!.get(step)!;
      return [size, Math.floor(most / size) * size].filter((quantity) => quantity > 0 && quantity < most);
    });
  }

  /**
   * Sells this much more, beyond the want to further demand, and pays for each hurdle that is not lifted.
   * The gain is expected over the scenarios.
   */
  sell(all: number, lifted: Lifted): Outcome {
    const { want, stores } = this;
    const quantity = Math.min(all, want.quantity);
    // A setup or a firm order serves every scenario that is short.
    const sold = sumOf(want.gap.short, (each) => each.when.probability * Math.min(quantity, each.quantity));
    const outcome: Outcome = { gain: sold * want.brings, loads: new Map() };
    let rest = all - quantity;
    const needs = new Map([
      [this.route, quantity],
      [this.route.parts[0]!, rest],
    ]);
    for (const further of rest > 0 ? want.further() : []) {
      outcome.gain += want.when.probability * Math.min(rest, further.quantity) * further.brings;
      rest = Math.max(0, rest - further.quantity);
    }
    const firm = new Set<Route>();
    const paid = new Set<string>();
    const isFirst = (key: string): boolean => paid.size < paid.add(key).size;
    for (const step of this.steps) {
      const { cost, inputs, loads, once = [], hurdles = [], output } = step.way;
      const standing = hurdles.filter(({ id }) => !lifted.has(id));
      const need = needs.get(step)!;
      const flow = standing.reduce(roundUp, need);
      const turnsFirm = !firm.has(step) && standing.some(({ rule }) => rule === 'firmPeriod');
      const chance = turnsFirm || firm.has(step) ? 1 : sold / quantity;

      outcome.gain -= chance * flow * cost;
      for (const load of loads) add(outcome, step, load, flow);
      for (const load of once) add(outcome, step, load, 1);
      for (const hurdle of standing.filter(({ id, period }) => isFirst(`${id} ${period}`))) {
        outcome.gain -= hurdle.cost ?? 0;
        for (const load of hurdle.loads ?? []) add(outcome, step, load, 1);
      }
      if (output && flow > need * (1 + 1e-9)) {
        const surplus = stores.surplus(output);
        outcome.gain -= chance * (flow - need) * surplus.cost;
        for (const load of surplus.loads) add(outcome, step, load, flow - need);
      }
      if (output && turnsFirm) outcome.gain += (1 - sold / quantity) * need * this.unsold(output);

      step.parts.forEach((part, i) => {
        needs.set(part, (needs.get(part) ?? 0) + flow * inputs[i]!.quantity);
        if (turnsFirm || firm.has(step)) firm.add(part);
      });
    }
    return outcome;
  }

  /** What a firm unit is worth in the scenarios that do not need it: at worst it stays to the end. */
  private unsold({ stock, when }: Point): number {
    const { stores, want } = this;
    const next = earlier(when, -1);
    const others = when.point.moments.filter(({ scenario }) =>
      want.gap.short.every((s) => s.when.scenario !== scenario),
    );
    if (!next || next.point.moments.length > 1 || others.length === 0) return -stores.surplus({ stock, when }).cost;
    const savings = others.map((other) => stores.saving({ stock, when: earlier(other, -1)! }));
    return Math.min(...savings) - stock.holdingCost[when.period]!;
  }

  private needs(): Map<Route, number> {
    const needs = new Map([[this.route, 1]]);
    for (const step of this.steps) {
      const need = needs.get(step)!;
      step.parts.forEach((part, i) => needs.set(part, (needs.get(part) ?? 0) + need * step.way.inputs[i]!.quantity));
    }
    return needs;
  }

  private trailTo(last: Route): Trail {
    const ways: Way[] = [];
    for (let step: Route | undefined = last; step; step = this.nearest.get(step)) ways.unshift(step.way);
    const shipments = ways.filter(({ departure }) => departure);
    return {
      depth: ways.length - 1,
      path: [this.want.site, ...shipments.map(({ departure }) => departure!.lane.from.site)],
      via: shipments.find(crosses)?.departure,
    };
  }
}

function crosses({ departure }: Way): boolean {
  return !!departure && departure.lane.seller !== departure.lane.buyer;
}

function roundUp(quantity: number, { lot, least = 0 }: Hurdle): number {
  return lot ? Math.max(1, Math.ceil(quantity / lot - 1e-9)) * lot : Math.max(quantity, least);
}

function add({ loads }: Outcome, step: Route, { gauge, amount }: Load, times: number): void {
  const load = loads.get(gauge) ?? loads.set(gauge, { amount: 0, step }).get(gauge)!;
  load.amount += amount * times;
}
