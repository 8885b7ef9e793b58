import { text } from '@chainplan/tables';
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
  const what = text(
    'Every member has to publish its plan, and agree on the forecast of any market that it shares.',
    'Cada miembro debe publicar su plan y acordar el pronóstico de los mercados que comparte.',
  );
  return from.length > 0 ? { what, from } : undefined;
}

async function proposalNeeded(change: Change): Promise<Need | undefined> {
  if (await change.tx.plan.count({ where: { cycleId: change.cycle.id, kind: 'PROPOSAL' } })) return undefined;
  if ((await activeSolves(change, 'JOINT')).length > 0)
    return { what: text('The joint solve is running.', 'La optimización conjunta está en curso.'), from: [] };
  const failed = change.members.filter(({ agentFailed }) => agentFailed);
  if (failed.length > 0) {
    const what = text(
      'An agent failed the last joint solve. Once it is running, any member can start the solve again.',
      'Un agente falló en la última optimización conjunta. Cuando esté en marcha, cualquier miembro puede iniciarla de nuevo.',
    );
    return { what, from: failed };
  }
  return {
    what: text(
      'Any member can now start the joint solve.',
      'Cualquier miembro puede iniciar ya la optimización conjunta.',
    ),
    from: change.members,
  };
}
