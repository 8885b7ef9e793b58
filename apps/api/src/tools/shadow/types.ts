import { Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import { SharingRuleEnum } from '../../core/cycles/types.js';
import { ShadowBasis, ShadowStatus } from '../../generated/enums.js';
import { pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DateTime, enumOf, Money } from '../../platform/graphql/scalars.js';

export const ShadowStatusEnum = enumOf('ShadowStatus', Object.values(ShadowStatus), "WAITING is for members' leave.");
const ShadowBasisEnum = enumOf('ShadowBasis', Object.values(ShadowBasis));

@InputType()
export class ShadowYearInput {
  @Field(() => ShadowBasisEnum, {
    nullable: true,
    description: 'By default PAST_SALES. Where no member has any, it runs on the forecast, and says so.',
  })
  basis?: ShadowBasis | null;
  @Field(() => Int, { nullable: true, description: 'In periods. By default 12 months, 52 weeks or 91 days.' })
  length?: number | null;
  @Field(() => Int, { nullable: true, description: "The periods that each step plans. By default the cycle's." })
  window?: number | null;
  @Field(() => Float, { nullable: true, description: 'Of the forecast, from 0 to 1. By default 0.2.' })
  error?: number | null;
  @Field(() => Int, { nullable: true, description: 'On the forecast. By default 10.' }) runs?: number | null;
}

@Requires('plan:read')
@ObjectType({ description: 'Over the runs: the mean, the worst and the best.' })
class MoneySpread {
  @Field(() => Money) mean!: string;
  @Field(() => Money) low!: string;
  @Field(() => Money) high!: string;
}

@Requires('plan:read')
@ObjectType({ description: 'Means over the runs.' })
class MoneyBothWays {
  @Field(() => Money) alone!: string;
  @Field(() => Money) together!: string;
}

@Requires('plan:read')
@ObjectType({ description: 'Means over the runs. Null where there is nothing to measure.' })
class RatioBothWays {
  @Field(() => Float, { nullable: true }) alone!: number | null;
  @Field(() => Float, { nullable: true }) together!: number | null;
}

@Requires('plan:read')
@ObjectType()
class ShadowBullwhip {
  @Field(() => Int, { description: 'Tier 1 is nearest the customers.' }) tier!: number;
  @Field(() => Float, { nullable: true }) alone!: number | null;
  @Field(() => Float, { nullable: true }) together!: number | null;
}

@Requires('plan:read')
@ObjectType({ description: "Together less alone. A member's is after compensation." })
class ShadowGain {
  @Field(() => Money, { description: 'By one plan for the whole stretch, on the forecast.' }) promised!: string;
  @Field(() => MoneySpread) gain!: MoneySpread;
  @Field(() => [MoneySpread], { description: 'Cumulative.' }) gainByPeriod!: MoneySpread[];
  @Field(() => Float, { nullable: true, description: 'The part of the runs that did so. Null after one run.' })
  chanceBelowAlone!: number | null;
  @Field(() => RatioBothWays) fillRate!: RatioBothWays;
}

@Requires('plan:read')
@ObjectType()
class ChainInShadowYear {
  @Field(() => ShadowGain) gains!: ShadowGain;
  @Field(() => Float, { nullable: true, description: 'Of its mean value, together against alone: -0.1 is 10% less.' })
  stockChange!: number | null;
  @Field(() => Float, { nullable: true }) closingStockChange!: number | null;
  @Field(() => [ShadowBullwhip]) bullwhip!: ShadowBullwhip[];
}

@Requires('plan:read')
@ObjectType()
class MemberInShadowYear {
  @Field(() => ShadowGain) gains!: ShadowGain;
  @Field(() => MoneyBothWays, { description: 'Before compensation.' }) profit!: MoneyBothWays;
  @Field(() => Money, { description: 'Negative when you pay.' }) compensation!: string;
  @Field(() => Money, { description: 'The profit together, plus the compensation.' }) final!: string;
  @Field(() => MoneyBothWays, { description: 'Its mean value over the periods.' }) stock!: MoneyBothWays;
  @Field(() => MoneyBothWays) closingStock!: MoneyBothWays;
}

@Requires('plan:read')
@ObjectType({ description: "The chain's figures and your own. It holds no partner's." })
export class ShadowResult {
  @Field(() => [String], { description: 'On past sales, those in which they were made.' }) periods!: string[];
  @Field(() => Float, { nullable: true, description: 'That demand was drawn with. Null on past sales.' })
  error!: number | null;
  @Field(() => Int) window!: number;
  @Field(() => SharingRuleEnum) rule!: string;
  @Field(() => Int, { description: 'Those that were completed.' }) runs!: number;
  @Field(() => Boolean, { description: 'The time limit has ended some of its searches.' }) isCutShort!: boolean;
  @Field(() => [String], { description: 'The same for all members.' }) warnings!: string[];
  @Field(() => ChainInShadowYear) chain!: ChainInShadowYear;
  @Field(() => MemberInShadowYear) own!: MemberInShadowYear;
}

@Requires('plan:read')
@ObjectType('ShadowYear', { description: 'The chain, run period by period: once alone, and once together.' })
export class ShadowYearType {
  @Field(() => ID) id!: string;
  @Field(() => ShadowStatusEnum) status!: string;
  @Field(() => String) askerName!: string;
  @Field(() => DateTime) createdAt!: Date;
  @Field(() => ShadowBasisEnum, { description: 'As asked for, like `length`, `window`, `error` and `runs`.' })
  basis!: string;
  @Field(() => Int) length!: number;
  @Field(() => Int) window!: number;
  @Field(() => Float) error!: number;
  @Field(() => Int) runs!: number;
  @Field(() => Float, { nullable: true, description: 'How far it is, while it runs.' }) fraction!: number | null;
  @Field(() => String, { nullable: true, description: 'Why it has failed, or was stopped.' }) failure!: string | null;
}

export const ShadowYearPage = pageTypeOf('ShadowYear', ShadowYearType, 'plan:read');
