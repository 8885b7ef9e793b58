import { Arg, Ctx, Field, ID, Int, ObjectType, Resolver, Root, Subscription } from 'type-graphql';
import { countUnread } from '../../core/notifications/resolver.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Topic } from '../../platform/database/events.js';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { checked } from '../../platform/refusals/checks.js';

const MOST_WATCHED = 20;

@Requires('company:read')
@ObjectType()
class Happenings {
  @Field(() => [ID], { description: "What has changed. The company's own id means that it has news." })
  ids!: string[];
  @Field(() => Int) unreadNotifications!: number;
}

@Resolver()
export class WatchResolver {
  @Requires('company:read')
  @Subscription(() => Happenings, {
    description:
      'Follows the news and several cycles, solves, studies and shadow years on one connection: at once, and at each change. It ends when one of them is gone.',
    async subscribe({ args: { ids }, context }: { args: { ids: string[] }; context: Context }) {
      checked((checks) => checks.between(ids.length, 0, MOST_WATCHED, ['ids']));
      return context.watch(...(await topicsOf(context.actor, ids)));
    },
  })
  async happenings(
    @Arg('ids', () => [ID], { defaultValue: [] }) ids: string[],
    @Root() topics: Topic[],
    @Ctx() context: Context,
  ): Promise<Happenings> {
    const changed = topics.filter((topic) => !topic.startsWith('access:'));
    const visible = await topicsOf(context.actor, ids);
    if (changed.some((topic) => !visible.includes(topic))) context.stopWatching();
    return {
      ids: changed.map((topic) => topic.slice(topic.indexOf(':') + 1)),
      unreadNotifications: await countUnread(context.actor),
    };
  }
}

/** What the company may not see is left out, just as what does not exist. */
async function topicsOf({ reader, company }: Actor, ids: string[]): Promise<Topic[]> {
  const query = { where: { id: { in: ids } }, select: { id: true } } as const;
  const [cycles = [], ...runs] =
    ids.length === 0
      ? []
      : await Promise.all([
          reader.cycle.findMany(query),
          reader.solve.findMany(query),
          reader.study.findMany(query),
          reader.shadowYear.findMany(query),
        ]);
  return [
    `company:${company.id}`,
    ...cycles.map(({ id }) => `cycle:${id}` as const),
    ...runs.flat().map(({ id }) => `solve:${id}` as const),
  ];
}
