import type { LineSolution, RiskSolution, Sweep, TenderSolution } from '@chainplan/sourcing';
import { Field, Float, Int, ObjectType } from 'type-graphql';
import { Requires } from '../../platform/graphql/permissions.js';

@Requires('plan:read')
@ObjectType()
class StudyAnswer {
  @Field(() => String, { description: '`optimal` or `feasible`.' }) status!: 'optimal' | 'feasible';
  @Field(() => Float, { description: 'The cost, or the expected cost: the sum of `costs`.' }) objective!: number;
  @Field(() => Float, { nullable: true, description: 'No answer costs less.' }) bound!: number | null;
  @Field(() => Float, { nullable: true }) gap!: number | null;
}

@Requires('plan:read')
@ObjectType()
class TenderOrder {
  @Field(() => String) supplier!: string;
  @Field(() => String) item!: string;
  @Field(() => String, { description: 'When it is placed.' }) period!: string;
  @Field(() => Float) quantity!: number;
  @Field(() => Float, { description: 'After discounts, without the order cost.' }) cost!: number;
}

@Requires('plan:read')
@ObjectType()
class TenderCosts {
  @Field(() => Float) purchases!: number;
  @Field(() => Float) discounts!: number;
  @Field(() => Float) ordering!: number;
  @Field(() => Float) holding!: number;
  @Field(() => Float) backorders!: number;
  @Field(() => Float) defectPenalties!: number;
  @Field(() => Float) latePenalties!: number;
}

@Requires('plan:read')
@ObjectType()
class NextTier {
  @Field(() => Float) from!: number;
  @Field(() => Float) rate!: number;
  @Field(() => Float) distance!: number;
}

@Requires('plan:read')
@ObjectType()
class TierReached {
  @Field(() => String) supplier!: string;
  @Field(() => String, { nullable: true, description: 'Null when the tiers count money.' }) item!: string | null;
  @Field(() => String) period!: string;
  @Field(() => Float) amount!: number;
  @Field(() => Float) from!: number;
  @Field(() => Float) rate!: number;
  @Field(() => Float) discount!: number;
  @Field(() => NextTier, { nullable: true }) next!: NextTier | null;
}

@Requires('plan:read')
@ObjectType()
class TenderStock {
  @Field(() => String) item!: string;
  @Field(() => String) period!: string;
  @Field(() => Float) quantity!: number;
  @Field(() => Float) backorder!: number;
}

@Requires('plan:read')
@ObjectType()
class AtListPrices {
  @Field(() => Float) cost!: number;
  @Field(() => Float) saving!: number;
  @Field(() => Float) defects!: number;
  @Field(() => Float) lateness!: number;
}

@Requires('plan:read')
@ObjectType()
class CurvePoint {
  @Field(() => String, { description: 'What is held down: `defects` or `lateness`.' }) goal!: 'defects' | 'lateness';
  @Field(() => Float) cost!: number;
  @Field(() => Float) defects!: number;
  @Field(() => Float) lateness!: number;
  @Field(() => Boolean) proven!: boolean;
}

@Requires('plan:read')
@ObjectType()
export class TenderAnswer extends StudyAnswer implements TenderSolution {
  @Field(() => [TenderOrder]) orders!: TenderOrder[];
  @Field(() => TenderCosts) costs!: TenderCosts;
  @Field(() => Float) defects!: number;
  @Field(() => Float) lateness!: number;
  @Field(() => [TierReached]) tiers!: TierReached[];
  @Field(() => [TenderStock]) stocks!: TenderStock[];
  @Field(() => Float) leastCost!: number;
  @Field(() => AtListPrices, { nullable: true }) listPrice!: AtListPrices | null;
  @Field(() => [CurvePoint], { nullable: true }) curves?: CurvePoint[];
}

@Requires('plan:read')
@ObjectType()
class SupplierShare {
  @Field(() => String) supplier!: string;
  @Field(() => Float) share!: number;
}

@Requires('plan:read')
@ObjectType()
class RiskCosts {
  @Field(() => Float) premiums!: number;
  @Field(() => Float) emergency!: number;
  @Field(() => Float) loss!: number;
  @Field(() => Float) administration!: number;
}

@Requires('plan:read')
@ObjectType()
class Shortfall {
  @Field(() => Float) units!: number;
  @Field(() => Float) probability!: number;
}

@Requires('plan:read')
@ObjectType()
class SupplierCount {
  @Field(() => Int) count!: number;
  @Field(() => Float) cost!: number;
  @Field(() => Boolean) proven!: boolean;
  @Field(() => [SupplierShare]) allocation!: SupplierShare[];
}

@Requires('plan:read')
@ObjectType()
class SingleSource {
  @Field(() => String) supplier!: string;
  @Field(() => Float) cost!: number;
  @Field(() => Float) saving!: number;
}

@Requires('plan:read')
@ObjectType()
export class RiskAnswer extends StudyAnswer implements RiskSolution {
  @Field(() => [SupplierShare]) allocation!: SupplierShare[];
  @Field(() => RiskCosts) costs!: RiskCosts;
  @Field(() => Float, { description: 'The demand at the cheapest offer, with full prices.' }) baseCost!: number;
  @Field(() => [Shortfall]) shortfall!: Shortfall[];
  @Field(() => [SupplierCount]) byCount!: SupplierCount[];
  @Field(() => SingleSource) singleSource!: SingleSource;
}

@Requires('plan:read')
@ObjectType()
class SourceShare {
  @Field(() => String) stage!: string;
  @Field(() => String) source!: string;
  @Field(() => Float) share!: number;
}

@Requires('plan:read')
@ObjectType()
class LineCosts {
  @Field(() => Float) work!: number;
  @Field(() => Float) fixed!: number;
  @Field(() => Float) emergency!: number;
  @Field(() => Float) loss!: number;
}

@Requires('plan:read')
@ObjectType()
class StageOutput {
  @Field(() => String) stage!: string;
  @Field(() => Float) units!: number;
}

@Requires('plan:read')
@ObjectType({ description: 'What would be chosen if nothing could fail.' })
class BaseDecision {
  @Field(() => Float) cost!: number;
  @Field(() => Float) plannedCost!: number;
  @Field(() => Float, { nullable: true }) error!: number | null;
  @Field(() => LineCosts) costs!: LineCosts;
  @Field(() => [SourceShare]) allocation!: SourceShare[];
}

@Requires('plan:read')
@ObjectType()
export class LineAnswer extends StudyAnswer implements LineSolution {
  @Field(() => [SourceShare]) allocation!: SourceShare[];
  @Field(() => LineCosts) costs!: LineCosts;
  @Field(() => [StageOutput]) outputs!: StageOutput[];
  @Field(() => BaseDecision) base!: BaseDecision;
}

@Requires('plan:read')
@ObjectType()
class SweptShare {
  @Field(() => String, { nullable: true }) stage?: string;
  @Field(() => String) id!: string;
  @Field(() => Float) share!: number;
}

@Requires('plan:read')
@ObjectType()
class SweepPoint {
  @Field(() => Float) value!: number;
  @Field(() => Float) cost!: number;
  @Field(() => [SweptShare]) allocation!: SweptShare[];
}

@Requires('plan:read')
@ObjectType()
export class SweepAnswer implements Sweep {
  @Field(() => String, { nullable: true }) table?: string;
  @Field(() => Int, { nullable: true }) row?: number;
  @Field(() => String) field!: string;
  @Field(() => Float) from!: number;
  @Field(() => Float) to!: number;
  @Field(() => Boolean) complete!: boolean;
  @Field(() => [SweepPoint]) points!: SweepPoint[];
  @Field(() => [SweepPoint], { description: 'The first value at which the answer is another one.' })
  changes!: SweepPoint[];
}
