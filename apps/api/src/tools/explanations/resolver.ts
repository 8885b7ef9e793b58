import type { Explanation, OwnMove, OwnShortage } from '@chainplan/cycle';
import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Resolver, Root } from 'type-graphql';
import { PlanType } from '../../core/plans/types.js';
import { SolveType } from '../../core/solves/resolver.js';
import type { Plan, Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { batchedOne, orThrow } from '../../platform/graphql/batch.js';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { analysePlan, stressPlan } from './questions.js';
import { Analysis, Move, ShockArgs, Shortage, StressTest } from './types.js';

const explanationRowOf = orThrow(
  batchedOne(
    ({ reader }, ids) =>
      reader.planView.findMany({ where: { planId: { in: ids } }, select: { planId: true, explanation: true } }),
    ({ planId }) => planId,
  ),
);

/** Plans from before there were explanations have none. */
async function explanationOf(actor: Actor, planId: string): Promise<Explanation> {
  return (await explanationRowOf(actor, planId)).explanation ?? { shortages: [], moves: [] };
}

@Resolver(() => PlanType)
export class ExplanationResolver {
  @FieldResolver(() => [Shortage], { description: 'Why your demand is short: the 200 largest by value.' })
  async shortages(@Root() { id }: Plan, @Ctx() { actor }: Context): Promise<OwnShortage[]> {
    return (await explanationOf(actor, id)).shortages;
  }

  @FieldResolver(() => [Move], { description: "Where a proposal's gain comes from. The amounts sum to it." })
  async moves(@Root() { id }: Plan, @Ctx() { actor }: Context): Promise<OwnMove[]> {
    return (await explanationOf(actor, id)).moves;
  }
}

@Resolver(() => SolveType)
export class QuestionResolver {
  @Requires('plan:question')
  @Mutation(() => SolveType, {
    description: 'Finds what to expand, and what a weight on the worst outcomes would do. Only your company sees it.',
  })
  analysePlan(@Arg('planId', () => ID) planId: string, @Ctx() { actor }: Context): Promise<Solve> {
    return analysePlan(actor, planId);
  }

  @Requires('plan:question')
  @Mutation(() => SolveType, { description: 'Changes nothing, and only your company sees it.' })
  stressPlan(
    @Arg('planId', () => ID) planId: string,
    @Args(() => ShockArgs) shock: ShockArgs,
    @Ctx() { actor }: Context,
  ): Promise<Solve> {
    return stressPlan(actor, planId, shock);
  }

  @FieldResolver(() => Analysis, { nullable: true })
  analysis(@Root() { kind, answer }: Solve): unknown {
    return kind === 'ANALYSIS' ? answer : null;
  }

  @FieldResolver(() => StressTest, { nullable: true })
  stressTest(@Root() { kind, answer }: Solve): unknown {
    return kind === 'STRESS' ? answer : null;
  }
}
