import { type Explanation, type OwnMove, type OwnShortage, readMoney, writeMoney } from '@chainplan/cycle';
import { groupBy } from '@chainplan/lists';
import { sumCents } from '@chainplan/planning';
import { Arg, Args, Ctx, FieldResolver, ID, Int, Mutation, Resolver, Root } from 'type-graphql';
import { PlanType } from '../../core/plans/types.js';
import { SolveType } from '../../core/solves/resolver.js';
import type { Plan, Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { batchedOne, orThrow } from '../../platform/graphql/batch.js';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { analysePlan, stressPlan } from './questions.js';
import { Analysis, Move, MoveGroup, ShockArgs, Shortage, StressTest } from './types.js';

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

  @FieldResolver(() => [MoveGroup], { description: 'The `moves`, summed by their kinds.' })
  async moveGroups(
    @Root() { id }: Plan,
    @Arg('most', () => Int, { nullable: true, description: 'How many of each kind to list. Default: all.' })
    most: number | null,
    @Ctx() { actor }: Context,
  ): Promise<MoveGroup[]> {
    const { moves } = await explanationOf(actor, id);
    return [...groupBy(moves, ({ kind }) => kind)].map(([kind, own]) => ({
      kind,
      count: own.length,
      amount: writeMoney(sumCents(own.map(({ amount }) => readMoney(amount)))),
      moves: own.filter((_, i) => i < (most ?? Infinity)),
    }));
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
