import { type Haul, haulsOf, type PlanLine, type Snapshot } from '@chainplan/cycle';
import { groupBy, Lookup, lookupBy, remembered } from '@chainplan/lists';
import { keyOf, rowsIn } from '@chainplan/tables';
import { findLaneOrders, ordersIn, type WholeOrder } from '../../core/books/orders.js';
import type { WholeCycle } from '../../core/cycles/change.js';
import { snapshotOf } from '../../core/plans/plans.js';
import { standingLines } from '../../core/plans/standing.js';
import type { TripStep } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';

const linesByKey = remembered((lines: readonly PlanLine[]) => lookupBy(lines, ({ key }) => key));
const stepsByLine = remembered((steps: readonly TripStep[]) =>
  groupBy(steps, ({ lineKey, period }) => keyOf(lineKey, period)),
);

/** All that a cycle's routes carry, for all members. It never leaves the server whole. */
export class Transport {
  private constructor(
    readonly cycle: WholeCycle,
    readonly snapshot: Snapshot,
    /** By member's code. */
    readonly plans: Lookup<string, PlanLine[]>,
    private readonly orders: readonly WholeOrder[],
    public steps: readonly TripStep[],
  ) {}

  /** For a cycle with an agreed plan. What the caller has read already is not read again. */
  static async of(
    tx: Transaction,
    cycle: WholeCycle,
    read?: { snapshot: Snapshot; orders: readonly WholeOrder[] },
  ): Promise<Transport> {
    const snapshot = read?.snapshot ?? (await snapshotOf(tx, cycle.id));
    if (rowsIn(snapshot.chainCase, 'routes').length === 0) return new Transport(cycle, snapshot, new Lookup(), [], []);
    return new Transport(
      cycle,
      snapshot,
      await standingLines(tx, cycle),
      read?.orders ?? (await findLaneOrders(tx, ordersIn(cycle))),
      await tx.tripStep.findMany({ where: { cycleId: cycle.id }, orderBy: { number: 'asc' } }),
    );
  }

  /** With the number of a cycle, as they were known before its settlement. */
  hauls(before = Infinity): Haul[] {
    const known = <Step extends { settledIn: number }>(steps: readonly Step[]): Step[] =>
      steps.filter(({ settledIn }) => settledIn < before);
    const orders = this.orders.map((order) => ({
      ...order,
      steps: known(order.steps),
      hasSellerClosed: this.cycle.participants.some(({ companyId, closed }) => companyId === order.sellerId && closed),
    }));
    return haulsOf(this.snapshot, { plans: this.plans, orders, steps: known(this.steps) });
  }

  lineOf(code: string, key: string): PlanLine {
    const line = linesByKey(this.plans.of(code)).get(key);
    if (!line) throw new RangeError('The member has no such trips or load.');
    return line;
  }

  stepsOn(lineKey: string, period: string): readonly TripStep[] {
    return stepsByLine(this.steps).get(keyOf(lineKey, period)) ?? [];
  }

  idOf(code: string): string {
    const member = this.cycle.participants.find((each) => each.code === code);
    if (!member) throw new RangeError('The cycle has no such member.');
    return member.companyId;
  }
}
