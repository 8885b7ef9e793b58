import { SHARING_RULES } from '@chainplan/planning';
import { Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import { PeriodUnit, Stage } from '../../generated/enums.js';
import { pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DateTime, enumOf } from '../../platform/graphql/scalars.js';

export const StageEnum = enumOf('Stage', Object.values(Stage));
export const PeriodUnitEnum = enumOf(
  'PeriodUnit',
  Object.values(PeriodUnit),
  'Months are written 2027-03, ISO weeks 2027-W09, and days 2027-03-15.',
);
export const SharingRuleEnum = enumOf('SharingRule', SHARING_RULES);

@Requires('company:read')
@ObjectType('Chain', { description: 'A standing agreement between companies.' })
export class ChainType {
  @Field(() => ID) id!: string;
  @Field(() => String) name!: string;
  @Field(() => String) currency!: string;
  @Field(() => PeriodUnitEnum) periodUnit!: PeriodUnit;
}

@Requires('company:read')
@ObjectType({ description: 'A company in a cycle, and how far it has come.' })
export class Member {
  @Field(() => String, { description: 'Names the company in the definition.' }) code!: string;
  @Field(() => String) name!: string;
  @Field(() => Boolean) isMe!: boolean;
  @Field(() => Boolean, { description: 'It may remove a member between cycles, and sees no more than any other.' })
  isConvener!: boolean;
  @Field(() => Boolean) isAwaited!: boolean;
  @Field(() => Float, { description: 'For the sharing rule WEIGHTS.' }) weight!: number;
  @Field(() => Boolean, { description: 'Its data stays with its own agent.' }) isPrivate!: boolean;
  @Field(() => Boolean, {
    description: "It was invited as a carrier: it trades nothing, and does not see the chain's items.",
  })
  isCarrier!: boolean;
  @Field(() => Boolean) isAgentConnected!: boolean;
  @Field(() => Boolean) signed!: boolean;
  @Field(() => Boolean) approved!: boolean;
  @Field(() => Boolean) published!: boolean;
  @Field(() => Boolean) accepted!: boolean;
  @Field(() => Boolean, { description: 'It asks to end the negotiation with the separate deals that are signed.' })
  concludes!: boolean;
  @Field(() => Boolean) closed!: boolean;
  @Field(() => Boolean) settled!: boolean;
  @Field(() => Boolean, { description: 'A deadline and the grace period have passed without its answer.' })
  isSilent!: boolean;
  @Field(() => Int, {
    description: 'The trial questions that it has asked in the negotiation, or since that in the execution.',
  })
  trials!: number;
}

@Requires('company:read')
@ObjectType({ description: 'The relative difference above which each kind of exception is raised; 0.1 is 10%.' })
@InputType('ThresholdsInput')
export class Thresholds {
  @Field(() => Float) forecast!: number;
  @Field(() => Float) version!: number;
  @Field(() => Float) confirmation!: number;
  @Field(() => Float) deviation!: number;
}

@Requires('company:read')
@ObjectType()
@InputType('DeadlineInput')
export class Deadline {
  @Field(() => StageEnum) stage!: Stage;
  @Field(() => Float, { description: 'From the start of the stage.' }) hours!: number;
}

@Requires('company:read')
@ObjectType('Cycle', { description: 'One planning round of a chain.' })
export class CycleType {
  @Field(() => ID) id!: string;
  @Field(() => Int) number!: number;
  @Field(() => StageEnum) stage!: Stage;
  @Field(() => String, { nullable: true, description: 'What keeps the stage from ending.' }) need!: string | null;
  @Field(() => DateTime, { nullable: true }) deadline!: Date | null;
  @Field(() => Int, { description: 'Of the definition. Every edit and signature names the one it was made on.' })
  revision!: number;
  @Field(() => String) startPeriod!: string;
  @Field(() => Int) horizon!: number;
  @Field(() => Int) firmPeriods!: number;
  @Field(() => SharingRuleEnum) sharingRule!: string;
  @Field(() => Float, { description: 'The part of the value of undelivered goods that a seller pays its buyer.' })
  shortfallRate!: number;
  @Field(() => Float, {
    description: 'From 0 to 1: how much the worst tenth of the scenarios counts against the mean.',
  })
  riskWeight!: number;
  @Field(() => Float, { description: 'Money moves only when the gain that is certain is above this.' })
  minimumGain!: number;
  @Field(() => Float, { description: 'The time limit of each solve.' }) solveSeconds!: number;
  @Field(() => Float, { description: 'How much more than is confirmed may be delivered; 0.05 is 5%.' })
  deliveryTolerance!: number;
  @Field(() => Boolean, {
    description: 'New orders are less by the open rests of earlier ones. Otherwise only by rests that are promised.',
  })
  countsOnRests!: boolean;
  @Field(() => Float, {
    nullable: true,
    description: "How far a lane's quantity may move from the last cycle's plan; 0.2 is 20%.",
  })
  band!: number | null;
  @Field(() => Int, {
    nullable: true,
    description: 'For how many periods the band holds. Null: as far as the last plan reached.',
  })
  bandPeriods!: number | null;
  @Field(() => Int, { nullable: true, description: 'How far the monthly plan looks. Null: there is none.' })
  months!: number | null;
  @Field(() => Float, { description: "How far the weeks may move from a month's volume; 0.1 is 10%." })
  monthlyBand!: number;
  @Field(() => Int, { description: 'After how many months the monthly plan is renewed.' }) renewalMonths!: number;
  @Field(() => Float, {
    nullable: true,
    description: 'How long after a deadline the others go on without those who have not answered. Null: they wait.',
  })
  graceHours!: number | null;
  @Field(() => Int, {
    nullable: true,
    description:
      'The trial questions that each member may ask in the negotiation, and again in the execution. Null: any number, and 10.',
  })
  mostTrials!: number | null;
  @Field(() => Boolean, { description: "True for the demo's history." }) inventedActuals!: boolean;
  @Field(() => Thresholds) thresholds!: Thresholds;
  @Field(() => [Deadline]) deadlines!: Deadline[];
}

export const ChainPage = pageTypeOf('Chain', ChainType, 'company:read');
export const CyclePage = pageTypeOf('Cycle', CycleType, 'company:read');
