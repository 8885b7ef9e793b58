import { keyOf, type Text } from '@chainplan/tables';
import { Arg, Args, Ctx, Float, ID, Mutation, Query, Resolver } from 'type-graphql';
import { findCycle } from '../../core/cycles/change-cycle.js';
import { REQUEST_ID } from '../../core/cycles/named-steps.js';
import { CycleType } from '../../core/cycles/types.js';
import { SolveType } from '../../core/solves/resolver.js';
import type { Actual, Cycle, Solve } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageThrough } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { OrderType } from '../orders/types.js';
import { recordActuals } from './actuals.js';
import { closingWarnings } from './closing-warnings.js';
import { closePeriods, reopenPeriods } from './closing.js';
import { correctActuals } from './corrections.js';
import { managedStocks, replenish } from './managed-stock.js';
import { planRestAgain } from './outlook.js';
import { ActualInput, ActualPage, ManagedStock } from './types.js';

@Resolver()
export class ExecutionResolver {
  @Requires('plan:read')
  @Query(() => ActualPage)
  async actuals(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('ofLines', () => [String], { nullable: true, description: 'Their keys.' }) ofLines: string[] | null,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<Actual>> {
    await findCycle(actor, cycleId);
    const actuals = await actor.reader.actual.findMany({
      where: { cycleId, lineKey: ofLines ? { in: ofLines } : undefined },
      orderBy: [{ lineKey: 'asc' }, { period: 'asc' }],
    });
    return pageThrough(page, actuals, ({ lineKey, period }) => keyOf(lineKey, period));
  }

  @Requires('orders:handle')
  @Mutation(() => CycleType)
  recordActuals(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('actuals', () => [ActualInput]) actuals: ActualInput[],
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return recordActuals(actor, cycleId, actuals);
  }

  @Requires('orders:handle')
  @Mutation(() => CycleType, {
    description: 'Posts your actuals to your ledger. Refused while your records would leave a stock below zero.',
  })
  closePeriods(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('restAsPlanned', () => Boolean, {
      defaultValue: false,
      description: 'Takes the planned figure for each actual that is not recorded.',
    })
    restAsPlanned: boolean,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return closePeriods(actor, cycleId, restAsPlanned);
  }

  @Requires('plan:read')
  @Query(() => [String], {
    description: 'What closing now would do that you may not mean. None of it refuses the close.',
  })
  closingWarnings(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<Text[]> {
    return closingWarnings(actor, cycleId);
  }

  @Requires('orders:handle')
  @Mutation(() => CycleType, { description: 'Takes your close back, while others have still to close.' })
  reopenPeriods(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<Cycle> {
    return reopenPeriods(actor, cycleId);
  }

  @Requires('orders:handle')
  @Mutation(() => CycleType, {
    description:
      'For a cycle whose results are out. They stay as they are; your ledger and your next results take the difference.',
  })
  correctActuals(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('actuals', () => [ActualInput]) actuals: ActualInput[],
    @Arg('reason', () => String) reason: string,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return correctActuals(actor, cycleId, actuals, reason);
  }

  @Requires('plan:make')
  @Mutation(() => SolveType, {
    description:
      "Plans the periods after the firm ones again, on today's data and from what has happened so far. It changes no order and no payment.",
  })
  planRestAgain(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<Solve> {
    return planRestAgain(actor, cycleId);
  }

  @Requires('plan:read')
  @Query(() => [ManagedStock], { description: 'On your vendor-managed lanes, from the execution stage on.' })
  managedStocks(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<ManagedStock[]> {
    return managedStocks(actor, cycleId);
  }

  @Requires('orders:handle')
  @Mutation(() => OrderType, {
    description: 'For the seller on a vendor-managed lane: a further order, within the high level.',
  })
  replenish(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('lineKey', () => String) lineKey: string,
    @Arg('period', () => String) period: string,
    @Arg('quantity', () => Float) quantity: number,
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | null,
    @Ctx() { actor }: Context,
  ): Promise<OrderType> {
    return replenish(actor, cycleId, { lineKey, period, quantity }, requestId);
  }
}
