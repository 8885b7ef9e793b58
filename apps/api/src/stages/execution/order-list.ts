import { ORDER_TOLERANCE } from '@chainplan/cycle';
import { tidy } from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';
import { findCycle } from '../../core/cycles/change-cycle.js';
import { moneyOf } from '../../core/plans/plans.js';
import type { OrderLink, Prisma } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { type Page, type PageArgs, pageOf } from '../../platform/graphql/paging.js';
import { moved } from './happenings.js';
import type { OrderType } from './types.js';

export async function listOrders(actor: Actor, cycleId: string, page: PageArgs): Promise<Page<OrderType>> {
  await findCycle(actor, cycleId);
  return pageOf<OrderType>(
    page,
    ({ number }) => number,
    (take, after = '') => readOrders(actor, cycleId, { number: { gt: after } }, take),
  );
}

type SeenParts = {
  steps: { orderBy: { id: 'asc' } };
  sides: { where: Prisma.OrderSideWhereInput };
  links: { where: Prisma.OrderLinkWhereInput };
};

export function partsSeenBy(companyId: string): SeenParts {
  return {
    steps: { orderBy: { id: 'asc' } },
    sides: { where: { companyId } },
    links: { where: { seenBy: { has: companyId } } },
  };
}

/** The buyer's number for an order outranks the one that its seller has filed. */
export function linkOf({ links, buyerId }: { links: OrderLink[]; buyerId: string }): OrderLink | undefined {
  return links.find(({ companyId }) => companyId === buyerId) ?? links[0];
}

/** Orders as the caller's company sees them, in its own codes and units. */
export async function readOrders(
  { reader, company }: Actor,
  cycleId: string,
  where: Prisma.OrderWhereInput,
  take?: number,
): Promise<OrderType[]> {
  const orders = await reader.order.findMany({
    where: { ...where, cycleId },
    include: partsSeenBy(company.id),
    orderBy: { number: 'asc' },
    take,
  });
  const actuals = new Map(
    (await reader.actual.findMany({ where: { cycleId } })).map(({ lineKey, period, quantity }) => [
      keyOf(lineKey, period),
      quantity,
    ]),
  );
  return orders.map((order) => {
    const { line, factor } = order.sides[0]!;
    const own = (quantity: number): number => tidy(quantity * factor);
    const recorded = (actuals.get(keyOf(order.lineKey, order.period)) ?? 0) / factor;
    const [dispatched, received] = order.sellerId
      ? [moved(order, 'DISPATCH'), moved(order, 'RECEIPT')]
      : [recorded, recorded];
    return {
      ...order,
      erpNumber: linkOf(order)?.number ?? null,
      line,
      status: statusOf(order.confirmed, dispatched, received),
      isSeller: order.sellerId === company.id,
      isBuyer: order.buyerId === company.id,
      quantity: own(order.quantity),
      confirmed: order.confirmed && own(order.confirmed),
      dispatched: own(dispatched),
      received: own(received),
      value: moneyOf(order.quantity * order.unitValue),
      steps: order.steps.map((step) => ({ ...step, quantity: own(step.quantity) })),
    };
  });
}

function statusOf(confirmed: number | null, dispatched: number, received: number): OrderType['status'] {
  if (confirmed === null) return 'ISSUED';
  if (received >= confirmed - ORDER_TOLERANCE) return confirmed === 0 ? 'DECLINED' : 'COMPLETE';
  if (dispatched > received + ORDER_TOLERANCE) return 'UNDER_WAY';
  return received > 0 ? 'PARTLY_DONE' : 'CONFIRMED';
}
