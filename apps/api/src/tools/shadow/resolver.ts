import type { Text } from '@chainplan/tables';
import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { findCycle } from '../../core/cycles/change-cycle.js';
import { REQUEST_ID } from '../../core/cycles/named-steps.js';
import { CycleType } from '../../core/cycles/types.js';
import type { Cycle, ShadowPart, ShadowStatus, ShadowYear } from '../../generated/client.js';
import { batchedOne } from '../../platform/graphql/batch.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { hasLeave } from './leave.js';
import { whyOutdated } from './outdated.js';
import { allowShadowYears, findShadowYear, startShadowYear, stopShadowYear, withdrawShadowLeave } from './steps.js';
import { ShadowResult, ShadowStatusEnum, ShadowYearInput, ShadowYearPage, ShadowYearType } from './types.js';

const DATASET = {
  nullable: true,
  description: "By default the one that you last gave, or else your first. An approved plan's data goes before it.",
} as const;

const partOf = batchedOne(
  ({ reader }, ids) => reader.shadowPart.findMany({ where: { shadowYearId: { in: ids } } }),
  ({ shadowYearId }) => shadowYearId,
);

@Resolver(() => ShadowYearType)
export class ShadowYearResolver {
  @Requires('plan:read')
  @Query(() => ShadowYearPage, { description: 'Newest first.' })
  async shadowYears(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('status', () => ShadowStatusEnum, { nullable: true }) status: ShadowStatus | null,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<ShadowYear>> {
    await findCycle(actor, cycleId);
    return pageById(page, 'desc', (query) =>
      actor.reader.shadowYear.findMany({ ...query, where: { ...query.where, cycleId, status: status ?? undefined } }),
    );
  }

  @Requires('plan:read')
  @Query(() => ShadowYearType)
  shadowYear(@Arg('id', () => ID) id: string, @Ctx() { actor }: Context): Promise<ShadowYear> {
    return findShadowYear(actor, id);
  }

  @Requires('plan:read')
  @Query(() => Boolean, { description: 'Your company allows shadow years on its data and sales history.' })
  async allowsShadowYears(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<boolean> {
    const cycle = await findCycle(actor, cycleId);
    const me = await actor.reader.participant.findFirst({ where: { cycleId, companyId: actor.company.id } });
    return !!me && hasLeave(me, cycle);
  }

  @Requires('plan:question')
  @Mutation(() => ShadowYearType, {
    description: 'A trial question. It gives the leave that it needs of you, and runs once no member is awaited.',
  })
  startShadowYear(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('input', () => ShadowYearInput, { nullable: true }) input: ShadowYearInput | null,
    @Arg('datasetId', () => ID, DATASET) datasetId: string | null,
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | null,
    @Ctx() { actor }: Context,
  ): Promise<ShadowYear> {
    return startShadowYear(actor, cycleId, input ?? {}, datasetId, requestId);
  }

  @Requires('plan:question')
  @Mutation(() => CycleType, {
    description: "Lets this cycle's shadow years use your data and sales history, until the definition changes.",
  })
  allowShadowYears(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('datasetId', () => ID, DATASET) datasetId: string | null,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return allowShadowYears(actor, cycleId, datasetId);
  }

  @Requires('plan:question')
  @Mutation(() => CycleType, { description: 'Also stops a shadow year that is under way.' })
  withdrawShadowLeave(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<Cycle> {
    return withdrawShadowLeave(actor, cycleId);
  }

  @Requires('plan:question')
  @Mutation(() => ShadowYearType, { description: 'Any member can. One that has ended stays as it is.' })
  stopShadowYear(@Arg('shadowYearId', () => ID) id: string, @Ctx() { actor }: Context): Promise<ShadowYear> {
    return stopShadowYear(actor, id);
  }

  @FieldResolver(() => [String], { description: 'The codes of the members whose leave it waits for.' })
  async awaited(@Root() { cycleId, awaitedIds }: ShadowYear, @Ctx() { actor }: Context): Promise<string[]> {
    if (awaitedIds.length === 0) return [];
    const where = { cycleId, companyId: { in: awaitedIds } };
    return (await actor.reader.participant.findMany({ where, orderBy: { position: 'asc' } })).map(({ code }) => code);
  }

  @FieldResolver(() => [String], {
    description: 'For your company alone: what was assumed for its markets, or which of its limits allow no plan.',
  })
  async notes(@Root() { id }: ShadowYear, @Ctx() { actor }: Context): Promise<Text[]> {
    return (await partOf(actor, id))?.notes ?? [];
  }

  @FieldResolver(() => ShadowResult, { nullable: true, description: 'Null for a member that joined after it.' })
  async result(@Root() { id }: ShadowYear, @Ctx() { actor }: Context): Promise<ShadowPart['view'] | undefined> {
    return (await partOf(actor, id))?.view;
  }

  @FieldResolver(() => String, { nullable: true, description: 'What has changed since it ran, if anything has.' })
  outdated(@Root() year: ShadowYear, @Ctx() { actor }: Context): Promise<Text | null> {
    return whyOutdated(actor, year);
  }
}
