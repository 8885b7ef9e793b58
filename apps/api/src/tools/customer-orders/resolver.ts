import type { OwnPromise, PlanView } from '@chainplan/cycle';
import { ORDER_STATUSES } from '@chainplan/planning';
import { keyOf, type Text } from '@chainplan/tables';
import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Resolver, Root } from 'type-graphql';
import { View } from '../../core/plans/types.js';
import { SolveType } from '../../core/solves/resolver.js';
import type { Solve } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageThrough } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { traceOrder } from './trace.js';
import { OrderPromise, OrderPromisePage, OrderTrace } from './types.js';

@Resolver(() => View)
export class PromisesResolver {
  @FieldResolver(() => OrderPromisePage, { description: 'Your open customer orders, by their due dates.' })
  customerOrders(@Root() view: PlanView, @Args(() => PageArgs) page: PageArgs): Promise<Page<OwnPromise>> {
    return pageThrough(page, view.customerOrders ?? [], ({ order, item }) => keyOf(order, item));
  }
}

@Resolver(() => OrderPromise)
export class PromiseResolver {
  @FieldResolver(() => String, { description: 'The status, in words.' })
  label(@Root() { status }: OwnPromise): Text {
    return ORDER_STATUSES[status];
  }
}

@Resolver(() => SolveType)
export class TraceResolver {
  @Requires('plan:question')
  @Mutation(() => SolveType, { description: 'Finds what a customer order waits for. Only your company sees it.' })
  traceCustomerOrder(
    @Arg('planId', () => ID) planId: string,
    @Arg('order', () => String) order: string,
    @Arg('item', () => String) item: string,
    @Ctx() { actor }: Context,
  ): Promise<Solve> {
    return traceOrder(actor, planId, order, item);
  }

  @FieldResolver(() => OrderTrace, { nullable: true })
  orderTrace(@Root() { kind, answer }: Solve): unknown {
    return kind === 'TRACE' ? answer : null;
  }
}
