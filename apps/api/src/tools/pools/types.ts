import { Field, Float, ID, ObjectType } from 'type-graphql';
import { SharingRuleEnum } from '../../core/cycles/types.js';
import { PoolStatus } from '../../generated/client.js';
import { pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { enumOf, Money } from '../../platform/graphql/scalars.js';

const PoolStatusEnum = enumOf('PoolStatus', Object.values(PoolStatus));

@Requires('plan:read')
@ObjectType()
class PoolItem {
  @Field(() => String, { description: "Its code in every member's study." }) id!: string;
  @Field(() => String, { nullable: true }) name?: string;
  @Field(() => String, { nullable: true }) unit?: string;
}

@Requires('plan:read')
@ObjectType()
class PoolQuantity {
  @Field(() => String, { nullable: true, description: 'One of your own. Null for a receipt.' }) supplier?: string;
  @Field(() => String) item!: string;
  @Field(() => String) period!: string;
  @Field(() => Float) quantity!: number;
  @Field(() => String, { nullable: true }) unit?: string;
  @Field(() => Float, { nullable: true, description: 'Of an order: after discounts, without the order cost.' })
  cost?: number;
}

@Requires('plan:read')
@ObjectType({ description: 'Goods that one member orders for another, in the period in which they arrive.' })
class PoolHandover {
  @Field(() => String, { description: "The other member's name." }) member!: string;
  @Field(() => Boolean, { description: 'You get them. Otherwise you hand them over.' }) isIncoming!: boolean;
  @Field(() => String) item!: string;
  @Field(() => String) period!: string;
  @Field(() => Float) quantity!: number;
  @Field(() => String, { nullable: true }) unit?: string;
}

@Requires('plan:read')
@ObjectType()
class PoolPayment {
  @Field(() => String, { description: "The other member's name." }) member!: string;
  @Field(() => Money, { description: 'What it pays you; negative when you pay it.' }) amount!: string;
}

@Requires('plan:read')
@ObjectType({ description: 'The frozen copy of your tender in a pool.' })
export class PoolEntry {
  @Field(() => ID, { nullable: true, description: 'Null if the study is gone.' }) studyId!: string | null;
  @Field(() => String, { nullable: true }) studyName!: string | null;
  @Field(() => Boolean, { description: 'The study has other figures by now.' }) isOutdated!: boolean;
}

@Requires('plan:read')
@ObjectType({ description: "Your own company's part. It names no other member's supplier, price or cost." })
export class PoolOutcome {
  @Field(() => Money, { description: 'What your study costs alone.' }) alone!: string;
  @Field(() => Money, { description: 'Your part of the saving; never negative.' }) saving!: string;
  @Field(() => Money, { description: 'What you pay for the orders on your own terms, and for your own stock.' })
  outlay!: string;
  @Field(() => Money, { description: 'What you get from the others; negative when you pay them.' })
  compensation!: string;
  @Field(() => Money, { description: 'Outlay less compensation, which is also alone less saving.' }) final!: string;
  @Field(() => [PoolQuantity], { description: 'What you order from your suppliers, for anyone in the pool.' })
  orders!: PoolQuantity[];
  @Field(() => [PoolQuantity], { description: "What arrives for you, on anyone's terms." }) receipts!: PoolQuantity[];
  @Field(() => [PoolPayment], { nullable: true, description: 'They sum to the compensation. Null if none were kept.' })
  payments?: PoolPayment[];
  @Field(() => [PoolHandover], { nullable: true, description: 'Null if none were kept.' }) handovers?: PoolHandover[];
  @Field(() => Boolean, {
    nullable: true,
    description: '`alone` is above your study, which counted on more of a shared supplier than your part.',
  })
  isRationed?: boolean;
}

@Requires('plan:read')
@ObjectType('Pool', { description: 'An offer to the members of a chain to buy some items together.' })
export class PoolType {
  @Field(() => ID) id!: string;
  @Field(() => String) name!: string;
  @Field(() => PoolStatusEnum) status!: string;
  @Field(() => SharingRuleEnum) rule!: string;
  @Field(() => [String]) periods!: string[];
  @Field(() => [PoolItem]) items!: PoolItem[];
  @Field(() => Boolean, { nullable: true, description: 'Every tender behind the shares was solved to optimality.' })
  proven!: boolean | null;
}

export const PoolPage = pageTypeOf('Pool', PoolType, 'plan:read');
