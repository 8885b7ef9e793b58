import { Field, Float, ObjectType } from 'type-graphql';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Amount, Money } from '../../platform/graphql/scalars.js';

@Requires('plan:read')
@ObjectType()
class LegUse {
  @Field(() => String, { nullable: true }) leg!: string | null;
  @Field(() => [Float], { description: "All shippers' together." }) loads!: number[];
}

@Requires('plan:read')
@ObjectType({ description: 'A route that your company runs, by period. A null limit is none.' })
class RouteUse {
  @Field(() => String) route!: string;
  @Field(() => Float) vehicleCapacity!: number;
  @Field(() => [Float]) tripCosts!: number[];
  @Field(() => [Float], { nullable: 'items' }) mostTrips!: (number | null)[];
  @Field(() => [Float]) trips!: number[];
  @Field(() => [Float], { description: 'What the trips could carry on each leg.' }) room!: number[];
  @Field(() => [Float], { description: 'Over all legs.' }) emptyRoom!: number[];
  @Field(() => [LegUse]) legs!: LegUse[];
}

@Requires('plan:read')
@ObjectType({ description: 'The time that trips take of one of your fleets, by period. A null capacity is unlimited.' })
class FleetUse {
  @Field(() => String) fleet!: string;
  @Field(() => [Float]) time!: number[];
  @Field(() => [Float], { nullable: 'items' }) capacity!: (number | null)[];
}

@Requires('plan:read')
@ObjectType({ description: 'What one shipper pays on one route, by period.' })
class Freight {
  @Field(() => String) route!: string;
  @Field(() => String, { description: 'The carrier or haulier that you pay, or the shipper that pays you.' })
  partnerName!: string;
  @Field(() => Boolean) isEarned!: boolean;
  @Field(() => [Float]) loads!: number[];
  @Field(() => [Money]) amounts!: Amount[];
  @Field(() => [Money], { description: 'The part of the amounts that the minimum charge adds to the rate.' })
  topUps!: Amount[];
}

@Requires('plan:read')
@ObjectType('Transport', { description: "Your company's routes, fleets and freight; expected over the scenarios." })
export class TransportType {
  @Field(() => [RouteUse]) routes!: RouteUse[];
  @Field(() => [FleetUse]) fleets!: FleetUse[];
  @Field(() => [Freight]) freight!: Freight[];
}
