import { groupBy, searched } from '@chainplan/lists';
import { keyOf } from '@chainplan/tables';
import { Arg, Args, Ctx, Field, Float, ID, ObjectType, Query, Resolver } from 'type-graphql';
import { Book, type Movement, MovementKind } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Context } from '../../platform/graphql/context.js';
import {
  type CountedPage,
  countedPageTypeOf,
  ListArgs,
  type Page,
  PageArgs,
  pageById,
  pageThrough,
  pageTypeOf,
} from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DateTime, enumOf } from '../../platform/graphql/scalars.js';
import { findCycle } from '../cycles/change-cycle.js';
import { calendarOf } from '../cycles/horizon.js';
import { withChain } from '../cycles/loaders.js';
import { balancesBefore } from './ledger.js';

const BookEnum = enumOf('Book', Object.values(Book), "Goods in transit are their buyer's.");
const MovementKindEnum = enumOf(
  'MovementKind',
  Object.values(MovementKind),
  'OPENING is what your approved data says beyond your books, and ARRIVAL what it expects without an order. USE is of components.',
);

@Requires('plan:read')
@ObjectType({ description: 'What your ledger holds of one item in one place, in your own codes and units.' })
class Balance {
  @Field(() => BookEnum) book!: Book;
  @Field(() => String, { description: 'A site, or for a backorder the customer.' }) place!: string;
  @Field(() => String) item!: string;
  @Field(() => String) itemName!: string;
  @Field(() => String, { nullable: true }) unit!: string | null;
  @Field(() => Float) quantity!: number;
}

@Requires('plan:read')
@ObjectType('Movement', {
  description: 'An entry of your ledger. It is never changed or removed. What leaves is negative.',
})
class MovementType extends Balance {
  @Field(() => ID) id!: string;
  @Field(() => MovementKindEnum) kind!: MovementKind;
  @Field(() => Boolean) isReversal!: boolean;
  @Field(() => String, { description: 'The period whose books hold it.' }) period!: string;
  @Field(() => String, { description: 'Earlier than `period` if it was recorded after that one was closed.' })
  happened!: string;
  @Field(() => String, { nullable: true }) orderNumber!: string | null;
  @Field(() => DateTime) at!: Date;
}

@Requires('plan:read')
@ObjectType({ description: 'The balances of one item in one place, side by side. Null is a book without movements.' })
class Holding {
  @Field(() => String) place!: string;
  @Field(() => String) item!: string;
  @Field(() => String) itemName!: string;
  @Field(() => String, { nullable: true }) unit!: string | null;
  @Field(() => Float, { nullable: true }) inStock?: number;
  @Field(() => Float, { nullable: true }) inTransit?: number;
  @Field(() => Float, { nullable: true }) onBackorder?: number;
}

const HoldingPage = countedPageTypeOf('Holding', Holding, 'plan:read');
const BalancePage = pageTypeOf('Balance', Balance, 'plan:read');
const MovementPage = pageTypeOf('Movement', MovementType, 'plan:read');

async function balancesOf(actor: Actor, cycleId: string): Promise<Balance[]> {
  const cycle = await withChain(actor, await findCycle(actor, cycleId));
  const end = calendarOf(cycle).shift(cycle.startPeriod, cycle.firmPeriods);
  return balancesBefore(actor.reader, cycle.chainId, [actor.company.id], end);
}

@Resolver()
export class LedgerResolver {
  @Requires('plan:read')
  @Query(() => BalancePage, {
    description: "At the end of the cycle's firm periods. Your actuals are in it once you have closed them.",
  })
  async balances(
    @Arg('cycleId', () => ID) cycleId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<Balance>> {
    return pageThrough(page, await balancesOf(actor, cycleId), ({ book, place, item }) => keyOf(book, place, item));
  }

  @Requires('plan:read')
  @Query(() => HoldingPage, { description: 'The same as `balances`, by place and item.' })
  async holdings(
    @Arg('cycleId', () => ID) cycleId: string,
    @Args(() => ListArgs) page: ListArgs,
    @Ctx() { actor }: Context,
  ): Promise<CountedPage<Holding>> {
    const slotOf = ({ place, item }: Pick<Balance, 'place' | 'item'>): string => keyOf(place, item);
    const holdings = [...groupBy(await balancesOf(actor, cycleId), slotOf).values()].map((books): Holding => {
      const held = (wanted: Book): number | undefined => books.find(({ book }) => book === wanted)?.quantity;
      return { ...books[0], inStock: held('STOCK'), inTransit: held('IN_TRANSIT'), onBackorder: held('BACKORDER') };
    });
    const found = searched(holdings, page.search, ({ place, item, itemName }) => [place, item, itemName]);
    return pageThrough(page, found, slotOf);
  }

  @Requires('plan:read')
  @Query(() => MovementPage, { description: 'Across all cycles of a chain, newest first.' })
  movements(
    @Arg('chainId', () => ID) chainId: string,
    @Arg('place', () => String, { nullable: true }) place: string | null,
    @Arg('item', () => String, { nullable: true }) item: string | null,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<Movement>> {
    const only = { chainId, place: place ?? undefined, item: item ?? undefined };
    return pageById(page, 'desc', (query) =>
      actor.reader.movement.findMany({ ...query, where: { ...query.where, ...only } }),
    );
  }
}
