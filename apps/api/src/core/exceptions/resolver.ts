import { searched } from '@chainplan/lists';
import { type Language, msg } from '@chainplan/tables';
import { Arg, Args, Ctx, Field, ID, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import { type Exception, ExceptionKind } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { announce } from '../../platform/database/events.js';
import type { Context } from '../../platform/graphql/context.js';
import {
  type CountedPage,
  countedPageTypeOf,
  ListArgs,
  pageOf,
  pageThrough,
  skipOf,
} from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { type Amount, DateTime, enumOf, Money } from '../../platform/graphql/scalars.js';
import { checked } from '../../platform/refusals/checks.js';
import { found } from '../../platform/refusals/refusal.js';
import { changeCycle, findCycle } from '../cycles/change-cycle.js';

const ExceptionKindEnum = enumOf('ExceptionKind', Object.values(ExceptionKind));

@Requires('plan:read')
@ObjectType('Exception', { description: 'A difference above its threshold, which your company owns.' })
class ExceptionType {
  @Field(() => ID) id!: string;
  @Field(() => ExceptionKindEnum) kind!: ExceptionKind;
  @Field(() => String) message!: string;
  @Field(() => Money) value!: Amount;
  @Field(() => String, { nullable: true }) lineKey!: string | null;
  @Field(() => DateTime, { nullable: true }) resolvedAt!: Date | null;
  @Field(() => String, { nullable: true }) note!: string | null;
}

const ExceptionPage = countedPageTypeOf('Exception', ExceptionType, 'plan:read');

@Resolver()
export class ExceptionResolver {
  @Requires('plan:read')
  @Query(() => ExceptionPage, { description: 'The largest value first.' })
  exceptions(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('resolved', () => Boolean, { nullable: true, description: 'Default: open and resolved ones alike.' })
    resolved: boolean | null | undefined,
    @Args(() => ListArgs) page: ListArgs,
    @Ctx() { actor, language }: Context,
  ): Promise<CountedPage<Exception>> {
    return listExceptions(actor, cycleId, resolved, page, language);
  }

  @Requires('cycle:discuss')
  @Mutation(() => ExceptionType, { description: 'If it is resolved already, the note is added to the earlier ones.' })
  resolveException(
    @Arg('exceptionId', () => ID) id: string,
    @Arg('note', () => String, { nullable: true }) note: string | null,
    @Ctx() { actor }: Context,
  ): Promise<Exception> {
    return resolveException(actor, id, note);
  }
}

async function listExceptions(
  actor: Actor,
  cycleId: string,
  resolved: boolean | null | undefined,
  page: ListArgs,
  language: Language,
): Promise<CountedPage<Exception>> {
  await findCycle(actor, cycleId);
  const where = { cycleId, ...(typeof resolved === 'boolean' && { resolvedAt: resolved ? { not: null } : null }) };
  const orderBy = [{ value: 'desc' as const }, { id: 'asc' as const }];
  const cursorOf = ({ value, id }: Exception): string => `${value.toFixed(2)} ${id}`;
  if (page.search?.trim()) {
    const all = await actor.reader.exception.findMany({ where, orderBy });
    return pageThrough(
      page,
      searched(all, page.search, ({ message, note }) => [message[language], note]),
      cursorOf,
    );
  }
  const part = await pageOf(page, cursorOf, (take, after) => {
    const [, value = '-1', id] = /^(\d{1,22}\.\d\d) (.+)$/.exec(after ?? '') ?? [];
    const rest = after === undefined ? {} : { OR: [{ value: { lt: value } }, { value, id: { gt: id } }] };
    return actor.reader.exception.findMany({ where: { ...where, ...rest }, orderBy, skip: skipOf(page), take });
  });
  return { ...part, totalCount: await actor.reader.exception.count({ where }) };
}

async function resolveException(actor: Actor, id: string, given: string | null): Promise<Exception> {
  const { cycleId } = found(await actor.reader.exception.findFirst({ where: { id } }));
  const note = given ? checked((checks) => checks.prose(given, ['note'])) : null;
  return changeCycle(actor, cycleId, async (change) => {
    const { tx } = change;
    const earlier = found(await tx.exception.findUnique({ where: { id } }));
    if (earlier.resolvedAt && (!note || `\n${earlier.note ?? ''}\n`.includes(`\n${note}\n`))) return earlier;
    // A later version or figure replaces the exception, so the trail keeps what was said of it.
    await change.audit('resolveException', msg('Resolved an exception.'), [], () =>
      note ? [{ subject: earlier.message, before: null, after: note }] : [],
    );
    await announce(tx, `company:${actor.company.id}`);
    return tx.exception.update({
      where: { id },
      data: {
        resolvedAt: earlier.resolvedAt ?? new Date(),
        note: [earlier.note, note].filter(Boolean).join('\n') || null,
      },
    });
  });
}
