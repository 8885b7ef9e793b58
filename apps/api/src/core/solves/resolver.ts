import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  Float,
  ID,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
  Subscription,
} from 'type-graphql';
import { type Plan, SolveKind, SolveStatus } from '../../generated/client.js';
import { batchedOne } from '../../platform/graphql/batch.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById, pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Amount, DateTime, enumOf, Money } from '../../platform/graphql/scalars.js';
import { findCycle } from '../cycles/change-cycle.js';
import { planWithId } from '../plans/loaders.js';
import { PlanType, View } from '../plans/types.js';
import { BUT_PLAN, cancelSolve, findSolve, type SolveState, takePlanSoFar } from './cancel.js';
import { SOLVE_STEPS } from './task.js';

const SolveKindEnum = enumOf(
  'SolveKind',
  Object.values(SolveKind),
  'JOINT, OUTLOOK and SMALLER_DEALS are seen by all members, and the others by their author alone.',
);
export const SolveStatusEnum = enumOf('SolveStatus', Object.values(SolveStatus));
const SolveStepEnum = enumOf('SolveStep', SOLVE_STEPS);

@Requires('plan:read')
@ObjectType()
class RoundGain {
  @Field(() => Int) round!: number;
  @Field(() => Money, { description: 'The best that all agents had confirmed by then.' }) gain!: Amount;
}

@Requires('plan:read')
@ObjectType()
class Rounds {
  @Field(() => Int) count!: number;
  @Field(() => [RoundGain]) gains!: RoundGain[];
}

@Requires('plan:read')
@ObjectType('Solve')
export class SolveType {
  @Field(() => ID) id!: string;
  @Field(() => SolveKindEnum) kind!: SolveKind;
  @Field(() => SolveStatusEnum) status!: SolveStatus;
  @Field(() => SolveStepEnum, { nullable: true }) step!: string | null;
  @Field(() => Float, { nullable: true, description: 'How much of the step is done, if that is known.' }) fraction!:
    number | null;
  @Field(() => Float, {
    nullable: true,
    description: 'While a local solve searches: the most that a better plan could add, as a fraction.',
  })
  gap!: number | null;
  @Field(() => Boolean, { description: 'It is searching, and has a plan that can be taken.' }) hasPlan!: boolean;
  @Field(() => String, { nullable: true }) failure!: string | null;
  @Field(() => Money, { nullable: true, description: "What a counter takes off the chain's gain." })
  chainCost!: Amount | null;
  @Field(() => Money, { nullable: true, description: 'What a counter takes off your own final profit.' })
  ownCost!: Amount | null;
  @Field(() => Rounds, { nullable: true, description: 'In a cycle with private members.' }) rounds!: object | null;
  @Field(() => DateTime) createdAt!: Date;
  @Field(() => DateTime, { nullable: true }) finishedAt!: Date | null;
}

const SolvePage = pageTypeOf('Solve', SolveType, 'plan:read');
const reasonsOf = batchedOne(
  ({ reader }, ids) => reader.solveReasons.findMany({ where: { solveId: { in: ids } } }),
  ({ solveId }) => solveId,
);
const planSoFarOf = batchedOne(
  ({ reader }, ids) => reader.solve.findMany({ where: { id: { in: ids } }, select: { id: true, planSoFar: true } }),
  ({ id }) => id,
);

@Resolver(() => SolveType)
export class SolveResolver {
  @Requires('plan:read')
  @Query(() => SolveType)
  solve(@Arg('id', () => ID) id: string, @Ctx() { actor }: Context): Promise<SolveState> {
    return findSolve(actor, id);
  }

  @Requires('plan:read')
  @Query(() => SolvePage, { description: 'Newest first.' })
  async solves(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('kind', () => SolveKindEnum, { nullable: true }) kind: SolveKind | null,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<SolveState>> {
    await findCycle(actor, cycleId);
    return pageById(page, 'desc', (query) =>
      actor.reader.solve.findMany({
        ...query,
        where: { ...query.where, cycleId, kind: kind ?? undefined },
        omit: BUT_PLAN,
      }),
    );
  }

  @Requires('plan:read')
  @Subscription(() => SolveType, {
    description: 'The solve: at once, and at each step of its progress.',
    subscribe: async ({ args, context }: { args: { id: string }; context: Context }) =>
      context.watch(`solve:${(await findSolve(context.actor, args.id)).id}`),
  })
  solveChanged(@Arg('id', () => ID) id: string, @Ctx() { actor }: Context): Promise<SolveState> {
    return findSolve(actor, id);
  }

  @Requires('plan:make')
  @Mutation(() => SolveType, { description: 'To run a cancelled or failed solve again, start it again.' })
  cancelSolve(@Arg('solveId', () => ID) id: string, @Ctx() { actor }: Context): Promise<SolveState> {
    return cancelSolve(actor, id);
  }

  @Requires('plan:make')
  @Mutation(() => SolveType, { description: 'Ends the search with its best plan, once the solve `hasPlan`.' })
  takePlanSoFar(@Arg('solveId', () => ID) id: string, @Ctx() { actor }: Context): Promise<SolveState> {
    return takePlanSoFar(actor, id);
  }

  @FieldResolver(() => View, {
    nullable: true,
    description: 'While a local solve searches: its best plan of a moment ago.',
  })
  async planSoFar(@Root() solve: SolveState, @Ctx() { actor }: Context): Promise<unknown> {
    return solve.status === 'RUNNING' ? (await planSoFarOf(actor, solve.id))?.planSoFar : null;
  }

  @FieldResolver(() => [String], { description: 'What a failure has to do with your own company.' })
  async reasons(@Root() solve: SolveState, @Ctx() { actor }: Context): Promise<unknown> {
    return (await reasonsOf(actor, solve.id))?.reasons ?? [];
  }

  @FieldResolver(() => [[String]], {
    description:
      "Each is a list of changes that would remove the failure. None has an amount that tells of a partner's.",
  })
  async fixes(@Root() solve: SolveState, @Ctx() { actor }: Context): Promise<unknown> {
    return (await reasonsOf(actor, solve.id))?.fixes ?? [];
  }

  @FieldResolver(() => PlanType, { nullable: true, description: 'The plan that it made, or that it asks about.' })
  plan(@Root() solve: SolveState, @Ctx() { actor }: Context): Promise<Plan | null> {
    return planWithId(actor, solve.planId);
  }
}
