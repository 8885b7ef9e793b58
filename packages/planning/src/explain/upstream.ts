import type { Chain, Company, Moment, Site, Stock } from '../chain/chain.js';
import { sumOf } from '../numbers.js';
import type { Obstacle, Way, Ways } from './ways.js';

/** An obstacle, and how it is reached from the customer. */
export interface Found extends Obstacle {
  /** The sites from the outlet up to it. */
  path: Site[];
  /** The first shipment on the path that comes from another company. */
  via?: Way['departure'];
}

type Trail = Pick<Found, 'path' | 'via'>;

/** `any`: were there no limits. `open`: by the ways that the plan leaves open. */
type Among = 'any' | 'open';

interface Point {
  ways: Way[];
  cheapest: Record<Among, { cost: number; way?: Way }>;
}

/** What one more unit would cost at each stock and moment, and what stands in its way. */
export class Upstream {
  private readonly points: Point[][] = [];

  constructor(chain: Chain, ways: Ways, members: ReadonlySet<Company>) {
    // Moments are in order of time, so only ways within one moment can lead in a circle.
    for (const when of chain.moments) {
      const points = chain.stocks.map((stock) => ({
        ways: members.has(stock.site.company) ? ways.into(stock, when) : [],
        cheapest: { any: { cost: Infinity }, open: { cost: Infinity } },
      }));
      this.points.push(points);
      for (const among of ['any', 'open'] as const) while (this.improve(points, among));
    }
  }

  cost(way: Way, among: Among): number {
    if (among === 'open' && way.limits.length > 0) return Infinity;
    return way.cost + sumOf(way.inputs, (input) => input.quantity * this.at(input).cheapest[among].cost);
  }

  /** The limits that shut the ways which would cost less than `worth`: on each way, the nearest. */
  limits(first: Way, site: Site, worth: number): Found[] {
    const found: Found[] = [];
    const searched = new Map<Point, number>();
    const queue: { way: Way; worth: number; trail: Trail }[] = [{ way: first, worth, trail: { path: [site] } }];
    for (const { way, worth, trail } of queue) {
      const margin = worth - this.cost(way, 'any');
      if (!(margin > 0)) continue;
      const further = follow(trail, way);
      found.push(...way.limits.map((limit) => ({ ...limit, ...further })));
      if (way.limits.length > 0) continue;

      // Of several components, those are to blame that alone eat up the margin; failing that, all that cost more.
      const extra = way.inputs.map((input) => {
        const { any, open } = this.at(input).cheapest;
        return input.quantity * (open.cost - any.cost);
      });
      const least = extra.some((cost) => cost >= margin) ? margin : Number.MIN_VALUE;
      for (const input of way.inputs.filter((_, i) => extra[i]! >= least)) {
        const point = this.at(input);
        const left = point.cheapest.any.cost + margin / input.quantity;
        if (left <= (searched.get(point) ?? -Infinity) * (1 + 1e-9)) continue;
        searched.set(point, left);
        for (const next of point.ways) queue.push({ way: next, worth: left, trail: further });
      }
    }
    return found;
  }

  /** Each step of the cheapest route, with the trail up to it. */
  route(first: Way, site: Site, among: Among): Map<Way, Trail> {
    const steps = new Map([[first, follow({ path: [site] }, first)]]);
    for (const [{ inputs }, trail] of steps) {
      for (const input of inputs) {
        const { way } = this.at(input).cheapest[among];
        if (way && !steps.has(way)) steps.set(way, follow(trail, way));
      }
    }
    return steps;
  }

  private improve(points: Point[], among: Among): boolean {
    let improved = false;
    for (const { ways, cheapest } of points) {
      for (const way of ways) {
        const cost = this.cost(way, among);
        if (cost >= cheapest[among].cost * (1 - 1e-12)) continue;
        cheapest[among] = { cost, way };
        improved = true;
      }
    }
    return improved;
  }

  private at({ stock, when }: { stock: Stock; when: Moment }): Point {
    return this.points[when.index]![stock.index]!;
  }
}

function follow(trail: Trail, { departure }: Way): Trail {
  if (!departure) return trail;
  const { from, seller, buyer } = departure.lane;
  return { path: [...trail.path, from.site], via: trail.via ?? (seller === buyer ? undefined : departure) };
}
