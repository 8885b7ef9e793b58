import { Arg, Ctx, Field, ID, Int, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import { takeTurn, type Turn } from '../../core/agents/mailbox.js';
import { CycleType } from '../../core/cycles/types.js';
import type { Cycle } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { JsonObject } from '../../platform/graphql/scalars.js';
import { type AgentBrief, briefFor } from './brief.js';
import { choosePrivateMode } from './choice.js';
import { approveAgentPlan } from './local-plan.js';

@Requires('plan:make')
@ObjectType()
class AgentTurn {
  @Field(() => String, { description: 'When it changes, so has the brief.' }) state!: string;
  @Field(() => ID, { nullable: true }) questionId!: string | null;
  @Field(() => JsonObject, { nullable: true }) request!: object | null;
}

@Resolver()
export class AgentResolver {
  @Requires('definition:edit')
  @Mutation(() => CycleType, {
    description: 'Whether your data stays with your own agent. A sharing rule that needs more becomes EQUAL.',
  })
  choosePrivateMode(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('revision', () => Int) revision: number,
    @Arg('isPrivate', () => Boolean) isPrivate: boolean,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return choosePrivateMode(actor, cycleId, revision, isPrivate);
  }

  @Requires('plan:make')
  @Query(() => JsonObject, {
    description: 'For `chainplan agent` of the same version: the terms and plans that concern it.',
  })
  agentBrief(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<AgentBrief> {
    return briefFor(actor, cycleId);
  }

  @Requires('plan:make')
  @Mutation(() => CycleType, { description: 'For `chainplan agent`: the shared quantities of its local plan.' })
  approveAgentPlan(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('revision', () => Int) revision: number,
    @Arg('plan', () => JsonObject) plan: object,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return approveAgentPlan(actor, cycleId, revision, plan);
  }

  @Requires('plan:make')
  @Mutation(() => AgentTurn, {
    description: 'For `chainplan agent`: leaves an answer and, if it `knows` the state, waits a while for a question.',
  })
  async agentTurn(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('knows', () => String, { nullable: true }) knows: string | null,
    @Arg('questionId', () => ID, { nullable: true }) questionId: string | null,
    @Arg('answer', () => JsonObject, { nullable: true }) answer: object | null,
    @Ctx() context: Context,
  ): Promise<Turn> {
    const turn = await takeTurn(context.actor, cycleId, { knows, questionId, answer });
    // The key may have been revoked while it waited, and then the guard refuses the turn's fields.
    await context.identify();
    return turn;
  }
}
