import { type FamilyLine, type PlanView, weeksByFamily } from '@chainplan/cycle';
import { tidy } from '@chainplan/planning';
import { CALENDARS } from '@chainplan/tables';
import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Resolver, Root } from 'type-graphql';
import { CycleType } from '../../core/cycles/types.js';
import { standingView } from '../../core/plans/standing.js';
import type { Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageThrough } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { doneBy } from './done.js';
import { agreedIn, type Committed, inForce, levelBefore, type Year } from './records.js';
import { askForRenewal, isRenewalAsked, renewalOf, takeOffer } from './renewal.js';
import { FamilyLinePage, MonthlyLevelType, MonthlyPlanType } from './types.js';

interface ShownPlan extends MonthlyPlanType {
  cycle: Cycle;
  families: FamilyLine[];
  done: PlanView[];
  committed: Committed[];
}

@Resolver(() => CycleType)
export class MonthlyLevelResolver {
  @Requires('plan:read')
  @FieldResolver(() => MonthlyLevelType, { nullable: true, description: 'Null in a chain without a monthly plan.' })
  async monthlyLevel(@Root() cycle: Cycle, @Ctx() { actor }: Context): Promise<object | null> {
    const { reader } = actor;
    const own = await reader.monthlyView.findFirst({ where: { cycleId: cycle.id } });
    if (!own && cycle.months === null) return null;
    const last = own ? undefined : await levelBefore(reader, cycle);
    const [row, agreed] = own ? [own, await agreedIn(reader, cycle)] : [last?.views[0], last?.agreed];
    const year = row && inForce(row.view, agreed);
    const isFollowed = row && year === inForce(row.view, 'PROPOSAL');
    return {
      plan: year && (await shown(actor, cycle, year, isFollowed ? row.view.committed : [])),
      warnings: [...(own?.view.warnings ?? []), ...(year?.warnings ?? [])],
      account: own?.view.accounts[agreed ?? 'PROPOSAL'],
      offers: row?.offers ?? [],
    };
  }

  @Requires('plan:question')
  @Mutation(() => CycleType, { description: 'The next joint solve that starts makes a new monthly plan.' })
  renewMonthlyPlan(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<Cycle> {
    return askForRenewal(actor, cycleId);
  }

  @Requires('data:edit')
  @Mutation(() => CycleType, { description: 'Lets the next monthly plans count on what the weeks reached, or not.' })
  takeReachedCapacity(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('site', () => String) site: string,
    @Arg('resource', () => String) resource: string,
    @Arg('take', () => Boolean) take: boolean,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return takeOffer(actor, cycleId, { site, resource }, take);
  }
}

@Resolver(() => MonthlyPlanType)
export class MonthlyPlanResolver {
  @FieldResolver(() => FamilyLinePage)
  async lines(
    @Root() { cycle, families, done, weeks, months, committed }: ShownPlan,
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<object>> {
    const page = await pageThrough(args, families, ({ key }) => key);
    const weeksOf = weeksByFamily(
      [...done, ...(await plannedBy(actor, cycle))],
      weeks.map(({ week }) => week),
    );
    const committedIn = ({ parts }: FamilyLine, month?: string): number =>
      committed.find((each) => each.month === month && parts.some(({ line }) => line.key === each.lineKey))?.most ?? 0;
    const nodes = page.nodes.map((family) => ({
      ...family,
      ...weeksOf(family),
      least: family.ranges.map((range) => range && tidy(range.low * Math.max(0, 1 - cycle.monthlyBand))),
      most: family.ranges.map(
        (range, i) => range && Math.max(tidy(range.high * (1 + cycle.monthlyBand)), committedIn(family, months[i])),
      ),
    }));
    return { ...page, nodes };
  }
}

async function shown(
  { reader, company }: Actor,
  cycle: Cycle,
  year: Year,
  committed: Committed[] = [],
): Promise<ShownPlan> {
  const horizon = CALENDARS.WEEK.horizon(cycle.startPeriod, cycle.horizon);
  const weeks = year.months
    .filter(({ periods }) => periods.some((week) => horizon.includes(week)))
    .flatMap(({ id, periods }) => periods.map((week) => ({ week, month: id })));
  const done = await doneBy(reader, cycle, company.id, weeks[0]?.week ?? cycle.startPeriod);
  return {
    ...{ cycle, done, committed, families: year.lines, madeIn: year.madeIn },
    expectedGain: year.expectedGain ?? null,
    isAgreed: year.madeIn < cycle.number || cycle.agreedPlanId !== null,
    months: year.months.map(({ id }) => id),
    weeks: weeks.map((each) => ({ ...each, isDone: done.some(({ periods }) => periods.includes(each.week)) })),
    renewal: renewalOf(year.months, cycle),
    isRenewalAsked: await isRenewalAsked(reader, cycle, year.madeAt),
  };
}

/** The agreed plan, or else the latest proposal, or else what the cycle before had agreed for these weeks. */
async function plannedBy({ reader, company }: Actor, cycle: Cycle): Promise<PlanView[]> {
  if (cycle.agreedPlanId) return [await standingView(reader, cycle, company.id)];
  const proposal = await reader.plan.findFirst({
    where: { cycleId: cycle.id, kind: 'PROPOSAL' },
    orderBy: { number: 'desc' },
  });
  if (proposal) return (await reader.planView.findMany({ where: { planId: proposal.id } })).map(({ view }) => view);
  const last = await levelBefore(reader, cycle);
  return last ? [await standingView(reader, last.cycle, company.id)] : [];
}
