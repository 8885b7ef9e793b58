import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  ID,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import { findCycle } from '../../core/cycles/change-cycle.js';
import { participantsOf } from '../../core/cycles/loaders.js';
import { CycleType } from '../../core/cycles/types.js';
import { SolveType } from '../../core/solves/resolver.js';
import type { Cycle, Publication, SharedMarket, Solve } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageThrough, pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { Demand, SharedMarketType } from '../definition/types.js';
import { agreeConsensus, proposeConsensus } from './consensus.js';
import { startJointSolve } from './joint-solve.js';
import { publishPlan } from './publish.js';
import { PublishedLineType } from './published-lines.js';

@Requires('plan:read')
@ObjectType('Publication', { description: 'What one member shows another of its approved local plan.' })
class PublicationType {
  @Field(() => String) from!: string;
  @Field(() => String) to!: string;
  @Field(() => [PublishedLineType]) lines!: PublishedLineType[];
}

const PublicationPage = pageTypeOf('Publication', PublicationType, 'plan:read');

@Resolver(() => SharedMarketType)
export class ExchangeResolver {
  @Requires('plan:read')
  @Query(() => PublicationPage, { description: 'Those from and to your company.' })
  async publications(
    @Arg('cycleId', () => ID) cycleId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<Publication>> {
    await findCycle(actor, cycleId);
    return pageThrough(
      page,
      await actor.reader.publication.findMany({ where: { cycleId }, orderBy: [{ from: 'asc' }, { to: 'asc' }] }),
      ({ from, to }) => `${from} ${to}`,
    );
  }

  @Requires('plan:make')
  @Mutation(() => CycleType)
  publishPlan(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<Cycle> {
    return publishPlan(actor, cycleId);
  }

  @Requires('plan:make')
  @Mutation(() => SharedMarketType)
  proposeConsensus(
    @Arg('marketId', () => ID) id: string,
    @Arg('revision', () => Int) revision: number,
    @Arg('demand', () => [Demand]) demand: Demand[],
    @Ctx() { actor }: Context,
  ): Promise<SharedMarket> {
    return proposeConsensus(actor, id, revision, demand);
  }

  @Requires('plan:make')
  @Mutation(() => SharedMarketType)
  agreeConsensus(
    @Arg('marketId', () => ID) id: string,
    @Arg('revision', () => Int) revision: number,
    @Ctx() { actor }: Context,
  ): Promise<SharedMarket> {
    return agreeConsensus(actor, id, revision);
  }

  @Requires('plan:make')
  @Mutation(() => SolveType, {
    description: 'Freezes a snapshot, and finds the baseline, the joint plan and the shares.',
  })
  startJointSolve(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<Solve> {
    return startJointSolve(actor, cycleId);
  }

  @FieldResolver(() => [String], { description: 'The codes of the members that agree to this consensus.' })
  async agreedBy(@Root() market: SharedMarket, @Ctx() { actor }: Context): Promise<string[]> {
    return (await participantsOf(actor, market.cycleId))
      .filter(({ companyId }) => market.agreedBy.includes(companyId))
      .map(({ code }) => code);
  }
}
