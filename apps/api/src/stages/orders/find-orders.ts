import { lookupBy, searched } from '@chainplan/lists';
import { ArgsType, Field, ID } from 'type-graphql';
import { datesOfOrder, ordersIn } from '../../core/books/orders.js';
import { takesTime } from '../../core/books/supplier-orders.js';
import { findCycle } from '../../core/cycles/change-cycle.js';
import { wordsOf } from '../../core/plans/lines.js';
import type { Prisma } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { type CountedPage, ListArgs, pageThrough } from '../../platform/graphql/paging.js';
import { enumOf } from '../../platform/graphql/scalars.js';
import { linkOf, partsSeenBy, readOrders } from './order-list.js';
import type { OrderType } from './types.js';

const LISTS = {
  TO_SHIP: (id: string) => ({ sellerId: id }),
  TO_RECEIVE: (id: string) => ({ buyerId: id, sellerId: { not: id } }),
  FROM_SUPPLIERS: () => ({ kind: 'OUTSIDE_PURCHASE' }),
  TO_MAKE: () => ({ kind: 'PRODUCTION' }),
} satisfies Record<string, (companyId: string) => Prisma.OrderWhereInput>;

const OrderListEnum = enumOf(
  'OrderList',
  Object.keys(LISTS),
  'TO_SHIP has your transfers too. FROM_SUPPLIERS are the outside purchases that name a supplier, take time or have steps. TO_MAKE is in the order in which they start.',
);

const DATES = { period: true, duePeriod: true, startDate: true, dueDate: true } as const;
/** Order 1000 follows 999. */
const { compare } = new Intl.Collator('en', { numeric: true });

@ArgsType()
export class OrderListArgs extends ListArgs {
  @Field(() => ID) cycleId!: string;
  @Field(() => OrderListEnum) list!: keyof typeof LISTS;
  @Field(() => Boolean, { nullable: true, description: 'Only those whose goods have still to move.' })
  onlyOpen?: boolean | null;
  @Field(() => [String], { nullable: true }) numbers?: string[] | null;
}

/** One page of a list is read whole. Of the other orders, only what finds and sorts them is read. */
export async function findOrders(actor: Actor, args: OrderListArgs): Promise<CountedPage<OrderType>> {
  const { reader, company } = actor;
  const { cycleId, list, onlyOpen, numbers, search } = args;
  const cycle = await findCycle(actor, cycleId);
  const where = { AND: [{ OR: [{ cycleId }, ordersIn(cycle)] }, LISTS[list](company.id)] };
  const heads = await reader.order.findMany({
    where: { ...where, ...(onlyOpen && { endedIn: null }) },
    select: { id: true, number: true, cycleId: true, ...(list === 'TO_MAKE' && DATES) },
  });
  const named = numbers && new Set(numbers);
  const matches = (search?.trim() || list === 'FROM_SUPPLIERS') && (await idsFound(actor, where, search));
  const wanted = heads
    .filter(({ id, number }) => (!matches || matches.has(id)) && (named?.has(number) ?? true))
    .map((order) => {
      const dates = list === 'TO_MAKE' ? datesOfOrder(order) : undefined;
      return {
        id: order.id,
        number: order.number,
        rank: dates ? dates.startDate + dates.dueDate : order.cycleId === cycleId ? '0' : '1',
      };
    })
    .sort((a, b) => compare(a.rank, b.rank) || compare(a.number, b.number));
  const page = await pageThrough(args, wanted, ({ id }) => id);
  const ids = page.nodes.map(({ id }) => id);
  const orders = lookupBy(ids.length > 0 ? await readOrders(actor, { id: { in: ids } }) : [], ({ id }) => id);
  return { ...page, nodes: ids.flatMap((id) => orders.get(id) ?? []) };
}

/** An outside purchase that arrives at once from no one in particular is only an actual, and in no list. */
async function idsFound(
  { reader, company }: Actor,
  where: Prisma.OrderWhereInput,
  search?: string | null,
): Promise<Set<string>> {
  const { sides, links } = partsSeenBy(company.id);
  const orders = await reader.order.findMany({
    where,
    select: {
      ...{ id: true, number: true, kind: true, period: true, duePeriod: true, buyerId: true },
      ...{ sides, links, _count: { select: { steps: true } } },
    },
  });
  const listed = orders.filter(
    (order) =>
      order.kind !== 'OUTSIDE_PURCHASE' ||
      takesTime(order) ||
      order._count.steps > 0 ||
      order.sides.some(({ line }) => line.supplier),
  );
  const found = searched(listed, search, (order) => [
    order.number,
    linkOf(order)?.number,
    ...order.sides.flatMap(({ line }) => wordsOf(line)),
  ]);
  return new Set(found.map(({ id }) => id));
}
