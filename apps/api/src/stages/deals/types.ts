import type { Text } from '@chainplan/tables';
import { Field, ID, Int, ObjectType } from 'type-graphql';
import { MoveType } from '../../core/plans/types.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Amount, enumOf, Money } from '../../platform/graphql/scalars.js';
import { type Answer, ANSWERS } from './answers.js';

export const AnswerEnum = enumOf('DealAnswer', ANSWERS);
const StatusEnum = enumOf(
  'DealStatus',
  ['OFFERED', 'COMPLETE', 'STANDING', 'LAPSED'],
  'A COMPLETE deal has all its signatures. When the negotiation ends it is STANDING, unless all have accepted the proposal.',
);

@Requires('plan:read')
@ObjectType()
class DealSigner {
  @Field(() => String) name!: string;
  @Field(() => Boolean) isMe!: boolean;
  @Field(() => AnswerEnum) answer!: Answer;
}

@Requires('plan:read')
@ObjectType({ description: 'Your own money under one or more separate deals. A negative compensation is paid.' })
export class DealMoney {
  @Field(() => Money, { description: 'Your part of the gain, over the whole horizon.' }) share!: Amount;
  @Field(() => Money, { description: "Of that, in this cycle's firm periods. It can be negative." }) firmShare!: Amount;
  @Field(() => Money, { description: 'Over the whole horizon.' }) compensation!: Amount;
  @Field(() => Money, { description: "For the firm periods, in this cycle's settlement." }) firmCompensation!: Amount;
}

@Requires('plan:read')
@ObjectType('SeparateDeal', { description: 'A change to the baseline that stands by itself, as it concerns you.' })
export class DealType {
  @Field(() => ID) id!: string;
  @Field(() => Int) number!: number;
  @Field(() => StatusEnum) status!: 'OFFERED' | 'COMPLETE' | 'STANDING' | 'LAPSED';
  @Field(() => String, { description: 'What changes on your own lanes.' }) sentence!: Text;
  @Field(() => [DealSigner]) signers!: DealSigner[];
  @Field(() => Money, { description: 'Of all its signers together.' }) gain!: Amount;
  @Field(() => DealMoney) own!: DealMoney;
  @Field(() => [MoveType], { description: 'How your plan differs from the baseline.' }) moves!: MoveType[];
}

@Requires('plan:read')
@ObjectType()
export class DealTotal {
  @Field(() => Int) count!: number;
  @Field(() => Money) gain!: Amount;
}

@Requires('plan:read')
@ObjectType({ description: 'What the members can sign apart from the whole proposal.' })
export class SeparateDeals {
  @Field(() => String, { nullable: true, description: 'Why a search finds none in this negotiation.' }) whyNone?: Text;
  @Field(() => [DealType], { description: 'Those that touch your company.' }) deals!: DealType[];
  @Field(() => DealTotal, { description: 'Those that do not.' }) others!: DealTotal;
  @Field(() => DealTotal, { description: 'All that have every signature, yours among them.' }) complete!: DealTotal;
  @Field(() => DealMoney, { description: 'Under the complete ones, which stand unless all accept the proposal.' })
  own!: DealMoney;
  @Field(() => Int, { description: 'How many members must ask to conclude, to bring the deadline forward.' })
  neededForNotice!: number;
  @Field(() => Int, { description: 'How long the negotiation then goes on at most.' }) noticeHours!: number;
}
