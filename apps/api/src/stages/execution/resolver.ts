import { keyOf } from '@chainplan/tables';
import { Arg, Args, Ctx, Float, ID, Mutation, Query, Resolver } from 'type-graphql';
import { findCycle } from '../../core/cycles/change-cycle.js';
import { CycleType } from '../../core/cycles/types.js';
import { SolveType } from '../../core/solves/resolver.js';
import type { Actual, Cycle, Solve } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageThrough } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { closePeriods, recordActuals } from './actuals.js';
import { managedStocks, replenish } from './managed-stock.js';
import { listOrders } from './order-list.js';
import { CONFIRM, DISPATCH, handleOrders, RECEIVE } from './order-steps.js';
import { planRestAgain } from './outlook.js';
import { ActualInput, ActualPage, ConfirmationInput, ManagedStock, OrderPage, OrderType, StepInput } from './types.js';

@Resolver()
export class ExecutionResolver {
  @Requires('plan:read')
  @Query(() => OrderPage)
  orders(
    @Arg('cycleId', () => ID) cycleId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<OrderType>> {
    return listOrders(actor, cycleId, page);
  }

  @Requires('orders:handle')
  @Mutation(() => [OrderType], { description: 'For the seller. All of them or none, as with each step on orders.' })
  confirmOrders(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('orders', () => [ConfirmationInput]) orders: ConfirmationInput[],
    @Ctx() { actor }: Context,
  ): Promise<OrderType[]> {
    return handleOrders(actor, cycleId, CONFIRM, orders);
  }

  @Requires('orders:handle')
  @Mutation(() => [OrderType], { description: 'For the seller, up to what it has confirmed.' })
  dispatchOrders(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('orders', () => [StepInput]) orders: StepInput[],
    @Ctx() { actor }: Context,
  ): Promise<OrderType[]> {
    return handleOrders(actor, cycleId, DISPATCH, orders);
  }

  @Requires('orders:handle')
  @Mutation(() => [OrderType], {
    description: 'For the buyer, up to what is dispatched; also after the cycle has ended.',
  })
  receiveOrders(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('orders', () => [StepInput]) orders: StepInput[],
    @Ctx() { actor }: Context,
  ): Promise<OrderType[]> {
    return handleOrders(actor, cycleId, RECEIVE, orders);
  }

  @Requires('plan:read')
  @Query(() => ActualPage)
  async actuals(
    @Arg('cycleId', () => ID) cycleId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<Actual>> {
    await findCycle(actor, cycleId);
    const actuals = await actor.reader.actual.findMany({
      where: { cycleId },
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
    description:
      'After this you dispatch and record no more. Refused while your records would leave a stock below zero.',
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

  @Requires('plan:make')
  @Mutation(() => SolveType, {
    description:
      'Plans the periods after the firm ones again, from what has happened so far. It changes no order and no payment.',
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
    @Ctx() { actor }: Context,
  ): Promise<OrderType> {
    return replenish(actor, cycleId, { lineKey, period, quantity });
  }
}
