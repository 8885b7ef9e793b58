import type { Text } from '@chainplan/tables';
import { Field, ObjectType } from 'type-graphql';
import type { SolveState } from '../../core/solves/cancel.js';
import { SolveType } from '../../core/solves/resolver.js';
import { Requires } from '../../platform/graphql/permissions.js';

@Requires('plan:read')
@ObjectType({ description: 'What a negotiation could agree on in place of its whole proposal.' })
export class SmallerDeals {
  cycleId!: string;
  @Field(() => String, { nullable: true, description: 'Why none can be looked for.' }) whyNot!: Text | null;
  @Field(() => SolveType, { nullable: true, description: 'The latest.' }) search!: SolveState | null;
  @Field(() => Boolean, { description: "The baseline or the counters' bounds have changed since that search began." })
  isStale!: boolean;
  @Field(() => Boolean, {
    description: 'Time ended the search, so there may be other separate deals, or other points of the curve.',
  })
  isCutShort!: boolean;
}
