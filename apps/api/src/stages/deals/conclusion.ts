import { msg, type Text } from '@chainplan/tables';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { inUtc, scheduleCheck, setDeadline } from '../../core/cycles/set-deadline.js';
import { notify } from '../../core/notifications/notify.js';
import { activeSolves, cancelSolves } from '../../core/solves/solves.js';
import type { Cycle, Participant } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { notNow } from '../../platform/refusals/refusal.js';
import { requireNegotiation } from './answers.js';
import { completeDeals } from './deals.js';

// The negotiation ends at once when all ask to conclude. Fewer can only give notice, which brings the deadline forward.

/** It outlasts a weekend. */
export const NOTICE_HOURS = 72;

/** Going back, or a new baseline, would void the deals, and so let one member undo any notice. */
export const UNDER_NOTICE = msg(
  'Members have given notice to conclude with the signed deals, so it is too late for this.',
);

/** In a chain of two, a member that has had enough leaves the other nobody to negotiate with. */
export function neededForNotice(members: readonly Participant[]): number {
  return Math.min(2, members.length - 1);
}

export function isNoticeGiven(members: readonly Participant[]): boolean {
  return members.filter(({ concludes }) => concludes).length >= neededForNotice(members);
}

/** Asks to end the negotiation with the deals that are signed by then, or takes that back. No counter voids it. */
export function askToConclude(actor: Actor, cycleId: string, concludes: boolean): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    const { companyId, name } = change.me;
    if (change.me.concludes === concludes) return;
    requireNegotiation(change);
    if ((await completeDeals(change.tx, cycleId)).length === 0)
      throw notNow(msg('No separate deal has all its signatures yet.'));
    await tell(
      change,
      concludes
        ? msg('{name} asks to conclude the negotiation with the signed deals.', { name })
        : msg('{name} no longer asks to conclude the negotiation.', { name }),
      change.others,
    );
    await markConcluding(change, [companyId], concludes);
  });
}

/** The notice, and with it the deadline, follows who asks. */
export async function markConcluding(change: Change, companyIds: readonly string[], concludes: boolean): Promise<void> {
  const wasGiven = isNoticeGiven(change.members);
  await change.mark(companyIds, { concludes });
  if (isNoticeGiven(change.members) === wasGiven) return;
  if (wasGiven) {
    await setDeadline(change);
    return tell(change, msg('The notice to conclude no longer holds, and the negotiation goes on.'));
  }
  // A search that was given more time could end on another baseline.
  await cancelSolves(change, await activeSolves(change, 'JOINT'));
  const end = Math.min(Date.now() + NOTICE_HOURS * 3_600_000, change.cycle.deadline?.getTime() ?? Infinity);
  // The notice is its own reminder.
  await change.update({ deadline: new Date(end), reminded: true });
  await scheduleCheck(change);
  await tell(
    change,
    msg(
      'The negotiation ends by {due}. Unless all accept the proposal, the baseline then stands with the deals that are signed.',
      { due: inUtc(new Date(end)) },
    ),
  );
}

async function tell(change: Change, news: Text, notified = change.everyone): Promise<void> {
  await change.audit('askToConclude', news, change.everyone);
  await notify(change, notified, news, { screen: 'negotiation' });
}
