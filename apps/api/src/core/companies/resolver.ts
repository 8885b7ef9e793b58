import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import type { Role } from '../../generated/enums.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DateTime } from '../../platform/graphql/scalars.js';
import { createApiKey, revokeApiKey } from './api-keys.js';
import { invitationWith, inviteColleague, joinCompany, managedBy } from './invitations.js';
import { createCompany, listColleagues, removeColleague, setRoles } from './people.js';
import {
  ApiKeyPage,
  ApiKeyType,
  Colleague,
  ColleaguePage,
  CompanyType,
  InvitationOffer,
  InvitationPage,
  InvitationType,
  RoleEnum,
} from './types.js';

@Resolver(() => ApiKeyType)
export class CompanyResolver {
  @Requires('company:read')
  @Query(() => CompanyType, { description: 'The company acted for.' })
  company(@Ctx() { actor }: Context): CompanyType {
    return actor.company;
  }

  @Requires('person')
  @Mutation(() => CompanyType, { description: 'You become its admin, planner and manager.' })
  createCompany(
    @Arg('name', () => String) name: string,
    @Arg('requestId', () => String, { nullable: true, description: 'Sent again with the same one, it counts once.' })
    requestId: string | undefined,
    @Ctx() { app, person }: Context,
  ): Promise<CompanyType> {
    return createCompany(app, person, name, requestId);
  }

  @Requires('company:read')
  @Query(() => ColleaguePage)
  colleagues(@Args(() => PageArgs) page: PageArgs, @Ctx() { actor }: Context): Promise<Page<Colleague>> {
    return listColleagues(actor, page);
  }

  @Requires('people:manage')
  @Mutation(() => Colleague)
  setRoles(
    @Arg('colleagueId', () => ID) id: string,
    @Arg('roles', () => [RoleEnum]) roles: Role[],
    @Ctx() { actor }: Context,
  ): Promise<Colleague> {
    return setRoles(actor, id, () => roles);
  }

  @Requires('people:manage')
  @Mutation(() => Colleague, { description: 'Leaves the other roles as they are, whoever has changed them meanwhile.' })
  changeRoles(
    @Arg('colleagueId', () => ID) id: string,
    @Arg('give', () => [RoleEnum]) give: Role[],
    @Arg('take', () => [RoleEnum]) take: Role[],
    @Ctx() { actor }: Context,
  ): Promise<Colleague> {
    return setRoles(actor, id, (present) => [...present, ...give].filter((role) => !take.includes(role)));
  }

  @Requires('people:manage')
  @Mutation(() => Boolean)
  removeColleague(@Arg('colleagueId', () => ID) id: string, @Ctx() { actor }: Context): Promise<boolean> {
    return removeColleague(actor, id);
  }

  @Requires('people:manage')
  @Mutation(() => InvitationType)
  inviteColleague(
    @Arg('email', () => String) email: string,
    @Arg('roles', () => [RoleEnum]) roles: Role[],
    @Ctx() { actor, language }: Context,
  ): Promise<InvitationType> {
    return inviteColleague(actor, language, { email, roles });
  }

  @Requires('chain:manage')
  @Query(() => InvitationPage, { description: 'The open invitations that your company has made.' })
  invitations(@Args(() => PageArgs) page: PageArgs, @Ctx() { actor }: Context): Promise<Page<InvitationType>> {
    return pageById(page, 'asc', (query) =>
      actor.reader.invitation.findMany({
        ...query,
        where: { ...query.where, ...managedBy(actor), expiresAt: { gt: new Date() } },
      }),
    );
  }

  @Requires('anyone')
  @Query(() => InvitationOffer)
  async invitation(@Arg('token', () => String) token: string, @Ctx() { app }: Context): Promise<InvitationOffer> {
    const { email, company, chain, roles, asCarrier } = await invitationWith(app.db, token);
    return { email, roles, asCarrier, companyName: company.name, chainName: chain?.name ?? null };
  }

  @Requires('person')
  @Mutation(() => CompanyType)
  joinCompany(@Arg('token', () => String) token: string, @Ctx() { app, person }: Context): Promise<CompanyType> {
    return joinCompany(app, person, token);
  }

  @Requires('people:manage')
  @Query(() => ApiKeyPage)
  apiKeys(@Args(() => PageArgs) page: PageArgs, @Ctx() { actor }: Context): Promise<Page<ApiKeyType>> {
    return pageById(page, 'asc', (query) => actor.reader.apiKey.findMany(query));
  }

  @Requires('people:manage')
  @FieldResolver(() => Boolean, { description: 'Its maker is known, and is no longer an admin.' })
  async isOrphaned(@Root() { madeById }: ApiKeyType, @Ctx() { actor }: Context): Promise<boolean> {
    if (!madeById) return false;
    return (await actor.reader.membership.count({ where: { userId: madeById, roles: { has: 'ADMIN' } } })) === 0;
  }

  @Requires('people:manage')
  @Mutation(() => ApiKeyType)
  createApiKey(
    @Arg('name', () => String) name: string,
    @Arg('roles', () => [RoleEnum]) roles: Role[],
    @Arg('expiresAt', () => DateTime, { nullable: true }) expiresAt: Date | undefined,
    @Ctx() { actor }: Context,
  ): Promise<ApiKeyType> {
    return createApiKey(actor, { name, roles, expiresAt });
  }

  @Requires('people:manage')
  @Mutation(() => ApiKeyType)
  revokeApiKey(@Arg('apiKeyId', () => ID) id: string, @Ctx() { actor }: Context): Promise<ApiKeyType> {
    return revokeApiKey(actor, id);
  }
}
