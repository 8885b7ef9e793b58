import { ArgsType, Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import { ForecastTakeKind } from '../../generated/client.js';
import { pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DateTime, enumOf } from '../../platform/graphql/scalars.js';

@Requires('plan:read')
@ObjectType('Forecast', { description: "Your company's forecast for a cycle. No partner sees it." })
export class ForecastType {
  @Field(() => Boolean, { description: 'Meanwhile the figures are those of the forecast before.' }) running!: boolean;
  @Field(() => String, { nullable: true }) failure!: string | null;
  @Field(() => DateTime, { nullable: true }) madeAt!: Date | null;
  @Field(() => [String], { description: 'The horizon as it was then.' }) periods!: string[];
  @Field(() => Int, { description: 'Series without dates, or without sales in the ten years before the horizon.' })
  skipped!: number;
  @Field(() => [String], { description: 'Such as an event that matches no sales.' }) warnings!: string[];
  @Field(() => Int, { description: 'Of the sales history that it was made from.' }) salesRevision!: number;
  @Field(() => Int, { description: 'Rises with every new forecast, and every change of overrides.' }) revision!: number;
}

@Requires('plan:read')
@ObjectType({ description: 'A period of the history or the horizon that an event falls in.' })
class EventMark {
  @Field(() => String) period!: string;
  @Field(() => String, { description: '`promotion`, `holiday` or `stock-out`.' }) kind!: string;
}

@Requires('plan:read')
@ObjectType('ForecastSeries', { description: "One item and customer, by the forecast's periods, in your own units." })
class SeriesType {
  @Field(() => String) item!: string;
  @Field(() => String, { nullable: true }) customer!: string | null;
  @Field(() => String) method!: string;
  @Field(() => [String]) notes!: string[];
  @Field(() => [EventMark]) events!: EventMark[];
  @Field(() => [Float], { description: 'From the history alone.' }) statistical!: number[];
  @Field(() => [Float], { nullable: 'items' }) overrides!: (number | null)[];
  @Field(() => [Float], { description: 'With the overrides.' }) forecast!: number[];
  @Field(() => [Float], { description: 'With `high`, an 80% band around `forecast`.' }) low!: number[];
  @Field(() => [Float]) high!: number[];
  @Field(() => [Float], { nullable: 'items', description: 'Sales, from the history or as the cycle recorded them.' })
  actuals!: (number | null)[];
}

export const SeriesPage = pageTypeOf('ForecastSeries', SeriesType, 'plan:read');

@Requires('plan:read')
@ObjectType()
export class PastSales {
  @Field(() => String) period!: string;
  @Field(() => Float, { nullable: true }) quantity!: number | null;
  @Field(() => Boolean, { description: 'The forecast leaves it out.' }) outlier!: boolean;
  @Field(() => Boolean, { description: 'The history covers only some of its days.' }) part!: boolean;
}

@InputType()
export class OverrideInput {
  @Field(() => String) item!: string;
  @Field(() => String, { nullable: true }) customer?: string | null;
  @Field(() => String) period!: string;
  @Field(() => Float, { nullable: true, description: 'Null resets it.' }) quantity?: number | null;
  @Field(() => Float, {
    nullable: true,
    description: 'The override that you read here, or null for none. If given, the step is refused over any other.',
  })
  was?: number | null;
}

@ArgsType()
export class TakeArgs {
  @Field(() => ID) cycleId!: string;
  @Field(() => ID) datasetId!: string;
  @Field(() => Int, { description: "The dataset's." }) revision!: number;
  @Field(() => Int, { nullable: true, description: 'As you read it. Refused if the forecast has another by now.' })
  forecastRevision?: number | null;
}

const TakeKindEnum = enumOf('ForecastTakeKind', Object.values(ForecastTakeKind));

@Requires('plan:read')
@ObjectType('ForecastTake', { description: 'A time that the forecast, or a proposal, changed a dataset.' })
export class TakeType {
  @Field(() => ID) id!: string;
  @Field(() => TakeKindEnum) kind!: string;
  @Field(() => DateTime) takenAt!: Date;
}

@Requires('plan:read')
@ObjectType('ForecastUndone')
export class UndoneType {
  @Field(() => Int, { description: 'How many were put back, in whole or in part.' }) rows!: number;
  @Field(() => [String], { description: 'What was changed since, and so stays as it is.' }) kept!: string[];
}

@Requires('plan:read')
@ObjectType('ForecastTaken')
export class TakenType {
  @Field(() => Int, { description: 'How many were written.' }) rows!: number;
  @Field(() => [String], { description: 'The series that no market or partner in the data takes.' }) leftOut!: string[];
  @Field(() => [String], { description: 'As in `forecastMismatches`.' }) mismatches!: string[];
}

@Requires('plan:read')
@ObjectType('SafetyStock', { description: 'A suggestion, in your own units.' })
class SafetyStockType {
  @Field(() => String) site!: string;
  @Field(() => String) item!: string;
  @Field(() => Int, { description: 'The periods that it covers: the longest lead time, and the firm periods.' })
  exposure!: number;
  @Field(() => [Float], { description: 'By period, in the dataset.' }) present!: number[];
  @Field(() => [Float], { description: 'By period.' }) suggested!: number[];
  @Field(() => Float, { description: 'Of holding the suggested stock over the horizon.' }) holdingCost!: number;
}

export const SafetyStockPage = pageTypeOf('SafetyStock', SafetyStockType, 'plan:read');

@Requires('plan:read')
@ObjectType({ description: "How close a forecast of a shared market came to the market's demand in the firm periods." })
export class ForecastScore {
  @Field(() => String, { nullable: true, description: 'Null is the consensus.' }) member!: string | null;
  @Field(() => Int, { description: '1 is the closest. Equal forecasts share a rank.' }) rank!: number;
}

@Requires('plan:read')
@ObjectType('LaneForecast', { description: "By period, in the chain's unit. Each list is null until it is known." })
class LaneForecastType {
  @Field(() => String) seller!: string;
  @Field(() => String) buyer!: string;
  @Field(() => String) label!: string;
  @Field(() => String, { nullable: true }) unit!: string | null;
  @Field(() => [Float], { nullable: true, description: 'As the buyer published it.' }) ordered!: number[] | null;
  @Field(() => [Float], { nullable: true, description: 'As the seller published it.' }) offered!: number[] | null;
  @Field(() => [Float], { nullable: true }) agreed!: number[] | null;
  @Field(() => [Float], { nullable: true, description: 'In the firm periods.' }) dispatched!: number[] | null;
  @Field(() => String, { nullable: true, description: 'The code of the member that missed by less, if one did.' })
  closer!: string | null;
}

export const LaneForecastPage = pageTypeOf('LaneForecast', LaneForecastType, 'plan:read');
