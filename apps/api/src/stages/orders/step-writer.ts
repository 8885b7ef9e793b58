import { randomUUID } from 'node:crypto';
import { flowOf, movementsOfStep, standingSteps, stateOf } from '@chainplan/cycle';
import type { Entry } from '../../core/books/ledger.js';
import { keepingDataInStep } from '../../core/books/openings.js';
import { noteEnds, sideOf, type WholeOrder } from '../../core/books/orders.js';
import { firstOpenPeriod, settlingCycle } from '../../core/books/periods.js';
import { isSupplierOrder } from '../../core/books/supplier-orders.js';
import type { Change, WholeCycle } from '../../core/cycles/change.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import type { OrderStep, StepKind } from '../../generated/client.js';
import { insertRows, updateRows } from '../../platform/database/rows.js';
import { postUnderCounts } from './counts.js';
import { flagOrders } from './deviations.js';
import { judgeAgain } from './punctuality.js';
import { flagUnreceived } from './unreceived.js';

export type NewStep = Pick<OrderStep, 'kind' | 'by' | 'period' | 'quantity'> &
  Partial<Pick<OrderStep, 'reference' | 'reason' | 'provisional' | 'reversesId'>>;

/** A step is booked in a period that is open for the end whose stock it moves. */
const MOVES_STOCK_OF: Partial<Record<StepKind, 'sellerId' | 'buyerId'>> = {
  DISPATCH: 'sellerId',
  TAKE_BACK: 'sellerId',
  RECEIPT: 'buyerId',
  RETURN: 'buyerId',
};

/** Gathers steps on orders in a chain's latest cycle, and saves them with all that follows from them. */
export class StepWriter {
  private readonly taken: { order: WholeOrder; step: OrderStep }[] = [];
  private readonly touched = new Set<WholeOrder>();
  private readonly confirmed = new Map<WholeOrder, number>();

  constructor(private readonly change: Change) {}

  /** The order has the step at once, so that the next one is checked against it. */
  add(order: WholeOrder, given: NewStep): void {
    const step = stepOn(this.change.cycle, order, given);
    order.steps.push(step);
    this.taken.push({ order, step });
    this.touched.add(order);
  }

  /** For an order whose quantities have changed. */
  touch(order: WholeOrder): void {
    this.touched.add(order);
  }

  confirm(order: WholeOrder, confirmed: number): void {
    if (confirmed !== order.confirmed)
      Object.assign(order, { confirmed, responses: order.responses + 1, respondedAt: new Date() });
    this.confirmed.set(order, confirmed);
    this.touched.add(order);
  }

  /** Goods that the buyer has received have left, whatever their seller has recorded. */
  dispatchWhatCame(order: WholeOrder): void {
    const unsent = -stateOf(order).underWay;
    if (unsent > 0)
      this.add(order, {
        kind: 'DISPATCH',
        by: 'SELLER',
        period: leftIn(this.change.cycle, order),
        quantity: unsent,
        provisional: true,
      });
  }

  async save(): Promise<void> {
    const { change, taken } = this;
    const { tx, cycle } = change;
    const orders = [...this.touched];
    await updateRows(tx, 'Order', ['confirmed', 'responses', 'respondedAt'], [...this.confirmed.keys()]);
    await flagOrders(
      change,
      'CONFIRMATION',
      [...this.confirmed].flatMap(([order, quantity]) => (order.cycleId === cycle.id ? { order, quantity } : [])),
    );
    const correcting = taken.filter(({ order, step }) => {
      if (isSupplierOrder(order)) return order.period < cycle.startPeriod;
      const flow = flowOf(step, order.steps);
      return flow && (flow.happened < cycle.startPeriod || !['DISPATCH', 'RECEIPT'].includes(flow.kind));
    });
    await keepingDataInStep(
      change,
      correcting.flatMap(({ order }) => [order.sellerId, order.buyerId]),
      async () => {
        await insertRows(
          tx,
          'OrderStep',
          taken.map(({ step }) => step),
        );
        await postUnderCounts(
          change,
          taken.flatMap(({ order, step }) => entriesOfStep(cycle, order, step)),
        );
        await noteEnds(tx, orders);
      },
    );
    await flagUnreceived(change, orders);
    await judgeAgain(change, orders);
  }
}

export function stepOn(cycle: WholeCycle, order: WholeOrder, given: NewStep): OrderStep {
  const reversed = order.steps.find(({ id }) => id === given.reversesId);
  const end = MOVES_STOCK_OF[(reversed ?? given).kind];
  const open = firstOpenPeriod(cycle, end && order[end]);
  const earliest = reversed?.booked ?? (given.kind === 'PROMISE' ? open : given.period);
  return {
    ...{ reference: null, reason: null, provisional: false, reversesId: null, ...given },
    ...{ id: randomUUID(), orderId: order.id, number: order.steps.length + 1, at: new Date() },
    booked: earliest > open ? earliest : open,
    settledIn: settlingCycle(cycle),
  };
}

/** When the goods of an order's last receipt must have left. */
export function leftIn(cycle: WholeCycle, order: WholeOrder): string {
  const calendar = calendarOf(cycle);
  const came = standingSteps(order, 'RECEIPT').at(-1)?.period ?? order.duePeriod;
  const left = calendar.shift(came, -calendar.between(order.period, order.duePeriod));
  return left > order.period ? left : order.period;
}

/** The stock of a member in private mode is not kept here. */
export function entriesOfStep({ participants }: WholeCycle, order: WholeOrder, step: OrderStep): Entry[] {
  if (order.predatesLedger) return [];
  return (['seller', 'buyer'] as const).flatMap((end) => {
    const companyId = order[`${end}Id`];
    const isPrivate = participants.some((member) => member.companyId === companyId && member.isPrivate);
    return movementsOfStep(step, order.steps, end, sideOf(order, companyId))
      .filter(({ book }) => !isPrivate || book !== 'STOCK')
      .map((movement) => ({ ...movement, companyId, orderNumber: order.number, isReversal: step.kind === 'REVERSAL' }));
  });
}
