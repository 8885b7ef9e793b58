import { type EventRow, eventsTable, type Sale } from '@chainplan/sheets';
import { Arg, Args, Ctx, Field, Float, Int, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import { rowKey } from '@chainplan/tables';
import { RowChanges, RowPage } from '../../core/tables/types.js';
import { inThread } from '../../platform/app/in-thread.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageOf, pageThrough, pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { editEvents, storedEvents } from './events.js';
import { editSales, salesAfter, salesRevision } from './sales.js';

@Requires('plan:read')
@ObjectType({ description: "One item's sales history, in sum." })
class SoldItem {
  @Field(() => String) item!: string;
  @Field(() => String) firstPeriod!: string;
  @Field(() => String) lastPeriod!: string;
  @Field(() => Int) rows!: number;
  @Field(() => Float) quantity!: number;
}

const SoldItemPage = pageTypeOf('SoldItem', SoldItem, 'plan:read');
/** No code holds it. */
const JOINT = '\u001f';

@Resolver()
export class SalesResolver {
  @Requires('plan:read')
  @Query(() => Int, { description: 'Every edit of the sales history names the revision that it was made on.' })
  salesRevision(@Ctx() { actor }: Context): Promise<number> {
    return salesRevision(actor);
  }

  @Requires('plan:read')
  @Query(() => SoldItemPage)
  soldItems(@Args(() => PageArgs) page: PageArgs, @Ctx() { actor }: Context): Promise<Page<SoldItem>> {
    return pageOf<SoldItem>(
      page,
      ({ item }) => item,
      async (take, after = '') => {
        const groups = await actor.reader.sale.groupBy({
          by: 'item',
          where: { item: { gt: after } },
          orderBy: { item: 'asc' },
          take,
          _count: true,
          _sum: { quantity: true },
          _min: { period: true },
          _max: { period: true },
        });
        return groups.map(({ item, _count, _sum, _min, _max }) => {
          if (_sum.quantity === null || _min.period === null || _max.period === null)
            throw new Error('A group of sales has no rows.');
          return { item, rows: _count, quantity: _sum.quantity, firstPeriod: _min.period, lastPeriod: _max.period };
        });
      },
    );
  }

  @Requires('plan:read')
  @Query(() => RowPage, { description: "Your company's sales history, by item, customer and period." })
  salesRows(
    @Arg('item', () => String, { nullable: true }) item: string | null,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<Sale>> {
    return pageOf<Sale>(
      page,
      (sale) => [sale.item, sale.customer, sale.period].join(JOINT),
      (take, after) => {
        const [last = '', customer, period = ''] = after?.split(JOINT) ?? [];
        return salesAfter(actor.reader, { companyId: actor.company.id, item: item ?? undefined }, take, {
          item: last,
          customer,
          period,
        });
      },
    );
  }

  @Requires('plan:read')
  @Query(() => RowPage, { description: "Your company's promotions, holidays and stock-outs, by their start." })
  async salesEvents(@Args(() => PageArgs) page: PageArgs, @Ctx() { actor }: Context): Promise<Page<EventRow>> {
    return pageThrough(page, await storedEvents(actor.reader, actor.company.id), (row) => rowKey(eventsTable, row));
  }

  @Requires('data:edit')
  @Mutation(() => Int, { description: 'Applies all changes or none, and gives the new revision of the sales history.' })
  editSalesEvents(
    @Arg('revision', () => Int) revision: number,
    @Arg('changes', () => RowChanges) changes: RowChanges,
    @Ctx() { actor }: Context,
  ): Promise<number> {
    return editEvents(actor, revision, changes);
  }

  @Requires('data:edit')
  @Mutation(() => Int, { description: 'Applies all changes or none, and gives the new revision.' })
  async editSales(
    @Arg('revision', () => Int) revision: number,
    @Arg('changes', () => RowChanges) changes: RowChanges,
    @Ctx() { actor }: Context,
  ): Promise<number> {
    return (await inThread(actor, editSales, revision, changes)).salesRevision;
  }
}
