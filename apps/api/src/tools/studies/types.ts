import type { Text } from '@chainplan/tables';
import { Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import { SolveStatusEnum } from '../../core/solves/resolver.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DateTime, enumOf, JsonObject } from '../../platform/graphql/scalars.js';
import { LineAnswer, RiskAnswer, SweepAnswer, TenderAnswer } from './answer-types.js';

export const StudyKind = enumOf('StudyKind', ['procurement', 'supplier-risk', 'make-or-buy']);
export const AdoptionFormEnum = enumOf(
  'AdoptionForm',
  ['AWARDS', 'TERMS'],
  "Both write each supplier's terms and tiers. `AWARDS` also limits each source to what the answer gives it.",
);

@Requires('plan:read')
@ObjectType({ description: 'Planning data that a study was started from, or last adopted into.' })
export class StudyData {
  @Field(() => ID) datasetId!: string;
  @Field(() => String) name!: string;
  @Field(() => Int, { description: "The dataset's." }) revision!: number;
  @Field(() => [String], { description: 'What `takeOverData` would change in the study.' }) changes!: Text[];
  @Field(() => [String], { description: 'What the data says, and this kind of study cannot weigh.' }) leftOut!: Text[];
  @Field(() => String, { nullable: true, description: 'Why the two cannot be compared now.' }) problem!: Text | null;
}

@Requires('plan:read')
@ObjectType('Study', { description: 'A sourcing question of your company. No other company sees it.' })
export class StudyType {
  @Field(() => ID) id!: string;
  @Field(() => String) name!: string;
  @Field(() => StudyKind) kind!: string;
  @Field(() => Int, { description: 'Every edit names the one it was made on.' }) revision!: number;
  @Field(() => JsonObject, { description: 'As in a JSON case file.' }) case!: object;
  @Field(() => DateTime) updatedAt!: Date;
}

@Requires('plan:read')
@ObjectType('StudyRun')
export class StudyRunType {
  @Field(() => ID) id!: string;
  @Field(() => SolveStatusEnum) status!: string;
  @Field(() => Int, {
    description:
      "The study's revision that it was started on, or a later one that changed only its name, source or currency.",
  })
  revision!: number;
  @Field(() => JsonObject, { description: 'The study as it then stood.' }) case!: object;
  @Field(() => JsonObject, {
    nullable: true,
    description: 'For a solve, as `chainplan solve --json` gives it, with the cost and its lines in whole cents.',
  })
  result!: object | null;
  @Field(() => TenderAnswer, { nullable: true, description: 'The `result` of a tender.' }) tender?: TenderAnswer;
  @Field(() => RiskAnswer, { nullable: true, description: 'The `result` of a study of supplier risk.' })
  risk?: RiskAnswer;
  @Field(() => LineAnswer, { nullable: true, description: 'The `result` of a study of make-or-buy.' })
  line?: LineAnswer;
  @Field(() => SweepAnswer, { nullable: true, description: 'The `result` of a sweep.' }) sweep?: SweepAnswer;
  @Field(() => [String], { description: 'Why it failed.' }) reasons!: string[];
}

@InputType({ description: 'A number of a study, and the range to try it over.' })
export class SweepInput {
  @Field(() => String, { nullable: true, description: 'Without it, the field is one at the top of the case.' })
  table?: string | null;
  @Field(() => Int, { nullable: true, description: 'From 1. Without it, the field is set in every row.' })
  row?: number | null;
  @Field(() => String) field!: string;
  @Field(() => Float) from!: number;
  @Field(() => Float) to!: number;
}

@Requires('plan:read')
@ObjectType('DeliveryRecord')
export class DeliveryRecordType {
  @Field(() => String, { description: "The partner's code in the latest chain that you share." }) code!: string;
  @Field(() => String) name!: string;
  @Field(() => Int) orders!: number;
  @Field(() => Float, { description: 'The mean part of an order that was not delivered on time.' })
  failureRate!: number;
}
