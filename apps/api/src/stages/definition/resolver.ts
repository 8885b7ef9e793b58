import type { AnyRow, DefinitionTableName } from '@chainplan/tables';
import { Arg, Args, Ctx, ID, Int, Mutation, Query, Resolver } from 'type-graphql';
import { findCycle } from '../../core/cycles/change-cycle.js';
import { CycleType } from '../../core/cycles/types.js';
import { definitionStore } from '../../core/tables/store.js';
import { DefinitionTableEnum, RowPage } from '../../core/tables/types.js';
import type { AuditEntry, Cycle, SharedMarket } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { editDefinition, signDefinition } from './definition.js';
import { type DefinitionReview, reviewDefinition } from './review.js';
import { changeSettings } from './settings.js';
import { shareMarket, unshareMarket } from './shared-markets.js';
import {
  DefinitionChange,
  DefinitionReviewType,
  DefinitionRevisionPage,
  SettingsInput,
  SharedMarketInput,
  SharedMarketPage,
} from './types.js';

@Resolver()
export class DefinitionResolver {
  @Requires('plan:read')
  @Query(() => RowPage, { description: 'The rows that concern your company.' })
  async definitionRows(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('table', () => DefinitionTableEnum) table: DefinitionTableName,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<AnyRow>> {
    await findCycle(actor, cycleId);
    return definitionStore.page(actor.reader, cycleId, table, page);
  }

  @Requires('plan:read')
  @Query(() => SharedMarketPage)
  async sharedMarkets(
    @Arg('cycleId', () => ID) cycleId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<SharedMarket>> {
    await findCycle(actor, cycleId);
    return pageById(page, 'asc', (query) =>
      actor.reader.sharedMarket.findMany({ ...query, where: { ...query.where, cycleId } }),
    );
  }

  @Requires('plan:read')
  @Query(() => DefinitionReviewType, { description: 'What to know before signing.' })
  definitionReview(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<DefinitionReview> {
    return reviewDefinition(actor, cycleId);
  }

  @Requires('plan:read')
  @Query(() => DefinitionRevisionPage, { description: 'Who changed which term from what to what, newest first.' })
  async definitionRevisions(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('since', () => Int, { nullable: true, description: 'Only those after this revision.' }) since: number | null,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<AuditEntry & { isMine: boolean }>> {
    await findCycle(actor, cycleId);
    return pageById(page, 'desc', async (query) => {
      const where = { ...query.where, cycleId, revision: { gt: since ?? 0 } };
      const entries = await actor.reader.auditEntry.findMany({ ...query, where });
      return entries.map((entry) => ({ ...entry, isMine: entry.actorId === actor.id }));
    });
  }

  @Requires('definition:edit')
  @Mutation(() => CycleType, {
    description:
      'Applies all changes or none. If a term changes, here or by any other step, that voids the signatures.',
  })
  editDefinition(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('revision', () => Int) revision: number,
    @Arg('changes', () => [DefinitionChange]) changes: DefinitionChange[],
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return editDefinition(actor, cycleId, revision, changes);
  }

  @Requires('definition:edit')
  @Mutation(() => CycleType)
  changeSettings(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('revision', () => Int) revision: number,
    @Arg('input', () => SettingsInput) input: SettingsInput,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return changeSettings(actor, cycleId, revision, input);
  }

  @Requires('definition:edit')
  @Mutation(() => CycleType, {
    description: 'Names a market that you serve with others, or replaces the one of this customer and item.',
  })
  shareMarket(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('revision', () => Int) revision: number,
    @Arg('input', () => SharedMarketInput) input: SharedMarketInput,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return shareMarket(actor, cycleId, revision, input);
  }

  @Requires('definition:edit')
  @Mutation(() => CycleType)
  unshareMarket(
    @Arg('marketId', () => ID) id: string,
    @Arg('revision', () => Int, { description: "The definition's." }) revision: number,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return unshareMarket(actor, id, revision);
  }

  @Requires('definition:sign')
  @Mutation(() => CycleType)
  signDefinition(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('revision', () => Int) revision: number,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return signDefinition(actor, cycleId, revision);
  }
}
