import { Arg, Ctx, FieldResolver, Float, ID, Mutation, Resolver, Root } from 'type-graphql';
import { findCycle } from '../../core/cycles/change-cycle.js';
import { REQUEST_ID } from '../../core/cycles/named-steps.js';
import { PlanType } from '../../core/plans/types.js';
import { SolveType } from '../../core/solves/resolver.js';
import type { SolveState } from '../../core/solves/cancel.js';
import type { Plan, Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { giveMoreTime } from './give.js';
import { offerFor, type Subject } from './offers.js';

const MORE_SECONDS = {
  nullable: true,
  description:
    'The time limit that `giveMoreTime` would give it. Null where that would not help, or is not open to you now.',
} as const;

async function moreSeconds(actor: Actor, subject: Subject): Promise<number | null> {
  const { db, settings } = actor.app;
  const cycle = await findCycle(actor, (subject.plan ?? subject.failed).cycleId);
  const offer = await offerFor({ db, settings, cycle, companyId: actor.company.id }, subject);
  return 'why' in offer ? null : offer.seconds;
}

@Resolver(() => PlanType)
export class MoreTimeResolver {
  @Requires('plan:question')
  @Mutation(() => SolveType, {
    description:
      'Goes on from where a search stood, with twice the time. A plan gets its next version. Only a planner can ask for other than a proposal.',
  })
  giveMoreTime(
    @Arg('id', () => ID, { description: 'Of a plan or a failed solve that has `moreSeconds`.' }) id: string,
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | undefined,
    @Ctx() { actor }: Context,
  ): Promise<Solve> {
    return giveMoreTime(actor, id, requestId);
  }

  @FieldResolver(() => Float, MORE_SECONDS)
  moreSeconds(@Root() plan: Plan, @Ctx() { actor }: Context): Promise<number | null> | null {
    // Lists ask this of every plan.
    const isOpen = plan.kind === 'PROPOSAL' || (plan.kind === 'LOCAL' && !plan.proven);
    return isOpen ? moreSeconds(actor, { plan }) : null;
  }
}

@Resolver(() => SolveType)
export class FailedSolveResolver {
  @FieldResolver(() => Float, MORE_SECONDS)
  moreSeconds(@Root() failed: SolveState, @Ctx() { actor }: Context): Promise<number | null> | null {
    return failed.status === 'FAILED' ? moreSeconds(actor, { failed }) : null;
  }
}
