import { obtain } from '@chainplan/lists';
import { during, earlier } from '../chain/chain.js';
import { negligible, sumOf } from '../numbers.js';
import { fitting, type Obstacles } from './obstacles.js';
import type { Stores } from './stores.js';
import type { Inflow, StockMoment, Way, Ways } from './ways.js';

/** What a unit that nobody asked for adds to a plan, as a cost below zero, and what it takes of any limit. */
type Fate = Pick<Way, 'cost' | 'loads'>;

/** Prices what else comes out of an operation: its by-products, or its own item where a by-product is wanted. */
export class JointProducts {
  private readonly fates = new Map<string, Fate>();

  constructor(
    private readonly ways: Ways,
    private readonly stores: Stores,
    private readonly obstacles: Obstacles,
  ) {}

  /** The way with what those earn, cost and take. */
  net(way: Inflow): Inflow {
    const { beside = [], output } = way;
    if (!output || beside.length === 0) return way;
    const fates = beside.map(({ stock, quantity }) => {
      const here = { stock, when: output.when };
      // To make less by an operation that also gives the wanted item would undo the whole move.
      const replaced = this.stores
        .inflows(here)
        .filter((other) => !other.beside?.some((each) => each.stock === output.stock))
        .map((other) => ({ cost: -this.stores.savedOn(other), loads: [] }));
      return { ...cheapest([this.fateOf(here), ...replaced]), quantity };
    });
    return {
      ...way,
      cost: way.cost + sumOf(fates, ({ cost, quantity }) => cost * quantity),
      loads: [
        ...way.loads,
        ...fates.flatMap(({ loads, quantity }) =>
          loads.map(({ gauge, amount }) => ({ gauge, amount: amount * quantity })),
        ),
      ],
    };
  }

  /** It is sold where demand is short, now or later, here or down a lane. Or else it is kept, or scrapped. */
  private fateOf(here: StockMoment): Fate {
    const { stock, when } = here;
    const key = `${stock.index} ${when.index}`;
    return obtain(this.fates, key, () => {
      const unwanted = this.stores.surplus(here);
      // Ends a circle of lanes.
      this.fates.set(key, unwanted);
      const { unmet, closing } = this.obstacles.replay;
      const sold = stock.outlets
        .filter(({ market }) => unmet.get(market, when.index) > negligible(stock))
        .map((outlet) => {
          const { cost, loads } = this.ways.toCustomer(outlet, when);
          return { cost: cost - during(outlet.price, when) - outlet.market.shortageCost, loads };
        });
      const next = earlier(when, -1);
      const onward = [
        ...(next && stock.maxAge !== 0
          ? this.stores.held({ stock, when: next }).map((way) => ({ way, stock, when: next }))
          : []),
        ...this.ways.outOf(here).flatMap((way) => (way.output && !way.hurdles?.length ? { way, ...way.output } : [])),
      ].map(({ way, ...there }) => {
        const { cost, loads } = this.fateOf(there);
        return { cost: way.cost + cost, loads: [...way.loads, ...loads] };
      });
      const isValued = !next && closing.get(stock, when.index) < stock.closingLimit - negligible(stock);
      const valued = isValued ? [{ ...unwanted, cost: unwanted.cost - stock.closingValue }] : [];
      const open = [unwanted, ...sold, ...onward, ...valued].filter(({ loads }) => fitting(loads) > 0);
      return open.length > 0 ? cheapest(open) : unwanted;
    });
  }
}

function cheapest(fates: Fate[]): Fate {
  return fates.reduce((one, other) => (other.cost < one.cost ? other : one));
}
