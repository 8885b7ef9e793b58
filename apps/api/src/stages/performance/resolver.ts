import { Arg, Ctx, FieldResolver, ID, Mutation, Resolver, Root } from 'type-graphql';
import { CycleType } from '../../core/cycles/types.js';
import type { Cycle, MemberResult } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { resultsOf, settlementOf, signSettlement } from './settlement.js';
import { ChainResults, OwnResults, Settlement } from './types.js';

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
  settlement(@Root() { id }: Cycle, @Ctx() { actor }: Context): Promise<Settlement | null> {
    return settlementOf(actor, id);
  }

  @Requires('settlement:sign')
  @Mutation(() => CycleType, { description: 'The last signature closes the cycle, and opens the next.' })
  signSettlement(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<Cycle> {
    return signSettlement(actor, cycleId);
  }
}
