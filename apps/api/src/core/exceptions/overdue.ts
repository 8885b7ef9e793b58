import { msg } from '@chainplan/tables';
import type { Change } from '../cycles/change.js';
import { STAGE_NAMES } from '../cycles/stage-names.js';
import { notify } from '../notifications/notify.js';
import { latestPlan } from '../plans/plans.js';
import { raise } from './raise.js';

/** A late answer is valued at what it puts at risk: the member's share in the chain's latest proposal. */
export async function raiseOverdue(change: Change): Promise<void> {
  const { tx, cycle } = change;
  const proposal = await latestPlan(tx, { cycle: { chainId: cycle.chainId }, kind: 'PROPOSAL' });
  const views = proposal
    ? await tx.planView.findMany({ where: { planId: proposal.id }, select: { companyId: true, outcome: true } })
    : [];
  const late =
    cycle.stage === 'NEGOTIATION'
      ? change.members.filter(({ accepted, concludes }) => !accepted && !concludes).map(({ companyId }) => companyId)
      : cycle.awaitedIds;
  const stage = STAGE_NAMES[cycle.stage];
  const message = msg('The deadline of the stage {stage} has passed without your answer.', { stage });
  const shareOf = (id: string): string => views.find(({ companyId }) => companyId === id)?.outcome?.share ?? '0.00';
  await raise(
    change,
    late.map((companyId) => ({ companyId, kind: 'OVERDUE', subject: cycle.stage, value: shareOf(companyId), message })),
  );
  await notify(change, late, message);
}
