import { msg } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { fromAll, type Need, type Transition } from '../../core/cycles/transition.js';
import type { Participant } from '../../generated/client.js';

export const SIGNATURES_NEEDED = msg('Every member has to sign the definition.');

export const END_OF_DEFINITION: Transition = {
  to: 'LOCAL_PLAN',
  need: async (change) => (await partnersNeeded(change)) ?? fromAll(change, 'signed', SIGNATURES_NEEDED),
};

async function partnersNeeded({ tx, cycle, members }: Change): Promise<Need | undefined> {
  const open = await tx.invitation.findMany({ where: { chainId: cycle.chainId, expiresAt: { gt: new Date() } } });
  if (open.length > 0) {
    const what = msg('An invited partner has to join, or its invitation be withdrawn.');
    const hasInvited = ({ companyId }: Participant): boolean => open.some((each) => each.companyId === companyId);
    return { what, from: members.filter((member) => !member.signed || hasInvited(member)) };
  }
  return members.length < 2
    ? {
        what: msg('A chain needs a partner. Invite one.'),
        from: members,
      }
    : undefined;
}
