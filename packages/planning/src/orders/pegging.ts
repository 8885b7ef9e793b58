import { at, obtain } from '@chainplan/lists';
import {
  type Company,
  type CustomerOrder,
  during,
  earlier,
  type Item,
  type Lane,
  type Moment,
  type Operation,
  type Outlet,
  type Purchase,
  type Stock,
} from '../chain/chain.js';
import type { Replay } from '../evaluator/replay.js';
import { negligible, sumOf, tidyIn } from '../numbers.js';

export type Link = Outlet | Stock | Purchase | Operation | Lane;

/** Goods that an order waits for. Those that they wait for in turn follow it, one deeper. */
export interface Peg {
  depth: number;
  kind: 'delivery' | 'stock' | 'receipt' | 'purchase' | 'production' | 'transfer' | 'partner';
  link: Link;
  item: Item;
  /** Absent where the plan has nothing on this link for the order. */
  planned?: { quantity: number; start: number; end: number };
}

/** Something that comes into a stock, and what a stretch of it is made from. */
interface Supply extends Pick<Peg, 'kind' | 'link'> {
  quantity: number;
  start: number;
  end: number;
  from?: (first: number, last: number) => Stretch[];
}

/** An order's part of what an outlet delivers in a period, from the `first` unit of that on. */
interface Delivery {
  outlet: Outlet;
  period: number;
  first: number;
  quantity: number;
}

/** Some of all that ever leaves a stock, counted from its first unit. */
type Stretch = [stock: Stock, first: number, last: number];

/** A longer list would help nobody. */
const MOST_PEGS = 200;

export function kindOfLane(lane: Lane, listener: Company | undefined): 'transfer' | 'partner' {
  return listener && lane.seller !== listener ? 'partner' : 'transfer';
}

/**
 * Follows an order's goods upstream in the likeliest scenario. Each stock gives out its oldest goods first, and within
 * a period to the most urgent order first. A `listener` follows them no further than a partner's shipment.
 */
export class Pegging {
  private readonly moments: readonly Moment[];
  private readonly supplies = new Map<Stock, Supply[]>();

  constructor(
    private readonly plan: Replay,
    private readonly listener?: Company,
  ) {
    this.moments = plan.chain.scenarios.reduce((best, each) =>
      each.probability > best.probability ? each : best,
    ).moments;
  }

  of(order: CustomerOrder): Peg[] {
    const pegs: Peg[] = [];
    for (const { outlet, period, first, quantity } of this.deliveriesOf(order)) {
      const planned = { quantity: tidyIn(order.item.scale, quantity), start: period, end: period };
      pegs.push({ depth: 0, kind: 'delivery', link: outlet, item: order.item, planned });
      this.follow(this.stretch(outlet.stock, outlet, at(this.moments, period), first, first + quantity), 1, pegs);
    }
    return pegs;
  }

  deliveriesOf(order: CustomerOrder): Delivery[] {
    const { served, deliveries } = this.plan.decisions;
    const inTurn = order.market.orders
      .filter(({ company }) => company === order.company)
      .sort((a, b) => a.priority - b.priority || a.due - b.due);
    const found: Delivery[] = [];
    for (const { period, index } of this.moments) {
      let first = sumOf(inTurn.slice(0, inTurn.indexOf(order)), (other) => served.get(other, period));
      for (const outlet of order.market.outlets.filter(({ site }) => site.company === order.company)) {
        const delivered = deliveries.get(outlet, index);
        const [from, to] = [Math.max(0, first), Math.min(delivered, first + served.get(order, period))];
        first -= delivered;
        if (to - from > negligible(order)) found.push({ outlet, period, first: from, quantity: to - from });
      }
    }
    return found;
  }

  /** What a stock has when a period opens, and what comes into it then. */
  availableIn(stock: Stock, period: number): Supply[] {
    const before = this.moments[period - 1];
    const kept: Supply[] = before
      ? [
          {
            kind: 'stock',
            link: stock,
            quantity: this.plan.closing.get(stock, before.index),
            start: period,
            end: period,
          },
        ]
      : [];
    return [...kept, ...this.suppliesOf(stock).filter(({ end }) => end === period)];
  }

  private suppliesOf(stock: Stock): Supply[] {
    return obtain(this.supplies, stock, () => this.into(stock));
  }

  private follow([stock, first, last]: Stretch, depth: number, pegs: Peg[]): void {
    let before = 0;
    for (const { quantity, start, end, from, ...supply } of this.suppliesOf(stock)) {
      const [a, b] = [Math.max(0, first - before), Math.min(quantity, last - before)];
      before += quantity;
      if (b - a <= 10 * negligible(stock) || pegs.length >= MOST_PEGS) continue;
      const planned = { quantity: tidyIn(stock.item.scale, b - a), start, end };
      pegs.push({ ...supply, depth, item: stock.item, planned });
      for (const source of from?.(a, b) ?? []) this.follow(source, depth + 1, pegs);
    }
  }

  private into(stock: Stock): Supply[] {
    const { decisions } = this.plan;
    const outputs = [
      ...stock.makers.map((each) => ({ operation: each, quantity: 1 - each.defectRate })),
      ...stock.yields,
    ];
    const arriving = (when: Moment): Supply[] => {
      const after = (
        { leadTime }: Operation | Purchase | Lane,
        supply: (start: Moment) => Omit<Supply, 'start' | 'end'>,
      ): Supply[] => {
        const start = earlier(when, leadTime);
        return start ? [{ ...supply(start), start: start.period, end: when.period }] : [];
      };
      return [
        { kind: 'receipt', link: stock, quantity: during(stock.receipts, when), start: when.period, end: when.period },
        ...stock.purchases.flatMap((link) =>
          after(link, ({ index }) => ({ kind: 'purchase', link, quantity: decisions.purchases.get(link, index) })),
        ),
        ...outputs.flatMap(({ operation: link, quantity: each }) =>
          after(link, (start) => ({
            ...{ kind: 'production', link, quantity: each * decisions.started(link, start.index) },
            from: (a, b) =>
              link.inputs.map((use) =>
                this.stretch(use.stock, link, start, (a / each) * use.quantity, (b / each) * use.quantity),
              ),
          })),
        ),
        ...stock.arrivals.flatMap((link) => {
          const kind = kindOfLane(link, this.listener);
          return after(link, (start) => ({
            ...{ kind, link, quantity: decisions.shipments.get(link, start.index) },
            from: (a, b) => (kind === 'partner' ? [] : [this.stretch(link.from, link, start, a, b)]),
          }));
        }),
      ];
    };
    const opening: Supply = { kind: 'stock', link: stock, quantity: stock.initial, start: 0, end: 0 };
    return [opening, ...this.moments.flatMap(arriving)].filter(({ quantity }) => quantity > 0);
  }

  /** Where a part of what `taker` takes in a moment stands among all that leaves the stock. */
  private stretch(stock: Stock, taker: Link, when: Moment, first: number, last: number): Stretch {
    const { decisions } = this.plan;
    const takings = ({ index, period }: Moment): [Link, number][] => [
      ...stock.outlets.map((each): [Link, number] => [each, decisions.deliveries.get(each, index)]),
      ...stock.departures.map((each): [Link, number] => [each, decisions.shipments.get(each, index)]),
      ...stock.uses.map(({ operation, quantity }): [Link, number] => [
        operation,
        quantity * decisions.started(operation, index),
      ]),
      [stock, decisions.scrap.get(stock, index) + Math.max(0, -during(stock.receipts, { period }))],
    ];
    const now = takings(when);
    const ahead = [
      ...this.moments.slice(0, when.period).flatMap(takings),
      ...now.slice(
        0,
        now.findIndex(([link]) => link === taker),
      ),
    ];
    const before = sumOf(ahead, ([, quantity]) => quantity);
    return [stock, before + first, before + last];
  }
}
