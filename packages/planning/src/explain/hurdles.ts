import {
  type Chain,
  during,
  type Lane,
  type Moment,
  type Operation,
  type Purchase,
  type Resource,
} from '../chain/chain.js';
import { isUsedInAnyScenario } from '../evaluator/steps.js';
import { negligible, tidy } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import type { Load, Obstacle, Obstacles } from './obstacles.js';

/** What makes a way cost more than its units do: a setup, a lot, an order that is placed before demand is known. */
export interface Hurdle extends Obstacle {
  /** Paid once, whatever the quantity. */
  cost?: number;
  /** Borne once, whatever the quantity. */
  loads?: Load[];
  lot?: number;
  least?: number;
  /** What so many more units pay beyond their own cost, in one scenario: trips, or a step in the freight. */
  costOf?: (quantity: number) => number;
  /** So many units fit into the trips that run, and so many into each further one. */
  free?: number;
  perTrip?: number;
}

/** What so much time takes of a resource's limits. */
export type Timing = (resource: Resource, time: number) => Load[];

/** The steps that more of a plan's purchases, operations and shipments would have to take. */
export class Hurdles {
  private readonly plan: Decisions;

  constructor(
    private readonly chain: Chain,
    private readonly obstacles: Obstacles,
  ) {
    this.plan = obstacles.replay.decisions;
  }

  ofLane(lane: Lane, when: Moment): Hurdle[] {
    const { obstacles, plan } = this;
    const { lotSize: lot, minimum: least } = lane;
    const cost = isUsedInAnyScenario(this.chain, plan.shipments, lane, when) ? 0 : during(lane.fixedCost, when);
    const isIdle = plan.shipments.get(lane, when.index) <= negligible(lane);
    return [
      ...(cost > 0 ? [{ ...obstacles.of('laneUse', lane, when), cost }] : []),
      ...(isIdle && least > 0 ? [{ ...obstacles.of('laneMinimum', lane, when), least }] : []),
      ...(lot > 0 ? [{ ...obstacles.of('lotSize', lane, when), lot }] : []),
      ...this.firm(lane, when),
    ];
  }

  ofPurchase(purchase: Purchase, when: Moment): Hurdle[] {
    const { purchases } = this.plan;
    const cost = isUsedInAnyScenario(this.chain, purchases, purchase, when) ? 0 : during(purchase.orderCost, when);
    return [
      ...(cost > 0 ? [{ ...this.obstacles.of('ordering', purchase, when), cost }] : []),
      ...this.steps(purchase, when, purchases.get(purchase, when.index), 1, ['orderMinimum', 'orderLot']),
      ...this.firm(purchase, when),
    ];
  }

  /** `output` is what a unit started gives of the item that is wanted. */
  ofOperation(operation: Operation, when: Moment, output: number, regularTime: Timing): Hurdle[] {
    return [
      ...(this.isClosed(operation, when) ? this.setup(operation, when, regularTime) : []),
      ...this.steps(operation, when, this.plan.started(operation, when.index), output, ['batchMinimum', 'batchLot']),
      ...this.firm(operation, when),
    ];
  }

  isClosed(operation: Operation, { period }: Moment): boolean {
    const { setups, carryOvers } = this.plan;
    return operation.needsSetup && !setups.get(operation, period) && !carryOvers.get(operation, period);
  }

  private setup(operation: Operation, when: Moment, regularTime: Timing): Hurdle[] {
    const { obstacles } = this;
    const { resource, changeoverCost } = operation;
    const { period } = when;
    const kept = period > 0 ? this.plan.setups.get(operation, period - 1) : operation.running;
    const broken = resource && this.passingThrough(resource, when);
    const cost =
      during(operation.setupCost, when) +
      (kept ? 0 : during(changeoverCost, when)) +
      (broken ? during(broken.setupCost, when) : 0);
    const takes = operation.setupTime + (broken?.setupTime ?? 0);
    return [
      ...(cost > 0 ? [{ ...obstacles.of('setupNeeded', operation, when), cost }] : []),
      ...(resource ? regularTime(resource, takes) : []).map((load) => ({
        ...obstacles.of('setupTime', operation, when, { setup: { takes, left: tidy(load.gauge.room) } }),
        loads: [load],
      })),
    ];
  }

  /** The operation whose setup lasts right through a period. After any other, it would have to be set up again. */
  private passingThrough({ operations }: Resource, { period }: Moment): Operation | undefined {
    const { setups, carryOvers } = this.plan;
    if (period + 1 === this.chain.periods.length) return undefined;
    return operations.find((each) => carryOvers.get(each, period + 1) && !setups.get(each, period));
  }

  private steps(
    subject: Operation | Purchase,
    when: Moment,
    planned: number,
    output: number,
    [leastRule, lotRule]: ['orderMinimum', 'orderLot'] | ['batchMinimum', 'batchLot'],
  ): Hurdle[] {
    const { obstacles } = this;
    const { lotSize, minimum } = subject;
    const opens = planned <= negligible(subject) && minimum > lotSize;
    return [
      ...(opens ? [{ ...obstacles.of(leastRule, subject, when, { step: minimum }), least: minimum * output }] : []),
      ...(lotSize > 0 ? [{ ...obstacles.of(lotRule, subject, when, { step: lotSize }), lot: lotSize * output }] : []),
    ];
  }

  private firm(subject: Lane | Operation | Purchase, when: Moment): Hurdle[] {
    return when.point.moments.length > 1 ? [this.obstacles.of('firmPeriod', subject, when)] : [];
  }
}
