import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { CompanyType, InvitationType } from '../../core/companies/types.js';
import { chainWithId, latestCycleOf } from '../../core/cycles/loaders.js';
import { REQUEST_ID } from '../../core/cycles/named-steps.js';
import { ChainPage, ChainType, CycleType } from '../../core/cycles/types.js';
import type { Chain, Company, Cycle, Dataset } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { found } from '../../platform/refusals/refusal.js';
import { correctChain, renameCompany } from './corrections.js';
import { createChain } from './create-chain.js';
import { declineInvitation, invitePartner, revokeInvitation } from './invitations.js';
import { joinChain, leaveChain, removeMember } from './members.js';
import { ChainCorrection, ChainInput, CODE_HELP, KeptDatasetPage } from './types.js';

@Resolver(() => ChainType)
export class ChainResolver {
  @Requires('company:read')
  @Query(() => ChainPage)
  chains(@Args(() => PageArgs) page: PageArgs, @Ctx() { actor }: Context): Promise<Page<Chain>> {
    return pageById(page, 'asc', (query) => actor.reader.chain.findMany(query));
  }

  @Requires('company:read')
  @Query(() => ChainType)
  chain(@Arg('id', () => ID) id: string, @Ctx() { actor }: Context): Promise<Chain> {
    return chainWithId(actor, id).then(found);
  }

  @FieldResolver(() => CycleType, { description: 'The latest in which your company takes or took part.' })
  currentCycle(@Root() chain: Chain, @Ctx() { actor }: Context): Promise<Cycle | null> {
    return latestCycleOf(actor, chain.id);
  }

  @Requires('chain:manage')
  @Mutation(() => ChainType)
  createChain(
    @Arg('input', () => ChainInput) input: ChainInput,
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | undefined,
    @Ctx() { actor, language }: Context,
  ): Promise<Chain> {
    return createChain(actor, language, input, requestId);
  }

  @Requires('chain:manage')
  @Mutation(() => CycleType, {
    description: "For the convener: the chain's name, and during the definition its currency.",
  })
  correctChain(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('input', () => ChainCorrection) input: ChainCorrection,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return correctChain(actor, cycleId, input);
  }

  @Requires('people:manage')
  @Mutation(() => CompanyType, { description: 'Partners are told. Closed cycles keep the old name.' })
  renameCompany(@Arg('name', () => String) name: string, @Ctx() { actor }: Context): Promise<Company> {
    return renameCompany(actor, name);
  }

  @Requires('plan:read')
  @Query(() => KeptDatasetPage)
  async keptDatasets(
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor: { reader } }: Context,
  ): Promise<Page<Dataset>> {
    const chainId = { notIn: (await reader.chain.findMany()).map(({ id }) => id) };
    return pageById(page, 'asc', (query) => reader.dataset.findMany({ ...query, where: { ...query.where, chainId } }));
  }

  @Requires('anyone')
  @Mutation(() => Boolean, { description: 'Ends an invitation to a chain or a company, and tells whoever sent it.' })
  declineInvitation(@Arg('token', () => String) token: string, @Ctx() { app }: Context): Promise<boolean> {
    return declineInvitation(app, token);
  }

  @Requires('chain:manage')
  @Mutation(() => InvitationType)
  invitePartner(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('email', () => String) email: string,
    @Arg('asCarrier', () => Boolean, {
      nullable: true,
      description: "It will trade nothing, and not see the chain's items.",
    })
    asCarrier: boolean | null | undefined,
    @Ctx() { actor, language }: Context,
  ): Promise<InvitationType> {
    return invitePartner(actor, language, cycleId, email, !!asCarrier);
  }

  @Requires('chain:manage')
  @Mutation(() => Boolean)
  revokeInvitation(@Arg('invitationId', () => ID) id: string, @Ctx() { actor }: Context): Promise<boolean> {
    return revokeInvitation(actor, id);
  }

  @Requires('chain:manage')
  @Mutation(() => CycleType)
  joinChain(
    @Arg('token', () => String) token: string,
    @Arg('code', () => String, { nullable: true, description: CODE_HELP }) code: string | undefined,
    @Ctx() { actor, language }: Context,
  ): Promise<Cycle> {
    return joinChain(actor, language, token, code);
  }

  @Requires('chain:manage')
  @Mutation(() => Boolean, { description: 'Between cycles, which is while the next one is at its definition.' })
  leaveChain(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<boolean> {
    return leaveChain(actor, cycleId);
  }

  @Requires('chain:manage')
  @Mutation(() => CycleType, { description: 'For the convener, between cycles.' })
  removeMember(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('code', () => String) code: string,
    @Ctx() { actor }: Context,
  ): Promise<Cycle> {
    return removeMember(actor, cycleId, code);
  }
}
