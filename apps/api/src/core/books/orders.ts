import { type Side, stateOf } from '@chainplan/cycle';
import { lookupBy } from '@chainplan/lists';
import { type OrderDates, periodDates } from '@chainplan/planning';
import { calendarOfPeriods } from '@chainplan/tables';
import type { Cycle, Order, OrderSide, OrderStep, Prisma } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';
import { readAll, updateRows } from '../../platform/database/rows.js';

export type OrderWithSteps = Order & { steps: OrderStep[] };
/** An order on a lane: between two members, or between two sites of one. */
export type WholeOrder = OrderWithSteps & { sellerId: string; sides: OrderSide[] };

export const STEPS_IN_ORDER = { orderBy: { number: 'asc' } } as const;

/** A cycle's own orders, and the earlier ones whose goods were still to move when it began. */
export function ordersIn({
  chainId,
  number,
  startPeriod,
}: Pick<Cycle, 'chainId' | 'number' | 'startPeriod'>): Prisma.OrderWhereInput {
  return { chainId, cycleNumber: { lte: number }, OR: [{ endedIn: null }, { endedIn: { gte: startPeriod } }] };
}

export function findOrders(
  tx: Transaction,
  where: Prisma.OrderWhereInput,
): Promise<(OrderWithSteps & { sides: OrderSide[] })[]> {
  const orderBy: Prisma.OrderOrderByWithRelationInput[] = [{ period: 'asc' }, { number: 'asc' }];
  return readAll((batch) =>
    tx.order.findMany({ where, include: { steps: STEPS_IN_ORDER, sides: true }, orderBy, ...batch }),
  );
}

export async function findLaneOrders(tx: Transaction, where: Prisma.OrderWhereInput): Promise<WholeOrder[]> {
  const orders = await findOrders(tx, { AND: [where, { sellerId: { not: null } }] });
  return orders.filter((order): order is WholeOrder => order.sellerId !== null);
}

/** An order that was stored before orders had dates takes those of its periods. */
export function datesOfOrder({
  period,
  duePeriod,
  startDate,
  dueDate,
}: Pick<Order, 'period' | 'duePeriod' | keyof OrderDates>): OrderDates {
  if (startDate && dueDate) return { startDate, dueDate };
  const calendar = calendarOfPeriods([period]);
  if (!calendar) throw new RangeError("An order's period is not one of a calendar.");
  return periodDates(calendar, period, duePeriod);
}

export function sideOf({ sides }: Pick<WholeOrder, 'sides'>, companyId: string): Side {
  return lookupBy(sides, (side) => side.companyId).of(companyId);
}

/** Notes on each order whether its goods have all moved, which takes it off the lists of later cycles. */
export async function noteEnds(tx: Transaction, orders: readonly OrderWithSteps[]): Promise<void> {
  const endOf = (order: OrderWithSteps): string | null =>
    stateOf(order).isOpen && !order.predatesLedger
      ? null
      : order.steps.reduce((last, { booked }) => (booked > last ? booked : last), order.period);
  const changed = orders.filter((order) => order.endedIn !== endOf(order));
  await updateRows(
    tx,
    'Order',
    ['endedIn'],
    changed.map((order) => ({ id: order.id, endedIn: endOf(order) })),
  );
}

/** When a company leaves, what it has still to send or be sent lapses. Goods that are under way can still be received. */
export async function lapseOrdersOf(tx: Transaction, cycle: Cycle, companyId: string): Promise<void> {
  const orders = await findLaneOrders(tx, {
    ...{ chainId: cycle.chainId, endedIn: null },
    OR: [{ sellerId: companyId }, { buyerId: companyId }],
  });
  const lapsed = orders.map((order) => ({ ...order, lapsed: true }));
  await updateRows(tx, 'Order', ['lapsed'], lapsed);
  await noteEnds(tx, lapsed);
}
