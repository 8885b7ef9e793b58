import { msg } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { type Need, type Transition } from '../../core/cycles/transition.js';
import { activeSolves } from '../../core/solves/solves.js';

export const END_OF_EXCHANGE: Transition = {
  to: 'NEGOTIATION',
  need: async (change) => (await publicationsNeeded(change)) ?? (await proposalNeeded(change)),
};

export async function publicationsNeeded({ tx, cycle, members }: Change): Promise<Need | undefined> {
  const markets = await tx.sharedMarket.findMany({ where: { cycleId: cycle.id, revision: { gt: 0 } } });
  const from = members.filter(
    ({ published, companyId }) =>
      !published || markets.some(({ seenBy, agreedBy }) => seenBy.includes(companyId) && !agreedBy.includes(companyId)),
  );
  const what = msg('Every member has to publish its plan, and agree on the forecast of any market that it shares.');
  return from.length > 0 ? { what, from } : undefined;
}

async function proposalNeeded(change: Change): Promise<Need | undefined> {
  if (await change.tx.plan.count({ where: { cycleId: change.cycle.id, kind: 'PROPOSAL' } })) return undefined;
  if ((await activeSolves(change, 'JOINT')).length > 0) return { what: msg('The joint solve is running.'), from: [] };
  const failed = change.members.filter(({ agentFailed }) => agentFailed);
  if (failed.length > 0) {
    const what = msg('An agent failed the last joint solve. Once it is running, any member can start the solve again.');
    return { what, from: failed };
  }
  return {
    what: msg('Any member can now start the joint solve.'),
    from: change.members,
  };
}
