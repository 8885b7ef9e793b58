import type { Rule } from '../breach.js';
import {
  type Chain,
  earlier,
  type Lane,
  type Moment,
  type Operation,
  type Outlet,
  type Purchase,
  type Stock,
  type Subject,
} from '../chain/chain.js';
import { replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import type { Scope } from '../model/scope.js';
import { NEGLIGIBLE } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { type CapacityRule, isCapacity } from './capacities.js';

export type ObstacleRule =
  | CapacityRule
  | 'supply'
  | Extract<
      Rule,
      | 'agreedLimit'
      | 'oneItemPerPeriod'
      | 'subcontractShare'
      | 'stockFloor'
      | 'firmPeriod'
      | 'setupNeeded'
      | 'laneUse'
      | 'laneMinimum'
      | 'lotSize'
    >;

export interface Obstacle {
  rule: ObstacleRule;
  subject: Subject;
  period: number;
}

/** One way to get one more unit to a stock or a customer. */
export interface Way {
  /** For that unit, without its inputs. */
  cost: number;
  inputs: { stock: Stock; when: Moment; quantity: number }[];
  /** What shuts it in this plan. */
  limits: Obstacle[];
  /** What makes it cost more than its units do: a setup, a lot, an order that is placed before demand is known. */
  hurdles: Obstacle[];
  /** The shipment that it takes, if any. */
  departure?: { lane: Lane; period: number };
}

/** Room under this part of a limit is a solver's noise. */
const FULL = 1e-6;

/** The ways in which goods could move beyond what a plan does. Supply from outside the scope costs its contract price. */
export class Ways {
  readonly replay: Replay;
  private readonly room = new Map<string, number>();

  constructor(
    private readonly chain: Chain,
    private readonly scope: Scope,
    private readonly plan: Decisions,
  ) {
    this.replay = replayPlan(chain, plan, {
      onCheck: (load, limit, { rule, subject, when }) => {
        const binds = isCapacity(rule) || rule === 'subcontractShare' || rule === 'oneItemPerPeriod';
        if (!binds || limit === Infinity) return;
        // An operation without overtime is checked under the name of a resource's rule.
        if (rule === 'overtime' && 'output' in subject) return;
        this.room.set(`${rule} ${subject.index} ${(when as Moment).index}`, limit - load - FULL * Math.max(1, limit));
      },
    });
  }

  toCustomer({ stock, site, deliveryCost }: Outlet, when: Moment): Way {
    return {
      cost: deliveryCost[when.period]! + stock.handlingCost,
      inputs: [{ stock, when, quantity: 1 }],
      limits: stock.size > 0 ? this.full('outboundCapacity', site, when) : [],
      hurdles: [],
    };
  }

  into(stock: Stock, when: Moment): Way[] {
    return [
      ...this.leftOver(stock, when),
      ...this.held(stock, when),
      ...stock.purchases.map((purchase) => this.bought(purchase, when)),
      ...stock.makers.flatMap((operation) => this.made(operation, when)),
      ...stock.arrivals.flatMap((lane) => this.shipped(lane, when)),
    ];
  }

  /** Stock that stays to the end is there for nothing, unless it has to stay. */
  private leftOver(stock: Stock, when: Moment): Way[] {
    const later = when.scenario.moments.slice(when.period);
    const isSpare = (level: (period: number) => number): boolean =>
      later.every(({ index, period }) => this.replay.closing.get(stock, index) > level(period) + NEGLIGIBLE);
    if (!isSpare(() => 0)) return [];
    const { floor, safetyStock, safetyStockCost } = stock;
    const free = isSpare((period) => Math.max(floor[period]!, safetyStock[period]!));
    const forbidden = !free && (safetyStockCost === undefined || !isSpare((period) => floor[period]!));
    const cost = free || forbidden ? 0 : safetyStockCost! * later.length;
    return [{ cost, inputs: [], limits: obstacle(forbidden, 'stockFloor', stock, when), hurdles: [] }];
  }

  private held(stock: Stock, when: Moment): Way[] {
    const before = earlier(when, 1);
    if (!before) return [];
    const limits = [
      ...this.full('stockCapacity', stock, before),
      ...(stock.size > 0 ? this.full('storageCapacity', stock.site, before) : []),
    ];
    const inputs = [{ stock, when: before, quantity: 1 }];
    return [{ cost: stock.holdingCost[before.period]!, inputs, limits, hurdles: [] }];
  }

  private bought(purchase: Purchase, when: Moment): Way {
    const most = this.scope.supplied?.(purchase, when.point).most;
    const limits = [
      ...this.full('purchaseCapacity', purchase, when),
      ...this.full('subcontractShare', purchase, when),
      ...obstacle(reaches(this.plan.purchases.get(purchase, when.index), most), 'agreedLimit', purchase, when),
    ];
    return { cost: purchase.unitCost[when.period]!, inputs: [], limits, hurdles: firm(purchase, when) };
  }

  private made(operation: Operation, arrival: Moment): Way[] {
    const when = earlier(arrival, operation.leadTime);
    const { resource, defectRate, capacityUse } = operation;
    if (!when || defectRate === 1) return [];
    const { period } = when;
    const closed = operation.needsSetup && !this.plan.setups.get(operation, period);
    const most = this.scope.supplied?.(operation, when.point).most;
    const setupTime = closed ? operation.setupTime : 0;
    const limits = [
      ...this.full('operationCapacity', operation, when),
      ...obstacle(reaches(this.plan.started(operation, when.index), most), 'agreedLimit', operation, when),
      ...(resource && closed ? this.full('oneItemPerPeriod', resource, when) : []),
    ];
    const way = (unitCost: number, time: Obstacle[]): Way => ({
      cost: (unitCost + defectRate * operation.disposalCost) / (1 - defectRate),
      inputs: operation.inputs.map(({ stock, quantity }) => ({ stock, when, quantity: quantity / (1 - defectRate) })),
      limits: [...limits, ...time],
      hurdles: [...obstacle(closed, 'setupNeeded', operation, when), ...firm(operation, when)],
    });
    const full = (rule: 'regularTime' | 'overtime', needed = 0): Obstacle[] =>
      resource && capacityUse + needed > 0 ? this.full(rule, resource, when, needed) : [];
    const regular = way(operation.unitCost[period]!, full('regularTime', setupTime));
    if (!resource?.overtimeCapacity[period]) return [regular];
    const settingUp = setupTime > 0 ? full('regularTime', setupTime) : [];
    return [regular, way(operation.overtimeUnitCost[period]!, [...full('overtime'), ...settingUp])];
  }

  private shipped(lane: Lane, arrival: Moment): Way[] {
    const when = earlier(arrival, lane.leadTime);
    if (!when) return [];
    const { from, to, lotSize, minimum } = lane;
    const { period } = when;
    const shipped = this.plan.shipments.get(lane, when.index);
    const unused = this.chain.scenarios.every(
      ({ moments }) => this.plan.shipments.get(lane, moments[period]!.index) <= NEGLIGIBLE,
    );
    // The least by which the shipment can grow, less a margin so that room for exactly that counts as room.
    const step = 0.999 * Math.max(lotSize, shipped > NEGLIGIBLE ? 0 : minimum);
    const most = this.scope.shipped?.(lane, when.point).most;
    const isOutside = !this.scope.members.has(lane.seller);
    const own = [
      ...this.full('laneCapacity', lane, when, step),
      ...(to.size > 0 ? this.full('inboundCapacity', to.site, arrival, step * to.size) : []),
    ];
    const way = {
      cost: lane.defectiveShare * lane.reworkCost + to.handlingCost,
      departure: { lane, period },
      hurdles: [
        ...obstacle(!isOutside && unused && lane.fixedCost[period]! > 0, 'laneUse', lane, when),
        ...obstacle(shipped <= NEGLIGIBLE && minimum > lotSize, 'laneMinimum', lane, when),
        ...obstacle(lotSize > 0, 'lotSize', lane, when),
        ...firm(lane, when),
      ],
    };
    if (isOutside) {
      const limits = own.length > 0 ? own : obstacle(reaches(shipped, most), 'supply', lane, when);
      return [{ ...way, cost: way.cost + lane.paid[period]!, inputs: [], limits }];
    }
    const limits = [
      ...own,
      ...(from.size > 0 ? this.full('outboundCapacity', from.site, when, step * from.size) : []),
      ...obstacle(reaches(shipped + step, most), 'agreedLimit', lane, when),
    ];
    const cost = way.cost + lane.transportCost[period]! + from.handlingCost;
    return [{ ...way, cost, inputs: [{ stock: from, when, quantity: 1 }], limits }];
  }

  private full(rule: ObstacleRule, subject: Subject, when: Moment, needed = 0): Obstacle[] {
    const room = this.room.get(`${rule} ${subject.index} ${when.index}`) ?? Infinity;
    return obstacle(room <= needed, rule, subject, when);
  }
}

function obstacle(stands: boolean, rule: ObstacleRule, subject: Subject, { period }: Moment): Obstacle[] {
  return stands ? [{ rule, subject, period }] : [];
}

function firm(subject: Subject, when: Moment): Obstacle[] {
  return obstacle(when.point.moments.length > 1, 'firmPeriod', subject, when);
}

function reaches(quantity: number, most = Infinity): boolean {
  return quantity >= most * (1 - FULL) - NEGLIGIBLE;
}
