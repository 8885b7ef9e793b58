import { Arg, Ctx, Field, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { Delivery } from '../../generated/enums.js';
import type { Context } from '../../platform/graphql/context.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DeliveryEnum } from '../companies/types.js';
import {
  addressOf,
  type AddressState,
  cancelAddressChange,
  confirmAddress,
  requestAddressBack,
  requestAddressChange,
  sendAddressLink,
  takeAddressBack,
} from './addresses.js';
import { requirePassword } from './passwords.js';

@Requires('person')
@ObjectType('Address')
class AddressType implements AddressState {
  @Field(() => String) email!: string;
  @Field(() => Boolean) isVerified!: boolean;
  @Field(() => String, { nullable: true, description: 'It takes effect once it is confirmed.' })
  newEmail!: string | null;
  @Field(() => DeliveryEnum, { nullable: true, description: 'Of the link that is open, if one was mailed.' })
  delivery!: Delivery | null;
}

@Resolver()
export class AddressResolver {
  @Requires('person')
  @Query(() => AddressType)
  myAddress(@Ctx() { app, person }: Context): Promise<AddressState> {
    return addressOf(app, person.id);
  }

  @Requires('person')
  @Mutation(() => AddressType, { description: 'Mails a new link to the address that waits to be confirmed.' })
  async sendAddressLink(@Ctx() context: Context): Promise<AddressState> {
    await sendAddressLink(context);
    return addressOf(context.app, context.person.id);
  }

  @Requires('person')
  @Mutation(() => AddressType, { description: 'The token is the part of the link after `#`.' })
  async confirmAddress(
    @Arg('token', () => String) token: string,
    @Ctx() { app, person }: Context,
  ): Promise<AddressState> {
    await confirmAddress(app, person, token);
    return addressOf(app, person.id);
  }

  @Requires('person')
  @Mutation(() => AddressType, { description: 'Mails a link to the new address. `confirmAddress` follows.' })
  async changeAddress(
    @Arg('email', () => String) email: string,
    @Arg('password', () => String) password: string,
    @Ctx() context: Context,
  ): Promise<AddressState> {
    const { app, person } = context;
    await requirePassword(context, password, 'password');
    await requestAddressChange(context, email);
    return addressOf(app, person.id);
  }

  @Requires('person')
  @Mutation(() => AddressType)
  async cancelAddressChange(@Ctx() { app, person }: Context): Promise<AddressState> {
    await cancelAddressChange(app.db, person.id);
    return addressOf(app, person.id);
  }

  @Requires('anyone')
  @Mutation(() => Boolean, { description: 'Mails a link, if an account has the address and has not confirmed it.' })
  async requestAddressBack(@Arg('email', () => String) email: string, @Ctx() context: Context): Promise<boolean> {
    await requestAddressBack(context, email);
    return true;
  }

  @Requires('anyone')
  @Mutation(() => String, { description: 'Frees the address. Returns the stand-in of the account that had it.' })
  takeAddressBack(@Arg('token', () => String) token: string, @Ctx() { app }: Context): Promise<string> {
    return takeAddressBack(app, token);
  }
}
