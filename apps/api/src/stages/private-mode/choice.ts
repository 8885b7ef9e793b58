import type { SharingRule } from '@chainplan/planning';
import { whyNotPrivate } from '@chainplan/private';
import { msg } from '@chainplan/tables';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import type { Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { requireOpenDefinition, reviseDefinition } from '../definition/revise.js';

/** It is each member's own choice, but it changes how all plan and share, so it voids the signatures. */
export function choosePrivateMode(actor: Actor, cycleId: string, revision: number, isPrivate: boolean): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    requireOpenDefinition(change, revision);
    if (change.me.isPrivate === isPrivate) return;
    await change.mark([actor.company.id], { isPrivate, agentSeenAt: null });
    if (isPrivate) await shareInAWayThatWorks(change);
    await reviseDefinition(
      change,
      'choosePrivateMode',
      isPrivate ? msg('Chose private mode.') : msg('Chose to keep its data on the server.'),
    );
  });
}

async function shareInAWayThatWorks(change: Change): Promise<void> {
  if (!whyNotPrivate(change.cycle.sharingRule as SharingRule)) return;
  await change.update({ sharingRule: 'equal' });
  await change.audit('changeSettings', msg('The gain is now shared equally, for private mode.'), change.everyone);
}
