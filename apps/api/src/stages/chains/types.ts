import { Field, InputType, Int } from 'type-graphql';
import { PeriodUnitEnum } from '../../core/cycles/types.js';
import type { PeriodUnit } from '../../generated/enums.js';

export const CODE_HELP =
  "Your company's short code in the chain: up to 20 letters, digits, - or _. Default: from its name.";

@InputType()
export class ChainInput {
  @Field(() => String) name!: string;
  @Field(() => String, { description: 'An ISO 4217 code, such as EUR.' }) currency!: string;
  @Field(() => PeriodUnitEnum, { defaultValue: 'MONTH' }) periodUnit!: PeriodUnit;
  @Field(() => String) startPeriod!: string;
  @Field(() => Int, { defaultValue: 6 }) horizon!: number;
  @Field(() => Int, { defaultValue: 1 }) firmPeriods!: number;
  @Field(() => String, { nullable: true, description: CODE_HELP }) code?: string | null;
  @Field(() => Boolean, { nullable: true, description: 'As in the settings.' }) countsOnRests?: boolean | null;
  @Field(() => Int, { nullable: true, description: 'As in the settings, which can change it.' }) mostTrials?:
    number | null;
}
