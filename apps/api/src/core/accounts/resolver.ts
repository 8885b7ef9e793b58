import { type Language, LANGUAGES } from '@chainplan/tables';
import { Arg, Ctx, Field, ID, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { Person } from '../../platform/app/caller.js';
import { DEMANDS } from '../../platform/app/demands.js';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { enumOf } from '../../platform/graphql/scalars.js';
import { CompanyType, RoleEnum } from '../companies/types.js';
import { demoAccounts } from './demo-accounts.js';
import { requestPasswordReset, resetPassword } from './passwords.js';
import { renamePerson } from './rename.js';
import { finishSignIn } from './second-factor.js';
import { signIn, signOut, signUp } from './sessions.js';

const LanguageEnum = enumOf('Language', LANGUAGES);
const DemandEnum = enumOf('SignInDemand', DEMANDS);

@Requires('person')
@ObjectType('Membership')
class MembershipType {
  @Field(() => CompanyType) company!: CompanyType;
  @Field(() => [RoleEnum]) roles!: string[];
  @Field(() => DemandEnum, {
    nullable: true,
    description: 'What the company asks for before this session may act for it.',
  })
  unmetDemand!: string | null;
}

@Requires('person')
@ObjectType('Person')
class PersonType {
  @Field(() => ID) id!: string;
  @Field(() => String) name!: string;
  @Field(() => String) email!: string;
  @Field(() => LanguageEnum, { description: 'The language of their mail.' }) language!: string;
  @Field(() => [MembershipType]) memberships!: MembershipType[];
}

@Requires('anyone')
@ObjectType('DemoAccount')
class DemoAccountType {
  @Field(() => String, { description: '`cement` or `juice`.' }) demo!: string;
  @Field(() => String) company!: string;
  @Field(() => RoleEnum) role!: string;
  @Field(() => String) email!: string;
  @Field(() => String) password!: string;
}

@Requires('anyone')
@ObjectType('Server')
export class ServerType {
  @Field(() => Boolean) sendsMail!: boolean;
  @Field(() => Boolean) isByInvitation!: boolean;
  @Field(() => Boolean) hasSingleSignOn!: boolean;
  @Field(() => [DemoAccountType], { description: 'Empty unless the server runs the demo.' })
  demoAccounts!: DemoAccountType[];
}

@Resolver()
export class AccountResolver {
  @Requires('anyone')
  @Query(() => PersonType, { nullable: true, description: 'Who is signed in. Null for a visitor or an API key.' })
  me(@Ctx() { caller }: Context): Person | undefined {
    return caller.person;
  }

  @Requires('anyone')
  @Query(() => ServerType)
  async server(@Ctx() { app }: Context): Promise<ServerType> {
    return {
      sendsMail: !!app.settings.mail,
      isByInvitation: app.settings.invitedOnly,
      hasSingleSignOn: !!app.settings.oidc,
      demoAccounts: await demoAccounts(app),
    };
  }

  @Requires('anyone')
  @Mutation(() => PersonType, { description: 'Creates an account, and sets its session cookie.' })
  signUp(
    @Arg('name', () => String) name: string,
    @Arg('email', () => String) email: string,
    @Arg('password', () => String) password: string,
    @Arg('invitation', () => String, { nullable: true, description: 'Its token, which some servers require.' })
    invitation: string | null | undefined,
    @Ctx() context: Context,
  ): Promise<Person> {
    return signUp(context, { name, email, password, invitation });
  }

  @Requires('anyone')
  @Mutation(() => PersonType, {
    description: 'Sets a session cookie. With a second factor it ends in `CODE_NEEDED`, and `finishSignIn` follows.',
  })
  signIn(
    @Arg('email', () => String) email: string,
    @Arg('password', () => String) password: string,
    @Ctx() context: Context,
  ): Promise<Person> {
    return signIn(context, email, password);
  }

  @Requires('anyone')
  @Query(() => Boolean, { description: 'Whether the session cookie waits for `finishSignIn`.' })
  awaitsCode(@Ctx() { caller }: Context): boolean {
    return !!caller.awaitsCode;
  }

  @Requires('anyone')
  @Mutation(() => PersonType, { description: 'Takes a code from the authenticator app, or a recovery code.' })
  finishSignIn(@Arg('code', () => String) code: string, @Ctx() context: Context): Promise<Person> {
    return finishSignIn(context, code);
  }

  @Requires('anyone')
  @Mutation(() => Boolean)
  signOut(@Ctx() context: Context): Promise<boolean> {
    return signOut(context);
  }

  @Requires('anyone')
  @Mutation(() => Boolean, { description: 'Mails a link, if the address has an account.' })
  requestPasswordReset(@Arg('email', () => String) email: string, @Ctx() context: Context): Promise<boolean> {
    return requestPasswordReset(context, email);
  }

  @Requires('anyone')
  @Mutation(() => Boolean, {
    description: "Ends all of the account's sessions. The token is the part of the link after `#`.",
  })
  resetPassword(
    @Arg('token', () => String) token: string,
    @Arg('password', () => String) password: string,
    @Ctx() context: Context,
  ): Promise<boolean> {
    return resetPassword(context, token, password);
  }

  @Requires('person')
  @Mutation(() => PersonType, { description: 'Corrects your own name.' })
  setName(@Arg('name', () => String) name: string, @Ctx() { app, person }: Context): Promise<Person> {
    return renamePerson(app, person, name);
  }

  @Requires('person')
  @Mutation(() => PersonType)
  async setLanguage(
    @Arg('language', () => LanguageEnum) language: Language,
    @Ctx() { app, person }: Context,
  ): Promise<Person> {
    return { ...person, ...(await app.db.user.update({ where: { id: person.id }, data: { language } })) };
  }
}
