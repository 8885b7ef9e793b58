import { groupBy, obtain } from '@chainplan/lists';
import type { Chain, Item, Lane, Operation, Stock, Use } from '../chain/chain.js';
import { isPositive, sumOf } from '../numbers.js';

/** Lot sizes that meet only beyond this many of the larger one have no common multiple worth the name. */
const MOST_LOTS = 1e5;

/** Items that bills of material and by-products link, with what a plan decides about them. */
interface Family {
  stocks: Stock[];
  /** Decisions on shipping, making and buying, over all periods and scenarios. */
  decisions: number;
  hasLotsInARow: boolean;
  /** A limit on subcontracting, or a by-product that goes further, ties routes together. */
  isTied: boolean;
  hasBatches: boolean;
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

  /** Infinite where the lots have no common multiple, or their routes are tied together. */
  excess(item: Item): number {
    const { hasLotsInARow, decisions, isTied } = this.familyOf(item);
    if (!hasLotsInARow) return 0;
    return isTied ? Infinity : decisions * this.onRoute(item);
  }

  /** Whether anything that an item is linked with is made or bought in lots, or is a by-product that goes further. */
  hasBatches(item: Item): boolean {
    return this.familyOf(item).hasBatches;
  }

  private stocks(item: Item): Stock[] {
    return this.stocksOf.get(item) ?? [];
  }

  private lotsAt(stock: Stock): number[] {
    const lanes = [...stock.arrivals, ...stock.departures].filter((lane) => lane.lotSize > 0 && this.isOpen(lane));
    return [...lanes.map(({ lotSize }) => lotSize), ...batchesInto(stock)];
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
      for (const { makers, uses, yields } of this.stocks(item)) {
        for (const { operation } of [...uses, ...yields.filter(goesFurther)]) items.add(operation.item);
        for (const { inputs, byProducts } of makers)
          for (const { stock } of [...inputs, ...byProducts.filter(goesFurther)]) items.add(stock.item);
      }
    }
    const stocks = [...items].flatMap((item) => this.stocks(item));
    const sources = sumOf(stocks, (stock) => stock.arrivals.length + stock.makers.length + stock.purchases.length);
    const branches = stocks.some(({ yields }) => yields.some(goesFurther));
    const family = {
      stocks,
      decisions: sources * this.chain.decisionPoints.length,
      hasLotsInARow: this.hasLotsInARow(stocks, branches),
      isTied: branches || stocks.some(({ purchases }) => purchases.some(({ maxShare }) => maxShare)),
      hasBatches: branches || stocks.some((stock) => batchesInto(stock).length > 0),
    };
    for (const item of items) this.families.set(item, family);
    return family;
  }

  private hasLotsInARow(stocks: Stock[], branches: boolean): boolean {
    if (stocks.every((stock) => this.lotsAt(stock).length === 0)) return false;
    // What is ordered for all scenarios goes on in each of them, so its route branches too.
    if (branches || this.chain.decisionPoints.some(({ moments }) => moments.length > 1)) return true;
    const behind = new Map<Stock, number>();
    const lotsBehind = (stock: Stock): number => behind.get(stock) ?? 0;
    for (let grew = true; grew;) {
      grew = false;
      for (const stock of stocks) {
        const most = Math.max(
          0,
          ...stock.arrivals.map((lane) => (this.isOpen(lane) ? +(lane.lotSize > 0) + lotsBehind(lane.from) : 0)),
          ...stock.makers.map(({ lotSize, inputs }) => +(lotSize > 0) + sumOf(inputs, (use) => lotsBehind(use.stock))),
          ...stock.purchases.map(({ lotSize }) => +(lotSize > 0)),
        );
        if (most > 1) return true;
        grew ||= most > lotsBehind(stock);
        behind.set(stock, most);
      }
    }
    return false;
  }
}

/** The lots in which a stock is made and bought, as they reach it. */
function batchesInto({ makers, purchases }: Stock): number[] {
  const good = ({ lotSize, defectRate }: Operation): number => lotSize * (1 - defectRate || 1);
  return [...makers.map(good), ...purchases.map(({ lotSize }) => lotSize)].filter(isPositive);
}

function goesFurther({ stock }: Use): boolean {
  return stock.uses.length + stock.departures.length > 0;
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
