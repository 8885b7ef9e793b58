import { Arg, Args, Ctx, ID, Int, Mutation, Query, Resolver } from 'type-graphql';
import { REQUEST_ID } from '../../core/cycles/named-steps.js';
import type { Import } from '../../generated/client.js';
import { inThread } from '../../platform/app/in-thread.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { checked } from '../../platform/refusals/checks.js';
import { applyImport, undoImport } from './apply-import.js';
import { openCase } from './case-files.js';
import { addFile, findDraft, findImport, startImport } from './drafts.js';
import { previewImport } from './preview-import.js';
import {
  asOptions,
  CaseReading,
  ImportOptionsInput,
  ImportPage,
  ImportPreview,
  ImportType,
  NamedFile,
  SpellingInput,
} from './types.js';

/** Steps on an import also need the permission to edit the tables that it is for. */
@Resolver()
export class ImportResolver {
  @Requires('data:edit')
  @Mutation(() => ImportType)
  startDataImport(@Arg('datasetId', () => ID) id: string, @Ctx() { actor }: Context): Promise<Import> {
    return startImport(actor, 'DATA', id);
  }

  @Requires('definition:edit')
  @Mutation(() => ImportType)
  startDefinitionImport(@Arg('cycleId', () => ID) id: string, @Ctx() { actor }: Context): Promise<Import> {
    return startImport(actor, 'DEFINITION', id);
  }

  @Requires('data:edit')
  @Mutation(() => ImportType)
  startSalesImport(@Ctx() { actor }: Context): Promise<Import> {
    return startImport(actor, 'SALES', actor.company.id);
  }

  @Requires('definition:edit')
  @Mutation(() => ImportType, {
    description: 'A workbook, a CSV or a zip of CSVs. Send a large file in pieces, under one name.',
  })
  addImportFile(
    @Arg('importId', () => ID) id: string,
    @Arg('file', () => NamedFile) { name, base64 }: NamedFile,
    @Arg('offset', () => Int, {
      nullable: true,
      description: 'The byte of the file at which this piece begins. With it, pieces may come twice and in any order.',
    })
    offset: number | null,
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | null,
    @Ctx() { actor }: Context,
  ): Promise<Import> {
    return addFile(actor, id, { name, base64, offset, requestId });
  }

  @Requires('definition:edit')
  @Query(() => ImportPreview)
  async importPreview(
    @Arg('importId', () => ID) id: string,
    @Arg('options', () => ImportOptionsInput, { nullable: true }) options: ImportOptionsInput | null,
    @Ctx() { actor }: Context,
  ): Promise<object> {
    return inThread(actor, previewImport, await findDraft(actor, id), asOptions(options));
  }

  @Requires('definition:edit')
  @Mutation(() => ImportType, { description: 'Applies it whole, or not at all.' })
  async applyImport(
    @Arg('importId', () => ID) id: string,
    @Arg('stamp', () => String) stamp: string,
    @Arg('options', () => ImportOptionsInput, { nullable: true }) options: ImportOptionsInput | null,
    @Ctx() { actor }: Context,
  ): Promise<Import> {
    await inThread(actor, applyImport, await findDraft(actor, id), asOptions(options), stamp);
    return findImport(actor, id);
  }

  @Requires('definition:edit')
  @Mutation(() => ImportType, { description: 'Refused if one of its rows was changed since.' })
  async undoImport(@Arg('importId', () => ID) id: string, @Ctx() { actor }: Context): Promise<Import> {
    await inThread(actor, undoImport, await findImport(actor, id));
    return findImport(actor, id);
  }

  @Requires('plan:read')
  @Query(() => ImportPage, {
    description:
      'The applied imports of a dataset, of a definition, or without either of the sales history. Newest first.',
  })
  imports(
    @Arg('datasetId', () => ID, { nullable: true }) datasetId: string | null,
    @Arg('cycleId', () => ID, { nullable: true }) cycleId: string | null,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<Import>> {
    const targetId = datasetId ?? cycleId ?? actor.company.id;
    return pageById(page, 'desc', (query) =>
      actor.reader.import.findMany({ ...query, where: { ...query.where, targetId, appliedAt: { not: null } } }),
    );
  }

  @Requires('plan:read')
  @Query(() => CaseReading, {
    description: 'Reads a case of any kind from JSON, a workbook or CSVs. Nothing is stored.',
  })
  readCase(
    @Arg('files', () => [NamedFile]) files: NamedFile[],
    @Arg('options', () => SpellingInput, { nullable: true }) options: SpellingInput | null,
    @Ctx() { actor }: Context,
  ): Promise<object> {
    checked((checks) => files.forEach(({ base64 }, i) => checks.base64(base64, ['files', i, 'base64'])));
    return inThread(actor, openCase, files, asOptions(options));
  }
}
