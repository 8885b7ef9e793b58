import { Lookup } from '@chainplan/lists';
import {
  carriesOver,
  type Chain,
  joinsCompanies,
  type Operation,
  type Purchase,
  type Resource,
  type Stock,
} from '../chain/chain.js';
import { isPositive, sumOf, total } from '../numbers.js';
import { inputsOf, smallestLot, type Source, type Usage, yieldOf } from './usage.js';

/** However full a resource is, its setups are given this part of its time before their lots are taken to grow. */
const TIME_FOR_SETUPS = 0.1;

export function meanOf(series: readonly number[]): number {
  return total(series) / series.length;
}

/**
 * The months decide no setups, orders or lots. They allow for them at each source's usual lot: the economic one,
 * within its minimum, its capacity and its shelf life. A company's allowances use no partner's costs.
 */
export class Allowances {
  private readonly shortestCycles = new Lookup<Resource, number>();
  private readonly costs = new Lookup<Stock, number>();

  constructor(
    private readonly chain: Chain,
    private readonly usage: Usage,
  ) {
    for (const resource of chain.resources) this.shortestCycles.set(resource, this.shortestCycle(resource));
    for (const stock of usage.upstreamFirst) {
      const costs = usage.sourcesOf(stock).map((source) => this.costBy(source));
      this.costs.set(stock, costs.length > 0 ? meanOf(costs) : 0);
    }
  }

  /** The fixed costs that a unit bears. */
  perUnit(source: Source): number {
    const [fixed, lot] = [fixedCostOf(source), this.lotOf(source)];
    return fixed > 0 ? fixed / Math.max(lot, 1) : 0;
  }

  /** By period, at the tier that the usual order reaches. */
  priceOf(purchase: Purchase): number[] {
    const lot = this.lotOf(purchase);
    const reached = purchase.tiers.filter(({ from }) => from <= lot).map(({ unitCost }) => unitCost);
    return purchase.unitCost.map((price) => Math.min(price, ...reached));
  }

  /** The part of a resource's regular time that its setups leave. */
  usableShare({ capacity, operations }: Resource): number {
    const lost = sumOf(operations, (operation) =>
      this.rateOf(operation) > 0 ? (operation.setupTime * this.rateOf(operation)) / this.lotOf(operation) : 0,
    );
    return meanOf(capacity) > 0 ? Math.max(0, 1 - lost / meanOf(capacity)) : 1;
  }

  /** What a unit in a stock usually costs its owner, at agreed prices. */
  costOf(stock: Stock): number {
    return this.costs.of(stock);
  }

  private costBy(source: Source): number {
    if ('tiers' in source) return meanOf(this.priceOf(source)) + this.perUnit(source);
    if ('from' in source && joinsCompanies(source)) return meanOf(source.paid);
    const inputs = sumOf(inputsOf(source), ({ stock, quantity }) => quantity * this.costOf(stock));
    const own = meanOf('from' in source ? source.transportCost : source.unitCost);
    return (inputs + own + this.perUnit(source)) / yieldOf(source);
  }

  private rateOf(source: Source): number {
    return this.usage.through(source) / this.chain.periods.length;
  }

  private lotOf(source: Source): number {
    const [filled, paidFor] = stocksOf(source);
    const rate = meanOf(this.usage.needOf(filled));
    const [fixed, holding] = [fixedCostOf(source), meanOf(paidFor.holdingCost)];
    const economic = fixed > 0 && rate > 0 ? Math.sqrt((2 * fixed) / (holding * rate)) : 0;
    const line = 'resource' in source ? source.resource : undefined;
    const wanted = Math.max(1, economic, line ? this.shortestCycles.of(line) : 1);
    const periods = Math.min(wanted, this.chain.periods.length, (paidFor.maxAge ?? Infinity) + 1);
    return Math.max(smallestLot(source), Math.min(periods * rate, largestLot(source)));
  }

  /** The periods that it takes to run each of a resource's items once. */
  private shortestCycle({ capacity, operations, loads, oneItemPerPeriod }: Resource): number {
    const used = operations.filter((operation) => this.rateOf(operation) > 0);
    const running = sumOf(loads, ({ operation, capacityUse }) => capacityUse * this.rateOf(operation));
    const spare = Math.max(meanOf(capacity) - running, TIME_FOR_SETUPS * meanOf(capacity));
    const settingUp = sumOf(used, ({ setupTime }) => setupTime);
    return Math.max(oneItemPerPeriod ? used.length : 1, spare > 0 ? settingUp / spare : 1);
  }
}

/** The stock that a source fills, and that of the company that pays its fixed cost. */
function stocksOf(source: Source): [Stock, Stock] {
  if ('from' in source) return [source.to, joinsCompanies(source) ? source.from : source.to];
  return 'output' in source ? [source.output, source.output] : [source.stock, source.stock];
}

function fixedCostOf(source: Source): number {
  if ('from' in source) return meanOf(source.fixedCost);
  return 'tiers' in source ? meanOf(source.orderCost) : meanOf(source.setupCost) + meanOf(source.changeoverCost);
}

function largestLot(source: Source): number {
  if (!('loads' in source)) return Math.max(...source.capacity);
  return carriesOver(source) ? Infinity : Math.min(Math.max(...source.capacity), ...roomFor(source));
}

function roomFor({ loads, setupTime }: Operation): number[] {
  return loads
    .map(({ resource, capacityUse }) => (Math.max(...resource.capacity) - setupTime) / capacityUse)
    .filter(isPositive);
}
