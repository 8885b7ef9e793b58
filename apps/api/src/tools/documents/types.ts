import type { Text } from '@chainplan/tables';
import { DOCUMENT_TYPES, type DocumentType } from '@chainplan/ubl';
import { ArgsType, Field, Float, ID, ObjectType } from 'type-graphql';
import { pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DateTime, enumOf } from '../../platform/graphql/scalars.js';

const OUTCOMES = ['READY', 'REFUSED', 'APPLIED', 'DUPLICATE'] as const;
const EFFECTS = ['DEMAND', 'FORECAST', 'MATCHED', 'CONFIRMED', 'DISPATCHED'] as const;

export const DocumentTypeEnum = enumOf('DocumentType', DOCUMENT_TYPES);
const OutcomeEnum = enumOf(
  'DocumentOutcome',
  OUTCOMES,
  'READY and REFUSED come from a preview. A DUPLICATE is recorded already, and changes nothing.',
);
const EffectEnum = enumOf(
  'DocumentEffectKind',
  EFFECTS,
  "The figure that is set. DEMAND is a customer's, and FORECAST of sales to a partner. MATCHED changes no figure.",
);
const optional = { nullable: true } as const;

@ArgsType()
export class DocumentArgs {
  @Field(() => ID) cycleId!: string;
  @Field(() => String, { description: 'The XML file, as base64.' }) document!: string;
  @Field(() => ID, { ...optional, description: 'Where a forecast goes, if you have several alternatives.' })
  datasetId?: string | null;
}

@Requires('plan:read')
@ObjectType({ description: 'As the document says it. Numbers are exact decimal text.' })
class DocumentLine {
  @Field(() => String) id!: string;
  @Field(() => String, optional) name?: string;
  @Field(() => String, optional) sellersCode?: string;
  @Field(() => String, optional) buyersCode?: string;
  @Field(() => String, optional) standardCode?: string;
  @Field(() => String, optional) quantity?: string;
  @Field(() => String, optional) unit?: string;
  @Field(() => String, optional) amount?: string;
  @Field(() => String, optional) currency?: string;
  @Field(() => String, optional) start?: string;
  @Field(() => String, optional) end?: string;
  @Field(() => String, optional) status?: string;
  @Field(() => String, optional) order?: string;
}

@Requires('plan:read')
@ObjectType({ description: 'In your own units.' })
export class DocumentEffect {
  @Field(() => EffectEnum) kind!: (typeof EFFECTS)[number];
  @Field(() => String) subject!: string;
  @Field(() => String, { ...optional, description: "The order's number." }) order!: string | null;
  @Field(() => String) period!: string;
  @Field(() => String, optional) unit!: string | null;
  @Field(() => Float, optional) before!: number | null;
  @Field(() => Float) after!: number;
}

@Requires('plan:read')
@ObjectType()
export class DocumentReport {
  @Field(() => OutcomeEnum) outcome!: (typeof OUTCOMES)[number];
  @Field(() => DocumentTypeEnum) type!: DocumentType;
  @Field(() => String) number!: string;
  @Field(() => String, { description: 'A day, such as 2027-03-31.' }) issued!: string;
  @Field(() => String) seller!: string;
  @Field(() => String, optional) buyer?: string;
  @Field(() => [DocumentLine]) lines!: DocumentLine[];
  @Field(() => [DocumentEffect]) effects!: DocumentEffect[];
  @Field(() => [String], { description: 'Why it is refused.' }) problems!: Text[];
  @Field(() => [String]) warnings!: Text[];
}

@Requires('plan:read')
@ObjectType('ReceivedDocument')
class ReceivedDocumentType {
  @Field(() => ID) id!: string;
  @Field(() => DocumentTypeEnum) type!: DocumentType;
  @Field(() => String) number!: string;
  @Field(() => String, { ...optional, description: 'The partner or customer.' }) party!: string | null;
  @Field(() => String) receivedBy!: string;
  @Field(() => DateTime) receivedAt!: Date;
}

export const ReceivedDocumentPage = pageTypeOf('ReceivedDocument', ReceivedDocumentType, 'plan:read');
