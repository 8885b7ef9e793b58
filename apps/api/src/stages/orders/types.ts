import { Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import { LineType } from '../../core/plans/types.js';
import { OrderKind, StepKind } from '../../generated/enums.js';
import { countedPageTypeOf, pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Amount, DateTime, enumOf, Money } from '../../platform/graphql/scalars.js';

const STATUSES = [
  'ISSUED',
  'DECLINED',
  'CONFIRMED',
  'UNDER_WAY',
  'PARTLY_DONE',
  'COMPLETE',
  'CLOSED_SHORT',
  'CANCELLED',
] as const;
const OrderStatusEnum = enumOf('OrderStatus', STATUSES);
const OrderKindEnum = enumOf(
  'OrderKind',
  Object.values(OrderKind),
  'PURCHASE is from a member, and REPLENISHMENT on a vendor-managed lane.',
);
const StepKindEnum = enumOf('StepKind', [StepKind.DISPATCH, StepKind.RECEIPT]);
const EventKindEnum = enumOf(
  'OrderEventKind',
  Object.values(StepKind),
  "TAKE_BACK is the seller's receipt of returned goods. COUNTED_ON is the part that a later cycle's plan takes in place of a new order.",
);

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
@ObjectType({ description: 'A step of any kind. It is never changed or removed.' })
class OrderEvent {
  @Field(() => ID) id!: string;
  @Field(() => EventKindEnum) kind!: StepKind;
  @Field(() => String, { description: 'When it happened, or for a promise, when the goods will leave.' })
  period!: string;
  @Field(() => String, { description: 'The period whose books hold it: a later one, if its own was closed by then.' })
  booked!: string;
  @Field(() => Float, { description: 'A CHANGE to less is negative.' }) quantity!: number;
  @Field(() => String, { nullable: true }) reference!: string | null;
  @Field(() => String, { nullable: true }) reason!: string | null;
  @Field(() => Boolean, { description: 'Your company can reverse only its own.' }) isMine!: boolean;
  @Field(() => Boolean, { description: "Taken for its company, from the other end's records." }) provisional!: boolean;
  @Field(() => Boolean) isReversed!: boolean;
  @Field(() => ID, { nullable: true }) reversesId!: string | null;
  @Field(() => DateTime) at!: Date;
}

@Requires('plan:read')
@ObjectType('Order', {
  description:
    'Quantities are in your own units. For production, and for outside purchases that arrive at once, `received` is the recorded actual. An outside purchase that takes time has the recorded actual as its `quantity`, and is received like any other order.',
})
export class OrderType {
  @Field(() => ID) id!: string;
  @Field(() => String) number!: string;
  @Field(() => Int, { description: 'Of the cycle that issued it.' }) cycleNumber!: number;
  @Field(() => String, { nullable: true, description: 'The number of the UBL Order that was matched to it.' })
  erpNumber!: string | null;
  @Field(() => OrderKindEnum) kind!: OrderKind;
  @Field(() => OrderStatusEnum) status!: (typeof STATUSES)[number];
  @Field(() => LineType) line!: LineType;
  @Field(() => Boolean) isSeller!: boolean;
  @Field(() => Boolean) isBuyer!: boolean;
  @Field(() => String) period!: string;
  @Field(() => String) duePeriod!: string;
  @Field(() => String, { description: 'The day on which it is to be placed, started or dispatched.' })
  startDate!: string;
  @Field(() => String, { description: 'The day on which its goods are to be in stock.' }) dueDate!: string;
  @Field(() => String, { description: 'When the rest is to leave: `period`, unless the seller has promised another.' })
  promisedPeriod!: string;
  @Field(() => Float) quantity!: number;
  @Field(() => Float, { nullable: true }) confirmed!: number | null;
  @Field(() => Float) dispatched!: number;
  @Field(() => Float) received!: number;
  @Field(() => Float) lost!: number;
  @Field(() => Float) returned!: number;
  @Field(() => Float, { description: 'What may still leave. Lost goods are among it.' }) toDispatch!: number;
  @Field(() => Float, { description: 'Returned, and not yet back with the seller.' }) toTakeBack!: number;
  @Field(() => Float, { description: 'The price or cost of one unit. An outside purchase has that of its tier.' })
  unitValue!: number;
  @Field(() => Money, { description: 'Without the goods that an outside supplier will not deliver.' }) value!: Amount;
  @Field(() => String, { description: 'The value with the decimals of its currency: none in CLP, and three in KWD.' })
  invoiceValue!: string;
  @Field(() => [OrderStepType], { description: 'The dispatches and receipts that stand.' }) steps!: OrderStepType[];
  @Field(() => [OrderEvent], { description: 'Every step, reversed ones too, oldest first.' }) history!: OrderEvent[];
}

@InputType()
export class ConfirmationInput {
  @Field(() => ID) orderId!: string;
  @Field(() => Float, { nullable: true, description: 'Default: all that is open.' }) quantity?: number | null;
}

@InputType()
export class StepInput extends ConfirmationInput {
  @Field(() => String, {
    nullable: true,
    description: 'Default: when it is due, or your first open period if that is later.',
  })
  period?: string | null;
  @Field(() => String, {
    nullable: true,
    description: 'Such as a delivery note. Sent again with the same one, a step counts once.',
  })
  reference?: string | null;
  @Field(() => Boolean, {
    nullable: true,
    description: 'For a receipt: the goods came, though their seller has not recorded them.',
  })
  undispatched?: boolean | null;
}

export const OrderListPage = countedPageTypeOf('OrderList', OrderType, 'plan:read');
export const OrderPage = pageTypeOf('Order', OrderType, 'plan:read');
