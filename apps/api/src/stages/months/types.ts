import { Field, Float, Int, ObjectType } from 'type-graphql';
import { LineKindEnum, LineType } from '../../core/plans/types.js';
import { pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Amount, Money } from '../../platform/graphql/scalars.js';

const SOME_NULL = { nullable: 'items' } as const;

@Requires('plan:read')
@ObjectType()
class MonthlyWeek {
  @Field(() => String) week!: string;
  @Field(() => String) month!: string;
  @Field(() => Boolean, { description: 'Its quantities are actuals.' }) isDone!: boolean;
}

@Requires('plan:read')
@ObjectType()
class FamilyItem {
  @Field(() => LineType) line!: LineType;
  @Field(() => [Float], { ...SOME_NULL, description: "In the item's own unit." }) weeks!: (number | null)[];
}

@Requires('plan:read')
@ObjectType({ description: 'What your company buys, makes, trades with one partner, sells or holds of a family.' })
class FamilyLine {
  @Field(() => String) key!: string;
  @Field(() => LineKindEnum) kind!: string;
  @Field(() => String) name!: string;
  @Field(() => String, {
    nullable: true,
    description: "Null also where its items' units differ: the agreed ones are added up.",
  })
  unit!: string | null;
  @Field(() => String, { nullable: true }) partnerName!: string | null;
  @Field(() => [Float], { description: "By month. Stock is that at the month's end." }) quantities!: number[];
  @Field(() => [Float], { ...SOME_NULL, description: "The band's lower end, by month." }) least!: (number | null)[];
  @Field(() => [Float], SOME_NULL) most!: (number | null)[];
  @Field(() => [Float], { ...SOME_NULL, description: 'Null for a week that no plan reaches.' }) weeks!: (
    number | null
  )[];
  @Field(() => [FamilyItem]) items!: FamilyItem[];
}

export const FamilyLinePage = pageTypeOf('FamilyLine', FamilyLine, 'plan:read');

@Requires('plan:read')
@ObjectType('MonthlyPlan', { description: "Your company's part of a monthly plan, with a cycle's weeks against it." })
export class MonthlyPlanType {
  @Field(() => Int, { description: 'The number of the cycle that made it.' }) madeIn!: number;
  @Field(() => Boolean) isAgreed!: boolean;
  @Field(() => [String]) months!: string[];
  @Field(() => [MonthlyWeek], { description: "Those of the months that the cycle's horizon touches." })
  weeks!: MonthlyWeek[];
  @Field(() => String, { description: 'The month whose first cycle makes the next one, at the latest.' })
  renewal!: string;
  @Field(() => Boolean) isRenewalAsked!: boolean;
  @Field(() => Money, {
    nullable: true,
    description:
      'What the whole chain earns in these months beyond planning alone. It is an estimate by families, on which no money moves. Null where it is not known.',
  })
  expectedGain!: Amount | null;
}

@Requires('plan:read')
@ObjectType({ description: 'What the monthly plan adds to what your firm periods carry forward.' })
class MonthlyAccount {
  @Field(() => Money, { description: 'By how much the stock that was built ahead has risen in worth to you.' })
  revalued!: Amount;
  @Field(() => Money) advancedBefore!: Amount;
  @Field(() => Money, { description: 'Your part of what weeks have given up, which later gains pay back first.' })
  advanced!: Amount;
  @Field(() => Money, { description: 'Your part of what is paid back to companies that have left.' })
  paidToFormer!: Amount;
}

@Requires('plan:read')
@ObjectType({ description: "Each figure is the part of a resource's regular time that goes into making goods." })
class CapacityOffer {
  @Field(() => String) site!: string;
  @Field(() => String) resource!: string;
  @Field(() => Float, { description: 'By the latest monthly plan.' }) counted!: number;
  @Field(() => Float, { description: 'In the planned weeks in which it was full.' }) reached!: number;
  @Field(() => Float, { nullable: true, description: 'For the monthly plans to come.' }) taken!: number | null;
}

@Requires('plan:read')
@ObjectType('MonthlyLevel')
export class MonthlyLevelType {
  @Field(() => MonthlyPlanType, { nullable: true }) plan!: MonthlyPlanType | null;
  @Field(() => [String]) warnings!: string[];
  @Field(() => MonthlyAccount, { nullable: true, description: "From the cycle's joint solve on." })
  account!: MonthlyAccount | null;
  @Field(() => [CapacityOffer]) offers!: CapacityOffer[];
}
