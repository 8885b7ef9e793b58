import type { DefinitionTableName } from '@chainplan/tables';
import { Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import { ValueChangeType } from '../../core/audit/resolver.js';
import { Deadline, SharingRuleEnum, Thresholds } from '../../core/cycles/types.js';
import { DefinitionTableEnum, RowChanges } from '../../core/tables/types.js';
import { pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DateTime, enumOf } from '../../platform/graphql/scalars.js';

const UnmetEnum = enumOf('Unmet', ['lost', 'backorder', 'forbidden']);

@InputType()
export class DefinitionChange extends RowChanges {
  @Field(() => DefinitionTableEnum) table!: DefinitionTableName;
}

@InputType()
class WeightInput {
  @Field(() => String) member!: string;
  @Field(() => Float) weight!: number;
}

@InputType({ description: 'What is not given stays as it is.' })
export class SettingsInput {
  @Field(() => String, { nullable: true }) startPeriod?: string;
  @Field(() => Int, { nullable: true }) horizon?: number;
  @Field(() => Int, { nullable: true }) firmPeriods?: number;
  @Field(() => SharingRuleEnum, { nullable: true }) sharingRule?: string;
  @Field(() => [WeightInput], { nullable: true }) weights?: WeightInput[];
  @Field(() => Float, { nullable: true }) shortfallRate?: number;
  @Field(() => Float, { nullable: true }) riskWeight?: number;
  @Field(() => Float, { nullable: true }) minimumGain?: number;
  @Field(() => Float, { nullable: true }) solveSeconds?: number;
  @Field(() => Float, { nullable: true }) deliveryTolerance?: number;
  @Field(() => Boolean, { nullable: true }) countsOnRests?: boolean;
  @Field(() => Float, { nullable: true, description: 'Null turns it off.' }) band?: number | null;
  @Field(() => Int, { nullable: true, description: 'Null: as far as the last plan reached.' }) bandPeriods?:
    number | null;
  @Field(() => Int, { nullable: true, description: 'Null turns the monthly plan off.' }) months?: number | null;
  @Field(() => Float, { nullable: true }) monthlyBand?: number;
  @Field(() => Int, { nullable: true }) renewalMonths?: number;
  @Field(() => Float, { nullable: true, description: 'Null turns it off.' }) graceHours?: number | null;
  @Field(() => Int, { nullable: true, description: 'Null turns it off.' }) mostTrials?: number | null;
  @Field(() => Thresholds, { nullable: true }) thresholds?: Thresholds;
  @Field(() => [Deadline], {
    nullable: true,
    description: 'All of them: a stage that is left out has no deadline. NEGOTIATION must have one.',
  })
  deadlines?: Deadline[];
}

@Requires('plan:read')
@ObjectType()
@InputType('MarketShareInput')
class MarketShare {
  @Field(() => String) member!: string;
  @Field(() => Float, {
    description: 'A weight: its part of the demand when it plans alone, and of the shortage cost.',
  })
  share!: number;
}

@InputType()
export class SharedMarketInput {
  @Field(() => String, { description: 'Each of the members calls the customer this in its own tables.' })
  customer!: string;
  @Field(() => String, { description: "The chain's item." }) item!: string;
  @Field(() => UnmetEnum, { defaultValue: 'lost' }) unmet!: string;
  @Field(() => Float, { defaultValue: 0 }) shortageCost!: number;
  @Field(() => [MarketShare]) shares!: MarketShare[];
}

@Requires('plan:read')
@ObjectType({ description: "A market's demand in one scenario, by period, in the chain's unit." })
@InputType('DemandInput')
export class Demand {
  @Field(() => String, { nullable: true }) scenario!: string | null;
  @Field(() => [Float]) quantities!: number[];
}

@Requires('plan:read')
@ObjectType()
export class MemberForecast {
  @Field(() => String) member!: string;
  @Field(() => [Demand]) demand!: Demand[];
}

@Requires('plan:read')
@ObjectType('SharedMarket', { description: 'A market that several members serve. Only they see it.' })
export class SharedMarketType {
  @Field(() => ID) id!: string;
  @Field(() => String) customer!: string;
  @Field(() => String) item!: string;
  @Field(() => UnmetEnum) unmet!: string;
  @Field(() => Float) shortageCost!: number;
  @Field(() => Float, { description: 'Backorders that the last cycle left open.' }) backlog!: number;
  @Field(() => [MarketShare]) shares!: MarketShare[];
  @Field(() => [MemberForecast], { description: 'Those published so far.' }) forecasts!: MemberForecast[];
  @Field(() => [Demand], { nullable: true, description: "At first the forecasts' mean, weighted by share." })
  consensus!: Demand[] | null;
  @Field(() => Int, { description: 'Of the consensus.' }) revision!: number;
}

export const SharedMarketPage = pageTypeOf('SharedMarket', SharedMarketType, 'plan:read');

@Requires('plan:read')
@ObjectType('DefinitionReview')
export class DefinitionReviewType {
  @Field(() => Int, { nullable: true, description: 'The last that your company signed in this cycle, void or not.' })
  signedRevision!: number | null;
  @Field(() => [String], {
    description:
      'The pages offer no signature while there are any. The API takes one, except from a carrier whose rows disagree.',
  })
  gaps!: string[];
  @Field(() => [String]) warnings!: string[];
}

@Requires('plan:read')
@ObjectType({ description: 'One step that changed the definition.' })
export class DefinitionRevision {
  @Field(() => Int) revision!: number;
  @Field(() => DateTime) at!: Date;
  @Field(() => String, { description: 'A colleague, an API key, or another company.' }) actor!: string;
  @Field(() => Boolean, { description: 'You took it yourself.' }) isMine!: boolean;
  @Field(() => [ValueChangeType], { description: 'As far as your company may see them.' }) changes!: ValueChangeType[];
}

export const DefinitionRevisionPage = pageTypeOf('DefinitionRevision', DefinitionRevision, 'plan:read');
