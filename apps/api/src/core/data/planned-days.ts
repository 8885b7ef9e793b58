import { Field, Float, ObjectType } from 'type-graphql';
import { Requires } from '../../platform/graphql/permissions.js';

@Requires('plan:read')
@ObjectType()
class PlannedLeadTime {
  @Field(() => String, { description: 'The item and its place, or its way.' }) name!: string;
  @Field(() => Float) days!: number;
  @Field(() => Boolean) inWorkingDays!: boolean;
  @Field(() => Float) periods!: number;
}

@Requires('plan:read')
@ObjectType({ description: 'The hours that a calendar gives a resource, by period.' })
class PlannedHours {
  @Field(() => String) site!: string;
  @Field(() => String) resource!: string;
  @Field(() => [Float]) regular!: readonly number[];
  @Field(() => [Float]) overtime!: readonly number[];
}

@Requires('plan:read')
@ObjectType('PlannedDays', { description: 'What lead times in days and calendars are planned as.' })
export class PlannedDaysType {
  @Field(() => [PlannedLeadTime]) leadTimes!: PlannedLeadTime[];
  @Field(() => Float, { description: 'The most by which a path through your steps is planned too long or too short.' })
  daysOff!: number;
  @Field(() => [PlannedHours]) resources!: PlannedHours[];
}
