import { Field, Float, ID, InputType, ObjectType } from 'type-graphql';
import { LineType } from '../../core/plans/types.js';
import { OrderKind, StepKind } from '../../generated/enums.js';
import { pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Amount, DateTime, enumOf, Money } from '../../platform/graphql/scalars.js';

const STATUSES = ['ISSUED', 'DECLINED', 'CONFIRMED', 'UNDER_WAY', 'PARTLY_DONE', 'COMPLETE'] as const;
const OrderStatusEnum = enumOf('OrderStatus', STATUSES);
const OrderKindEnum = enumOf(
  'OrderKind',
  Object.values(OrderKind),
  'PURCHASE is from a member, and REPLENISHMENT on a vendor-managed lane.',
);
const StepKindEnum = enumOf('StepKind', Object.values(StepKind));

@Requires('plan:read')
@ObjectType('OrderStep')
class OrderStepType {
  @Field(() => StepKindEnum) kind!: StepKind;
  @Field(() => String) period!: string;
  @Field(() => Float) quantity!: number;
  @Field(() => String, { nullable: true }) reference!: string | null;
  @Field(() => DateTime) at!: Date;
}

@Requires('plan:read')
@ObjectType('Order', {
  description:
    'Quantities are in your own units. For production and outside purchases, `received` is the recorded actual.',
})
export class OrderType {
  @Field(() => ID) id!: string;
  @Field(() => String) number!: string;
  @Field(() => String, { nullable: true, description: 'The number of the UBL Order that was matched to it.' })
  erpNumber!: string | null;
  @Field(() => OrderKindEnum) kind!: OrderKind;
  @Field(() => OrderStatusEnum) status!: (typeof STATUSES)[number];
  @Field(() => LineType) line!: LineType;
  @Field(() => Boolean) isSeller!: boolean;
  @Field(() => Boolean) isBuyer!: boolean;
  @Field(() => String) period!: string;
  @Field(() => String) duePeriod!: string;
  @Field(() => Float) quantity!: number;
  @Field(() => Float, { nullable: true }) confirmed!: number | null;
  @Field(() => Float) dispatched!: number;
  @Field(() => Float) received!: number;
  @Field(() => Money) value!: Amount;
  @Field(() => [OrderStepType]) steps!: OrderStepType[];
}

@InputType()
export class ConfirmationInput {
  @Field(() => ID) orderId!: string;
  @Field(() => Float, { nullable: true, description: 'Default: all that is open.' }) quantity?: number | null;
}

@InputType()
export class StepInput extends ConfirmationInput {
  @Field(() => String, { nullable: true, description: 'Default: when it is due.' }) period?: string | null;
  @Field(() => String, {
    nullable: true,
    description: 'Such as a delivery note. Sent again with the same one, a step counts once.',
  })
  reference?: string | null;
}

@Requires('plan:read')
@ObjectType('Actual')
export class ActualType {
  @Field(() => String) lineKey!: string;
  @Field(() => String) period!: string;
  @Field(() => Float) quantity!: number;
}

@InputType({
  description:
    'For a line of the kind PURCHASE, PRODUCTION, OVERTIME, SALE or UNMET; or STOCK, for a count at the end of the period.',
})
export class ActualInput {
  @Field(() => String) lineKey!: string;
  @Field(() => String) period!: string;
  @Field(() => Float, { nullable: true, description: 'In your own units. Null removes the figure.' }) quantity?:
    number | null;
}

@Requires('plan:read')
@ObjectType({
  description:
    "The buyer's stock on a vendor-managed lane at the end of the firm periods, by what is recorded so far, in your own units.",
})
export class ManagedStock {
  @Field(() => LineType) line!: LineType;
  @Field(() => Float) low!: number;
  @Field(() => Float, { nullable: true }) high!: number | null;
  @Field(() => Float) level!: number;
  @Field(() => Float, { description: 'Confirmed for then, or ordered beyond the plan, and not yet received.' })
  onOrder!: number;
  @Field(() => Float, { description: 'What more it takes to reach the low level.' }) needed!: number;
  @Field(() => Float, { nullable: true, description: 'What more fits under the high level.' }) room!: number | null;
}

export const OrderPage = pageTypeOf('Order', OrderType, 'plan:read');
export const ActualPage = pageTypeOf('Actual', ActualType, 'plan:read');
