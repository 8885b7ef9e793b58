import type { CarrierPlan } from '@chainplan/cycle';
import {
  Arg,
  Ctx,
  Field,
  FieldResolver,
  Float,
  ID,
  InputType,
  Mutation,
  ObjectType,
  Resolver,
  Root,
} from 'type-graphql';
import { participantsOf } from '../../core/cycles/loaders.js';
import { REQUEST_ID } from '../../core/cycles/named-steps.js';
import { CycleType } from '../../core/cycles/types.js';
import { TransportType } from '../../core/plans/transport-types.js';
import { LineType } from '../../core/plans/types.js';
import type { Cycle } from '../../generated/client.js';
import { batchedOne } from '../../platform/graphql/batch.js';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { limitLoads } from './room.js';

@InputType()
class LoadLimitInput {
  @Field(() => String) lineKey!: string;
  @Field(() => String) period!: string;
  @Field(() => Float, { nullable: true, description: '0 refuses the load. Null takes all that fits.' })
  most?: number | null;
}

@Requires('plan:read')
@ObjectType({ description: 'Sizes by period. A line without a partner is a load of your own.' })
class AnsweredLoad {
  @Field(() => LineType) line!: LineType;
  @Field(() => [Float]) asked!: number[];
  @Field(() => [Float], { nullable: 'items', description: 'Null is all that fits.' }) limits!: (number | null)[];
  @Field(() => [Float]) confirmed!: number[];
}

@Requires('plan:read')
@ObjectType('CarrierPlan', { description: 'What you confirm of each request, and the trips that carry it.' })
class CarrierPlanType {
  @Field(() => [AnsweredLoad]) loads!: AnsweredLoad[];
  @Field(() => TransportType) transport!: TransportType;
}

const answerIn = batchedOne(
  ({ reader }, ids) => reader.carrierAnswer.findMany({ where: { cycleId: { in: ids } } }),
  ({ cycleId }) => cycleId,
);

@Resolver(() => CycleType)
export class RoomResolver {
  @FieldResolver(() => Boolean, { description: 'Your company carries for others, and has no lane or site.' })
  async onlyCarries(@Root() { id: cycleId, chainId }: Cycle, @Ctx() { actor }: Context): Promise<boolean> {
    const { reader, company } = actor;
    const me = (await participantsOf(actor, cycleId)).find(({ companyId }) => companyId === company.id);
    return (
      !!me &&
      (me.isCarrier || (await reader.termCarriage.count({ where: { cycleId, carrier: me.code } })) > 0) &&
      (await reader.termLanes.count({ where: { cycleId } })) === 0 &&
      (await reader.dataSites.count({ where: { dataset: { chainId } } })) === 0
    );
  }

  @Requires('plan:read')
  @FieldResolver(() => CarrierPlanType, {
    nullable: true,
    description: 'Null until a member that ships on your routes has published.',
  })
  async carrierPlan(@Root() { id }: Cycle, @Ctx() { actor }: Context): Promise<CarrierPlan | null> {
    return (await answerIn(actor, id))?.plan ?? null;
  }

  @Requires('plan:make')
  @Mutation(() => CycleType, {
    description:
      "Adjusts or refuses shippers' loads. The baseline ships no more than a limit; the joint plan may. Limits that are not named stay.",
  })
  limitLoads(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('limits', () => [LoadLimitInput]) limits: LoadLimitInput[],
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | undefined,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return limitLoads(actor, cycleId, limits, requestId);
  }
}
