import type { DocumentType, UblDocument } from '@chainplan/ubl';
import { Arg, Args, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import { findCycle } from '../../core/cycles/change-cycle.js';
import type { ReceivedDocument } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { FileType } from '../../platform/graphql/file.js';
import { requireRole } from '../../platform/graphql/guard.js';
import { type Page, PageArgs, pageById } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { previewDocument, readDocument, receiveDocument } from './receive.js';
import { forecastDocuments } from './send-forecast.js';
import { orderDocuments } from './send-orders.js';
import { DocumentArgs, DocumentReport, DocumentTypeEnum, ReceivedDocumentPage } from './types.js';

/** Only the file tells that it is a forecast, which edits data and needs that permission too. */
async function permitted(args: DocumentArgs, context: Context): Promise<UblDocument> {
  await findCycle(context.actor, args.cycleId);
  const document = await readDocument(args.document);
  if (document.type === 'Forecast') requireRole('data:edit', context.actor);
  return document;
}

@Resolver()
export class DocumentResolver {
  @Requires('plan:read')
  @Query(() => [FileType], {
    description: 'UBL 2.1: orders with partners, their responses and their despatch advices.',
  })
  orderDocuments(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('orderIds', () => [ID], { nullable: true, description: 'Default: all.' }) orderIds: string[] | undefined,
    @Arg('types', () => [DocumentTypeEnum], { nullable: true, description: 'Default: all.' })
    types: DocumentType[] | undefined,
    @Ctx() { actor }: Context,
  ): Promise<FileType[]> {
    return orderDocuments(actor, cycleId, orderIds, types);
  }

  @Requires('plan:read')
  @Query(() => [FileType], {
    description: 'UBL 2.1: a forecast for each partner, by the agreed plan, or until then by your approved one.',
  })
  forecastDocuments(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<FileType[]> {
    return forecastDocuments(actor, cycleId);
  }

  @Requires('orders:handle')
  @Query(() => DocumentReport, { description: 'What a UBL document says and would do, or why it would be refused.' })
  async previewDocument(
    @Args(() => DocumentArgs) args: DocumentArgs,
    @Ctx() context: Context,
  ): Promise<DocumentReport> {
    return previewDocument(context.actor, args, await permitted(args, context));
  }

  @Requires('orders:handle')
  @Mutation(() => DocumentReport, { description: 'Applies a UBL document: whole or not at all, and only once.' })
  async receiveDocument(
    @Args(() => DocumentArgs) args: DocumentArgs,
    @Ctx() context: Context,
  ): Promise<DocumentReport> {
    return receiveDocument(context.actor, args, await permitted(args, context));
  }

  @Requires('plan:read')
  @Query(() => ReceivedDocumentPage, { description: 'Those that your company has applied, the newest first.' })
  receivedDocuments(
    @Arg('chainId', () => ID) chainId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<ReceivedDocument>> {
    return pageById(page, 'desc', (query) =>
      actor.reader.receivedDocument.findMany({ ...query, where: { ...query.where, chainId } }),
    );
  }
}
