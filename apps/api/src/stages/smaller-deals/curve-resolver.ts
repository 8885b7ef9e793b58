import { Arg, Ctx, Field, FieldResolver, Float, ID, Int, Mutation, ObjectType, Resolver, Root } from 'type-graphql';
import { REQUEST_ID } from '../../core/cycles/named-steps.js';
import { LineType } from '../../core/plans/types.js';
import { SolveType } from '../../core/solves/resolver.js';
import type { Solve } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Amount, Money } from '../../platform/graphql/scalars.js';
import type { OwnPoint } from './curve.js';
import { takeSmallerDeal } from './take.js';
import { SmallerDeals } from './types.js';

@Requires('plan:read')
@ObjectType({
  description: 'One of your lanes that differs from the baseline. Quantities are your own, for all periods.',
})
class GainPointLane {
  @Field(() => LineType) line!: LineType;
  @Field(() => Float) baseline!: number;
  @Field(() => Float) planned!: number;
  @Field(() => Float, { description: 'The differences, summed period by period. They also show a shift in time.' })
  moved!: number;
}

@Requires('plan:read')
@ObjectType()
class GainPoint {
  @Field(() => Int, { description: 'The most lanes between members that differ from the baseline.' }) changes!: number;
  @Field(() => Money, { description: "The whole chain's." }) gain!: Amount;
  @Field(() => Boolean, { description: 'False where so many lanes may earn more.' }) proven!: boolean;
  @Field(() => Boolean, { description: 'It gains more than any before it, and enough to be shared.' }) isDeal!: boolean;
  @Field(() => [GainPointLane], { description: 'Only your own.' }) lanes!: GainPointLane[];
}

@Resolver(() => SmallerDeals)
export class CurveResolver {
  @FieldResolver(() => [GainPoint], {
    description:
      'The gain against the number of lanes, up to the full plan. Empty until a search has ended, and once it is stale.',
  })
  async curve(@Root() { search, isStale }: SmallerDeals, @Ctx() { actor }: Context): Promise<OwnPoint[]> {
    if (!search || isStale) return [];
    return (await actor.reader.curveView.findFirst({ where: { solveId: search.id } }))?.points ?? [];
  }

  @Requires('proposal:accept')
  @Mutation(() => SolveType, {
    description: "Makes a point of the curve the next version, as a counter does. All members' bounds stay.",
  })
  takeSmallerDeal(
    @Arg('proposalId', () => ID) id: string,
    @Arg('changes', () => Int, {
      nullable: true,
      description: 'Of a point before the last. Null goes back to the full plan.',
    })
    changes: number | null | undefined,
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | undefined,
    @Ctx() { actor }: Context,
  ): Promise<Solve> {
    return takeSmallerDeal(actor, id, changes ?? null, requestId);
  }
}
