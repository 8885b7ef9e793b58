import { Arg, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { CycleType } from '../../core/cycles/types.js';
import type { Cycle, MemberResult } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { disputeLine, giveWay } from './disputes.js';
import { paymentsSinceLeaving, resultsOf, settlementOf, signSettlement } from './settlement.js';
import { ChainResults, OwnResults, PaymentType, Settlement } from './types.js';

@Resolver(() => CycleType)
export class PerformanceResolver {
  @Requires('plan:read')
  @FieldResolver(() => ChainResults, { nullable: true })
  chainResults(@Root() { results }: Cycle): unknown {
    return results;
  }

  @Requires('plan:read')
  @FieldResolver(() => OwnResults, { nullable: true })
  ownResults(@Root() { id }: Cycle, @Ctx() { actor }: Context): Promise<MemberResult | null> {
    return resultsOf(actor, id);
  }

  @Requires('benefits:read')
  @FieldResolver(() => Settlement, { nullable: true })
  settlement(@Root() cycle: Cycle, @Ctx() { actor }: Context): Promise<Settlement | null> {
    return settlementOf(actor, cycle);
  }

  @Requires('settlement:sign')
  @Mutation(() => CycleType, { description: 'The last signature closes the cycle, and opens the next.' })
  signSettlement(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('version', () => String, {
      nullable: true,
      description: 'Of the settlement that you read. If it has another by now, this is refused as STALE.',
    })
    version: string | null,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return signSettlement(actor, cycleId, version);
  }

  @Requires('settlement:sign')
  @Mutation(() => CycleType, {
    description:
      'Before you sign. The line is kept out of the payments, and the rest is paid. Members whose payments change must sign again.',
  })
  disputeLine(
    @Arg('lineId', () => ID) lineId: string,
    @Arg('reason', () => String) reason: string,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return disputeLine(actor, lineId, reason);
  }

  @Requires('settlement:sign')
  @Mutation(() => CycleType, {
    description: 'Ends a dispute: its payer agrees to pay, or its payee waives the amount.',
  })
  giveWay(@Arg('disputeId', () => ID) disputeId: string, @Ctx() { actor }: Context): Promise<Cycle> {
    return giveWay(actor, disputeId);
  }

  @Requires('benefits:read')
  @Query(() => [PaymentType], {
    description: 'What later settlements of a chain that your company has left have for it.',
  })
  paymentsSinceLeaving(@Arg('chainId', () => ID) chainId: string, @Ctx() { actor }: Context): Promise<PaymentType[]> {
    return paymentsSinceLeaving(actor, chainId);
  }
}
