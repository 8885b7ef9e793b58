import {
  Arg,
  Args,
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
import { SharingRuleEnum } from '../../core/cycles/types.js';
import { type Pool, PoolStatus } from '../../generated/client.js';
import { batched, batchedOne } from '../../platform/graphql/batch.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById, pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { enumOf, Money } from '../../platform/graphql/scalars.js';
import { joinPool, leavePool, openPool, startPool } from './pools.js';

const PoolStatusEnum = enumOf('PoolStatus', Object.values(PoolStatus));

@Requires('plan:read')
@ObjectType()
class PoolItem {
  @Field(() => String, { description: "Its code in every member's study." }) id!: string;
  @Field(() => String, { nullable: true }) name?: string;
  @Field(() => String, { nullable: true }) unit?: string;
}

@Requires('plan:read')
@ObjectType()
class PoolQuantity {
  @Field(() => String, { nullable: true, description: 'One of your own. Null for a receipt.' }) supplier?: string;
  @Field(() => String) item!: string;
  @Field(() => String) period!: string;
  @Field(() => Float) quantity!: number;
}

@Requires('plan:read')
@ObjectType({ description: "Your own company's part. It names no other member's supplier, price or cost." })
class PoolOutcome {
  @Field(() => Money, { description: 'What your study costs alone.' }) alone!: string;
  @Field(() => Money, { description: 'Your part of the saving; never negative.' }) saving!: string;
  @Field(() => Money, { description: 'What you pay for the orders on your own terms, and for your own stock.' })
  outlay!: string;
  @Field(() => Money, { description: 'What you get from the others; negative when you pay them.' })
  compensation!: string;
  @Field(() => Money, { description: 'Outlay less compensation, which is also alone less saving.' }) final!: string;
  @Field(() => [PoolQuantity], { description: 'What you order from your suppliers, for anyone in the pool.' })
  orders!: PoolQuantity[];
  @Field(() => [PoolQuantity], { description: "What arrives for you, on anyone's terms." }) receipts!: PoolQuantity[];
}

@Requires('plan:read')
@ObjectType('Pool', { description: 'An offer to the members of a chain to buy some items together.' })
class PoolType {
  @Field(() => ID) id!: string;
  @Field(() => String) name!: string;
  @Field(() => PoolStatusEnum) status!: string;
  @Field(() => SharingRuleEnum) rule!: string;
  @Field(() => [String]) periods!: string[];
  @Field(() => [PoolItem]) items!: PoolItem[];
  @Field(() => Boolean, { nullable: true, description: 'Every tender behind the shares was solved to optimality.' })
  proven!: boolean | null;
}

const PoolPage = pageTypeOf('Pool', PoolType, 'plan:read');
const participantsOf = batched(
  ({ reader }, ids) => reader.participant.findMany({ where: { cycleId: { in: ids } } }),
  ({ cycleId }) => cycleId,
);
const entryOf = batchedOne(
  ({ reader }, ids) =>
    reader.poolEntry.findMany({ where: { poolId: { in: ids } }, select: { poolId: true, outcome: true } }),
  ({ poolId }) => poolId,
);

@Resolver(() => PoolType)
export class PoolResolver {
  @Requires('plan:read')
  @Query(() => PoolPage, { description: 'Newest first, over all cycles of the chain.' })
  pools(
    @Arg('chainId', () => ID) chainId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<Pool>> {
    return pageById(page, 'desc', (query) =>
      actor.reader.pool.findMany({ ...query, where: { ...query.where, cycle: { chainId } } }),
    );
  }

  @Requires('plan:make')
  @Mutation(() => PoolType, {
    description: 'Joins with a solved tender. Members see its periods, and the code, name and unit of these items.',
  })
  openPool(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('studyId', () => ID) studyId: string,
    @Arg('name', () => String) name: string,
    @Arg('items', () => [String]) items: string[],
    @Arg('rule', () => SharingRuleEnum, { nullable: true, description: "By default, the cycle's." })
    rule: string | null,
    @Ctx() { actor }: Context,
  ): Promise<Pool> {
    return openPool(actor, cycleId, { studyId, name, items, rule });
  }

  @Requires('plan:make')
  @Mutation(() => PoolType, { description: 'With a frozen copy of a solved tender. Joining again replaces the copy.' })
  joinPool(
    @Arg('poolId', () => ID) id: string,
    @Arg('studyId', () => ID) studyId: string,
    @Ctx() { actor }: Context,
  ): Promise<Pool> {
    return joinPool(actor, id, studyId);
  }

  @Requires('plan:make')
  @Mutation(() => Boolean, { description: 'When its opener leaves, the pool is withdrawn.' })
  leavePool(@Arg('poolId', () => ID) id: string, @Ctx() { actor }: Context): Promise<boolean> {
    return leavePool(actor, id);
  }

  @Requires('plan:make')
  @Mutation(() => PoolType, { description: 'Its opener closes the pool. Its members are notified when it is solved.' })
  solvePool(@Arg('poolId', () => ID) id: string, @Ctx() { actor }: Context): Promise<Pool> {
    return startPool(actor, id);
  }

  @FieldResolver(() => Boolean, {
    description: 'False for one that the first release solved, whose members pay each other.',
  })
  isInSettlement(@Root() { settledIn }: Pool): boolean {
    return settledIn !== 0;
  }

  @FieldResolver(() => [String], { description: 'The names of those that have joined, the opener first.' })
  async members(@Root() { cycleId, memberIds }: Pool, @Ctx() { actor }: Context): Promise<string[]> {
    const participants = await participantsOf(actor, cycleId);
    return memberIds.flatMap((id) => participants.find(({ companyId }) => companyId === id)?.name ?? []);
  }

  @FieldResolver(() => Boolean)
  isOpener(@Root() { openerId }: Pool, @Ctx() { actor }: Context): boolean {
    return openerId === actor.company.id;
  }

  @FieldResolver(() => Boolean)
  isMember(@Root() { memberIds }: Pool, @Ctx() { actor }: Context): boolean {
    return memberIds.includes(actor.company.id);
  }

  @FieldResolver(() => PoolOutcome, { nullable: true })
  async outcome(@Root() { id }: Pool, @Ctx() { actor }: Context): Promise<unknown> {
    return (await entryOf(actor, id))?.outcome;
  }
}
