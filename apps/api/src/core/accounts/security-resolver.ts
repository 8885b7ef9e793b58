import { Arg, Args, ArgsType, Ctx, Field, ID, Int, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DateTime } from '../../platform/graphql/scalars.js';
import type { AppKey } from './codes.js';
import { requireSecondFactor } from './company-rule.js';
import { endOwnSessions, type OpenSession, type OwnAccount, ownAccount } from './own-account.js';
import { changePassword } from './passwords.js';
import {
  type Proof,
  renewRecoveryCodes,
  startSecondFactor,
  turnOffSecondFactor,
  turnOnSecondFactor,
} from './second-factor.js';

const PASSWORD = { nullable: true, description: 'Needed if the account has one.' };

@Requires('person')
@ObjectType('Session')
class SessionType implements OpenSession {
  @Field(() => ID) id!: string;
  @Field(() => DateTime) createdAt!: Date;
  @Field(() => String, { nullable: true, description: 'From which it was opened.' }) ipAddress!: string | null;
  @Field(() => String, { nullable: true }) userAgent!: string | null;
  @Field(() => Boolean) isCurrent!: boolean;
  @Field(() => Boolean) isSingleSignOn!: boolean;
}

@Requires('person')
@ObjectType('Account')
class AccountType implements OwnAccount {
  @Field(() => Boolean) hasPassword!: boolean;
  @Field(() => DateTime, { nullable: true }) secondFactorSince!: Date | null;
  @Field(() => Int) recoveryCodesLeft!: number;
  @Field(() => [SessionType], { description: 'This one, and the latest 100 others.' }) sessions!: SessionType[];
}

@Requires('person')
@ObjectType('AuthenticatorKey')
class AppKeyType implements AppKey {
  @Field(() => String, { description: 'In base 32, to be typed.' }) key!: string;
  @Field(() => String, { description: 'An `otpauth:` address, for a QR code.' }) uri!: string;
}

@ArgsType()
class ProofArgs implements Proof {
  @Field(() => String, PASSWORD) password?: string | null;
  @Field(() => String, { description: 'From the app, or a recovery code.' }) code!: string;
}

@Resolver()
export class SecurityResolver {
  @Requires('person')
  @Query(() => AccountType, { description: 'How your own account is entered.' })
  account(@Ctx() context: Context): Promise<OwnAccount> {
    return ownAccount(context);
  }

  @Requires('person')
  @Mutation(() => Boolean, { description: 'Ends your other sessions.' })
  changePassword(
    @Arg('oldPassword', () => String) oldPassword: string,
    @Arg('password', () => String) password: string,
    @Ctx() context: Context,
  ): Promise<boolean> {
    return changePassword(context, oldPassword, password);
  }

  @Requires('person')
  @Mutation(() => Boolean, { description: 'Afterwards you have no session of this id.' })
  endSession(@Arg('sessionId', () => ID) id: string, @Ctx() context: Context): Promise<boolean> {
    return endOwnSessions(context, id);
  }

  @Requires('person')
  @Mutation(() => Boolean)
  endOtherSessions(@Ctx() context: Context): Promise<boolean> {
    return endOwnSessions(context);
  }

  @Requires('person')
  @Mutation(() => AppKeyType, { description: 'Gives a key for an authenticator app. `turnOnSecondFactor` follows.' })
  startSecondFactor(
    @Arg('password', () => String, PASSWORD) password: string | undefined,
    @Ctx() context: Context,
  ): Promise<AppKey> {
    return startSecondFactor(context, password);
  }

  @Requires('person')
  @Mutation(() => [String], { description: 'Ends your other sessions, and shows the recovery codes once.' })
  turnOnSecondFactor(@Arg('code', () => String) code: string, @Ctx() context: Context): Promise<string[]> {
    return turnOnSecondFactor(context, code);
  }

  @Requires('person')
  @Mutation(() => [String], { description: 'Shows new recovery codes once, in place of the old.' })
  renewRecoveryCodes(@Args(() => ProofArgs) proof: Proof, @Ctx() context: Context): Promise<string[]> {
    return renewRecoveryCodes(context, proof);
  }

  @Requires('person')
  @Mutation(() => Boolean)
  turnOffSecondFactor(@Args(() => ProofArgs) proof: Proof, @Ctx() context: Context): Promise<boolean> {
    return turnOffSecondFactor(context, proof);
  }

  @Requires('company:read')
  @Query(() => Boolean, { description: 'Whether the company requires a second factor of its people.' })
  async requiresSecondFactor(@Ctx() { actor }: Context): Promise<boolean> {
    return (await actor.reader.company.count({ where: { requiresSecondFactor: true } })) > 0;
  }

  @Requires('people:manage')
  @Mutation(() => Boolean, { description: 'People without one lose access at once. API keys go on working.' })
  requireSecondFactor(
    @Arg('isRequired', () => Boolean) isRequired: boolean,
    @Ctx() context: Context,
  ): Promise<boolean> {
    return requireSecondFactor(context, isRequired);
  }
}
