import type { OwnMove } from '@chainplan/cycle';
import { MOVE_KINDS } from '@chainplan/planning';
import { ArgsType, Field, Float, Int, ObjectType } from 'type-graphql';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Amount, enumOf, Money } from '../../platform/graphql/scalars.js';

const MoveKindEnum = enumOf('MoveKind', Object.keys(MOVE_KINDS));

@Requires('plan:read')
@ObjectType({ description: "A limit of your own, or the lane on which a partner's is felt." })
class Cause {
  @Field(() => String) message!: string;
  @Field(() => [String]) periods!: string[];
}

@Requires('plan:read')
@ObjectType({
  description:
    'Your part of the demand that is lost in a period or open at its end. In a local plan, also the orders that you expect and do not fill.',
})
export class Shortage {
  @Field(() => String, { description: 'That of an UNMET line, or of an OUTBOUND line for expected orders.' })
  lineKey!: string;
  @Field(() => String, { description: 'The customer, or the lane to a partner, and the item.' }) place!: string;
  @Field(() => String) period!: string;
  @Field(() => Float, { description: 'In your own units; expected over the scenarios.' }) quantity!: number;
  @Field(() => Money, { description: 'What it would sell for.' }) value!: Amount;
  @Field(() => [Cause]) causes!: Cause[];
}

@Requires('plan:read')
@ObjectType({ description: 'One thing that a proposal does otherwise than the baseline.' })
export class Move {
  @Field(() => MoveKindEnum, { nullable: true, description: 'Null for the one entry that holds all that partners do.' })
  kind!: string | null;
  @Field(() => String) message!: string;
  @Field(() => Money) amount!: Amount;
}

@Requires('plan:read')
@ObjectType({ description: 'The moves of one kind.' })
export class MoveGroup {
  @Field(() => MoveKindEnum, { nullable: true }) kind!: string | null;
  @Field(() => Int, { description: 'Of all its moves.' }) count!: number;
  @Field(() => Money, { description: 'Of all its moves.' }) amount!: Amount;
  @Field(() => [Move]) moves!: OwnMove[];
}

@Requires('plan:read')
@ObjectType({
  description: 'One of your capacities, solved again with a tenth more in every period, or one more shift or trip.',
})
class Expansion {
  @Field(() => String) message!: string;
  @Field(() => [String], { description: 'Those in which the added capacity is used.' }) periods!: string[];
  @Field(() => Money) gain!: Amount;
  @Field(() => Money, { nullable: true, description: 'How far off the gain may be. Null if that is not known.' })
  error!: Amount | null;
}

@Requires('plan:read')
@ObjectType({ description: 'The best plan for one weight on the worst outcomes.' })
class RiskPoint {
  @Field(() => Float) weight!: number;
  @Field(() => Money) expected!: Amount;
  @Field(() => Money, { description: 'The mean of the worst tenth of the outcomes.' }) worstCase!: Amount;
  @Field(() => Boolean) proven!: boolean;
}

@Requires('plan:read')
@ObjectType()
export class Analysis {
  @Field(() => Boolean, {
    description:
      "The money is the chain's gain, expected and worst case each over the baseline's. Otherwise it is your own profit.",
  })
  ofChain!: boolean;
  @Field(() => [Expansion], { description: 'Largest gain first; none that gains nothing.' }) expansions!: Expansion[];
  @Field(() => Int, { description: 'Less promising capacities that were not solved again.' }) untried!: number;
  @Field(() => [RiskPoint], { description: 'For a local plan or a proposal with scenarios.' })
  riskTradeOff!: RiskPoint[];
}

@Requires('plan:read')
@ObjectType({ description: "A fill rate is the part of customers' demand that is delivered on time, by sales value." })
class StressFigures {
  @Field(() => Money, { description: 'Your own, before compensation.' }) profit!: Amount;
  @Field(() => Float, { nullable: true }) fillRate!: number | null;
  @Field(() => Float, { nullable: true }) chainFillRate!: number | null;
}

@Requires('plan:read')
@ObjectType({ description: 'A firm quantity of yours that cannot be carried out.' })
class Cut {
  @Field(() => String) place!: string;
  @Field(() => String) period!: string;
  @Field(() => Float) quantity!: number;
}

@Requires('plan:read')
@ArgsType()
@ObjectType()
export class ShockArgs {
  @Field(() => [String], { nullable: true, description: 'Default: all.' }) periods?: string[] | null;
  @Field(() => Float, { nullable: true, description: "Of all the chain's demand, from -1 to 1; 0.2 is a fifth more." })
  demandChange?: number | null;
  @Field(() => String, { nullable: true, description: 'One of your sites, which stands still.' }) site?: string | null;
  @Field(() => String, {
    nullable: true,
    description: 'One of your lanes, or the TRIPS line of a route that you run. Nothing leaves on it.',
  })
  lineKey?: string | null;
}

@Requires('plan:read')
@ObjectType({ description: 'The firm quantities are kept as far as they can be, and the later periods planned again.' })
export class StressTest extends ShockArgs {
  @Field(() => StressFigures, { description: 'Planned again in the same way, without the stress.' })
  before!: StressFigures;
  @Field(() => StressFigures) after!: StressFigures;
  @Field(() => [Cut]) cuts!: Cut[];
  @Field(() => Boolean) proven!: boolean;
}
