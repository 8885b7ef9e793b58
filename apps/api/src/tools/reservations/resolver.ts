import type { OwnAdvice } from '@chainplan/cycle';
import type { Text } from '@chainplan/tables';
import {
  Arg,
  Args,
  ArgsType,
  Ctx,
  Field,
  FieldResolver,
  Float,
  ID,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import { moneyOf } from '../../core/plans/plans.js';
import { SolveType } from '../../core/solves/resolver.js';
import type { Solve } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Amount, JsonObject, Money } from '../../platform/graphql/scalars.js';
import { askWhatToReserve, suggestedCommitment } from './suggest.js';

@Requires('plan:read')
@ArgsType()
@ObjectType()
class ReservationArgs {
  @Field(() => String, {
    description: 'One of your lanes. All that carry its item between you and that partner count.',
  })
  lineKey!: string;
  @Field(() => String) firstPeriod!: string;
  @Field(() => String) lastPeriod!: string;
  @Field(() => Float, { description: 'For each of your own units that is not taken.' }) shortfallPrice!: number;
  @Field(() => Float, { nullable: true, description: 'What a buyer could count on without reserving. Default: 0.' })
  without?: number | null;
}

@Requires('plan:read')
@ObjectType({ description: 'One quantity that could be reserved. Its figures are expected over the scenarios.' })
class ReservationLevel {
  @Field(() => Float) quantity!: number;
  @Field(() => Float) taken!: number;
  @Field(() => Money) shortfallPayment!: Amount;
  @Field(() => Money, { description: 'What you earn more than without a reservation.' }) worth!: Amount;
  @Field(() => Float, { nullable: true, description: 'The extra shifts that you then book, if you are the seller.' })
  shifts!: number | null;
}

@Requires('plan:read')
@ObjectType()
class ScenarioQuantity {
  @Field(() => String, { nullable: true }) scenario!: string | null;
  @Field(() => Float) probability!: number;
  @Field(() => Float) quantity!: number;
}

@Requires('plan:read')
@ObjectType({ description: 'In your own units, from your own data.' })
class Reservation extends ReservationArgs {
  @Field(() => Float, { description: '0 if no reservation pays.' }) reserve!: number;
  @Field(() => Money) worth!: Amount;
  @Field(() => [ScenarioQuantity], { description: 'What the buyer would take.' }) wanted!: ScenarioQuantity[];
  @Field(() => [ReservationLevel]) levels!: ReservationLevel[];
  @Field(() => Boolean) proven!: boolean;
  @Field(() => [String]) warnings!: Text[];
  @Field(() => JsonObject, { nullable: true, description: "A row for the definition's commitments." })
  commitment!: object | null;
}

@Resolver(() => SolveType)
export class ReservationResolver {
  @Requires('plan:question')
  @Mutation(() => SolveType, {
    description: 'Finds how much to reserve, and what that is worth. Only your company sees it.',
  })
  suggestReservation(
    @Arg('planId', () => ID) planId: string,
    @Args(() => ReservationArgs) asked: ReservationArgs,
    @Ctx() { actor }: Context,
  ): Promise<Solve> {
    return askWhatToReserve(actor, planId, asked);
  }

  @Requires('plan:read')
  @Query(() => JsonObject, {
    nullable: true,
    description: "Your latest suggestion, as a row that this cycle's commitments lack.",
  })
  suggestedCommitment(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<object | null> {
    return suggestedCommitment(actor, cycleId);
  }

  @FieldResolver(() => Reservation, { nullable: true })
  reservation(@Root() { kind, answer }: Solve): unknown {
    if (kind !== 'RESERVATION' || !answer) return null;
    const { levels, worth, ...advice } = answer as OwnAdvice;
    return {
      ...advice,
      worth: moneyOf(worth),
      levels: levels.map(({ toBuyer, toSeller, shortfallPayment, ...level }) => ({
        ...level,
        shortfallPayment: moneyOf(shortfallPayment),
        worth: moneyOf(toBuyer ?? toSeller ?? 0),
      })),
    };
  }
}
