import { Args, Ctx, Field, ID, Int, Mutation, ObjectType, Query, Resolver, Subscription } from 'type-graphql';
import type { Notification } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { announce } from '../../platform/database/events.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById, pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DateTime } from '../../platform/graphql/scalars.js';

@Requires('company:read')
@ObjectType('Notification')
class NotificationType {
  @Field(() => ID) id!: string;
  @Field(() => ID) cycleId!: string;
  @Field(() => String) message!: string;
  @Field(() => String, { description: 'The screen of the pages that it leads to.' }) screen!: string;
  @Field(() => DateTime) createdAt!: Date;
  @Field(() => DateTime, { nullable: true }) readAt!: Date | null;
}

const NotificationPage = pageTypeOf('Notification', NotificationType, 'company:read');

@Resolver()
export class NotificationResolver {
  @Requires('company:read')
  @Query(() => NotificationPage, { description: 'Newest first.' })
  notifications(@Args(() => PageArgs) page: PageArgs, @Ctx() { actor }: Context): Promise<Page<Notification>> {
    return pageById(page, 'desc', (query) =>
      actor.reader.notification.findMany({ ...query, where: { ...query.where, userId: actor.id } }),
    );
  }

  @Requires('company:read')
  @Mutation(() => Int, { description: 'Marks all as read, and returns how many were not.' })
  async readNotifications(@Ctx() { actor, app }: Context): Promise<number> {
    const { count } = await app.db.notification.updateMany({
      where: { userId: actor.id, companyId: actor.company.id, readAt: null },
      data: { readAt: new Date() },
    });
    await announce(app.db, `company:${actor.company.id}`);
    return count;
  }

  @Requires('company:read')
  @Subscription(() => Int, {
    description: 'How many notifications are unread: at once, and whenever there is news for the company.',
    subscribe: ({ context }: { context: Context }) => context.watch(`company:${context.actor.company.id}`),
  })
  unreadNotifications(@Ctx() { actor }: Context): Promise<number> {
    return countUnread(actor);
  }
}

export function countUnread({ reader, id }: Actor): Promise<number> {
  return reader.notification.count({ where: { userId: id, readAt: null } });
}
