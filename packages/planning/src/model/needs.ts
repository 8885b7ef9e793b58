import { at, groupBy, obtain } from '@chainplan/lists';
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
import { committedOn } from './owed.js';
import { roomFrom } from './room.js';
import { rangeOn, type Scope, weighsFreight } from './scope.js';

/**
 * How much of an item could be of use. No cost is negative, so a best plan buys, makes and ships only what is *wanted*
 * downstream (demand, orders, stock to keep, components for those), or to be rid of what is *spare* (opening stock,
 * receipts, the rest of a lot, by-products, what one scenario leaves over). Both are overestimated from the data.
 * What lots in a row add to that is for `CommonLots` to say.
 */
export class Needs {
  private readonly wantedByKey = new Map<string, number[]>();
  private readonly spareByItem = new Map<Item, number>();
  private readonly grossByItem = new Map<Item, number>();
  private readonly startsByOperation = new Map<Operation, number[]>();
  private readonly stocksOf: Map<Item, Stock[]>;
  private readonly lanesOf: Map<Item, Lane[]>;
  private readonly marketsOf: Map<Item, Market[]>;

  /**
   * By-products can make a need depend on itself. `fedBack` is what it then counts for: Infinity to keep every figure
   * an overestimate, which only capacities bring down again, or 0 for an estimate that is always finite.
   */
  constructor(
    private readonly chain: Chain,
    private readonly scope: Scope,
    private readonly fedBack: number,
  ) {
    this.stocksOf = groupBy(chain.stocks, ({ item }) => item);
    this.lanesOf = groupBy(chain.lanes, ({ item }) => item);
    this.marketsOf = groupBy(chain.markets, ({ item }) => item);
  }

  toStart(operation: Operation, period: number): number {
    const starts = obtain(this.startsByOperation, operation, () =>
      this.startsWithRests([operation], stepOf(operation)),
    );
    return during(starts, { period });
  }

  toBuy(purchase: Purchase, arrival: number): number {
    return during(this.wanted([purchase.stock]), { period: arrival }) + this.least(purchase) + stepOf(purchase);
  }

  /** The same where its stock is drawn on as fast as capacities allow, whatever for. No lots add to that. */
  toBuyAtCapacity(purchase: Purchase, arrival: number): number {
    const { stock } = purchase;
    const drawn =
      sumOf(stock.uses, ({ operation, quantity }) => quantity * roomFrom(this.chain, operation, arrival)) +
      sumOf(stock.departures, ({ capacity }) => total(capacity.slice(arrival))) +
      sumOf(stock.outlets, ({ market }) => total(market.demand));
    return drawn + toKeep(stock) + this.least(purchase) + stepOf(purchase);
  }

  /** All of a lane's item that could ever reach its origin. Goods that come round again have no such limit. */
  toShipAtCapacity({ from, to }: Lane): number {
    const isKnown = ({ site }: Stock): boolean => this.scope.members.has(site.company);
    const origins = new Set([from]);
    for (const stock of origins) if (isKnown(stock)) for (const lane of stock.arrivals) origins.add(lane.from);
    if (origins.has(to) || ![...origins].every(isKnown)) return Infinity;
    return sumOf(
      origins,
      ({ initial, receipts, makers, yields, purchases }) =>
        initial +
        total(receipts.filter(isPositive)) +
        sumOf(makers, (operation) => roomFrom(this.chain, operation)) +
        sumOf(yields, ({ operation, quantity }) => quantity * roomFrom(this.chain, operation)) +
        sumOf(purchases, ({ capacity }) => total(capacity)),
    );
  }

  toShip(lane: Lane, period: number): number {
    const wanted = this.scope.members.has(lane.buyer) ? during(this.wanted([lane.to]), { period }) : 0;
    return wanted + this.spare(lane.item);
  }

  /** From each period on: what these operations, which make one item, may have to start between them. */
  private starts(operations: Operation[]): number[] {
    return this.startsWithRests(operations, this.rests(operations));
  }

  private startsWithRests(operations: Operation[], rests: number): number[] {
    const outputs = [...new Set(operations.map(({ output }) => output))];
    const worstYield = Math.min(...operations.map(({ defectRate }) => 1 - defectRate || 1));
    const regardless = this.startedRegardless(operations) + rests;
    return this.wanted(outputs).map((wanted) => this.orRoom(wanted / worstYield + regardless, operations));
  }

  /** Where a need for these operations has no end, their capacities set one. */
  private orRoom(started: number, operations: Operation[]): number {
    return started < Infinity ? started : sumOf(operations, (operation) => roomFrom(this.chain, operation));
  }

  /** What is started whether or not it is wanted: for by-products, to use up spare components, or to keep an agreed limit. */
  private startedRegardless(operations: Operation[]): number {
    const leastUse = new Map<Item, number>();
    for (const { stock, quantity } of operations.flatMap(({ inputs }) => inputs))
      leastUse.set(stock.item, Math.min(quantity, leastUse.get(stock.item) ?? Infinity));
    const usingUp = sumOf(leastUse, ([component, quantity]) => this.spare(component) / quantity);
    const agreed = sumOf(operations, (operation) => {
      const unlocking = sumOf(operation.output.purchases, (purchase) =>
        purchase.maxShare ? (this.least(purchase) + this.rests([purchase])) / purchase.maxShare : 0,
      );
      return this.least(operation) + unlocking;
    });
    return this.orRoom(usingUp + agreed + this.forByProducts(operations), operations);
  }

  private forByProducts(operations: Operation[]): number {
    const byProducts = operations.flatMap((operation) => operation.byProducts);
    return sumOf(byProducts, ({ stock, quantity }) => at(this.wanted([stock]), 0) / quantity);
  }

  /** What these may supply beyond any use, over all periods, to fill a lot or to reach a minimum or a price tier. */
  private rests(sources: readonly (Operation | Purchase)[]): number {
    return sumOf(sources, (source) =>
      this.overPoints((when) => Math.min(stepOf(source), during(source.capacity, when))),
    );
  }

  /** From each period on: what is wanted at these stocks of one item, and wherever lanes lead from them. */
  private wanted(origins: Stock[]): number[] {
    const key = origins
      .map(({ index }) => index)
      .sort()
      .join();
    const meanwhile = this.chain.periods.map(() => this.fedBack);
    return remembered(this.wantedByKey, key, meanwhile, () => this.wantedAt(this.reach(origins)));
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
  private demandFrom({ demand, unmet, orders }: Market): number[] {
    const anyTime =
      unmet === 'backorder' || orders.some(({ mayBeLate }) => mayBeLate) || this.chain.scenarios.length > 1;
    const all = total(demand);
    return this.chain.periods.map((_, period) => (anyTime ? all : total(demand.slice(period))));
  }

  private spare(item: Item): number {
    return remembered(this.spareByItem, item, this.fedBack, () => this.spareOf(item));
  }

  private spareOf(item: Item): number {
    const stocks = this.stocksOf.get(item) ?? [];
    const atStocks = sumOf(stocks, (stock) =>
      keepsForFree(stock) && !this.scope.baseline
        ? 0
        : given(stock) +
          sumOf(stock.purchases, (purchase) => this.least(purchase)) +
          this.rests(stock.purchases) +
          sumOf(stock.yields, ({ operation, quantity }) => quantity * at(this.starts([operation]), 0)),
    );
    const leftOver = this.chain.scenarios.length > 1 ? this.grossDemand(item) : 0;
    const onLanes = this.pushedOnAll(item);
    // Output that comes too late, from units started only so that others may be subcontracted.
    const unlocking = Math.max(0, ...stocks.map(startedToSubcontract));
    const makers = stocks.flatMap((stock) => stock.makers);
    return (
      atStocks +
      leftOver +
      onLanes +
      (unlocking && unlocking * this.grossDemand(item)) +
      this.startedRegardless(makers) +
      this.rests(makers)
    );
  }

  /** All that may be provided of an item for someone's use: by firm decisions for one scenario, which another leaves over. */
  private grossDemand(item: Item): number {
    return remembered(this.grossByItem, item, this.fedBack, () => this.grossDemandOf(item));
  }

  private grossDemandOf(item: Item): number {
    const stocks = this.stocksOf.get(item) ?? [];
    const direct =
      sumOf(this.marketsOf.get(item) ?? [], ({ demand }) => total(demand)) +
      this.pushedOnAll(item) +
      sumOf(stocks, toKeep);
    const perParent = new Map<Item, number>();
    const uses = stocks.flatMap((stock) => stock.uses);
    for (const { operation, quantity } of uses) {
      perParent.set(
        operation.item,
        Math.max(
          perParent.get(operation.item) ?? 0,
          (quantity * (1 + startedToSubcontract(operation.output))) / (1 - operation.defectRate || 1),
        ),
      );
    }
    const unwanted = sumOf(uses, ({ operation, quantity }) => {
      const started = this.rests([operation]) + this.forByProducts([operation]);
      return quantity * this.orRoom(started, [operation]);
    });
    return direct + unwanted + sumOf(perParent, ([parent, quantity]) => quantity * this.grossDemand(parent));
  }

  private pushedOnAll(item: Item): number {
    return sumOf(this.lanesOf.get(item) ?? [], (lane) => this.pushed(lane));
  }

  /** What a lane may carry that its far end has no use for: orders, agreed quantities, the rest of each lot, and filling. */
  private pushed(lane: Lane): number {
    const { chain, scope } = this;
    const sells = scope.members.has(lane.seller);
    const steps = lane.lotSize + lane.minimum + this.toReachBand(lane);
    const byPoints = this.overPoints((when) => {
      const { least, most } = rangeOn(scope, lane, when);
      return Math.max(sells && most < Infinity ? most : least, during(lane.floor, when)) + steps;
    });
    return byPoints + committedOn(chain, scope, lane);
  }

  /** A larger load may pay less freight, so goods may ride along only to reach a band. */
  private toReachBand(lane: Lane): number {
    if (lane.route === undefined || lane.size === 0) return 0;
    const paid = this.chain.consignments.find(
      ({ route, shipper }) => route.id === lane.route && shipper === lane.seller,
    );
    return paid && weighsFreight(this.scope, paid) ? Math.max(...paid.bands.map(({ from }) => from)) / lane.size : 0;
  }

  private least(source: Operation | Purchase): number {
    const { supplied } = this.scope;
    return supplied ? this.overPoints((when) => supplied(source, when).least) : 0;
  }

  private overPoints(amount: (when: DecisionPoint) => number): number {
    return sumOf(this.chain.decisionPoints, amount);
  }
}

/** Works a value out once. Whoever asks for it in the course of that gets `meanwhile`. */
function remembered<Key, Value>(known: Map<Key, Value>, key: Key, meanwhile: Value, find: () => Value): Value {
  const before = known.get(key);
  if (before !== undefined) return before;
  known.set(key, meanwhile);
  const value = find();
  known.set(key, value);
  return value;
}

/** A batch or an order above this can lose a lot, and still keep its minimum and its price. */
function stepOf(source: Operation | Purchase): number {
  const tiers = 'tiers' in source ? source.tiers : [];
  return source.lotSize + Math.max(source.minimum, ...tiers.map(({ from }) => from));
}

/** What has to be added to a stock for its own sake. */
function toKeep(stock: Stock): number {
  const { safetyStock, floor, closingValue, closingLimit, receipts } = stock;
  // While a cycle runs, a count or a loss may take goods out as a receipt below zero.
  const takenOut = sumOf(receipts, (received) => Math.max(0, -received));
  return addedFor(safetyStock, stock) + addedFor(floor, stock) + takenOut + (closingValue > 0 ? closingLimit : 0);
}

/** What is at a stock without being asked for: opening stock, receipts, and levels that are no longer kept. */
function given(stock: Stock): number {
  const { initial, receipts, safetyStock, floor } = stock;
  return (
    initial +
    total(receipts.filter(isPositive)) +
    sumOf([safetyStock, floor], (levels) => addedFor(levels, stock) - at(levels, levels.length - 1))
  );
}

/** Nothing is gained by moving goods on from such a stock. */
function keepsForFree({ holdingCost, capacity, site, maxAge }: Stock): boolean {
  return (
    maxAge === undefined &&
    holdingCost.every((cost) => cost === 0) &&
    [...capacity, ...site.storageCapacity].every((most) => most === Infinity)
  );
}

/** All that has to be added to follow a level that goes up and down. Goods that age may have to be renewed in each period. */
function addedFor(levels: readonly number[], { maxAge = Infinity }: Stock): number {
  if (maxAge < levels.length) return total(levels);
  return total(levels.map((level, period) => Math.max(0, level - (levels[period - 1] ?? 0))));
}

/** Where own output comes at another time or never, a site may start units only so that it may subcontract: this many for each. */
function startedToSubcontract({ purchases, makers }: Stock): number {
  const isLate = makers.some(({ leadTime, defectRate }) => leadTime > 0 || defectRate === 1);
  return Math.max(
    0,
    ...purchases.map(({ maxShare, leadTime }) => (maxShare && (isLate || leadTime > 0) ? 1 / maxShare : 0)),
  );
}
