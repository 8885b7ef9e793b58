import type { Chain, Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { batched, batchedOne, orThrow } from '../../platform/graphql/batch.js';
import { isConnected } from './presence.js';
import type { Member } from './types.js';

export const chainWithId = batchedOne(
  ({ reader }, ids) => reader.chain.findMany({ where: { id: { in: ids } } }),
  ({ id }) => id,
);

export const latestCycleOf = batchedOne(
  ({ reader }, ids) =>
    reader.cycle.findMany({ where: { chainId: { in: ids } }, orderBy: { number: 'desc' }, distinct: 'chainId' }),
  ({ chainId }) => chainId,
);

export const participantsOf = batched(
  ({ reader }, ids) => reader.participant.findMany({ where: { cycleId: { in: ids } }, orderBy: { position: 'asc' } }),
  ({ cycleId }) => cycleId,
);

export async function withChain(actor: Actor, cycle: Cycle): Promise<Cycle & { chain: Chain }> {
  return { ...cycle, chain: await orThrow(chainWithId)(actor, cycle.chainId) };
}

export async function membersOf(actor: Actor, cycle: Cycle): Promise<Member[]> {
  const [{ chain }, participants] = await Promise.all([withChain(actor, cycle), participantsOf(actor, cycle.id)]);
  return participants.map((participant) => ({
    ...participant,
    isMe: participant.companyId === actor.company.id,
    isConvener: participant.companyId === chain.convenerId,
    isAwaited: cycle.awaitedIds.includes(participant.companyId),
    isAgentConnected: isConnected(participant),
    isSilent: participant.silentIn.length > 0,
    approved: participant.approvedPlanId !== null,
  }));
}
