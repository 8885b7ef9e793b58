import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root, Subscription } from 'type-graphql';
import type { Chain, Cycle } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { findCycle } from './change-cycle.js';
import { periodsOf } from './horizon.js';
import { chainWithId, membersOf, withChain } from './loaders.js';
import { ChainType, CyclePage, CycleType, Member } from './types.js';

@Resolver(() => CycleType)
export class CycleResolver {
  @Requires('company:read')
  @Query(() => CycleType)
  cycle(@Arg('id', () => ID) id: string, @Ctx() { actor }: Context): Promise<Cycle> {
    return findCycle(actor, id);
  }

  @Requires('company:read')
  @Query(() => CyclePage, { description: 'Those in which your company has taken part, newest first.' })
  cycles(
    @Arg('chainId', () => ID) chainId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<Cycle>> {
    return pageById(page, 'desc', (query) =>
      actor.reader.cycle.findMany({ ...query, where: { ...query.where, chainId } }),
    );
  }

  @Requires('company:read')
  @Subscription(() => CycleType, {
    description: "The cycle: at once, and whenever its stage or a member's progress changes.",
    subscribe: async ({ args, context }: { args: { id: string }; context: Context }) =>
      context.watch(`cycle:${(await findCycle(context.actor, args.id)).id}`),
  })
  cycleChanged(@Arg('id', () => ID) id: string, @Ctx() { actor }: Context): Promise<Cycle> {
    return findCycle(actor, id);
  }

  @FieldResolver(() => ChainType)
  chain(@Root() cycle: Cycle, @Ctx() { actor }: Context): Promise<Chain | null> {
    return chainWithId(actor, cycle.chainId);
  }

  @FieldResolver(() => [Member])
  members(@Root() cycle: Cycle, @Ctx() { actor }: Context): Promise<Member[]> {
    return membersOf(actor, cycle);
  }

  @FieldResolver(() => [String])
  async periods(@Root() cycle: Cycle, @Ctx() { actor }: Context): Promise<string[]> {
    return periodsOf(await withChain(actor, cycle));
  }
}
