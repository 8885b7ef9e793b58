import type { CaseKindName } from '@chainplan/tables';
import { Arg, Args, Ctx, ID, Query, Resolver } from 'type-graphql';
import { DataTableEnum, DefinitionTableEnum } from '../../core/tables/types.js';
import { inThread } from '../../platform/app/in-thread.js';
import type { Context } from '../../platform/graphql/context.js';
import { FileType } from '../../platform/graphql/file.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { JsonObject } from '../../platform/graphql/scalars.js';
import { exportCase, exportCaseTemplate } from './case-files.js';
import { exportCompany } from './export-company.js';
import { exportPlanData, exportTables, spreadsheet } from './exports.js';
import { CaseKind, ExportArgs, FormatArgs, SheetInput } from './types.js';

@Resolver()
export class ExportResolver {
  @Requires('plan:read')
  @Query(() => FileType, { description: 'One table, or all. It imports again unchanged.' })
  exportData(
    @Arg('datasetId', () => ID) id: string,
    @Arg('table', () => DataTableEnum, { nullable: true }) table: string | null,
    @Args(() => ExportArgs) args: ExportArgs,
    @Ctx() { actor, language }: Context,
  ): Promise<FileType> {
    return inThread(actor, exportTables, 'DATA', id, { ...args, table, language });
  }

  @Requires('plan:read')
  @Query(() => FileType, { description: 'The data behind one of your local plans, as it stood when that was made.' })
  exportPlanData(
    @Arg('planId', () => ID) id: string,
    @Args(() => FormatArgs) { format }: FormatArgs,
    @Ctx() { actor, language }: Context,
  ): Promise<FileType> {
    return inThread(actor, exportPlanData, id, { format, language });
  }

  @Requires('plan:read')
  @Query(() => FileType, { description: 'The rows that you see, of one table or of all.' })
  exportDefinition(
    @Arg('cycleId', () => ID) id: string,
    @Arg('table', () => DefinitionTableEnum, { nullable: true }) table: string | null,
    @Args(() => ExportArgs) args: ExportArgs,
    @Ctx() { actor, language }: Context,
  ): Promise<FileType> {
    return inThread(actor, exportTables, 'DEFINITION', id, { ...args, table, language });
  }

  @Requires('plan:read')
  @Query(() => FileType)
  exportSales(@Args(() => ExportArgs) args: ExportArgs, @Ctx() { actor, language }: Context): Promise<FileType> {
    return inThread(actor, exportTables, 'SALES', actor.company.id, { ...args, language });
  }

  @Requires('company:export')
  @Query(() => FileType, { description: 'All that your company has here, as a zip archive. The audit trail notes it.' })
  exportCompany(@Ctx() { actor, language }: Context): Promise<FileType> {
    return inThread(actor, exportCompany, language);
  }

  @Requires('plan:read')
  @Query(() => FileType, { description: 'The given case, as `readCase` reads it back.' })
  exportCase(
    @Arg('case', () => JsonObject) document: object,
    @Args(() => FormatArgs) { format }: FormatArgs,
    @Ctx() { actor, language }: Context,
  ): Promise<FileType> {
    return inThread(actor, exportCase, document, { format, language });
  }

  @Requires('plan:read')
  @Query(() => FileType, { description: 'A case to fill in, with help and example rows.' })
  caseTemplate(
    @Arg('kind', () => CaseKind) kind: CaseKindName,
    @Args(() => FormatArgs) { format }: FormatArgs,
    @Ctx() { actor, language }: Context,
  ): Promise<FileType> {
    return inThread(actor, exportCaseTemplate, kind, { format, language });
  }

  @Requires('company:read')
  @Query(() => FileType, { description: 'Writes the given rows to a file, in which text stays text.' })
  spreadsheet(
    @Arg('name', () => String) name: string,
    @Arg('sheets', () => [SheetInput]) sheets: SheetInput[],
    @Args(() => FormatArgs) { format }: FormatArgs,
    @Ctx() { actor, language }: Context,
  ): Promise<FileType> {
    return inThread(actor, spreadsheet, name, sheets.length > 0 ? sheets : [{ name, rows: [] }], {
      format,
      language,
    });
  }
}
