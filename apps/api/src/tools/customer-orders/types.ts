import { ORDER_STATUSES, STEP_KINDS } from '@chainplan/planning';
import { Field, Float, Int, ObjectType } from 'type-graphql';
import { pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { enumOf } from '../../platform/graphql/scalars.js';

const PromiseStatusEnum = enumOf('PromiseStatus', Object.keys(ORDER_STATUSES));
const TraceStepKindEnum = enumOf('TraceStepKind', Object.keys(STEP_KINDS));

@Requires('plan:read')
@ObjectType()
class PromisedPart {
  @Field(() => String) period!: string;
  @Field(() => String) date!: string;
  @Field(() => Float) quantity!: number;
}

@Requires('plan:read')
@ObjectType({ description: "What a plan promises for one item of a customer's order, in every scenario." })
export class OrderPromise {
  @Field(() => String) order!: string;
  @Field(() => String) customer!: string;
  @Field(() => String) item!: string;
  @Field(() => String) itemName!: string;
  @Field(() => String, { nullable: true }) unit!: string | null;
  @Field(() => Float, { description: 'What is still to be delivered, in your own units.' }) quantity!: number;
  @Field(() => String) due!: string;
  @Field(() => Float, { nullable: true }) priority!: number | null;
  @Field(() => PromiseStatusEnum) status!: string;
  @Field(() => String, { nullable: true, description: 'The date by which all of it is delivered.' })
  promised!: string | null;
  @Field(() => [PromisedPart]) parts!: PromisedPart[];
  @Field(() => Float, { description: 'What has no date within the horizon.' }) unpromised!: number;
}

export const OrderPromisePage = pageTypeOf('OrderPromise', OrderPromise, 'plan:read');

@Requires('plan:read')
@ObjectType({ description: "A link in the way of an order's goods. Those that it waits for follow it, one deeper." })
class TraceStep {
  @Field(() => Int) depth!: number;
  @Field(() => TraceStepKindEnum) kind!: string;
  @Field(() => String, { description: 'Its kind, in words.' }) label!: string;
  @Field(() => String) place!: string;
  @Field(() => Float, { nullable: true, description: 'Null where the plan has nothing on it for the order.' })
  quantity!: number | null;
  @Field(() => String, { nullable: true }) unit!: string | null;
  @Field(() => String, {
    nullable: true,
    description: 'The date on which it is ordered, started or sent. A delivery has a period.',
  })
  start!: string | null;
  @Field(() => String, { nullable: true, description: 'When it is there.' }) end!: string | null;
  @Field(() => Boolean, { description: 'It makes the order late.' }) isCause!: boolean;
}

@Requires('plan:read')
@ObjectType({ description: "What a customer order waits for, down to your purchases and your partners' shipments." })
export class OrderTrace {
  @Field(() => [TraceStep]) steps!: TraceStep[];
  @Field(() => [String], { description: 'Why it is not on time.' }) causes!: string[];
}
