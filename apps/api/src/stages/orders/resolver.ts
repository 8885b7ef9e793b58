import { Arg, Args, Ctx, Field, Float, ID, InputType, Mutation, Query, Resolver } from 'type-graphql';
import { REQUEST_ID } from '../../core/cycles/named-steps.js';
import type { Context } from '../../platform/graphql/context.js';
import { type CountedPage, type Page, PageArgs } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { enumOf } from '../../platform/graphql/scalars.js';
import { found } from '../../platform/refusals/refusal.js';
import { findOrders, OrderListArgs } from './find-orders.js';
import { FURTHER_STEPS, type FurtherStep } from './further-steps.js';
import { listOrders } from './order-list.js';
import { reverseStep } from './reversal.js';
import { CONFIRM, DISPATCH, RECEIVE } from './shipping-steps.js';
import { handleOrders } from './take-steps.js';
import { ConfirmationInput, OrderListPage, OrderPage, OrderType, StepInput } from './types.js';

const FurtherStepEnum = enumOf(
  'FurtherStep',
  Object.keys(FURTHER_STEPS),
  'The seller may PROMISE and TAKE_BACK, and the buyer RETURN. Either may record a LOSS or CLOSE_SHORT. To CANCEL takes both. With an outside supplier, the buyer may PROMISE when the rest arrives, and record as a LOSS what will not come.',
);

@InputType()
class FurtherStepInput {
  @Field(() => ID) orderId!: string;
  @Field(() => FurtherStepEnum) kind!: FurtherStep;
  @Field(() => Float, { nullable: true, description: 'For LOSS, RETURN and TAKE_BACK. Default: all that can be.' })
  quantity?: number | null;
  @Field(() => String, { nullable: true, description: 'When it happened, or for a PROMISE, when the rest will leave.' })
  period?: string | null;
  @Field(() => String, { nullable: true, description: 'Both ends see it.' }) reason?: string | null;
}

@Resolver()
export class OrderResolver {
  @Requires('plan:read')
  @Query(() => OrderPage, {
    description: "The cycle's own, and after them those of earlier cycles that were open when it began.",
  })
  orders(
    @Arg('cycleId', () => ID) cycleId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<OrderType>> {
    return listOrders(actor, cycleId, page);
  }

  @Requires('plan:read')
  @Query(() => OrderListPage, { description: 'A part of `orders`, which can be searched.' })
  orderList(
    @Args(() => OrderListArgs) args: OrderListArgs,
    @Ctx() { actor }: Context,
  ): Promise<CountedPage<OrderType>> {
    return findOrders(actor, args);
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
  @Mutation(() => [OrderType], {
    description: 'For the seller, up to what it has confirmed and the agreed tolerance; also late.',
  })
  dispatchOrders(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('orders', () => [StepInput]) orders: StepInput[],
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | null,
    @Ctx() { actor }: Context,
  ): Promise<OrderType[]> {
    return handleOrders(actor, cycleId, DISPATCH, orders, { requestId });
  }

  @Requires('orders:handle')
  @Mutation(() => [OrderType], {
    description: 'For the buyer, up to what is dispatched; also after the cycle has ended.',
  })
  receiveOrders(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('orders', () => [StepInput]) orders: StepInput[],
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | null,
    @Ctx() { actor }: Context,
  ): Promise<OrderType[]> {
    return handleOrders(actor, cycleId, RECEIVE, orders, { requestId });
  }

  @Requires('orders:handle')
  @Mutation(() => OrderType, { description: 'For an order that does not go to plan.' })
  async takeOrderStep(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('step', () => FurtherStepInput) step: FurtherStepInput,
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | null,
    @Ctx() { actor }: Context,
  ): Promise<OrderType> {
    const [order] = await handleOrders(actor, cycleId, FURTHER_STEPS[step.kind], [step], {
      requestId,
      pathOf: () => ['step'],
    });
    return found(order);
  }

  @Requires('orders:handle')
  @Mutation(() => OrderType, {
    description:
      "Undoes a step of your own company's. If its period is settled, the next settlement pays the difference.",
  })
  reverseOrderStep(
    @Arg('stepId', () => ID) stepId: string,
    @Arg('reason', () => String) reason: string,
    @Ctx() { actor }: Context,
  ): Promise<OrderType> {
    return reverseStep(actor, stepId, reason);
  }
}
