import { keyOf } from '@chainplan/tables';
import { Arg, Args, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import { REQUEST_ID } from '../../core/cycles/named-steps.js';
import { CycleType } from '../../core/cycles/types.js';
import type { Cycle } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageThrough } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { listFreight, listLoads, listTrips } from './lists.js';
import { confirmTrips, recordTrips, reportUncollected, reverseTripStep } from './trip-steps.js';
import {
  FreightLinePage,
  type FreightLineType,
  LoadPage,
  type LoadType,
  TripConfirmationInput,
  type TripOrder,
  TripOrderPage,
  TripsInput,
  UncollectedInput,
} from './types.js';

const cursorOf = ({ line, period }: TripOrder | LoadType): string => keyOf(line.key, period);

@Resolver()
export class TripResolver {
  @Requires('plan:read')
  @Query(() => TripOrderPage, { description: "A carrier's orders, from the execution stage on." })
  async trips(
    @Arg('cycleId', () => ID) cycleId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<TripOrder>> {
    return pageThrough(page, await listTrips(actor, cycleId), cursorOf);
  }

  @Requires('plan:read')
  @Query(() => LoadPage, { description: 'Those that other members carry for you, from the execution stage on.' })
  async loads(
    @Arg('cycleId', () => ID) cycleId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<LoadType>> {
    return pageThrough(page, await listLoads(actor, cycleId), cursorOf);
  }

  @Requires('plan:read')
  @Query(() => FreightLinePage, {
    description:
      "What is to be invoiced for the cycle's periods once its results are out, with later corrections of that, and its own corrections of earlier cycles.",
  })
  freight(
    @Arg('cycleId', () => ID) cycleId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<FreightLineType>> {
    return listFreight(actor, cycleId, page);
  }

  @Requires('orders:handle')
  @Mutation(() => CycleType, {
    description: 'For the carrier, until it closes. Fewer trips than the loads need cut them, and 0 refuses them.',
  })
  confirmTrips(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('trips', () => [TripConfirmationInput]) trips: TripConfirmationInput[],
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | null,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return confirmTrips(actor, cycleId, trips, requestId);
  }

  @Requires('orders:handle')
  @Mutation(() => CycleType, {
    description: 'For the carrier: adds trips that ran. Once results are out, the next ones take the difference.',
  })
  recordTrips(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('trips', () => [TripsInput]) trips: TripsInput[],
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | null,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return recordTrips(actor, cycleId, trips, requestId);
  }

  @Requires('orders:handle')
  @Mutation(() => CycleType, { description: 'For the shipper: the carrier did not come. It counts like a cut.' })
  reportUncollected(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('load', () => UncollectedInput) load: UncollectedInput,
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | null,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return reportUncollected(actor, cycleId, load, requestId);
  }

  @Requires('orders:handle')
  @Mutation(() => CycleType, { description: "Undoes a step of your own company's." })
  reverseTripStep(
    @Arg('tripStepId', () => ID) stepId: string,
    @Arg('reason', () => String) reason: string,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return reverseTripStep(actor, stepId, reason);
  }
}
