import { Arg, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import { findCycle } from '../../core/cycles/change-cycle.js';
import { proposalOf } from '../../core/plans/loaders.js';
import type { SolveState } from '../../core/solves/cancel.js';
import { SolveType } from '../../core/solves/resolver.js';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { lookForSmallerDeals, stopLookingForDeals } from './search.js';
import { isStale, latestSearch, whyNoSearch } from './standing.js';
import { SmallerDeals } from './types.js';

@Resolver(() => SmallerDeals)
export class SmallerDealsResolver {
  @Requires('plan:read')
  @Query(() => SmallerDeals, { nullable: true, description: 'Null until there is a proposal.' })
  async smallerDeals(
    @Arg('cycleId', () => ID) cycleId: string,
    @Ctx() { actor }: Context,
  ): Promise<SmallerDeals | null> {
    const { db } = actor.app;
    const proposal = await proposalOf(actor, (await findCycle(actor, cycleId)).id);
    if (!proposal) return null;
    const [whyNot, search] = await Promise.all([whyNoSearch(db, proposal), latestSearch(db, cycleId)]);
    const isCutShort = search?.status === 'DONE' && search.isCutShort;
    return { cycleId, whyNot, search, isCutShort, isStale: !!search && (await isStale(db, search, proposal)) };
  }

  @Requires('plan:question')
  @Mutation(() => SolveType, {
    description: 'All members see the search. While it runs, or its result still holds, asking again returns it.',
  })
  lookForSmallerDeals(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<SolveState> {
    return lookForSmallerDeals(actor, cycleId);
  }

  @Requires('plan:question')
  @Mutation(() => SolveType, { nullable: true, description: 'Cancels the search for smaller deals, if one runs.' })
  stopLookingForDeals(
    @Arg('cycleId', () => ID) cycleId: string,
    @Ctx() { actor }: Context,
  ): Promise<SolveState | null> {
    return stopLookingForDeals(actor, cycleId);
  }
}
