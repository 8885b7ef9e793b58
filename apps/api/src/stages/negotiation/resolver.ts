import { Arg, Args, Ctx, Field, Float, ID, InputType, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import { findCycle } from '../../core/cycles/change-cycle.js';
import { REQUEST_ID } from '../../core/cycles/named-steps.js';
import { CycleType } from '../../core/cycles/types.js';
import { SolveType } from '../../core/solves/resolver.js';
import type { Comment, Cycle, Solve } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById, pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DateTime } from '../../platform/graphql/scalars.js';
import { addComment } from './comments.js';
import { acceptProposal, counterProposal } from './negotiation.js';

@InputType({
  description:
    'A limit on one of your lanes, operations, purchases or trips, in your own units. Give both ends the same to fix it.',
})
class BoundInput {
  @Field(() => String) lineKey!: string;
  @Field(() => String) period!: string;
  @Field(() => Float, { nullable: true }) least!: number | null;
  @Field(() => Float, { nullable: true }) most!: number | null;
}

@Requires('plan:read')
@ObjectType('Comment')
class CommentType {
  @Field(() => ID) id!: string;
  @Field(() => String, { nullable: true }) lineKey!: string | null;
  @Field(() => String) author!: string;
  @Field(() => String) companyName!: string;
  @Field(() => String) text!: string;
  @Field(() => DateTime) createdAt!: Date;
}

const CommentPage = pageTypeOf('Comment', CommentType, 'plan:read');

@Resolver()
export class NegotiationResolver {
  @Requires('proposal:accept')
  @Mutation(() => CycleType)
  acceptProposal(@Arg('proposalId', () => ID) id: string, @Ctx() { actor }: Context): Promise<Cycle> {
    return acceptProposal(actor, id);
  }

  @Requires('plan:make')
  @Mutation(() => SolveType, {
    description:
      'Solves again with these bounds in place of your earlier ones. A new proposal voids all acceptances; if the solve fails, the last one stands.',
  })
  counterProposal(
    @Arg('proposalId', () => ID) id: string,
    @Arg('bounds', () => [BoundInput]) bounds: BoundInput[],
    @Ctx() { actor }: Context,
  ): Promise<Solve> {
    return counterProposal(actor, id, bounds, 'COUNTER');
  }

  @Requires('plan:make')
  @Mutation(() => SolveType, {
    description: 'Works out what a counter would cost. The others learn only that you asked.',
  })
  tryCounter(
    @Arg('proposalId', () => ID) id: string,
    @Arg('bounds', () => [BoundInput]) bounds: BoundInput[],
    @Ctx() { actor }: Context,
  ): Promise<Solve> {
    return counterProposal(actor, id, bounds, 'TRIAL');
  }

  @Requires('plan:read')
  @Query(() => CommentPage, { description: 'Newest first.' })
  async comments(
    @Arg('cycleId', () => ID) cycleId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<Comment>> {
    await findCycle(actor, cycleId);
    return pageById(page, 'desc', (query) =>
      actor.reader.comment.findMany({ ...query, where: { ...query.where, cycleId } }),
    );
  }

  @Requires('cycle:discuss')
  @Mutation(() => CommentType, {
    description:
      'On a lane it is seen by the two ends, on a load by its shipper and its carrier, on any other line by your company, and without a line by all members.',
  })
  addComment(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('text', () => String) words: string,
    @Arg('lineKey', () => String, { nullable: true }) lineKey: string | null,
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | null,
    @Ctx() { actor }: Context,
  ): Promise<Comment> {
    return addComment(actor, cycleId, words, lineKey, requestId);
  }
}
