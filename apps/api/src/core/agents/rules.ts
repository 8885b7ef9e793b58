import type { SharingRule } from '@chainplan/planning';
import { NO_CARRIAGE, NO_COMMITMENTS, whyNotPrivate } from '@chainplan/private';
import { msg } from '@chainplan/tables';
import type { Participant } from '../../generated/client.js';
import { notNow } from '../../platform/refusals/refusal.js';
import type { Change } from '../cycles/change.js';

export function hasPrivateMembers({ members }: Change): boolean {
  return members.some(({ isPrivate }) => isPrivate);
}

/** Before a signature: the terms must be ones that private members can plan under. */
export async function requireFitForAgents(change: Change): Promise<void> {
  if (!hasPrivateMembers(change)) return;
  const { tx, cycle, me } = change;
  const obstacle = whyNotPrivate(cycle.sharingRule as SharingRule);
  if (obstacle) throw notNow(obstacle);
  if (cycle.riskWeight > 0)
    throw notNow(msg('Private mode plans for expected profit. Set the weight on the worst outcomes to 0.'));
  if (cycle.band !== null)
    throw notNow(msg('Private mode has no band around the last agreed quantities. Turn it off.'));
  if (cycle.months !== null) throw notNow(msg('Private mode has no monthly plan. Turn it off.'));
  const where = { cycleId: cycle.id };
  if (await tx.termCarriage.count({ where })) throw notNow(NO_CARRIAGE);
  if (await tx.termCommitments.count({ where })) throw notNow(NO_COMMITMENTS);
  if (me.isPrivate && (await tx.termLanes.count({ where: { cycleId: cycle.id, buyer: me.code, vendorManaged: true } })))
    throw notNow(
      msg(
        "A vendor-managed lane shows its buyer's stock, and in private mode yours stays with your agent. Change the lane.",
      ),
    );
}

/** For what is computed from every member's data. */
export function requirePooledData(change: Change): void {
  if (hasPrivateMembers(change))
    throw notNow(msg("This needs every member's data on the server, and this cycle has private members."));
}

export function requireHosted({ isPrivate }: Participant): void {
  if (isPrivate) throw notNow(msg('In private mode your agent makes your plan. Start it on your workbook.'));
}

export function requirePrivate(me: Participant | null): asserts me is Participant {
  if (!me?.isPrivate)
    throw notNow(msg('Your company has not chosen private mode in this cycle. Choose it in the definition.'));
}
