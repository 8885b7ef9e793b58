import { INDICATORS } from '@chainplan/cycle';
import { Field, Float, Int, ObjectType } from 'type-graphql';
import { View } from '../../core/plans/types.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Amount, enumOf, Money } from '../../platform/graphql/scalars.js';

const IndicatorEnum = enumOf(
  'IndicatorName',
  INDICATORS,
  'STOCK_TURNS is a number a year, and the others are fractions.',
);

@Requires('plan:read')
@ObjectType({ description: 'A figure is null where it has no meaning.' })
class Indicator {
  @Field(() => IndicatorEnum) name!: string;
  @Field(() => Float, { nullable: true }) planned!: number | null;
  @Field(() => Float, { nullable: true }) actual!: number | null;
}

@Requires('plan:read')
@ObjectType({ description: "How much more a tier's orders vary than its demand. Tier 1 is nearest the customers." })
class Bullwhip {
  @Field(() => Int) tier!: number;
  @Field(() => Float, { nullable: true, description: "Over the agreed plan's horizon." }) planned!: number | null;
  @Field(() => Float, { nullable: true, description: "Over the chain's closed periods so far; it takes two." })
  actual!: number | null;
}

@Requires('plan:read')
@ObjectType({ description: 'The whole chain over the closed periods.' })
export class ChainResults {
  @Field(() => Money) plannedGain!: Amount;
  @Field(() => Money, {
    description:
      'Actual profit and what is carried forward, less the profit of the baseline. Demand that differed from the forecast is in it too.',
  })
  actualGain!: Amount;
  @Field(() => [Indicator]) indicators!: Indicator[];
  @Field(() => [Bullwhip]) bullwhip!: Bullwhip[];
}

@Requires('plan:read')
@ObjectType({ description: 'Your own company over the closed periods, before the settlement.' })
export class OwnResults {
  @Field(() => Money) baselineProfit!: Amount;
  @Field(() => Money) plannedProfit!: Amount;
  @Field(() => Money) actualProfit!: Amount;
  @Field(() => Money, {
    description: 'What the agreed plan leaves you in stock, goods in transit and backorders, over the baseline.',
  })
  carried!: Amount;
  @Field(() => [Indicator]) indicators!: Indicator[];
  @Field(() => View) view!: View;
}

@Requires('benefits:read')
@ObjectType('Payment')
class PaymentType {
  @Field(() => String) payerName!: string;
  @Field(() => String) payeeName!: string;
  @Field(() => Boolean) isOutgoing!: boolean;
  @Field(() => Money) amount!: Amount;
}

@Requires('benefits:read')
@ObjectType({ description: 'Your own company receives what is positive, and pays what is negative.' })
export class Settlement {
  @Field(() => Money, { description: 'Your part of the gain planned for the closed periods.' }) share!: Amount;
  @Field(() => Money, { description: 'baselineProfit + share − plannedProfit − carried.' }) compensation!: Amount;

  @Field(() => Money, {
    description: 'Compensation that a seller has not earned by delivering, and that goes back to those who pay.',
  })
  withheld!: Amount;
  @Field(() => Money, { description: "Received for partners' short deliveries, less paid for your own." })
  shortfall!: Amount;
  @Field(() => Money, { description: 'compensation + withheld + shortfall.' }) net!: Amount;
  @Field(() => Money, { description: 'actualProfit + carried + net − baselineProfit.' }) actualGain!: Amount;
  @Field(() => [PaymentType], { description: 'Those that you make or get.' }) payments!: PaymentType[];
}
