import { Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import { PeriodUnitEnum } from '../../core/cycles/types.js';
import type { PeriodUnit } from '../../generated/enums.js';
import { pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';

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

@InputType({ description: 'What is not given stays as it is.' })
export class ChainCorrection {
  @Field(() => String, { nullable: true }) name?: string | null;
  @Field(() => String, { nullable: true, description: 'It voids the signatures, and converts no figure.' })
  currency?: string | null;
}

@Requires('plan:read')
@ObjectType({ description: "Your company's data for a chain that it no longer sees." })
export class KeptDataset {
  @Field(() => ID, { description: 'For `dataRows`, `exportData` and `copyOf`.' }) id!: string;
  @Field(() => String) name!: string;
  @Field(() => String, { description: 'As it was when your company left.' }) chainName!: string;
  @Field(() => String) currency!: string;
}

export const KeptDatasetPage = pageTypeOf('KeptDataset', KeptDataset, 'plan:read');
