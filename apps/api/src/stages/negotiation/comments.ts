import { msg } from '@chainplan/tables';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { once } from '../../core/cycles/named-steps.js';
import { notify } from '../../core/notifications/notify.js';
import { latestPlan, viewIn } from '../../core/plans/plans.js';
import type { Comment } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput } from '../../platform/refusals/refusal.js';

/**
 * On a lane it is seen by the two ends, on a load by its shipper and its carrier, on any other line by the company
 * alone, and without a line by all members.
 */
export function addComment(
  actor: Actor,
  cycleId: string,
  given: string,
  lineKey?: string | null,
  requestId?: string | null,
): Promise<Comment> {
  const words = checked((checks) => checks.prose(given, ['text']));
  const { name } = actor.company;
  return changeCycle(actor, cycleId, async (change) => {
    const { tx } = change;
    const [id] = await once(tx, actor, requestId, ['addComment', cycleId, words, lineKey], async () => {
      const seenBy = lineKey ? await partiesTo(change, lineKey) : [];
      await notify(
        change,
        change.others.filter((other) => !lineKey || seenBy.includes(other)),
        msg('{name} has written a comment.', { name }),
        { screen: 'negotiation' },
      );
      const data = { cycleId, seenBy, lineKey, text: words, author: actor.name, companyName: name };
      return [(await tx.comment.create({ data })).id];
    });
    return tx.comment.findUniqueOrThrow({ where: { id } });
  });
}

async function partiesTo(change: Change, lineKey: string): Promise<string[]> {
  const { companyId, approvedPlanId } = change.me;
  // A carrier's own plan lacks its shippers' loads.
  const planId = (await latestPlan(change.tx, { cycleId: change.cycle.id, kind: 'BASELINE' }))?.id ?? approvedPlanId;
  const line = planId && (await viewIn(change.tx, planId, companyId)).lines.find(({ key }) => key === lineKey);
  if (!line)
    throw badInput({
      path: ['lineKey'],
      message: msg('This is no line of your approved plan.'),
    });
  return line.partner ? [companyId, change.memberWith(line.partner).companyId] : [companyId];
}
