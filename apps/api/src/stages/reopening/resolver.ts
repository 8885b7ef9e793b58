import { Arg, Ctx, ID, Mutation, Resolver } from 'type-graphql';
import { CycleType, StageEnum } from '../../core/cycles/types.js';
import type { Cycle, Stage } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { reopenStage } from './reopen.js';

@Resolver()
export class ReopeningResolver {
  @Requires('definition:edit')
  @Mutation(() => CycleType, {
    description:
      'Goes back to DEFINITION or LOCAL_PLAN, as long as there is no proposal, or only one that is withheld or does not use the agreed sharing rule.',
  })
  reopenStage(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('stage', () => StageEnum) stage: Stage,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return reopenStage(actor, cycleId, stage);
  }
}
