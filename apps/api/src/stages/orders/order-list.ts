import {
  ORDER_TOLERANCE,
  type OrderState,
  standingSteps,
  stateOf,
  toPayable,
  writeInvoiced,
  writeMoney,
} from '@chainplan/cycle';
import { lookupBy } from '@chainplan/lists';
import { tidy } from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';
import { datesOfOrder, ordersIn, type OrderWithSteps, sideOf, STEPS_IN_ORDER } from '../../core/books/orders.js';
import { asSupplierOrder, takesTime } from '../../core/books/supplier-orders.js';
import { findCycle } from '../../core/cycles/change-cycle.js';
import type { OrderLink, Prisma } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { type Page, type PageArgs, pageOf } from '../../platform/graphql/paging.js';
import type { OrderType } from './types.js';

/** Marks the cursor of an order from an earlier cycle. No member's code starts with it. */
const EARLIER = '~';

/** The cycle's own orders by number, and then those of earlier cycles that were open when it began. */
export async function listOrders(actor: Actor, cycleId: string, page: PageArgs): Promise<Page<OrderType>> {
  const cycle = await findCycle(actor, cycleId);
  return pageOf<OrderType>(
    page,
    ({ number, cycleNumber }) => (cycleNumber === cycle.number ? number : EARLIER + number),
    async (take, after = '') => {
      const isPastOwn = after.startsWith(EARLIER);
      const own = isPastOwn ? [] : await readOrders(actor, { cycleId, number: { gt: after } }, take);
      if (own.length === take || cycle.number === 1) return own;
      const earlier = {
        ...ordersIn(cycle),
        cycleNumber: { lt: cycle.number },
        number: { gt: isPastOwn ? after.slice(1) : '' },
      };
      return [...own, ...(await readOrders(actor, earlier, take - own.length))];
    },
  );
}

type SeenParts = {
  steps: typeof STEPS_IN_ORDER;
  sides: { where: Prisma.OrderSideWhereInput };
  links: { where: Prisma.OrderLinkWhereInput };
};

export function partsSeenBy(companyId: string): SeenParts {
  return { steps: STEPS_IN_ORDER, sides: { where: { companyId } }, links: { where: { seenBy: { has: companyId } } } };
}

/** The buyer's number for an order outranks the one that its seller has filed. */
export function linkOf({ links, buyerId }: { links: OrderLink[]; buyerId: string }): OrderLink | undefined {
  return links.find(({ companyId }) => companyId === buyerId) ?? links[0];
}

/** Orders as the caller's company sees them, in its own codes and units. */
export async function readOrders(
  { app, reader, company }: Actor,
  where: Prisma.OrderWhereInput,
  take?: number,
): Promise<OrderType[]> {
  const orders = await reader.order.findMany({
    where,
    include: partsSeenBy(company.id),
    orderBy: { number: 'asc' },
    take,
  });
  const chainIds = [...new Set(orders.map(({ chainId }) => chainId))];
  const chains = lookupBy(await app.db.chain.findMany({ where: { id: { in: chainIds } } }), ({ id }) => id);
  const unsold = orders.filter(({ sellerId }) => !sellerId);
  const among = (field: 'cycleId' | 'lineKey'): { in: string[] } => ({
    in: [...new Set(unsold.map((order) => order[field]))],
  });
  const recorded =
    unsold.length > 0
      ? await reader.actual.findMany({ where: { cycleId: among('cycleId'), lineKey: among('lineKey') } })
      : [];
  const actuals = new Map(
    recorded.map(({ cycleId, lineKey, period, quantity }) => [keyOf(cycleId, lineKey, period), quantity]),
  );
  return orders.map((order) => {
    const { line, factor } = sideOf(order, company.id);
    const own = (quantity: number): number => tidy(quantity * factor);
    const made = (actuals.get(keyOf(order.cycleId, order.lineKey, order.period)) ?? 0) / factor;
    const supplied = takesTime(order) && asSupplierOrder(order);
    const state = supplied
      ? { ...stateOf(supplied), promised: order.period }
      : { ...stateOf(order), ...(!order.sellerId && { dispatched: made, received: made, toDispatch: 0 }) };
    const [isSeller, isBuyer] = [order.sellerId === company.id, order.buyerId === company.id];
    const standing = standingSteps(order);
    const { currency } = chains.of(order.chainId);
    const value = (order.quantity - (supplied ? state.lost : 0)) * order.unitValue;
    return {
      ...order,
      ...datesOfOrder(order),
      ...{ line, isSeller, isBuyer },
      erpNumber: linkOf(order)?.number ?? null,
      status: supplied && state.lost > 0 && !state.isOpen ? 'CLOSED_SHORT' : statusOf(order, state),
      ...(supplied &&
        supplied.duePeriod !== order.duePeriod && {
          duePeriod: supplied.duePeriod,
          dueDate: datesOfOrder({ ...supplied, dueDate: null }).dueDate,
        }),
      quantity: own(order.quantity),
      confirmed: order.confirmed && own(order.confirmed),
      dispatched: own(state.dispatched),
      received: own(state.received),
      lost: own(state.lost),
      returned: own(state.returned),
      toDispatch: own(state.toDispatch),
      toTakeBack: own(state.toTakeBack),
      promisedPeriod: state.promised,
      unitValue: tidy(order.unitValue / factor),
      value: writeMoney(toPayable(value, currency)),
      invoiceValue: writeInvoiced(value, currency),
      steps: standing.flatMap((step) =>
        step.kind === 'DISPATCH' || step.kind === 'RECEIPT' ? { ...step, quantity: own(step.quantity) } : [],
      ),
      history: order.steps.map((step) => ({
        ...step,
        quantity: own(step.quantity),
        isMine: (step.by === 'SELLER' && isSeller) || (step.by === 'BUYER' && isBuyer),
        isReversed: step.kind !== 'REVERSAL' && !standing.includes(step),
      })),
    };
  });
}

function statusOf({ confirmed, quantity, steps }: OrderWithSteps, state: OrderState): OrderType['status'] {
  const { dispatched, received, underWay, cancelledIn } = state;
  if (confirmed !== null && received >= confirmed - ORDER_TOLERANCE && underWay <= 0)
    return confirmed > 0 ? 'COMPLETE' : quantity > 0 ? 'DECLINED' : 'CANCELLED';
  if (underWay > 0) return 'UNDER_WAY';
  if (cancelledIn) return 'CANCELLED';
  if (standingSteps({ steps }, 'CLOSE_SHORT').length > 0) return 'CLOSED_SHORT';
  if (confirmed === null && dispatched === 0) return 'ISSUED';
  return received > 0 ? 'PARTLY_DONE' : 'CONFIRMED';
}
