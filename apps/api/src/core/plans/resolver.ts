import { type PlanView, readMoney, writeMoney } from '@chainplan/cycle';
import { STATEMENT_LINES, sumCents } from '@chainplan/planning';
import type { Text } from '@chainplan/tables';
import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import type { Cycle, Plan, PlanKind } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Amount, Money } from '../../platform/graphql/scalars.js';
import { found } from '../../platform/refusals/refusal.js';
import { findCycle } from '../cycles/change-cycle.js';
import { participantsOf } from '../cycles/loaders.js';
import { CycleType } from '../cycles/types.js';
import {
  baselineOf,
  cycleWithId,
  datasetWithId,
  headlineOf,
  outlookOf,
  planWithId,
  proposalOf,
  viewOf,
} from './loaders.js';
import { whyOutdated } from './outdated.js';
import { withAgreedChanges } from './standing.js';
import { BoundType, OutcomeType, PlanKindEnum, PlanPage, PlanType, StatementRow, View } from './types.js';
import { warningsOf } from './warnings.js';

@Resolver(() => PlanType)
export class PlanResolver {
  @Requires('plan:read')
  @Query(() => PlanType)
  plan(@Arg('id', () => ID) id: string, @Ctx() { actor }: Context): Promise<Plan> {
    return planWithId(actor, id).then(found);
  }

  @Requires('plan:read')
  @Query(() => PlanPage, { description: 'Newest first.' })
  async plans(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('kind', () => PlanKindEnum, { nullable: true }) kind: PlanKind | null,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<Plan>> {
    await findCycle(actor, cycleId);
    return pageById(page, 'desc', (query) =>
      actor.reader.plan.findMany({ ...query, where: { ...query.where, cycleId, kind: kind ?? undefined } }),
    );
  }

  @FieldResolver(() => Money, { description: 'Your own, before compensation.' })
  async profit(@Root() { id }: Plan, @Ctx() { actor }: Context): Promise<Amount> {
    return (await headlineOf(actor, id)).profit;
  }

  @FieldResolver(() => OutcomeType, { nullable: true, description: 'Your own money under a proposal.' })
  async outcome(@Root() { id }: Plan, @Ctx() { actor }: Context): Promise<unknown> {
    return (await headlineOf(actor, id)).outcome;
  }

  @FieldResolver(() => String, {
    nullable: true,
    description: 'For a local plan: what has changed since it was made, so that it can no longer be approved.',
  })
  async outdated(@Root() plan: Plan, @Ctx() { actor }: Context): Promise<Text | null> {
    if (plan.datasetRevision === null) return null;
    const [cycle, dataset] = await Promise.all([
      cycleWithId(actor, plan.cycleId),
      datasetWithId(actor, plan.datasetId),
    ]);
    return whyOutdated(plan, cycle, dataset);
  }

  @FieldResolver(() => [String], { description: 'What to know before approving a plan, or accepting a proposal.' })
  warnings(@Root() plan: Plan, @Ctx() { actor }: Context): Promise<Text[]> {
    return warningsOf(actor, plan);
  }

  @FieldResolver(() => [BoundType])
  async bounds(@Root() { id }: Plan, @Ctx() { actor }: Context): Promise<unknown> {
    return (await headlineOf(actor, id)).limits;
  }

  @FieldResolver(() => View)
  view(@Root() { id }: Plan, @Ctx() { actor }: Context): Promise<PlanView> {
    return viewOf(actor, id);
  }
}

@Resolver(() => View)
export class ViewResolver {
  @FieldResolver(() => [StatementRow])
  statement(@Root() { statement }: PlanView): object[] {
    return statement.map((row) => ({
      ...row,
      label: STATEMENT_LINES[row.line],
      total: writeMoney(sumCents(row.amounts.map(readMoney))),
    }));
  }
}

@Resolver(() => CycleType)
export class CyclePlanResolver {
  @Requires('plan:read')
  @FieldResolver(() => PlanType, { nullable: true, description: 'The local plan that your company has approved.' })
  async approvedPlan(@Root() { id }: Cycle, @Ctx() { actor }: Context): Promise<Plan | null> {
    const me = (await participantsOf(actor, id)).find(({ companyId }) => companyId === actor.company.id);
    return planWithId(actor, me?.approvedPlanId ?? null);
  }

  @Requires('plan:read')
  @FieldResolver(() => PlanType, { nullable: true })
  baseline(@Root() { id }: Cycle, @Ctx() { actor }: Context): Promise<Plan | null> {
    return baselineOf(actor, id);
  }

  @Requires('plan:read')
  @FieldResolver(() => PlanType, { nullable: true, description: 'The latest.' })
  proposal(@Root() { id }: Cycle, @Ctx() { actor }: Context): Promise<Plan | null> {
    return proposalOf(actor, id);
  }

  @Requires('plan:read')
  @FieldResolver(() => PlanType, {
    nullable: true,
    description: 'The proposal that all accepted, or else the baseline, with any separate deals that were signed.',
  })
  agreedPlan(@Root() { agreedPlanId }: Cycle, @Ctx() { actor }: Context): Promise<Plan | null> {
    return planWithId(actor, agreedPlanId);
  }

  @Requires('plan:read')
  @FieldResolver(() => View, {
    nullable: true,
    description:
      'Your view of the agreed plan. Its lines have the changes that were agreed since; its money and loads do not.',
  })
  async standingView(@Root() cycle: Cycle, @Ctx() { actor }: Context): Promise<PlanView | null> {
    if (!cycle.agreedPlanId) return null;
    return withAgreedChanges(actor.reader, cycle, actor.company.id, await viewOf(actor, cycle.agreedPlanId));
  }

  @Requires('plan:read')
  @FieldResolver(() => PlanType, {
    nullable: true,
    description: 'The latest new plan of the periods after the firm ones.',
  })
  outlook(@Root() { id }: Cycle, @Ctx() { actor }: Context): Promise<Plan | null> {
    return outlookOf(actor, id);
  }
}
