import { Field, Float, InputType, ObjectType } from 'type-graphql';
import { LineType } from '../../core/plans/types.js';
import { pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';

@Requires('plan:read')
@ObjectType('Actual')
export class ActualType {
  @Field(() => String) lineKey!: string;
  @Field(() => String) period!: string;
  @Field(() => Float) quantity!: number;
}

@InputType()
class ActualAsRead {
  @Field(() => Float, { nullable: true, description: 'Null if there was no figure.' }) quantity?: number | null;
}

@InputType({
  description:
    'For a line of the kind PURCHASE, PRODUCTION, OVERTIME, SHIFTS, SALE, UNMET or SCRAP, or the TRIPS that you run only for yourself; or STOCK, for a count at the end of the period.',
})
export class ActualInput {
  @Field(() => String) lineKey!: string;
  @Field(() => String) period!: string;
  @Field(() => Float, { nullable: true, description: 'In your own units. Null removes the figure.' }) quantity?:
    number | null;
  @Field(() => ActualAsRead, {
    nullable: true,
    description: 'What you read. If another figure is saved by now, all are refused as STALE.',
  })
  replaces?: ActualAsRead | null;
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

export const ActualPage = pageTypeOf('Actual', ActualType, 'plan:read');
