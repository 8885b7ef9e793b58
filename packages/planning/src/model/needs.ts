import { at, obtain } from '@chainplan/lists';
import {
  type Chain,
  type DecisionPoint,
  during,
  type Item,
  type Lane,
  type Market,
  type Operation,
  type Purchase,
  type Stock,
} from '../chain/chain.js';
import { isPositive, sumOf, total } from '../numbers.js';
import { rangeOn, type Scope } from './scope.js';

/**
 * How much of an item could be of use. No cost is negative, so a best plan makes and ships only what is *wanted*
 * downstream (demand, orders, stock to keep, components for those), or to be rid of what is *spare* (opening stock,
 * receipts, the rest of a lot, what one scenario leaves over). Both are overestimated from the data.
 * What lots in a row add to that is for `CommonLots` to say.
 */
export class Needs {
  private readonly wantedByKey = new Map<string, number[]>();
  private readonly spareByItem = new Map<Item, number>();
  private readonly grossByItem = new Map<Item, number>();

  constructor(
    private readonly chain: Chain,
    private readonly scope: Scope,
  ) {}

  toStart(operation: Operation, period: number): number {
    return during(this.starts([operation]), { period });
  }

  toShip(lane: Lane, period: number): number {
    const wanted = this.scope.members.has(lane.buyer) ? during(this.wanted([lane.to]), { period }) : 0;
    return wanted + this.spare(lane.item);
  }

  /** From each period on: what these operations, which make one item, may have to start between them. */
  private starts(operations: Operation[]): number[] {
    const outputs = [...new Set(operations.map(({ output }) => output))];
    const worstYield = Math.min(...operations.map(({ defectRate }) => 1 - defectRate || 1));
    const regardless = this.startedRegardless(operations);
    return this.wanted(outputs).map((wanted) => wanted / worstYield + regardless);
  }

  /** What is started whether or not it is wanted: to use up spare components, or to keep an agreed limit. */
  private startedRegardless(operations: Operation[]): number {
    const leastUse = new Map<Item, number>();
    for (const { stock, quantity } of operations.flatMap(({ inputs }) => inputs))
      leastUse.set(stock.item, Math.min(quantity, leastUse.get(stock.item) ?? Infinity));
    const usingUp = sumOf(leastUse, ([component, quantity]) => this.spare(component) / quantity);
    const agreed = sumOf(operations, (operation) => {
      const unlocking = sumOf(operation.output.purchases, (purchase) =>
        purchase.maxShare ? this.least(purchase) / purchase.maxShare : 0,
      );
      return this.least(operation) + unlocking;
    });
    return usingUp + agreed;
  }

  /** From each period on: what is wanted at these stocks of one item, and wherever lanes lead from them. */
  private wanted(origins: Stock[]): number[] {
    const key = origins
      .map(({ index }) => index)
      .sort()
      .join();
    return obtain(this.wantedByKey, key, () => this.wantedAt(this.reach(origins)));
  }

  private wantedAt(stocks: Stock[]): number[] {
    const anyTime = sumOf(stocks, (stock) => toKeep(stock) + sumOf(stock.departures, (lane) => this.pushed(lane)));
    const markets = new Set(stocks.flatMap(({ outlets }) => outlets.map(({ market }) => market)));
    const parts = [...markets].map((market) => this.demandFrom(market));
    const uses = stocks.flatMap((stock) => stock.uses);
    for (const parent of new Set(uses.map(({ operation }) => operation.item))) {
      const forParent = uses.filter(({ operation }) => operation.item === parent);
      const mostUse = Math.max(...forParent.map(({ quantity }) => quantity));
      parts.push(this.starts(forParent.map(({ operation }) => operation)).map((started) => started * mostUse));
    }
    const stretch = 1 + Math.max(0, ...stocks.map(startedToSubcontract));
    return this.chain.periods.map(
      (_, period) => stretch * (anyTime + sumOf(parts, (part) => during(part, { period }))),
    );
  }

  private reach(origins: Stock[]): Stock[] {
    const reached = new Set(origins);
    for (const { departures } of reached) {
      for (const lane of departures) if (this.scope.members.has(lane.buyer)) reached.add(lane.to);
    }
    return [...reached];
  }

  /** Firm decisions provide for every scenario, and what one scenario leaves over may move on later. */
  private demandFrom({ demand, unmet }: Market): number[] {
    const anyTime = unmet === 'backorder' || this.chain.scenarios.length > 1;
    const all = total(demand);
    return this.chain.periods.map((_, period) => (anyTime ? all : total(demand.slice(period))));
  }

  private spare(item: Item): number {
    let spare = this.spareByItem.get(item);
    if (spare === undefined) {
      const stocks = this.chain.stocks.filter((stock) => stock.item === item);
      const atStocks = sumOf(stocks, (stock) =>
        keepsForFree(stock) && !this.scope.baseline
          ? 0
          : given(stock) + sumOf(stock.purchases, (purchase) => this.least(purchase)),
      );
      const leftOver = this.chain.scenarios.length > 1 ? this.grossDemand(item) : 0;
      const onLanes = sumOf(this.chain.lanes, (lane) => (lane.item === item ? this.pushed(lane) : 0));
      // Output that comes too late, from units started only so that others may be subcontracted.
      const unlocking = Math.max(0, ...stocks.map(startedToSubcontract));
      spare =
        atStocks +
        leftOver +
        onLanes +
        (unlocking && unlocking * this.grossDemand(item)) +
        this.startedRegardless(stocks.flatMap(({ makers }) => makers));
      this.spareByItem.set(item, spare);
    }
    return spare;
  }

  /** All that may be provided of an item for someone's use: by firm decisions for one scenario, which another leaves over. */
  private grossDemand(item: Item): number {
    const known = this.grossByItem.get(item);
    if (known !== undefined) return known;
    const { markets, lanes, stocks } = this.chain;
    const direct =
      sumOf(markets, (market) => (market.item === item ? total(market.demand) : 0)) +
      sumOf(lanes, (lane) => (lane.item === item ? this.pushed(lane) : 0)) +
      sumOf(stocks, (stock) => (stock.item === item ? toKeep(stock) : 0));
    const perParent = new Map<Item, number>();
    for (const { operation, quantity } of stocks.flatMap((stock) => (stock.item === item ? stock.uses : []))) {
      perParent.set(
        operation.item,
        Math.max(
          perParent.get(operation.item) ?? 0,
          (quantity * (1 + startedToSubcontract(operation.output))) / (1 - operation.defectRate || 1),
        ),
      );
    }
    const gross = direct + sumOf(perParent, ([parent, quantity]) => quantity * this.grossDemand(parent));
    this.grossByItem.set(item, gross);
    return gross;
  }

  /** What a lane may carry that its far end has no use for: orders, agreed quantities, and the rest of each lot. */
  private pushed(lane: Lane): number {
    const sells = this.scope.members.has(lane.seller);
    return this.overPoints((when) => {
      const { least, most } = rangeOn(this.scope, lane, when);
      return Math.max(sells && most < Infinity ? most : least, during(lane.floor, when)) + lane.lotSize + lane.minimum;
    });
  }

  private least(source: Operation | Purchase): number {
    const { supplied } = this.scope;
    return supplied ? this.overPoints((when) => supplied(source, when).least) : 0;
  }

  private overPoints(amount: (when: DecisionPoint) => number): number {
    return sumOf(this.chain.decisionPoints, amount);
  }
}

/** What has to be added to a stock for its own sake. */
function toKeep({ safetyStock, floor, closingValue, closingLimit, receipts }: Stock): number {
  // While a cycle runs, a count or a loss may take goods out as a receipt below zero.
  const takenOut = sumOf(receipts, (received) => Math.max(0, -received));
  return rises(safetyStock) + rises(floor) + takenOut + (closingValue > 0 ? closingLimit : 0);
}

/** What is at a stock without being asked for: opening stock, receipts, and levels that are no longer kept. */
function given({ initial, receipts, safetyStock, floor }: Stock): number {
  return (
    initial +
    total(receipts.filter(isPositive)) +
    sumOf([safetyStock, floor], (levels) => rises(levels) - at(levels, levels.length - 1))
  );
}

/** Nothing is gained by moving goods on from such a stock. */
function keepsForFree({ holdingCost, capacity, site }: Stock): boolean {
  return (
    holdingCost.every((cost) => cost === 0) && [...capacity, ...site.storageCapacity].every((most) => most === Infinity)
  );
}

/** All that has to be added to follow a level that goes up and down. */
function rises(levels: readonly number[]): number {
  return total(levels.map((level, period) => Math.max(0, level - (levels[period - 1] ?? 0))));
}

/** Where own output comes late or never, a site may start units only so that it may subcontract: this many for each. */
function startedToSubcontract({ purchases, makers }: Stock): number {
  const maxShare = purchases[0]?.maxShare;
  return maxShare && makers.some(({ leadTime, defectRate }) => leadTime > 0 || defectRate === 1) ? 1 / maxShare : 0;
}
