import { Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import { LineType } from '../../core/plans/types.js';
import { TripStepKind } from '../../generated/enums.js';
import { pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Amount, DateTime, enumOf, Money } from '../../platform/graphql/scalars.js';

const TripStepKindEnum = enumOf(
  'TripStepKind',
  Object.values(TripStepKind),
  "A CONFIRMATION replaces the last, and so does an agreed CHANGE. Each RUN adds trips. UNCOLLECTED is a shipper's.",
);

@Requires('plan:read')
@ObjectType('TripStep', { description: 'It is never changed or removed.' })
export class TripStepType {
  @Field(() => ID) id!: string;
  @Field(() => TripStepKindEnum) kind!: TripStepKind;
  @Field(() => Float, { description: "Trips, or a load's size." }) quantity!: number;
  @Field(() => String, { nullable: true }) reason!: string | null;
  @Field(() => Boolean) isReversed!: boolean;
  @Field(() => DateTime) at!: Date;
}

@Requires('plan:read')
@ObjectType('Load', {
  description: 'All that one shipper sends between two sites on a route, in one firm period. Every figure is a size.',
})
export class LoadType {
  @Field(() => LineType) line!: LineType;
  @Field(() => String) period!: string;
  @Field(() => Float, { description: 'In the agreed plan, with the changes since.' }) planned!: number;
  @Field(() => Float, { description: "What the shipper's orders call for. Giving way to a cut does not lower it." })
  asked!: number;
  @Field(() => Float, { nullable: true, description: 'What the carrier takes. Null until it has answered.' })
  confirmed!: number | null;
  @Field(() => Boolean) isCut!: boolean;
  @Field(() => String, { nullable: true, description: "The carrier's, for a cut." }) reason!: string | null;
  @Field(() => Float) dispatched!: number;
  @Field(() => Float, { description: 'What was cut or not collected, and has not left. The carrier pays for it.' })
  missing!: number;
  @Field(() => [TripStepType], { description: "The shipper's steps, oldest first." }) history!: TripStepType[];
}

@Requires('plan:read')
@ObjectType({ description: 'The trips of one firm period, on a route that you run for other members.' })
export class TripOrder {
  @Field(() => LineType) line!: LineType;
  @Field(() => String) period!: string;
  @Field(() => Float) vehicleCapacity!: number;
  @Field(() => Int, { description: 'In the agreed plan, with the changes since.' }) planned!: number;
  @Field(() => Int, { nullable: true }) confirmed!: number | null;
  @Field(() => Int, { nullable: true, description: 'While it is null, `needed` counts as run.' }) ran!: number | null;
  @Field(() => Int, { description: 'The fewest that carry what is dispatched.' }) needed!: number;
  @Field(() => [LoadType]) loads!: LoadType[];
  @Field(() => [TripStepType], { description: 'Oldest first.' }) history!: TripStepType[];
}

@Requires('plan:read')
@ObjectType('FreightLine', {
  description: 'For all that a shipper has dispatched on a route in one period. Its carrier has the same line.',
})
export class FreightLineType {
  @Field(() => ID) id!: string;
  @Field(() => String) route!: string;
  @Field(() => String) period!: string;
  @Field(() => String) shipperName!: string;
  @Field(() => String, { description: "A member's, or an outside haulier's." }) carrierName!: string;
  @Field(() => Boolean, { description: 'Your company is the shipper, and pays.' }) isOutgoing!: boolean;
  @Field(() => Boolean, { description: 'Its size and amount are then differences.' }) isCorrection!: boolean;
  @Field(() => Int, { description: 'The number of the cycle whose results hold it.' }) settledIn!: number;
  @Field(() => Float) size!: number;
  @Field(() => Money) amount!: Amount;
}

@InputType()
export class TripsInput {
  @Field(() => String) lineKey!: string;
  @Field(() => String) period!: string;
  @Field(() => Int, { nullable: true, description: 'Default: all that are open.' }) trips?: number | null;
  @Field(() => String, { nullable: true, description: 'A shipper sees it only if its load is cut.' }) reason?:
    string | null;
}

@InputType()
class LoadSizeInput {
  @Field(() => String) lineKey!: string;
  @Field(() => Float) size!: number;
}

@InputType()
export class TripConfirmationInput extends TripsInput {
  @Field(() => [LoadSizeInput], {
    nullable: true,
    description: 'What you take of these loads. The others are cut in proportion where they do not fit.',
  })
  loads?: LoadSizeInput[] | null;
}

@InputType()
export class UncollectedInput {
  @Field(() => String) lineKey!: string;
  @Field(() => String) period!: string;
  @Field(() => Float, { nullable: true, description: 'Default: all that is planned and not dispatched.' }) size?:
    number | null;
  @Field(() => String, { description: 'The carrier sees it.' }) reason!: string;
}

export const TripOrderPage = pageTypeOf('TripOrder', TripOrder, 'plan:read');
export const LoadPage = pageTypeOf('Load', LoadType, 'plan:read');
export const FreightLinePage = pageTypeOf('FreightLine', FreightLineType, 'plan:read');
