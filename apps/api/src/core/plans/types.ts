import { LINE_KINDS, type LineKind, SETUPS } from '@chainplan/cycle';
import { STATEMENT_LINES } from '@chainplan/planning';
import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import { PlanKind } from '../../generated/enums.js';
import { countedPageTypeOf, pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Amount, DateTime, enumOf, Money } from '../../platform/graphql/scalars.js';
import { SharingRuleEnum } from '../cycles/types.js';
import { TransportType } from './transport-types.js';

export const PlanKindEnum = enumOf(
  'PlanKind',
  Object.values(PlanKind),
  'DEALS is the baseline with the separate deals that stand.',
);
export const LineKindEnum = enumOf(
  'LineKind',
  LINE_KINDS,
  "OVERTIME is the part of PRODUCTION made in overtime. UNMET is your part of a market's unmet demand. BY_PRODUCT is by the period in which it reaches stock. SHIFTS are a resource's extra ones, and their item is empty. So is that of a route's TRIPS, and of a LOAD: the size of all that rides on one leg between two sites.",
);
const SetupEnum = enumOf(
  'Setup',
  SETUPS,
  'CARRIED is from the period before. With CARRIED_AND_NEW, it is set up again to be carried on.',
);
const StatementLineEnum = enumOf('StatementLine', Object.keys(STATEMENT_LINES));

@Requires('plan:read')
@ObjectType('Line', {
  description: 'One thing that your company buys, makes, moves, sells or holds, in its own codes.',
})
export class LineType {
  @Field(() => String, {
    description: 'Names the line in counters, comments and actuals. A lane has the same key at both ends.',
  })
  key!: string;
  @Field(() => LineKindEnum) kind!: LineKind;
  @Field(() => String, { nullable: true }) site!: string | null;
  @Field(() => String) item!: string;
  @Field(() => String) itemName!: string;
  @Field(() => String, { nullable: true }) unit!: string | null;
  @Field(() => String, { nullable: true }) resource!: string | null;
  @Field(() => String, { nullable: true }) customer!: string | null;
  @Field(() => String, {
    nullable: true,
    description: "The code of the member at a lane's other end. Of a load, its carrier or its shipper.",
  })
  partner!: string | null;
  @Field(() => String, { nullable: true }) partnerName!: string | null;
  @Field(() => String, { nullable: true, description: "A lane's other end, or where a load goes." }) partnerSite!:
    string | null;
  @Field(() => String, { nullable: true, description: 'Of a purchase from outside the chain.' }) supplier?: string;
  @Field(() => String, { nullable: true }) recipe?: string;
  @Field(() => String, { nullable: true, description: 'Of a lane that has one.' }) mode?: string;
  @Field(() => String, { nullable: true, description: "Of trips and loads, by its runner's code." }) route?: string;
  @Field(() => String, { nullable: true }) leg?: string;
  @Field(() => String, { nullable: true, description: 'The company that a load leaves, unless it is yours.' })
  fromName?: string;
  @Field(() => String, { nullable: true, description: 'The company that a load reaches, unless it is yours.' })
  toName?: string;
}

@Requires('plan:read')
@ObjectType('ChangeMove', {
  description: 'What a change or a separate deal does to one of your lines in one period, in your own units.',
})
export class MoveType {
  @Field(() => LineType) line!: LineType;
  @Field(() => String) period!: string;
  @Field(() => Float) before!: number;
  @Field(() => Float) after!: number;
}

@Requires('plan:read')
@ObjectType()
class ScenarioQuantities {
  @Field(() => String) scenario!: string;
  @Field(() => [Float]) quantities!: number[];
}

@Requires('plan:read')
@ObjectType('PlanLine')
class PlanLineType extends LineType {
  @Field(() => [Float], { description: 'By period, in your own units; expected over the scenarios.' })
  quantities!: number[];
  @Field(() => [ScenarioQuantities]) scenarios!: ScenarioQuantities[];
  @Field(() => [Float], {
    description: 'The price or cost of one unit, by period. A purchase has that of the tier which its order reaches.',
  })
  unitValues!: number[];
  @Field(() => Int, {
    nullable: true,
    description: 'Of a purchase that takes time: the periods from its order until its goods arrive.',
  })
  leadTime?: number;
  @Field(() => Float, { nullable: true, description: 'Of a purchase or an operation that has one.' }) lotSize?: number;
  @Field(() => [SetupEnum], {
    nullable: 'itemsAndList',
    description: 'By period, of an operation on a resource that keeps its setup.',
  })
  setups?: (string | null)[];
  @Field(() => [Float], {
    nullable: 'itemsAndList',
    description: "By period, of a load: its carrier's limit for the baseline, where this plan reaches or passes it.",
  })
  limits?: (number | null)[];
}

@Requires('plan:read')
@ObjectType({ description: 'Revenue is positive and cost negative. All rows together sum to the profit.' })
export class StatementRow {
  @Field(() => StatementLineEnum) line!: string;
  @Field(() => String) label!: string;
  @Field(() => [Money]) amounts!: Amount[];
  @Field(() => Money) total!: Amount;
}

@Requires('plan:read')
@ObjectType({
  description: 'The time used and the time there is on one of your resources, by period. A null capacity is unlimited.',
})
class ResourceLoad {
  @Field(() => String) site!: string;
  @Field(() => String) resource!: string;
  @Field(() => [Float]) regular!: number[];
  @Field(() => [Float]) overtime!: number[];
  @Field(() => [Float], { nullable: 'items', description: 'With the extra shifts that are booked.' }) capacity!: (
    number | null
  )[];
  @Field(() => [Float]) overtimeCapacity!: number[];
}

@Requires('plan:read')
@ObjectType({ description: "Your own company's part of a plan, or of what happened." })
export class View {
  @Field(() => [String]) periods!: string[];
  @Field(() => [ResourceLoad]) loads!: ResourceLoad[];
  @Field(() => TransportType, { nullable: true, description: 'Null unless you run a route, or pay freight.' })
  transport?: TransportType;
}

@Requires('plan:read')
@ObjectType('Outcome', { description: 'final = joint + compensation = baseline + share.' })
export class OutcomeType {
  @Field(() => Money) baseline!: Amount;
  @Field(() => Money) joint!: Amount;
  @Field(() => Money) share!: Amount;
  @Field(() => Money, { description: 'Received, or paid when negative.' }) compensation!: Amount;
  @Field(() => Money) final!: Amount;
}

@Requires('plan:read')
@ObjectType()
class Sharing {
  @Field(() => SharingRuleEnum, {
    description: 'EQUAL where time ran out for the agreed rule; a warning then says so.',
  })
  rule!: string;
  @Field(() => Money, { description: 'How far sampling may have moved a share; 0 when it is exact.' }) error!: Amount;
  @Field(() => Boolean, {
    nullable: true,
    description: 'No group of members would do better by leaving. Null for a counter, and when time ran out.',
  })
  stable!: boolean | null;
}

@Requires('plan:read')
@ObjectType('Bound', { description: 'A limit that a counter has put on one of your lines, in your own units.' })
export class BoundType {
  @Field(() => String, { description: 'Who set it.' }) member!: string;
  @Field(() => String) lineKey!: string;
  @Field(() => String) period!: string;
  @Field(() => Float, { nullable: true }) least!: number | null;
  @Field(() => Float, { nullable: true }) most!: number | null;
}

@Requires('plan:read')
@ObjectType('Plan', { description: 'A numbered version. It never changes.' })
export class PlanType {
  @Field(() => ID) id!: string;
  @Field(() => PlanKindEnum) kind!: PlanKind;
  @Field(() => Int) number!: number;
  @Field(() => DateTime) createdAt!: Date;
  @Field(() => Boolean, {
    description: 'False when a better plan may exist: time ran out, or it was rounded to whole units.',
  })
  proven!: boolean;
  @Field(() => Money, { nullable: true, description: "The whole chain's, over the baseline." }) gain!: Amount | null;
  @Field(() => Money, {
    nullable: true,
    description: 'The true gain is at least this, with all that the solves leave unproven allowed for.',
  })
  gainLow!: Amount | null;
  @Field(() => Money, { nullable: true, description: 'And at most this. Null when the search ended before it knew.' })
  gainHigh!: Amount | null;
  @Field(() => Int, {
    nullable: true,
    description: 'Of a proposal in a chain with carriers: how many trips fewer they run than in the baseline.',
  })
  tripsSaved!: number | null;
  @Field(() => Int, {
    nullable: true,
    description: 'Of a proposal: how many lanes between members differ from the baseline. Null in private mode.',
  })
  changedLanes!: number | null;
  @Field(() => Int, { nullable: true, description: 'Of a smaller deal: how many may. Counters keep to that.' })
  mostChanges!: number | null;
  @Field(() => Boolean, { description: 'The proposal is the baseline, and no money moves. A warning says why.' })
  withheld!: boolean;
  @Field(() => Sharing, { nullable: true }) sharing!: Sharing | null;
  @Field(() => String, { nullable: true, description: 'The code of the member whose counter this is.' }) counteredBy!:
    string | null;
  @Field(() => ID, { nullable: true, description: 'The data of a local plan.' }) datasetId!: string | null;
  @Field(() => String, { nullable: true }) datasetName!: string | null;
  @Field(() => Int, { nullable: true }) datasetRevision!: number | null;
}

export const PlanPage = pageTypeOf('Plan', PlanType, 'plan:read');
export const PlanLinePage = countedPageTypeOf('PlanLine', PlanLineType, 'plan:read');
