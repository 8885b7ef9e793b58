import { CASE_KINDS, msg } from '@chainplan/tables';
import { GraphQLError, GraphQLScalarType } from 'graphql';
import { ArgsType, Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import { TableDefinition } from '../../core/tables/types.js';
import { pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DateTime, enumOf, JsonObject } from '../../platform/graphql/scalars.js';
import { checked } from '../../platform/refusals/checks.js';
import type { ImportOptions } from './read-import.js';

const FileFormat = enumOf(
  'FileFormat',
  ['xlsx', 'csv'],
  "Several tables as CSV come in a zip. Headings and numbers are in the request's language.",
);
export const DecimalMark = enumOf('DecimalMark', ['point', 'comma']);
export const DateOrder = enumOf('DateOrder', ['day-first', 'month-first']);
const Question = enumOf(
  'Question',
  ['decimal', 'dateOrder', 'year', 'columns', 'units'],
  'What a file leaves open, and an option settles.',
);
const SheetsAre = enumOf(
  'SheetsAre',
  ['item', 'customer', 'parts'],
  "A sheet's name is its item or its customer, or the sheets add up.",
);
const DatesAre = enumOf('DatesAre', ['day', 'week', 'month']);
const Repeated = enumOf('Repeated', ['add', 'refuse'], 'What becomes of rows with the same key.');
export const CaseKind = enumOf('CaseKind', Object.keys(CASE_KINDS));

const Cell = new GraphQLScalarType({
  name: 'Cell',
  description: 'Text, a number or a truth value.',
  parseValue(value) {
    if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value;
    throw new GraphQLError('A cell is text, a number or a truth value.');
  },
});

@InputType()
export class SheetInput {
  @Field(() => String) name!: string;
  @Field(() => [[Cell]], { nullable: 'items', description: 'The first row is the header.' }) rows!: (
    string | number | boolean | null
  )[][];
}

@InputType()
export class NamedFile {
  @Field(() => String) name!: string;
  @Field(() => String) base64!: string;
}

@ArgsType()
export class FormatArgs {
  @Field(() => FileFormat, { defaultValue: 'xlsx' }) format!: 'xlsx' | 'csv';
}

@ArgsType()
export class ExportArgs extends FormatArgs {
  @Field(() => Boolean, { defaultValue: false, description: 'Help and example rows, in place of your own.' })
  template!: boolean;
}

@Requires('plan:read')
@ObjectType('MappedColumn')
@InputType()
class ColumnChoice {
  @Field(() => String) heading!: string;
  @Field(() => String, {
    nullable: true,
    description: 'Null leaves it out. Also `period`, `year`, `unit` or `per`, and for sales `month`, `week` or `day`.',
  })
  field?: string | null;
  @Field(() => Float, { nullable: true, description: 'Multiplies its figures.' }) factor?: number | null;
}

@Requires('plan:read')
@ObjectType({ description: 'What every row holds in a field that has no column.' })
@InputType('ConstantInput')
class Constant {
  @Field(() => String) field!: string;
  @Field(() => String) value!: string;
}

@Requires('plan:read')
@ObjectType({ description: 'The fields that a from-to matrix has down its side, across its top and in its cells.' })
@InputType('MatrixInput')
class Matrix {
  @Field(() => String) rows!: string;
  @Field(() => String) columns!: string;
  @Field(() => String) values!: string;
}

@Requires('plan:read')
@ObjectType({ description: "How many of an item's own units one `unit` is." })
@InputType('UnitInput')
class UnitFactor {
  @Field(() => String) unit!: string;
  @Field(() => String, { nullable: true, description: 'Without it, of every item.' }) item?: string | null;
  @Field(() => Float) factor!: number;
}

@InputType({
  description: 'Corrects how the sheets of one layout are read. It is remembered once the import is applied.',
})
class MappingInput {
  @Field(() => String) layout!: string;
  @Field(() => String, { nullable: true, description: 'Null leaves the sheets out.' }) table?: string | null;
  @Field(() => [ColumnChoice], { nullable: true }) columns?: ColumnChoice[] | null;
  @Field(() => [Constant], { nullable: true, description: 'A key with several makes a row for each.' }) constants?:
    Constant[] | null;
  @Field(() => Boolean, { nullable: true, description: "Answers a layout's `lastTime`." }) asLastTime?: boolean | null;
  @Field(() => Repeated, { nullable: true }) repeated?: 'add' | 'refuse' | null;
  @Field(() => Matrix, { nullable: true, description: 'Null says that the sheets are no matrix.' })
  matrix?: Matrix | null;
  @Field(() => [UnitFactor], { nullable: true, description: "Where a column names each row's unit." }) units?:
    UnitFactor[] | null;
  @Field(() => String, { nullable: true, description: 'For sales whose file names no item.' }) item?: string | null;
  @Field(() => SheetsAre, { nullable: true }) sheetsAre?: 'item' | 'customer' | 'parts' | null;
  @Field(() => DatesAre, { nullable: true }) datesAre?: 'day' | 'week' | 'month' | null;
  @Field(() => [String], { nullable: true, description: 'Labels that look like totals, and are not.' }) notTotals?:
    string[] | null;
}

@InputType({ description: 'Answers to what a file cannot settle. They are never remembered.' })
export class SpellingInput {
  @Field(() => Boolean, {
    nullable: true,
    description:
      "For a person who reads the preview. Asks about a decimal mark that is only likely, and tries the usual names of sheets and columns beside Chainplan's own.",
  })
  askInDoubt?: boolean | null;
  @Field(() => DecimalMark, { nullable: true }) decimal?: 'point' | 'comma' | null;
  @Field(() => DateOrder, { nullable: true }) dateOrder?: 'day-first' | 'month-first' | null;
  @Field(() => Boolean, { defaultValue: false, description: 'Serial dates in a CSV count from 1904, not 1900.' })
  from1904!: boolean;
  @Field(() => Int, { nullable: true, description: 'Of months and weeks that are written without one.' }) year?:
    number | null;
}

@InputType('ImportOptions')
export class ImportOptionsInput extends SpellingInput {
  @Field(() => Boolean, {
    defaultValue: false,
    description: 'In the tables that the files hold, removes the rows that they lack.',
  })
  replace!: boolean;
  @Field(() => Boolean, {
    nullable: true,
    description: "Cells that were saved after the import's first preview stay as they are.",
  })
  keepLater?: boolean;
  @Field(() => Boolean, {
    nullable: true,
    description: 'Adds the items and sites that the files name and no list has.',
  })
  addUnlisted?: boolean;
  @Field(() => [MappingInput], { defaultValue: [] }) mappings!: MappingInput[];
  @Field(() => [String], { defaultValue: [] }) skipSheets!: string[];
}

/** In a mapping, null takes back what was remembered; only for a table, a matrix or a field does it mean "none". */
export function asOptions(given: Partial<ImportOptionsInput> | null | undefined): ImportOptions {
  const { mappings = [], from1904, year, ...rest } = given ?? {};
  const withoutNulls = (input: object): object =>
    Object.fromEntries(
      Object.entries(input).flatMap(([name, value]) =>
        value === undefined ? [] : [[name, ['table', 'matrix'].includes(name) ? value : (value ?? undefined)]],
      ),
    );
  checked((checks) => {
    checks.between(year ?? 2000, 1900, 2199, ['options', 'year']);
    for (const [i, { columns, units }] of mappings.entries())
      checks.that(
        [...(columns ?? []), ...(units ?? [])].every(({ factor }) => (factor ?? 1) > 0),
        ['options', 'mappings', i],
        msg('A factor must be more than 0.'),
      );
  });
  return {
    ...withoutNulls({ ...rest, year }),
    dateSystem: from1904 ? 1904 : undefined,
    mappings: mappings.map(({ layout, item, columns, units, ...mapping }) => ({
      layout,
      ...withoutNulls({ ...mapping, item: item && item.trim() }),
      columns: columns?.map(({ heading, field, factor }) => ({
        heading,
        field: field ?? null,
        factor: factor ?? undefined,
      })),
      ...(units !== undefined && { units: (units ?? []).map((each) => ({ ...each, item: each.item ?? undefined })) }),
    })),
  };
}

@Requires('plan:read')
@ObjectType('Import')
export class ImportType {
  @Field(() => ID) id!: string;
  @Field(() => [String]) files!: string[];
  @Field(() => DateTime, { nullable: true }) appliedAt?: Date;
  @Field(() => DateTime, { nullable: true }) undoneAt?: Date;
  @Field(() => Int) added!: number;
  @Field(() => Int) changed!: number;
  @Field(() => Int) removed!: number;
}

export const ImportPage = pageTypeOf('Import', ImportType, 'plan:read');

@Requires('plan:read')
@ObjectType()
export class FileFinding {
  @Field(() => String, { nullable: true }) sheet?: string;
  @Field(() => String, { nullable: true, description: 'Such as C7.' }) cell?: string;
  @Field(() => String) message!: string;
  @Field(() => Question, { nullable: true }) asks?: string;
}

@Requires('plan:read')
@ObjectType({ description: 'A column, or all the columns of one series by period.' })
class SheetColumn {
  @Field(() => String) heading!: string;
  @Field(() => [String]) periods!: string[];
  @Field(() => [String]) samples!: string[];
  @Field(() => String, { nullable: true }) field?: string;
  @Field(() => Float, { nullable: true }) factor?: number;
}

@Requires('plan:read')
@ObjectType({ description: "A unit in the files that is not the item's own." })
class UnitConversion {
  @Field(() => String) unit!: string;
  @Field(() => String, { description: "The item's own unit, if it has one." }) into!: string;
  @Field(() => String, { nullable: true }) item?: string;
  @Field(() => Float, { nullable: true, description: 'Null until a mapping gives it.' }) factor?: number;
}

@Requires('plan:read')
@ObjectType({ description: 'What was said of the last file with these headings, and may not be true of this one.' })
class LastTime {
  @Field(() => String, { nullable: true }) item?: string;
  @Field(() => [Constant]) constants!: Constant[];
  @Field(() => [ColumnChoice], { description: 'Those that had a factor.' }) columns!: ColumnChoice[];
  @Field(() => [UnitFactor]) units!: UnitFactor[];
}

@Requires('plan:read')
@ObjectType({ description: 'How the sheets that share their headings were read.' })
export class SheetLayout {
  @Field(() => String) layout!: string;
  @Field(() => [String]) sheets!: string[];
  @Field(() => String, { nullable: true }) table?: string;
  @Field(() => [SheetColumn]) columns!: SheetColumn[];
  @Field(() => Boolean, { description: "An earlier import's mapping was used." }) remembered!: boolean;
  @Field(() => String, { nullable: true }) item?: string;
  @Field(() => SheetsAre, { nullable: true }) sheetsAre?: string;
  @Field(() => DatesAre, { nullable: true }) datesAre?: string;
  @Field(() => [String], { description: 'The labels that were taken for totals.' }) totals!: string[];
  @Field(() => [String]) notTotals!: string[];
  @Field(() => [Constant], { description: 'Given or proposed, as are `repeated` and `matrix`.' })
  constants!: Constant[];
  @Field(() => Repeated, { nullable: true }) repeated?: string;
  @Field(() => Matrix, { nullable: true }) matrix?: Matrix;
  @Field(() => [String], { description: 'Required fields with neither a column nor a constant.' }) lacking!: string[];
  @Field(() => [UnitConversion]) conversions!: UnitConversion[];
  @Field(() => LastTime, { nullable: true, description: 'Not applied until `asLastTime` says so.' })
  lastTime?: LastTime;
}

@Requires('plan:read')
@ObjectType()
class RowDifference {
  @Field(() => JsonObject, { nullable: true }) before?: object;
  @Field(() => JsonObject, { nullable: true }) after?: object;
}

@Requires('plan:read')
@ObjectType()
class TableDifference {
  @Field(() => String) table!: string;
  @Field(() => Int) added!: number;
  @Field(() => Int) changed!: number;
  @Field(() => Int) removed!: number;
  @Field(() => Int) unchanged!: number;
  @Field(() => Float, {
    nullable: true,
    description: "For sales, the sum of what was read, to compare with the file's own total.",
  })
  quantity?: number;
  @Field(() => [String], { description: 'The periods outside the horizon that the files have figures for.' })
  outside!: string[];
  @Field(() => [RowDifference], { description: 'The first hundred changed, removed and added rows.' })
  samples!: RowDifference[];
  @Field(() => Int, {
    description: 'How many rows were saved after the first preview in cells that the files fill otherwise.',
  })
  laterCount!: number;
  @Field(() => [RowDifference], {
    description: 'The first hundred of those: `before` with `keepLater`, and `after` without.',
  })
  later!: RowDifference[];
}

@Requires('plan:read')
@ObjectType({ description: 'The first 500 codes of the items, or of the sites.' })
class ImportCodes {
  @Field(() => String) table!: string;
  @Field(() => [String], { description: 'In the data or in the files.' }) listed!: string[];
  @Field(() => [String], { description: 'Only named by other rows. `addUnlisted` adds them.' }) unlisted!: string[];
  @Field(() => Int) unlistedCount!: number;
}

@Requires('plan:read')
@ObjectType()
export class ImportPreview {
  @Field(() => String, { description: 'Applying names it, so that what is saved is what was shown.' }) stamp!: string;
  @Field(() => [String]) sheets!: string[];
  @Field(() => [TableDefinition], { description: 'Those that the import can fill.' }) tables!: TableDefinition[];
  @Field(() => [SheetLayout]) layouts!: SheetLayout[];
  @Field(() => [ImportCodes]) codes!: ImportCodes[];
  @Field(() => [FileFinding], { description: 'These keep it from being applied.' }) problems!: FileFinding[];
  @Field(() => [FileFinding], { description: 'What was left out, or taken in a certain way.' }) notes!: FileFinding[];
  @Field(() => [TableDifference]) changes!: TableDifference[];
}

@Requires('plan:read')
@ObjectType()
export class CaseReading {
  @Field(() => JsonObject, { nullable: true, description: 'As in a JSON case file. Null if there are problems.' })
  case?: object;
  @Field(() => [FileFinding]) problems!: FileFinding[];
  @Field(() => [FileFinding]) notes!: FileFinding[];
}
