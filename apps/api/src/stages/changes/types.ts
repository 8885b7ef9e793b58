import { Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import { MoveType } from '../../core/plans/types.js';
import { ChangeStatus } from '../../generated/enums.js';
import { pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Amount, DateTime, enumOf, Money } from '../../platform/graphql/scalars.js';
import { type Wish, WISH_KINDS } from './wish.js';

const WishKindEnum = enumOf('WishKind', WISH_KINDS, 'MOVE is to an earlier or a later period.');
const ChangeStatusEnum = enumOf(
  'ChangeStatus',
  Object.values(ChangeStatus),
  'While it is OFFERED, only its author sees it. It LAPSES when what it was priced against has changed.',
);

@InputType('WishInput', { description: 'In your own units. A period is that in which goods leave, or are started.' })
export class WishInput implements Wish {
  @Field(() => WishKindEnum) kind!: Wish['kind'];
  @Field(() => [String], {
    description: 'One of your lanes to a partner, or for a BREAKDOWN your operations, outside purchases or trips.',
  })
  lineKeys!: string[];
  @Field(() => String) period!: string;
  @Field(() => String, { nullable: true, description: 'Where a MOVE goes, or the last period of a BREAKDOWN.' })
  toPeriod?: string | null;
  @Field(() => Float, {
    description:
      'How much more, less or moved. For a BREAKDOWN, what each operation can still start, each supplier still sell, or each route still run, in a period.',
  })
  quantity!: number;
}

@Requires('plan:read')
@ObjectType({ description: 'A wish, and how far it can be granted. The moves say when the rest comes.' })
export class PricedPromise {
  @Field(() => WishKindEnum) kind!: Wish['kind'];
  @Field(() => [String]) lineKeys!: string[];
  @Field(() => String) period!: string;
  @Field(() => String, { nullable: true }) toPeriod!: string | null;
  @Field(() => Float) quantity!: number;
  @Field(() => Float, { description: 'On a lane: how much of the quantity is possible when it is wanted.' })
  granted!: number;
  @Field(() => Boolean) isWhole!: boolean;
  @Field(() => Money, {
    description: 'What you invoice partners more, less what they invoice you more, at contract prices.',
  })
  invoiced!: string;
  @Field(() => Money, { nullable: true, description: 'The freight that you earn more, less what you pay more.' })
  freight?: string;
  @Field(() => Boolean, { description: 'False if more might be possible, or a smaller change.' })
  proven!: boolean;
  @Field(() => Boolean, {
    description: "Some member's present data could not be used, so it rests on the data that it approved.",
  })
  isOnOldData!: boolean;
}

@Requires('plan:read')
@ObjectType('Change', { description: 'A change to the orders of a running cycle, as it concerns your company.' })
export class ChangeType {
  @Field(() => ID) id!: string;
  @Field(() => ID, { nullable: true, description: 'For its author: the solve that priced it.' }) solveId!:
    string | null;
  @Field(() => ChangeStatusEnum) status!: ChangeStatus;
  @Field(() => String) authorName!: string;
  @Field(() => PricedPromise, { nullable: true, description: 'For its author alone.' }) promise!: PricedPromise | null;
  @Field(() => Money, { description: "What you receive for it in the settlement. The author's price is negative." })
  amount!: Amount;
  @Field(() => Money, {
    nullable: true,
    description: 'For the others: what it adds to your profit over the horizon, before `amount`.',
  })
  profit!: Amount | null;
  @Field(() => [MoveType]) moves!: MoveType[];
  @Field(() => Boolean, { description: 'You are its author, or your orders change.' }) mustAccept!: boolean;
  @Field(() => Boolean) accepted!: boolean;
  @Field(() => Int, { description: 'How many members, its author aside, have still to accept it.' }) awaited!: number;
  @Field(() => DateTime) createdAt!: Date;
}

export const ChangePage = pageTypeOf('Change', ChangeType, 'plan:read');
