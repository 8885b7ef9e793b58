import { Arg, Ctx, Field, FieldResolver, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { ServerType } from '../accounts/resolver.js';
import { claimDomain, recordOf, removeDomain, verifyDomain } from './domains.js';
import { startSignOn } from './flow.js';
import { domainOf, hasCompanySignOn, redirectUriOf } from './providers.js';
import { removeProvider, setProvider, setRequired } from './setup.js';

@Requires('people:manage')
@ObjectType('SignOnDomain')
class DomainType {
  @Field(() => String) name!: string;
  @Field(() => Boolean) isVerified!: boolean;
  @Field(() => String, { description: 'The name of the TXT record that verifies it.' }) record!: string;
  @Field(() => String, { description: "That record's value." }) proof!: string;
}

@Requires('people:manage')
@ObjectType('SignOn', { description: "A company's own OpenID Connect provider. Its secret cannot be read." })
class SignOnType {
  @Field(() => String, { description: 'To register with the provider.' }) redirectUri!: string;
  @Field(() => String, { nullable: true }) issuer?: string;
  @Field(() => String, { nullable: true }) clientId?: string;
  @Field(() => Boolean, { description: 'By the operator, for this issuer.' }) isApproved!: boolean;
  @Field(() => Boolean) isRequired!: boolean;
  @Field(() => Boolean, { description: 'Whether this session came through it.' }) isSignedOn!: boolean;
  @Field(() => [DomainType]) domains!: DomainType[];
  @Field(() => [String], { description: 'Colleagues outside the verified domains, whom requiring it shuts out.' })
  outsiders!: string[];
}

async function signOnOf({ app, actor: { reader, company }, person }: Context): Promise<SignOnType> {
  const provider = await reader.signOnProvider.findFirst();
  const domains = await reader.signOnDomain.findMany({ orderBy: { name: 'asc' } });
  const people = await reader.user.findMany({ select: { email: true }, orderBy: { email: 'asc' } });
  const verified = new Set(domains.map(({ verifiedName }) => verifiedName));
  return {
    redirectUri: redirectUriOf(app, company.id),
    issuer: provider?.issuer,
    clientId: provider?.clientId,
    isApproved: !!provider?.approvedOrigins.length,
    isRequired: (await reader.company.count({ where: { requiresSignOn: true } })) > 0,
    isSignedOn: person.session.provider === company.id,
    domains: domains.map(({ name, proof }) => ({
      name,
      proof,
      record: recordOf(name),
      isVerified: verified.has(name),
    })),
    outsiders: people.map(({ email }) => email).filter((email) => !verified.has(domainOf(email))),
  };
}

@Resolver(() => ServerType)
export class SignOnResolver {
  @FieldResolver(() => Boolean, { description: 'Whether any company has a provider of its own.' })
  hasCompanySignOn(@Ctx() { app }: Context): Promise<boolean> {
    return hasCompanySignOn(app);
  }

  @Requires('anyone')
  @Mutation(() => String, { description: "Returns the provider's address, to which the browser goes next." })
  startSingleSignOn(
    @Arg('email', () => String, { nullable: true, description: "Chooses its company's provider, if it has one." })
    email: string | undefined,
    @Arg('returnTo', () => String, { nullable: true, description: 'The path of the page to come back to.' })
    returnTo: string | undefined,
    @Ctx() context: Context,
  ): Promise<string> {
    return startSignOn(context, { email, returnTo });
  }

  @Requires('people:manage')
  @Query(() => SignOnType)
  signOn(@Ctx() context: Context): Promise<SignOnType> {
    return signOnOf(context);
  }

  @Requires('people:manage')
  @Mutation(() => SignOnType, {
    description: 'A new issuer ends its sessions, and waits for the operator to approve it.',
  })
  async setSignOnProvider(
    @Arg('issuer', () => String) issuer: string,
    @Arg('clientId', () => String) clientId: string,
    @Arg('clientSecret', () => String) clientSecret: string,
    @Ctx() context: Context,
  ): Promise<SignOnType> {
    await setProvider(context.actor, context.person, { issuer, clientId, clientSecret });
    return signOnOf(context);
  }

  @Requires('people:manage')
  @Mutation(() => SignOnType, { description: 'Also gives up the domains, and ends the sessions that came through it.' })
  async removeSignOnProvider(@Ctx() context: Context): Promise<SignOnType> {
    await removeProvider(context.actor, context.person);
    return signOnOf(context);
  }

  @Requires('people:manage')
  @Mutation(() => SignOnType)
  async claimSignOnDomain(@Arg('domain', () => String) domain: string, @Ctx() context: Context): Promise<SignOnType> {
    await claimDomain(context.actor, domain);
    return signOnOf(context);
  }

  @Requires('people:manage')
  @Mutation(() => SignOnType, { description: 'Looks for its TXT record.' })
  async verifySignOnDomain(@Arg('domain', () => String) domain: string, @Ctx() context: Context): Promise<SignOnType> {
    await verifyDomain(context.actor, domain);
    return signOnOf(context);
  }

  @Requires('people:manage')
  @Mutation(() => SignOnType)
  async removeSignOnDomain(@Arg('domain', () => String) domain: string, @Ctx() context: Context): Promise<SignOnType> {
    await removeDomain(context.actor, context.person, domain);
    return signOnOf(context);
  }

  @Requires('people:manage')
  @Mutation(() => SignOnType, { description: 'It holds for all people at once, and not for API keys.' })
  async requireSignOn(
    @Arg('isRequired', () => Boolean) isRequired: boolean,
    @Ctx() context: Context,
  ): Promise<SignOnType> {
    await setRequired(context.actor, context.person, isRequired);
    return signOnOf(context);
  }
}
