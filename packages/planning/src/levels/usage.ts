import { at, Lookup } from '@chainplan/lists';
import { leastStep } from '@chainplan/tables';
import {
  type Chain,
  demandAt,
  during,
  type Lane,
  type Market,
  type Operation,
  type Outlet,
  type Purchase,
  type Stock,
} from '../chain/chain.js';
import { isPositive, sumOf, total } from '../numbers.js';

export type Source = Operation | Purchase | Lane;

/** The stocks that a source draws on, with what it takes of each for a unit started, bought or shipped. */
export function inputsOf(source: Source): { stock: Stock; quantity: number }[] {
  if ('inputs' in source) return source.inputs;
  return 'from' in source ? [{ stock: source.from, quantity: 1 }] : [];
}

/** The least that a source brings, if it brings anything. */
export function smallestLot({ lotSize, minimum }: Source): number {
  return leastStep({ lotSize, minimum }).least;
}

export function yieldOf(source: Source): number {
  return 'defectRate' in source ? 1 - source.defectRate : 1;
}

/**
 * What the expected demand asks of each stock and source, followed up the lanes and bills of material. Where a stock
 * has several sources, each is taken to bring as much. It knows no capacities or lead times: it only gives weights.
 */
export class Usage {
  /** Each stock comes after those that it draws on. */
  readonly upstreamFirst: Stock[] = [];
  private readonly sources = new Lookup<Stock, Source[]>();
  private readonly needs = new Lookup<Stock, number[]>();
  private readonly flows = new Map<Source | Outlet, number>();

  constructor(private readonly chain: Chain) {
    for (const stock of chain.stocks) this.needs.set(stock, new Array<number>(chain.periods.length).fill(0));
    for (const { stock } of chain.outlets) this.visit(stock);
    for (const stock of chain.stocks) this.visit(stock);
    for (const outlet of chain.outlets) {
      const demand = this.demandOf(outlet.market);
      this.flows.set(outlet, outlet.share * total(demand));
      this.ask(outlet.stock, demand, outlet.share);
    }
    for (const stock of this.upstreamFirst.toReversed()) {
      const [need, sources] = [this.needOf(stock), this.sourcesOf(stock)];
      for (const source of sources) {
        const part = 1 / sources.length / yieldOf(source);
        this.flows.set(source, part * total(need));
        for (const input of inputsOf(source)) this.ask(input.stock, need, part * input.quantity);
      }
    }
  }

  /** By period. */
  needOf(stock: Stock): readonly number[] {
    return this.needs.of(stock);
  }

  /** By period. */
  demandOf(market: Market): number[] {
    return this.chain.periods.map((_, period) =>
      sumOf(this.chain.scenarios, (each) => each.probability * demandAt(market, during(each.moments, { period }))),
    );
  }

  /** Over the whole horizon. */
  readonly through = (way: Source | Outlet): number => this.flows.get(way) ?? 0;

  /** Those that are open, and do not lead round in a circle. */
  sourcesOf(stock: Stock): readonly Source[] {
    return this.sources.of(stock);
  }

  private ask(stock: Stock, series: readonly number[], times: number): void {
    this.needs.set(
      stock,
      this.needOf(stock).map((need, period) => need + times * at(series, period)),
    );
  }

  private visit(stock: Stock, path = new Set<Stock>()): void {
    if (this.sources.has(stock)) return;
    path.add(stock);
    const open = [...stock.makers, ...stock.purchases, ...stock.arrivals].filter(
      (source) =>
        source.capacity.some(isPositive) &&
        yieldOf(source) > 0 &&
        inputsOf(source).every((input) => !path.has(input.stock)),
    );
    this.sources.set(stock, open);
    for (const input of open.flatMap(inputsOf)) this.visit(input.stock, path);
    path.delete(stock);
    this.upstreamFirst.push(stock);
  }
}
