import { at } from '@chainplan/lists';
import {
  type Chain,
  during,
  earlier,
  type Lane,
  type Moment,
  type Operation,
  type Outlet,
  type Purchase,
  type Stock,
} from '../chain/chain.js';
import { unitPrice } from '../evaluator/buying.js';
import type { Scope } from '../model/scope.js';
import { negligible, sumOf } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { type Hurdle, Hurdles, type Timing } from './hurdles.js';
import { fitting, type Load, type Obstacle, type Obstacles } from './obstacles.js';
import { Rides } from './rides.js';

export interface StockMoment {
  stock: Stock;
  when: Moment;
}

export interface Input extends StockMoment {
  quantity: number;
  /** It makes good a unit that was taken early, so it cannot come from earlier stock. */
  replaces?: true;
  /** Of a stock with a shelf life: the period in which the unit will leave it, if that is a later one. */
  keptUntil?: number;
}

/** One way to get one more unit to a stock or a customer. */
export interface Way {
  /** For that unit, without its inputs. */
  cost: number;
  inputs: Input[];
  /** What the unit takes of each limit. */
  loads: Load[];
  /** What any quantity at all takes of a limit. */
  once?: Load[];
  /** What rules it out, whatever the quantity. */
  bars?: Obstacle[];
  hurdles?: Hurdle[];
  /** The stock that it fills. */
  output?: StockMoment;
  /** The shipment that brings it, if any. */
  departure?: Departure;
  /** The purchase or operation that brings it, if any. */
  source?: Purchase | Operation;
}

export interface Departure {
  lane: Lane;
  period: number;
}

/** A purchase, an operation or a lane, as a way into a stock. */
export interface Inflow extends Way {
  /** How much the plan gets this way, and could get less of. A by-product comes anyway. */
  flow: number;
  /** What else comes out with each unit. Its worth is not in the cost. */
  beside?: { stock: Stock; quantity: number }[];
}

/** How more could be bought, made, shipped and sold than a plan does. Supply from outside the scope costs its contract price. */
export class Ways {
  private readonly plan: Decisions;
  private readonly hurdles: Hurdles;
  private readonly rides: Rides;
  /** By moment, then by stock. */
  private readonly known: Inflow[][][];

  constructor(
    chain: Chain,
    private readonly scope: Scope,
    private readonly obstacles: Obstacles,
  ) {
    this.plan = obstacles.replay.decisions;
    this.hurdles = new Hurdles(chain, obstacles);
    this.rides = new Rides(chain, scope, obstacles);
    this.known = chain.moments.map(() => []);
  }

  toCustomer({ stock, site, deliveryCost }: Outlet, when: Moment): Way {
    return {
      cost: during(deliveryCost, when) + stock.handlingCost,
      inputs: [{ stock, when, quantity: 1 }],
      loads: this.obstacles.load('outboundCapacity', site, when, stock.size),
    };
  }

  /** The seller's half of a shipment. */
  toBuyer(lane: Lane, when: Moment): Way {
    const { from } = lane;
    return this.riding(lane, when, {
      cost: during(lane.transportCost, when) + from.handlingCost,
      inputs: [{ stock: from, when, quantity: 1 }],
      loads: [
        ...this.obstacles.load('laneCapacity', lane, when),
        ...this.obstacles.load('outboundCapacity', from.site, when, from.size),
      ],
      hurdles: this.hurdles.ofLane(lane, when),
    });
  }

  /** By a purchase, an operation or a lane. */
  into(stock: Stock, when: Moment): Inflow[] {
    const { plan } = this;
    return (at(this.known, when.index)[stock.index] ??= [
      ...stock.purchases.flatMap((purchase) =>
        this.timed(
          purchase,
          when,
          (order) => plan.purchases.get(purchase, order.index),
          (order) => this.bought(purchase, order),
        ),
      ),
      ...[...stock.makers, ...stock.yields.map(({ operation }) => operation)].flatMap((operation) =>
        this.timed(
          operation,
          when,
          (start) => plan.started(operation, start.index),
          (start) => this.made(operation, stock, start),
        ),
      ),
      ...stock.arrivals.flatMap((lane) =>
        this.timed(
          lane,
          when,
          (start) => plan.shipments.get(lane, start.index),
          (start) => [this.shipped(lane, start, when)],
        ),
      ),
    ].map((way) => ({ ...way, output: { stock, when } })));
  }

  /** The shipments by which a unit could go on from a stock, to a site that is in scope. */
  outOf({ stock, when }: StockMoment): Way[] {
    return stock.departures.flatMap((lane) => {
      const arrival = earlier(when, -lane.leadTime);
      if (!arrival || !this.scope.members.has(lane.buyer)) return [];
      return { ...this.shipped(lane, when, arrival), output: { stock: lane.to, when: arrival } };
    });
  }

  /**
   * What cannot start early enough is barred by its lead time. Without that, the unit could start at once. Or what
   * the plan starts now would serve, and so on for each later start, until a period in which it starts nothing.
   */
  private timed(
    subject: Lane | Operation | Purchase,
    arrival: Moment,
    planned: (start: Moment) => number,
    from: (start: Moment) => Inflow[],
  ): Inflow[] {
    const { leadTime } = subject;
    const inTime = earlier(arrival, leadTime);
    if (inTime) return from(inTime);
    let idle = arrival;
    while (planned(idle) > negligible(subject)) {
      const next = earlier(idle, -leadTime);
      if (!next) break;
      idle = next;
    }
    const bars = [this.obstacles.of('outOfReach', subject, arrival, { leadTime })];
    return [...new Set([arrival, idle])].flatMap(from).map((way) => ({ ...way, bars, flow: 0 }));
  }

  /** At the price that the plan's order has, and at each lower one that a larger order would get. */
  private bought(purchase: Purchase, when: Moment): Inflow[] {
    const { obstacles } = this;
    const flow = this.plan.purchases.get(purchase, when.index);
    const loads = [
      ...obstacles.load('purchaseCapacity', purchase, when),
      ...obstacles.load('subcontractShare', purchase, when),
      ...obstacles.bound('agreedLimit', purchase, when, flow, this.scope.supplied?.(purchase, when.point).most),
    ];
    const hurdles = this.hurdles.ofPurchase(purchase, when);
    const cost = unitPrice(purchase, when, flow);
    const way = { source: purchase, cost, inputs: [], loads, hurdles, flow };
    const larger = purchase.tiers
      .filter(({ unitCost }) => unitCost < cost)
      .map(({ from, unitCost }) => {
        const tier = obstacles.of('priceTier', purchase, when, { step: from });
        const hurdle = { ...tier, least: from - flow, cost: -flow * (cost - unitCost) };
        return { ...way, cost: unitCost, hurdles: [hurdle, ...hurdles], flow: 0 };
      });
    return [way, ...larger];
  }

  /** In regular time, in a further shift where that time is used up, and in overtime. `stock` may be a by-product's. */
  private made(operation: Operation, stock: Stock, when: Moment): Inflow[] {
    const { obstacles, plan } = this;
    const { resource, defectRate } = operation;
    const { period, index } = when;
    const outputs = [{ stock: operation.output, quantity: 1 - defectRate }, ...operation.byProducts];
    const output = sumOf(outputs, (each) => (each.stock === stock ? each.quantity : 0));
    if (output === 0) return [];
    const most = this.scope.supplied?.(operation, when.point).most;
    const regularTime: Timing = (used, time) => obstacles.load('regularTime', used, when, time);
    const way = (unitCost: readonly number[], started: number, time: Timing, setupTime = time): Inflow => ({
      source: operation,
      cost: (during(unitCost, when) + defectRate * operation.disposalCost) / output,
      inputs: operation.inputs.map((use) => ({ stock: use.stock, when, quantity: use.quantity / output })),
      beside: outputs.flatMap((each) => (each.stock === stock ? [] : { ...each, quantity: each.quantity / output })),
      loads: [
        ...obstacles.load('operationCapacity', operation, when),
        ...obstacles.bound('agreedLimit', operation, when, plan.started(operation, index), most),
        ...operation.loads.flatMap((load) => time(load.resource, load.capacityUse)),
      ].map(({ gauge, amount }) => ({ gauge, amount: amount / output })),
      once:
        resource && this.hurdles.isClosed(operation, when) ? obstacles.load('oneItemPerPeriod', resource, when) : [],
      hurdles: this.hurdles.ofOperation(operation, when, output, setupTime),
      flow: stock === operation.output ? started * output : 0,
    });
    const ways = [way(operation.unitCost, plan.regular.get(operation, index), regularTime)];

    const bookable = operation.loads
      .filter((load) => fitting(regularTime(load.resource, load.capacityUse)) === 0)
      .map((load) => load.resource)
      .filter((used) => plan.shifts.get(used, period) < during(used.shifts, when));
    if (bookable.length > 0) {
      const inShift = way(operation.unitCost, 0, (used, time) =>
        bookable.includes(used) ? obstacles.inNextShift(used, when, time) : regularTime(used, time),
      );
      const shifts = bookable.map((used) => ({
        ...obstacles.of('anotherShift', used, when),
        cost: during(used.shiftCost, when),
      }));
      ways.push({ ...inShift, hurdles: [...shifts, ...(inShift.hurdles ?? [])] });
    }
    if (!resource?.overtimeCapacity[period]) return ways;
    const overtime: Timing = (used, time) => obstacles.load('overtime', used, when, time);
    return [...ways, way(operation.overtimeUnitCost, plan.overtime.get(operation, index), overtime, regularTime)];
  }

  private riding(lane: Lane, when: Moment, way: Way): Way {
    const { cost, loads, hurdles } = this.rides.of(lane, when);
    return {
      ...way,
      cost: way.cost + cost,
      loads: [...way.loads, ...loads],
      hurdles: [...(way.hurdles ?? []), ...hurdles],
    };
  }

  private shipped(lane: Lane, when: Moment, arrival: Moment): Inflow {
    const { obstacles } = this;
    const { to } = lane;
    const { period } = when;
    const flow = this.plan.shipments.get(lane, when.index);
    const isInside = this.scope.members.has(lane.seller);
    const sent = isInside
      ? this.toBuyer(lane, when)
      : this.riding(lane, when, {
          cost: during(lane.paid, when),
          inputs: [],
          loads: obstacles.load('laneCapacity', lane, when),
          hurdles: this.hurdles.ofLane(lane, when).filter(({ rule }) => rule !== 'laneUse'),
        });
    const most = this.scope.shipped?.(lane, when.point).most;
    return {
      ...sent,
      cost: sent.cost + lane.defectiveShare * lane.reworkCost + to.handlingCost,
      loads: [
        ...sent.loads,
        ...obstacles.load('inboundCapacity', to.site, arrival, to.size),
        ...obstacles.bound(isInside ? 'agreedLimit' : 'supply', lane, when, flow, most),
      ],
      flow,
      departure: { lane, period },
    };
  }
}
