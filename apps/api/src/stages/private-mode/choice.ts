import type { SharingRule } from '@chainplan/planning';
import { whyNotPrivate } from '@chainplan/private';
import { text } from '@chainplan/tables';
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
      isPrivate
        ? text('Chose private mode.', 'Eligió el modo privado.')
        : text('Chose to keep its data on the server.', 'Eligió mantener sus datos en el servidor.'),
    );
  });
}

async function shareInAWayThatWorks(change: Change): Promise<void> {
  if (!whyNotPrivate(change.cycle.sharingRule as SharingRule)) return;
  await change.update({ sharingRule: 'equal' });
  await change.audit(
    'changeSettings',
    text(
      'The gain is now shared equally, for private mode.',
      'La ganancia ahora se reparte por igual, por el modo privado.',
    ),
    change.everyone,
  );
}
