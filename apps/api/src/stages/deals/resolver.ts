import { Arg, Ctx, FieldResolver, ID, Mutation, Resolver, Root } from 'type-graphql';
import { CycleType } from '../../core/cycles/types.js';
import type { Cycle } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Answer, answerDeal } from './answers.js';
import { askToConclude } from './conclusion.js';
import { dealsShownIn } from './shown.js';
import { AnswerEnum, SeparateDeals } from './types.js';

@Resolver(() => CycleType)
export class DealResolver {
  @Requires('plan:read')
  @FieldResolver(() => SeparateDeals)
  separateDeals(@Root() cycle: Cycle, @Ctx() { actor }: Context): Promise<SeparateDeals> {
    return dealsShownIn(actor, cycle);
  }

  @Requires('proposal:accept')
  @Mutation(() => CycleType, {
    description: 'Signs or declines a separate deal. OPEN takes your answer back. Once all have signed, none can.',
  })
  answerDeal(
    @Arg('dealId', () => ID) id: string,
    @Arg('answer', () => AnswerEnum) answer: Answer,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return answerDeal(actor, id, answer);
  }

  @Requires('proposal:accept')
  @Mutation(() => CycleType, {
    description:
      'Asks to end the negotiation with the signed deals; false takes that back. It ends at once when all ask. Fewer can bring its deadline forward: see `SeparateDeals`.',
  })
  askToConclude(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('concludes', () => Boolean, { defaultValue: true }) concludes: boolean,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return askToConclude(actor, cycleId, concludes);
  }
}
