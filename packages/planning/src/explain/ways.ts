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
import type { Scope } from '../model/scope.js';
import { negligible, tidy } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import type { Load, Obstacle, Obstacles } from './obstacles.js';

export interface StockMoment {
  stock: Stock;
  when: Moment;
}

export interface Input extends StockMoment {
  quantity: number;
  /** It makes good a unit that was taken early, so it cannot come from earlier stock. */
  replaces?: true;
}

/** What makes a way cost more than its units do: a setup, a lot, an order that is placed before demand is known. */
export interface Hurdle extends Obstacle {
  /** Paid once, whatever the quantity. */
  cost?: number;
  /** Borne once, whatever the quantity. */
  loads?: Load[];
  lot?: number;
  least?: number;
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
}

export interface Departure {
  lane: Lane;
  period: number;
}

/** A purchase, an operation or a lane, as a way into a stock. */
export interface Inflow extends Way {
  /** How much the plan gets this way. */
  flow: number;
}

/** How more could be bought, made, shipped and sold than a plan does. Supply from outside the scope costs its contract price. */
export class Ways {
  private readonly plan: Decisions;
  /** By moment, then by stock. */
  private readonly known: Inflow[][][];

  constructor(
    private readonly chain: Chain,
    private readonly scope: Scope,
    private readonly obstacles: Obstacles,
  ) {
    this.plan = obstacles.replay.decisions;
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
    return {
      cost: during(lane.transportCost, when) + from.handlingCost,
      inputs: [{ stock: from, when, quantity: 1 }],
      loads: [
        ...this.obstacles.load('laneCapacity', lane, when),
        ...this.obstacles.load('outboundCapacity', from.site, when, from.size),
      ],
      hurdles: this.laneHurdles(lane, when),
    };
  }

  /** By a purchase, an operation or a lane. */
  into(stock: Stock, when: Moment): Inflow[] {
    const { plan } = this;
    return (at(this.known, when.index)[stock.index] ??= [
      ...stock.purchases.map((purchase) => this.bought(purchase, when)),
      ...stock.makers
        .filter(({ defectRate }) => defectRate < 1)
        .flatMap((operation) =>
          this.timed(
            operation,
            when,
            (start) => plan.started(operation, start.index),
            (start) => this.made(operation, start),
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

  /**
   * What cannot start early enough is barred by its lead time. Without that, the unit could start at once. Or what
   * the plan starts now would serve, and so on for each later start, until a period in which it starts nothing.
   */
  private timed(
    subject: Lane | Operation,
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

  private bought(purchase: Purchase, when: Moment): Inflow {
    const { obstacles } = this;
    const flow = this.plan.purchases.get(purchase, when.index);
    const loads = [
      ...obstacles.load('purchaseCapacity', purchase, when),
      ...obstacles.load('subcontractShare', purchase, when),
      ...obstacles.bound('agreedLimit', purchase, when, flow, this.scope.supplied?.(purchase, when.point).most),
    ];
    return { cost: during(purchase.unitCost, when), inputs: [], loads, hurdles: this.firm(purchase, when), flow };
  }

  private made(operation: Operation, when: Moment): Inflow[] {
    const { obstacles, plan } = this;
    const { resource, defectRate, capacityUse } = operation;
    const { period, index } = when;
    const good = 1 - defectRate;
    const closed = operation.needsSetup && !plan.setups.get(operation, period);
    const most = this.scope.supplied?.(operation, when.point).most;
    const way = (time: 'regularTime' | 'overtime', unitCost: number, started: number): Inflow => ({
      cost: (unitCost + defectRate * operation.disposalCost) / good,
      inputs: operation.inputs.map(({ stock, quantity }) => ({ stock, when, quantity: quantity / good })),
      loads: [
        ...obstacles.load('operationCapacity', operation, when),
        ...obstacles.bound('agreedLimit', operation, when, plan.started(operation, index), most),
        ...(resource ? obstacles.load(time, resource, when, capacityUse) : []),
      ].map(({ gauge, amount }) => ({ gauge, amount: amount / good })),
      once: resource && closed ? obstacles.load('oneItemPerPeriod', resource, when) : [],
      hurdles: [...(closed ? this.setupHurdles(operation, when) : []), ...this.firm(operation, when)],
      flow: started * good,
    });
    const regular = way('regularTime', during(operation.unitCost, when), plan.regular.get(operation, index));
    if (!resource?.overtimeCapacity[period]) return [regular];
    return [regular, way('overtime', during(operation.overtimeUnitCost, when), plan.overtime.get(operation, index))];
  }

  private setupHurdles(operation: Operation, when: Moment): Hurdle[] {
    const { obstacles } = this;
    const { resource, setupTime, setupCost, changeoverCost } = operation;
    const { period } = when;
    const kept = period > 0 ? this.plan.setups.get(operation, period - 1) : operation.running;
    const cost = during(setupCost, when) + (kept ? 0 : during(changeoverCost, when));
    const time = resource ? obstacles.load('regularTime', resource, when, setupTime) : [];
    return [
      ...(cost > 0 ? [{ ...obstacles.of('setupNeeded', operation, when), cost }] : []),
      ...time.map((load) => ({
        ...obstacles.of('setupTime', operation, when, { setup: { takes: setupTime, left: tidy(load.gauge.room) } }),
        loads: [load],
      })),
    ];
  }

  private shipped(lane: Lane, when: Moment, arrival: Moment): Inflow {
    const { obstacles } = this;
    const { to } = lane;
    const { period } = when;
    const flow = this.plan.shipments.get(lane, when.index);
    const isInside = this.scope.members.has(lane.seller);
    const sent = isInside
      ? this.toBuyer(lane, when)
      : {
          cost: during(lane.paid, when),
          inputs: [],
          loads: obstacles.load('laneCapacity', lane, when),
          hurdles: this.laneHurdles(lane, when).filter(({ rule }) => rule !== 'laneUse'),
        };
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

  private laneHurdles(lane: Lane, when: Moment): Hurdle[] {
    const { obstacles } = this;
    const { lotSize: lot, minimum: least } = lane;
    const cost = during(lane.fixedCost, when);
    const isIdle = ({ index }: Moment): boolean => this.plan.shipments.get(lane, index) <= negligible(lane);
    const unused = this.chain.scenarios.every(({ moments }) => isIdle(during(moments, when)));
    return [
      ...(unused && cost > 0 ? [{ ...obstacles.of('laneUse', lane, when), cost }] : []),
      ...(isIdle(when) && least > 0 ? [{ ...obstacles.of('laneMinimum', lane, when), least }] : []),
      ...(lot > 0 ? [{ ...obstacles.of('lotSize', lane, when), lot }] : []),
      ...this.firm(lane, when),
    ];
  }

  private firm(subject: Lane | Operation | Purchase, when: Moment): Hurdle[] {
    return when.point.moments.length > 1 ? [this.obstacles.of('firmPeriod', subject, when)] : [];
  }
}
