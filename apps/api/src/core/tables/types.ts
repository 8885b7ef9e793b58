import { type AnyRow, companyTables, definitionTables } from '@chainplan/tables';
import { Field, Float, InputType, ObjectType } from 'type-graphql';
import { pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { enumOf, JsonObject } from '../../platform/graphql/scalars.js';

export const DataTableEnum = enumOf('DataTable', Object.keys(companyTables));
export const DefinitionTableEnum = enumOf('DefinitionTable', Object.keys(definitionTables));
const FieldTypeEnum = enumOf(
  'FieldType',
  ['id', 'text', 'flag', 'choice', 'number', 'series'],
  'A SERIES is one number for all time, or an object of numbers by period.',
);
const FieldUnitEnum = enumOf('FieldUnit', [
  'quantity',
  'money',
  'moneyPerUnit',
  'fraction',
  'ratio',
  'periods',
  'room',
  'time',
  'days',
  'hours',
]);

const FEATURE = {
  nullable: true,
  description: 'It is shown to a company that needs this feature, or has data for it.',
};

export const RowPage = pageTypeOf('Row', JsonObject, 'company:read');

@InputType()
export class RowChanges {
  @Field(() => [JsonObject], {
    defaultValue: [],
    description: 'Whole rows. Each replaces the row with its key, or is added.',
  })
  upsert!: AnyRow[];
  @Field(() => [JsonObject], { defaultValue: [], description: 'The key fields of rows to remove.' }) remove!: AnyRow[];
  @Field(() => Boolean, { defaultValue: false, description: 'Removes all other rows that you may edit.' })
  replace!: boolean;
}

@Requires('anyone')
@ObjectType()
export class TableField {
  @Field(() => String) name!: string;
  @Field(() => FieldTypeEnum) type!: string;
  @Field(() => String) label!: string;
  @Field(() => String) help!: string;
  @Field(() => FieldUnitEnum, { nullable: true }) unit?: string;
  @Field(() => Boolean, { description: 'It holds a date such as 2027-03-15.' }) isDate!: boolean;
  @Field(() => Boolean) isKey!: boolean;
  @Field(() => Boolean) isRequired!: boolean;
  @Field(() => Boolean, {
    description: 'Such a series is 0 in a period without a value. Any other keeps its last value.',
  })
  isFlow!: boolean;
  @Field(() => Boolean, { description: 'Without a value there is no limit.' }) isLimit!: boolean;
  @Field(() => String, { nullable: true, description: 'The table whose codes it holds, or "members".' })
  refers?: string;
  @Field(() => [String], { nullable: true }) choices?: string[];
  @Field(() => Float, { nullable: true }) default?: number;
  @Field(() => String, FEATURE) feature?: string;
}

@Requires('anyone')
@ObjectType()
export class TableDefinition {
  @Field(() => DataTableEnum, { nullable: true }) dataTable?: string;
  @Field(() => DefinitionTableEnum, { nullable: true }) definitionTable?: string;
  @Field(() => String) name!: string;
  @Field(() => String) label!: string;
  @Field(() => String) help!: string;
  @Field(() => String, FEATURE) feature?: string;
  @Field(() => [TableField]) fields!: TableField[];
}
