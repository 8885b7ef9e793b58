import { at, lookupBy } from '@chainplan/lists';
import { Arg, Args, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import { findCycle } from '../../core/cycles/change-cycle.js';
import { REQUEST_ID } from '../../core/cycles/named-steps.js';
import { SolveType } from '../../core/solves/resolver.js';
import type { ChangeRequest, Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { acceptChange, declineChange } from './answers.js';
import { priceChange } from './pricing.js';
import { ChangePage, ChangeType, WishInput } from './types.js';

@Resolver()
export class ChangeResolver {
  @Requires('plan:read')
  @Query(() => ChangePage, { description: 'Your own, and those of others that concern you. Newest first.' })
  async changes(
    @Arg('cycleId', () => ID) cycleId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<ChangeType>> {
    await findCycle(actor, cycleId);
    return pageById(page, 'desc', async (query) =>
      withOwnParts(actor, await actor.reader.changeRequest.findMany({ ...query, where: { ...query.where, cycleId } })),
    );
  }

  @Requires('plan:make')
  @Mutation(() => SolveType, {
    description:
      "Plans again on today's data, and moves as little as it can. The answer is among `changes`, and binds nobody yet. It counts as a trial question.",
  })
  priceChange(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('wish', () => WishInput) wish: WishInput,
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | null,
    @Ctx() { actor }: Context,
  ): Promise<Solve> {
    return priceChange(actor, cycleId, { ...wish }, requestId);
  }

  @Requires('proposal:accept')
  @Mutation(() => ChangeType, {
    description:
      "The author's acceptance asks the members whose orders change. With the last of theirs, the orders change.",
  })
  async acceptChange(@Arg('changeId', () => ID) id: string, @Ctx() { actor }: Context): Promise<ChangeType> {
    return at(await withOwnParts(actor, [await acceptChange(actor, id)]), 0);
  }

  @Requires('proposal:accept')
  @Mutation(() => ChangeType, { description: 'Ends it for all. The orders stand.' })
  async declineChange(@Arg('changeId', () => ID) id: string, @Ctx() { actor }: Context): Promise<ChangeType> {
    return at(await withOwnParts(actor, [await declineChange(actor, id)]), 0);
  }
}

async function withOwnParts({ reader, company }: Actor, requests: readonly ChangeRequest[]): Promise<ChangeType[]> {
  const where = { companyId: company.id, requestId: { in: requests.map(({ id }) => id) } };
  const parts = lookupBy(await reader.changePart.findMany({ where }), ({ requestId }) => requestId);
  return requests.map((request) => ({
    ...request,
    ...parts.of(request.id),
    solveId: request.authorId === company.id ? request.solveId : null,
  }));
}
