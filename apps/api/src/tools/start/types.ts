import { Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import { PeriodUnitEnum } from '../../core/cycles/types.js';
import { DataTableEnum, TableDefinition } from '../../core/tables/types.js';
import type { PeriodUnit } from '../../generated/enums.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DateOrder, DecimalMark, FileFinding, ImportOptionsInput, SheetLayout } from '../files/types.js';

@Requires('data:edit')
@ObjectType({ description: "Your company's way from its files to its first plan." })
export class GuidedStart {
  @Field(() => Int) revision!: number;
  @Field(() => [String], { description: 'They are dropped once it is saved.' }) files!: string[];
  @Field(() => ID, { nullable: true, description: 'Of the chain that it made, once it is saved.' }) cycleId!:
    string | null;
  @Field(() => Boolean, { description: 'A local solve has been started in that cycle.' }) isSolved!: boolean;
}

@InputType()
class StartSettingsInput {
  @Field(() => String, { nullable: true }) name?: string | null;
  @Field(() => String, { nullable: true }) currency?: string | null;
  @Field(() => PeriodUnitEnum, { nullable: true }) periodUnit?: PeriodUnit | null;
  @Field(() => String, { nullable: true }) startPeriod?: string | null;
  @Field(() => Int, { nullable: true }) horizon?: number | null;
}

@InputType()
class StartAnswer {
  @Field(() => String, { description: "A gap's key." }) key!: string;
  @Field(() => Float, { nullable: true, description: 'Null takes the answer back.' }) value?: number | null;
}

@InputType({ description: 'What is not given stays as it is.' })
export class StartChange {
  @Field(() => ImportOptionsInput, { nullable: true, description: 'Its mappings, decimal mark, date order and year.' })
  options?: ImportOptionsInput | null;
  @Field(() => StartSettingsInput, { nullable: true }) settings?: StartSettingsInput | null;
  @Field(() => [StartAnswer], { defaultValue: [] }) answers!: StartAnswer[];
  @Field(() => [String], { defaultValue: [], description: 'Keys of proposed rows.' }) leaveOut!: string[];
  @Field(() => [String], { defaultValue: [] }) keep!: string[];
  @Field(() => [String], { defaultValue: [] }) removeFiles!: string[];
}

@Requires('data:edit')
@ObjectType()
class StartSettings {
  @Field(() => String) name!: string;
  @Field(() => String, { description: 'Empty until a file or a person names one.' }) currency!: string;
  @Field(() => PeriodUnitEnum) periodUnit!: PeriodUnit;
  @Field(() => String) startPeriod!: string;
  @Field(() => Int) horizon!: number;
}

@Requires('data:edit')
@ObjectType({ description: 'Something that the files do not say.' })
class StartGap {
  @Field(() => String) key!: string;
  @Field(() => String) question!: string;
  @Field(() => Boolean, { description: 'Its figures are fractions.' }) isPercent!: boolean;
  @Field(() => Boolean) isRequired!: boolean;
  @Field(() => Float, { nullable: true, description: 'What holds without an answer.' }) assumed?: number;
  @Field(() => Float, { nullable: true }) answer?: number;
}

@Requires('data:edit')
@ObjectType()
class ProposedFigure {
  @Field(() => String) label!: string;
  @Field(() => Float) value!: number;
  @Field(() => String) from!: string;
  @Field(() => Boolean) isAssumed!: boolean;
}

@Requires('data:edit')
@ObjectType()
class ProposedRow {
  @Field(() => String) key!: string;
  @Field(() => String) name!: string;
  @Field(() => String) from!: string;
  @Field(() => [ProposedFigure]) figures!: ProposedFigure[];
  @Field(() => Boolean) isLeftOut!: boolean;
  @Field(() => Boolean, { description: 'It goes with an item, a site or a resource that is left out.' })
  isOrphan!: boolean;
}

@Requires('data:edit')
@ObjectType()
class ProposedTable {
  @Field(() => DataTableEnum) table!: string;
  @Field(() => String) label!: string;
  @Field(() => Int, { description: 'How many rows would be saved.' }) kept!: number;
  @Field(() => Int, { description: 'How many rows the search finds.' }) found!: number;
  @Field(() => [ProposedRow], { description: 'The first hundred of those.' }) rows!: ProposedRow[];
}

@Requires('data:edit')
@ObjectType()
export class StartPreview {
  @Field(() => Int) revision!: number;
  @Field(() => [TableDefinition], { description: 'What a sheet can be taken for.' }) lists!: TableDefinition[];
  @Field(() => [SheetLayout]) layouts!: SheetLayout[];
  @Field(() => DecimalMark, { nullable: true }) decimal?: string;
  @Field(() => DateOrder, { nullable: true }) dateOrder?: string;
  @Field(() => Int, { nullable: true }) year?: number;
  @Field(() => [FileFinding], { description: 'These keep it from being saved.' }) problems!: FileFinding[];
  @Field(() => [FileFinding]) notes!: FileFinding[];
  @Field(() => StartSettings) settings!: StartSettings;
  @Field(() => String, { nullable: true, description: 'The sheet that names a currency.' }) currencyFrom?: string;
  @Field(() => String, { nullable: true }) lastSale?: string;
  @Field(() => Int) salesLines!: number;
  @Field(() => [String], { description: 'Why the rows that are kept cannot be saved together.' }) conflicts!: string[];
  @Field(() => [String]) warnings!: string[];
  @Field(() => [String], { description: 'The names that were taken for others.' }) matches!: string[];
  @Field(() => [StartGap]) gaps!: StartGap[];
  @Field(() => [ProposedTable]) tables!: ProposedTable[];
}
