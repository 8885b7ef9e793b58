import { Arg, Ctx, ID, Mutation, Resolver } from 'type-graphql';
import { REQUEST_ID } from '../../core/cycles/named-steps.js';
import { CycleType } from '../../core/cycles/types.js';
import { SolveType } from '../../core/solves/resolver.js';
import type { Cycle, Solve } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { approvePlan, startLocalSolve } from './local-plan.js';

@Resolver()
export class LocalPlanResolver {
  @Requires('plan:make')
  @Mutation(() => SolveType, {
    description:
      'Plans your company alone, on a frozen copy of one alternative of its data. A chain’s only member may do so during the definition.',
  })
  startLocalSolve(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('datasetId', () => ID) datasetId: string,
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | undefined,
    @Ctx() { actor }: Context,
  ): Promise<Solve> {
    return startLocalSolve(actor, cycleId, datasetId, requestId);
  }

  @Requires('plan:make')
  @Mutation(() => CycleType, {
    description: "That plan's data goes into the joint solve. Until all have approved, you can approve another.",
  })
  approvePlan(@Arg('planId', () => ID) id: string, @Ctx() { actor }: Context): Promise<Cycle> {
    return approvePlan(actor, id);
  }
}
