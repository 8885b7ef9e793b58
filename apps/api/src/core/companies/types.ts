import { Field, ID, ObjectType } from 'type-graphql';
import { Delivery, Role } from '../../generated/enums.js';
import { pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { DateTime, enumOf } from '../../platform/graphql/scalars.js';

export const RoleEnum = enumOf('Role', Object.values(Role));
export const DeliveryEnum = enumOf('Delivery', Object.values(Delivery));

/** Only ever the caller's own company. */
@Requires('anyone')
@ObjectType('Company')
export class CompanyType {
  @Field(() => ID) id!: string;
  @Field(() => String) name!: string;
}

@Requires('company:read')
@ObjectType()
export class Colleague {
  @Field(() => ID) id!: string;
  @Field(() => String) name!: string;
  @Field(() => String) email!: string;
  @Field(() => Boolean, { description: 'Whether they have shown that the mailbox is theirs.' }) isVerified!: boolean;
  @Field(() => [RoleEnum]) roles!: Role[];
  @Requires('people:manage') @Field(() => Boolean) hasSecondFactor!: boolean;
}

@Requires('people:manage')
@ObjectType('ApiKey')
export class ApiKeyType {
  @Field(() => ID) id!: string;
  @Field(() => String) name!: string;
  @Field(() => [RoleEnum]) roles!: Role[];
  @Field(() => DateTime) createdAt!: Date;
  @Field(() => DateTime, { nullable: true }) expiresAt!: Date | null;
  @Field(() => DateTime, { nullable: true }) revokedAt!: Date | null;
  @Field(() => String, { nullable: true, description: 'Null for an old key whose maker is not known.' }) madeBy!:
    string | null;
  madeById!: string | null;
  @Field(() => String, { nullable: true, description: 'Shown once, when the key is created.' }) secret?: string;
}

@Requires('chain:manage')
@ObjectType('Invitation')
export class InvitationType {
  @Field(() => ID) id!: string;
  @Field(() => String) email!: string;
  @Field(() => [RoleEnum], { description: "A colleague's roles." }) roles!: Role[];
  @Field(() => ID, { nullable: true, description: 'The chain that a partner is invited to.' }) chainId!: string | null;
  @Field(() => DateTime) expiresAt!: Date;
  @Field(() => DeliveryEnum, { nullable: true, description: 'Of its mail, if any. `SENT`: the mail server took it.' })
  delivery!: Delivery | null;
  @Field(() => String, {
    nullable: true,
    description: 'Shown once, when it is made. Only the invited address can accept. Its token is the part after `#`.',
  })
  link?: string;
}

@Requires('anyone')
@ObjectType({ description: 'What an invitation is for.' })
export class InvitationOffer {
  @Field(() => String) email!: string;
  @Field(() => String) companyName!: string;
  @Field(() => String, { nullable: true, description: 'Null when it is to join the company itself.' }) chainName!:
    string | null;
  @Field(() => [RoleEnum], { description: "A colleague's roles." }) roles!: Role[];
  @Field(() => Boolean) asCarrier!: boolean;
}

export const ColleaguePage = pageTypeOf('Colleague', Colleague, 'company:read');
export const ApiKeyPage = pageTypeOf('ApiKey', ApiKeyType, 'people:manage');
export const InvitationPage = pageTypeOf('Invitation', InvitationType, 'chain:manage');
