import { groupBy, obtain } from '@chainplan/lists';
import type { Chain, Item, Lane, Stock } from '../chain/chain.js';
import { sumOf } from '../numbers.js';

/** Lot sizes that meet only beyond this many of the larger one have no common multiple worth the name. */
const MOST_LOTS = 1e5;

/** Items that bills of material link, with what a plan decides about them. */
interface Family {
  stocks: Stock[];
  /** Decisions on shipping, making and buying, over all periods and scenarios. */
  decisions: number;
  hasLotsInARow: boolean;
}

/**
 * What lots in a row may add to any one quantity of a best plan. Lots of 7 and then 11 with no room between them
 * move 77 to sell 5.
 *
 * What a plan supplies and never uses runs along routes, at most one for each of its decisions. A common multiple of
 * the lots can be taken off a route without breaking a rule or raising a cost. So some best plan has less than that
 * multiple on every route. A route with a single lot on it wastes less than that lot, which `Needs` allows for.
 */
export class CommonLots {
  private readonly families = new Map<Item, Family>();
  private readonly stocksOf: Map<Item, Stock[]>;
  private readonly multiples = new Map<Item, number>();
  private readonly onRoutes = new Map<Item, number>();

  /** `isOpen`: the model decides how much the lane carries. */
  constructor(
    private readonly chain: Chain,
    private readonly isOpen: (lane: Lane) => boolean,
  ) {
    this.stocksOf = groupBy(chain.stocks, ({ item }) => item);
  }

  /** Infinite where the lots have no common multiple, or a limit on subcontracting ties their routes together. */
  excess(item: Item): number {
    const { hasLotsInARow, decisions, stocks } = this.familyOf(item);
    if (!hasLotsInARow) return 0;
    const isTied = stocks.some(({ purchases }) => purchases.some(({ maxShare }) => maxShare));
    return isTied ? Infinity : decisions * this.onRoute(item);
  }

  private stocks(item: Item): Stock[] {
    return this.stocksOf.get(item) ?? [];
  }

  private lotsAt({ arrivals, departures }: Stock): number[] {
    return [...arrivals, ...departures].flatMap((lane) => (lane.lotSize > 0 && this.isOpen(lane) ? lane.lotSize : []));
  }

  /** The least quantity that comes in whole lots by every route; 0 without any lot. */
  private multiple(item: Item): number {
    return obtain(this.multiples, item, () => {
      const steps = this.stocks(item).flatMap((stock) => [
        ...this.lotsAt(stock),
        ...stock.makers.flatMap(({ inputs, defectRate }) =>
          inputs.map((use) => (this.multiple(use.stock.item) * (1 - defectRate || 1)) / use.quantity),
        ),
      ]);
      return steps.reduce(leastCommonMultiple, 0);
    });
  }

  /** The most of an item on one route, which may end in anything that is made of it. */
  private onRoute(item: Item): number {
    return obtain(this.onRoutes, item, () => {
      const forParents = new Map<Item, number>();
      for (const { operation, quantity } of this.stocks(item).flatMap(({ uses }) => uses)) {
        const used = (this.onRoute(operation.item) * quantity) / (1 - operation.defectRate || 1);
        forParents.set(operation.item, Math.max(used, forParents.get(operation.item) ?? 0));
      }
      const asComponent = sumOf(forParents.values(), (used) => used);
      return Math.max(this.multiple(item), asComponent);
    });
  }

  private familyOf(first: Item): Family {
    const known = this.families.get(first);
    if (known) return known;
    const items = new Set([first]);
    for (const item of items) {
      for (const { makers, uses } of this.stocks(item)) {
        for (const { operation } of uses) items.add(operation.item);
        for (const { stock } of makers.flatMap(({ inputs }) => inputs)) items.add(stock.item);
      }
    }
    const stocks = [...items].flatMap((item) => this.stocks(item));
    const sources = sumOf(stocks, (stock) => stock.arrivals.length + stock.makers.length + stock.purchases.length);
    const family = {
      stocks,
      decisions: sources * this.chain.decisionPoints.length,
      hasLotsInARow: this.hasLotsInARow(stocks),
    };
    for (const item of items) this.families.set(item, family);
    return family;
  }

  private hasLotsInARow(stocks: Stock[]): boolean {
    if (stocks.every((stock) => this.lotsAt(stock).length === 0)) return false;
    // What is ordered for all scenarios goes on in each of them, so its route branches.
    if (this.chain.decisionPoints.some(({ moments }) => moments.length > 1)) return true;
    const behind = new Map<Stock, number>();
    const lotsBehind = (stock: Stock): number => behind.get(stock) ?? 0;
    for (let grew = true; grew;) {
      grew = false;
      for (const stock of stocks) {
        const most = Math.max(
          0,
          ...stock.arrivals.map((lane) => (this.isOpen(lane) ? +(lane.lotSize > 0) + lotsBehind(lane.from) : 0)),
          ...stock.makers.map(({ inputs }) => sumOf(inputs, (use) => lotsBehind(use.stock))),
        );
        if (most > 1) return true;
        grew ||= most > lotsBehind(stock);
        behind.set(stock, most);
      }
    }
    return false;
  }
}

/** Of two quantities that need not be whole, by the continued fraction of their ratio. A 0 stands for no lot. */
export function leastCommonMultiple(one: number, other: number): number {
  const [small, large] = [Math.min(one, other), Math.max(one, other)];
  if (small === 0 || large === Infinity) return large;
  const ratio = large / small;
  for (let [rest, count, before] = [ratio, 1, 0]; count <= MOST_LOTS;) {
    const lots = count * ratio;
    if (Math.abs(lots - Math.round(lots)) <= 1e-13 * lots) return count * large;
    rest = 1 / (rest - Math.floor(rest));
    [count, before] = [Math.floor(rest) * count + before, count];
  }
  return Infinity;
}
