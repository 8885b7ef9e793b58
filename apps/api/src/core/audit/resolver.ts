import { Args, Ctx, Field, ID, ObjectType, Query, Resolver } from 'type-graphql';
import type { AuditEntry } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById, pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DateTime } from '../../platform/graphql/scalars.js';

@Requires('plan:read')
@ObjectType('ValueChange', {
  description: 'Null is an empty cell. Numbers are written with a point, and flags as true or false.',
})
class ValueChangeType {
  @Field(() => String) subject!: string;
  @Field(() => String, { nullable: true }) before!: string | null;
  @Field(() => String, { nullable: true }) after!: string | null;
}

@Requires('audit:read')
@ObjectType('AuditEntry')
class AuditEntryType {
  @Field(() => ID) id!: string;
  @Field(() => DateTime) at!: Date;
  @Field(() => String, { description: 'A colleague, an API key, another company, or the platform.' }) actor!: string;
  @Field(() => String) action!: string;
  @Field(() => String) message!: string;
  @Field(() => ID, { nullable: true }) cycleId!: string | null;
  @Requires('plan:read')
  @Field(() => [ValueChangeType], { description: 'The values before and after, as far as your company may see them.' })
  changes!: ValueChangeType[];
}

const AuditPage = pageTypeOf('AuditEntry', AuditEntryType, 'audit:read');

@Resolver()
export class AuditResolver {
  @Requires('audit:read')
  @Query(() => AuditPage, { description: 'Newest first. No entry can be changed or removed.' })
  auditTrail(@Args(() => PageArgs) page: PageArgs, @Ctx() { actor }: Context): Promise<Page<AuditEntry>> {
    return pageById(page, 'desc', (query) => actor.reader.auditEntry.findMany(query));
  }
}
