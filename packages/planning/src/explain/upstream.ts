import { obtain } from '@chainplan/lists';
import type { Item } from '../chain/chain.js';
import type { JointProducts } from './joint-products.js';
import type { Stores } from './stores.js';
import type { Input, Way, Ways } from './ways.js';

/** A way, with a route for each of its inputs. */
export interface Route {
  way: Way;
  parts: Part[];
  /** Of one more unit, were nothing in its way. */
  cost: number;
  /** The ids, in order, of its full limits, its bars and its hurdles. */
  obstacles: number[];
  /** It draws on stock that the plan holds, of which there is only so much. */
  finite: boolean;
  /** An item for which it supposes a source. */
  lacks?: Item;
}

interface Part {
  route: Route;
  /** What one unit of the way takes of it. */
  quantity: number;
}

interface Node {
  item: Item;
  ways: Way[];
  routes: Route[];
  state: 'new' | 'open' | 'done';
}

/** Of each stock and moment: those with the fewest obstacles, and the cheapest. */
const MOST_ROUTES = 10;
/** Where lanes lead in a circle, routes are followed round it this often. */
const ROUNDS = 3;

/** The routes by which one more unit could come, but for those that another beats both in cost and in obstacles. */
export class Upstream {
  private readonly nodes = new Map<string, Node>();

  constructor(
    private readonly ways: Ways,
    private readonly stores: Stores,
    private readonly jointProducts: JointProducts,
  ) {}

  routes(last: Way): Route[] {
    const fresh: Node[] = [];
    let circles = false;
    const pending = last.inputs.map((input) => ({ node: this.nodeOf(input), isBack: false }));
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { node, isBack } = next;
      if (isBack) {
        node.state = 'done';
        fresh.push(node);
      } else if (node.state === 'new') {
        node.state = 'open';
        pending.push({ node, isBack: true });
        for (const way of node.ways)
          for (const input of way.inputs) pending.push({ node: this.nodeOf(input), isBack: false });
      } else circles ||= node.state === 'open';
    }
    for (let round = 0; round < (circles ? ROUNDS : 1); round++) for (const node of fresh) this.settle(node);
    return this.along(last);
  }

  private settle(node: Node): void {
    const routes = node.ways.flatMap((way) => this.along(way));
    // A store that nothing fills is no reason while the item has a source elsewhere.
    const hasSource = routes.some(({ finite, lacks }) => !finite && lacks !== node.item);
    node.routes = best(routes.filter(({ lacks }) => !hasSource || lacks !== node.item));
  }

  private along(way: Way): Route[] {
    const { cost, inputs, loads, once = [], bars = [], hurdles = [] } = way;
    const full = [...loads, ...once].flatMap(({ gauge }) => (gauge.room === 0 && gauge.obstacle) || []);
    const obstacles = [...new Set([...full, ...bars, ...hurdles].map(({ id }) => id))].sort((a, b) => a - b);
    const finite = loads.some(({ gauge }) => !gauge.obstacle);
    const source = bars.find(({ details }) => details?.noSource)?.subject as { item: Item } | undefined;
    let routes: Route[] = [{ way, parts: [], cost, obstacles, finite, lacks: source?.item }];
    for (const input of inputs) {
      const longer = routes.flatMap((route) =>
        this.nodeOf(input).routes.map((part) => ({
          way,
          parts: [...route.parts, { route: part, quantity: input.quantity }],
          cost: route.cost + input.quantity * part.cost,
          obstacles: union(route.obstacles, part.obstacles),
          finite: route.finite || part.finite,
          lacks: route.lacks ?? part.lacks,
        })),
      );
      routes = inputs.length > 1 ? best(longer) : longer;
    }
    return routes;
  }

  private nodeOf(input: Input): Node {
    const { stock, when, replaces, keptUntil } = input;
    const key = `${stock.index} ${when.index} ${replaces} ${keptUntil}`;
    return obtain(this.nodes, key, () => {
      const { stores } = this;
      const own = replaces
        ? []
        : [...stores.leftOver(input), ...stores.supposed(input), ...stores.held(input), ...stores.rescued(input)];
      const fresh = this.ways.into(stock, when).map((way) => stores.aged(this.jointProducts.net(way), input));
      const ways = [...fresh, ...own, ...stores.borrowed(input)];
      return { item: stock.item, ways, routes: [], state: 'new' as const };
    });
  }
}

function best(routes: Route[]): Route[] {
  if (routes.length < 2) return routes;
  const isCheaper = (one: Route, other: Route): boolean => one.cost < other.cost - 1e-9 * Math.abs(other.cost);
  const beats = (one: Route, other: Route): boolean =>
    !isCheaper(other, one) && (other.finite || !one.finite) && isWithin(one.obstacles, other.obstacles);
  const kept: Route[] = [];
  routes.sort((a, b) => a.obstacles.length - b.obstacles.length || +isCheaper(b, a) - +isCheaper(a, b));
  for (const route of routes) if (!kept.some((each) => beats(each, route))) kept.push(route);
  const lasting = kept.filter(({ finite }) => !finite);
  return [...new Set([...kept.slice(0, MOST_ROUTES), ...cheapest(kept), ...cheapest(lasting)])];
}

/** Nothing, of no routes. */
function cheapest(routes: Route[]): Route[] {
  return routes.length > 0 ? [routes.reduce((one, other) => (other.cost < one.cost ? other : one))] : [];
}

function isWithin(some: number[], all: number[]): boolean {
  let found = 0;
  for (const id of all) if (id === some[found]) found++;
  return found === some.length;
}

function union(one: number[], other: number[]): number[] {
  if (isWithin(other, one)) return one;
  if (isWithin(one, other)) return other;
  return [...new Set([...one, ...other])].sort((a, b) => a - b);
}
