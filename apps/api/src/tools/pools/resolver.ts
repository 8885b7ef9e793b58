import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { REQUEST_ID } from '../../core/cycles/named-steps.js';
import { SharingRuleEnum } from '../../core/cycles/types.js';
import type { Pool } from '../../generated/client.js';
import { batched, batchedOne } from '../../platform/graphql/batch.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { outdatedIn, ownEntry, poolsBehind, versionOf } from './entries.js';
import { leavePool } from './leave.js';
import { joinPool, openPool, startPool } from './pools.js';
import { PoolEntry, PoolOutcome, PoolPage, PoolType } from './types.js';

const participantsOf = batched(
  ({ reader }, ids) => reader.participant.findMany({ where: { cycleId: { in: ids } } }),
  ({ cycleId }) => cycleId,
);
const entryOf = batchedOne(
  ({ reader }, ids) =>
    reader.poolEntry.findMany({ where: { poolId: { in: ids } }, select: { poolId: true, outcome: true } }),
  ({ poolId }) => poolId,
);

async function namesOf({ actor }: Context, { cycleId }: Pool, ids: readonly string[]): Promise<string[]> {
  const participants = await participantsOf(actor, cycleId);
  return ids.flatMap((id) => participants.find(({ companyId }) => companyId === id)?.name ?? []);
}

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

  @Requires('plan:read')
  @Query(() => [PoolType], { description: 'The open pools that hold this study with other figures than it has now.' })
  poolsBehindStudy(@Arg('studyId', () => ID) studyId: string, @Ctx() { actor }: Context): Promise<Pool[]> {
    return poolsBehind(actor, studyId);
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
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | null,
    @Ctx() { actor }: Context,
  ): Promise<Pool> {
    return openPool(actor, cycleId, { studyId, name, items, rule }, requestId);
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
  @Mutation(() => Boolean, { description: 'When its opener leaves, the pool is withdrawn, unless it is handed over.' })
  leavePool(
    @Arg('poolId', () => ID) id: string,
    @Arg('handOver', () => Boolean, {
      defaultValue: false,
      description: 'The member that joined first takes its place.',
    })
    handOver: boolean,
    @Ctx() { actor }: Context,
  ): Promise<boolean> {
    return leavePool(actor, id, handOver);
  }

  @Requires('plan:make')
  @Mutation(() => PoolType, { description: 'Its opener closes the pool. Its members are notified when it is solved.' })
  solvePool(
    @Arg('poolId', () => ID) id: string,
    @Arg('version', () => String, {
      nullable: true,
      description: 'As you read it. Refused if the pool has another by now.',
    })
    version: string | null,
    @Ctx() { actor }: Context,
  ): Promise<Pool> {
    return startPool(actor, id, version);
  }

  @FieldResolver(() => Boolean, {
    description: 'False for one that the first release solved, whose members pay each other.',
  })
  isInSettlement(@Root() { settledIn }: Pool): boolean {
    return settledIn !== 0;
  }

  @FieldResolver(() => [String], { description: 'The names of those that have joined, the opener first.' })
  members(@Root() pool: Pool, @Ctx() context: Context): Promise<string[]> {
    return namesOf(context, pool, pool.memberIds);
  }

  @FieldResolver(() => [String], {
    description: 'For the opener of an open pool: the members whose study has changed since they brought it in.',
  })
  async outdatedMembers(@Root() pool: Pool, @Ctx() context: Context): Promise<string[]> {
    return namesOf(context, pool, await outdatedIn(context.actor.app.db, pool, context.actor));
  }

  @FieldResolver(() => String, { description: 'Changes with `members` and `outdatedMembers`.' })
  async version(@Root() pool: Pool, @Ctx() { actor }: Context): Promise<string> {
    return versionOf(pool, await outdatedIn(actor.app.db, pool, actor));
  }

  @FieldResolver(() => String, { nullable: true, description: 'For its members: why its last solve gave no answer.' })
  failure(@Root() { memberIds, failure }: Pool, @Ctx() { actor }: Context): Pool['failure'] {
    return memberIds.includes(actor.company.id) ? failure : null;
  }

  @FieldResolver(() => PoolEntry, { nullable: true })
  entry(@Root() { id }: Pool, @Ctx() { actor }: Context): Promise<PoolEntry | null> {
    return ownEntry(actor, id);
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
