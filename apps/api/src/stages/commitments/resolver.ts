import type { OwnUse } from '@chainplan/cycle';
import { Arg, Ctx, Field, Float, ID, ObjectType, Query, Resolver } from 'type-graphql';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Amount, Money } from '../../platform/graphql/scalars.js';
import { commitmentUse } from './use.js';

@Requires('plan:read')
@ObjectType()
class BookedShifts {
  @Field(() => String) site!: string;
  @Field(() => String) resource!: string;
  @Field(() => Float) count!: number;
}

@Requires('plan:read')
@ObjectType({ description: "In your own unit if all its items share one, and otherwise in the chain's." })
class CommitmentUse {
  @Field(() => String) id!: string;
  @Field(() => Boolean) isSeller!: boolean;
  @Field(() => String, { description: 'The code of the other end.' }) partner!: string;
  @Field(() => String, { nullable: true, description: 'The item or family. Null for all items.' }) subject!:
    string | null;
  @Field(() => String, { nullable: true }) unit!: string | null;
  @Field(() => String) first!: string;
  @Field(() => String) last!: string;
  @Field(() => Float) least!: number;
  @Field(() => Float, { nullable: true }) most!: number | null;
  @Field(() => Float, { description: 'Dispatched, and neither lost nor taken back.' }) taken!: number;
  @Field(() => Float) onOrder!: number;
  @Field(() => Float, { description: 'Asked for and not delivered. It costs the buyer no shortfall.' })
  excused!: number;
  @Field(() => Float, { description: 'Beyond the orders; expected over the scenarios.' }) planned!: number;
  @Field(() => Float, { description: 'Of the least, after all these.' }) left!: number;
  @Field(() => Float, { description: 'The part of that which is due within the horizon.' }) shortfall!: number;
  @Field(() => Float, { nullable: true }) shortfallPrice!: number | null;
  @Field(() => Money) shortfallPayment!: Amount;
  @Field(() => Boolean, { description: 'Part of the least falls to periods after those of the plan.' })
  goesOn!: boolean;
  @Field(() => Boolean, { description: 'The scenarios plan different quantities.' }) isMean!: boolean;
  @Field(() => [BookedShifts], { description: 'Your own in the span, if you are the seller.' }) shifts!: BookedShifts[];
}

@Resolver()
export class CommitmentResolver {
  @Requires('plan:read')
  @Query(() => [CommitmentUse], { description: 'How much of your commitments is used.' })
  commitmentUse(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('planId', () => ID, { nullable: true, description: 'Default: the orders and the agreed plan, as they stand.' })
    planId: string | null,
    @Ctx() { actor }: Context,
  ): Promise<OwnUse[]> {
    return commitmentUse(actor, cycleId, planId);
  }
}
