import type { Text } from '@chainplan/tables';
import { Args, Ctx, Field, FieldResolver, ID, ObjectType, Query, Resolver, Root } from 'type-graphql';
import type { AuditEntry } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById, pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DateTime } from '../../platform/graphql/scalars.js';
import { describeChange, inWords, type ValueChange } from './audit.js';

@Requires('plan:read')
@ObjectType('ValueChange', {
  description: 'Null is an empty cell. Numbers are written with a point, and flags as true or false.',
})
export class ValueChangeType {
  @Field(() => String) subject!: string;
  @Field(() => String, { nullable: true }) before!: string | null;
  @Field(() => String, { nullable: true }) after!: string | null;
  @Field(() => [String], {
    nullable: true,
    description:
      "Of a table's cell or a term: the table, the row's key, the field and the date, as far as it has them.",
  })
  path?: string[];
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

@Resolver(() => ValueChangeType)
export class AuditResolver {
  @Requires('audit:read')
  @Query(() => AuditPage, { description: 'Newest first. No entry can be changed or removed.' })
  auditTrail(@Args(() => PageArgs) page: PageArgs, @Ctx() { actor }: Context): Promise<Page<AuditEntry>> {
    return pageById(page, 'desc', (query) => actor.reader.auditEntry.findMany(query));
  }

  @FieldResolver(() => String, { description: 'The value before, as people read it.' })
  was(@Root() change: ValueChange): Text {
    return inWords(change, 'before');
  }

  @FieldResolver(() => String, { description: 'The value after, as people read it.' })
  is(@Root() change: ValueChange): Text {
    return inWords(change, 'after');
  }

  @FieldResolver(() => String, { description: 'The whole change, in one line.' })
  summary(@Root() change: ValueChange): Text {
    return describeChange(change);
  }
}
