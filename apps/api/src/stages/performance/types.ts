import { INDICATORS } from '@chainplan/cycle';
import type { Text } from '@chainplan/tables';
import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import { View } from '../../core/plans/types.js';
import { DisputeStatus, SettlementLineKind } from '../../generated/enums.js';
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
      'Actual profit, what is carried forward and unplanned stock, less the profit of the baseline. Demand that differed from the forecast is in it too.',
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
  @Field(() => Money, {
    description: 'What you hold in stock, in transit and in process beyond the agreed plan, at cost.',
  })
  unplannedStock!: Amount;
  @Field(() => Money, { description: "What your corrections of earlier cycles' actuals add to your profit." })
  correctedProfit!: Amount;
  @Field(() => [Indicator]) indicators!: Indicator[];
  @Field(() => View) view!: View;
}

@Requires('benefits:read')
@ObjectType('Payment')
export class PaymentType {
  @Field(() => String) payerName!: string;
  @Field(() => String) payeeName!: string;
  @Field(() => Boolean) isOutgoing!: boolean;
  @Field(() => Money) amount!: Amount;
}

const LineKindEnum = enumOf(
  'SettlementLineKind',
  Object.values(SettlementLineKind),
  'A CORRECTION is of an earlier settlement, which stays as it was signed. RELEASED was in dispute in an earlier one. CARRIAGE is for a load that a carrier did not take, or room that a shipper left empty. ADVANCE pays a company that has left what it had advanced for a monthly plan.',
);
const DisputeStatusEnum = enumOf(
  'DisputeStatus',
  Object.values(DisputeStatus),
  'RELEASED by its payer, or WAIVED by its payee.',
);

@Requires('benefits:read')
@ObjectType('SettlementLine')
class SettlementLineType {
  @Field(() => ID) id!: string;
  @Field(() => LineKindEnum) kind!: SettlementLineKind;
  @Field(() => String) label!: Text;
  @Field(() => Money) amount!: Amount;
  @Field(() => Boolean, { description: 'All or part of it is among the disputes.' }) isDisputed!: boolean;
}

@Requires('benefits:read')
@ObjectType('Dispute', { description: 'The part of a disputed line that passes between your company and one other.' })
class DisputeType extends PaymentType {
  @Field(() => ID) id!: string;
  @Field(() => String) label!: Text;
  @Field(() => String) reason!: string;
  @Field(() => Boolean, { description: 'Your company raised it.' }) isMine!: boolean;
  @Field(() => DisputeStatusEnum) status!: DisputeStatus;
  @Field(() => Int, { nullable: true, description: 'Once released: the number of the cycle whose settlement pays it.' })
  settledIn!: number | null;
}

@Requires('benefits:read')
@ObjectType({ description: 'Your own company receives what is positive, and pays what is negative.' })
export class Settlement {
  @Field(() => String, { description: 'Changes whenever your payments do.' }) version!: string;
  @Field(() => Money, { description: 'Your part of the gain planned for the closed periods.' }) share!: Amount;
  @Field(() => Money, { description: 'baselineProfit + share − plannedProfit − carried.' }) compensation!: Amount;

  @Field(() => Money, {
    description: 'Compensation that a seller has not earned by delivering, and that goes back to those who pay.',
  })
  withheld!: Amount;
  @Field(() => Money, { description: "Received for partners' short deliveries, less paid for your own." })
  shortfall!: Amount;
  @Field(() => [SettlementLineType], { description: 'Those three by item, and all the others.' })
  lines!: SettlementLineType[];
  @Field(() => Money, { description: 'The sum of the lines.' }) net!: Amount;
  @Field(() => Money, { description: 'The part of `net` that disputes keep out of the payments.' }) disputed!: Amount;
  @Field(() => Money, { description: 'net − disputed, which the payments and the held ones sum to.' }) due!: Amount;
  @Field(() => [DisputeType]) disputes!: DisputeType[];
  @Field(() => Money, {
    description:
      'actualProfit + carried + unplannedStock + correctedProfit + net − baselineProfit, without pools and what is waived or released. A shortfall under a commitment counts once.',
  })
  actualGain!: Amount;
  @Field(() => [PaymentType], { description: 'Those that you make or get, once the cycle is closed.' })
  payments!: PaymentType[];
  @Field(() => [PaymentType], {
    description: 'Those with a member that the others went on without, while they wait for a signature.',
  })
  heldPayments!: PaymentType[];
}
