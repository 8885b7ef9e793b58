import { msg } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { fromAll, type Need, type Transition } from '../../core/cycles/transition.js';
import { activeSolves } from '../../core/solves/solves.js';

export const END_OF_NEGOTIATION: Transition = {
  to: 'EXECUTION',
  need: async (change) => {
    if (change.isOverdue || change.members.every(({ concludes }) => concludes)) return undefined;
    return (
      (await counterPending(change)) ??
      fromAll(change, 'accepted', msg('Every member has to accept the latest proposal.'))
    );
  },
};

async function counterPending(change: Change): Promise<Need | undefined> {
  const pending = await activeSolves(change, 'COUNTER');
  return pending.length > 0 ? { what: msg('A counter is being solved.'), from: [] } : undefined;
}
