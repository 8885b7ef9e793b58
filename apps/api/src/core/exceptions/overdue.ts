import { readMoney, writeMoney } from '@chainplan/cycle';
import type { Cents } from '@chainplan/planning';
import { msg } from '@chainplan/tables';
import type { Change } from '../cycles/change.js';
import { STAGE_NAMES } from '../cycles/stage-names.js';
import { notify } from '../notifications/notify.js';
import { latestPlan } from '../plans/plans.js';
import { type NewException, raise } from './raise.js';

/** What a member has done about its separate deals. */
export interface PartAnswer {
  hasAnswered: boolean;
  /** Its share in those that stand. */
  kept: Cents;
}

/** A late answer is valued at what it puts at risk: the member's share in the latest proposal, less what it keeps. */
export async function raiseOverdue(change: Change, answers: ReadonlyMap<string, PartAnswer>): Promise<void> {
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
  const shareOf = (id: string): string => views.find(({ companyId }) => companyId === id)?.outcome?.share ?? '0.00';
  const exceptions = late.flatMap((companyId): NewException[] => {
    const { hasAnswered = false, kept = 0n } = answers.get(companyId) ?? {};
    const missed = readMoney(shareOf(companyId)) - kept;
    if (hasAnswered && missed <= 0n) return [];
    const message = hasAnswered
      ? msg(
          'The negotiation ended before you accepted the whole proposal. It offered you more than the separate deals that stand.',
        )
      : msg('The deadline of the stage {stage} has passed without your answer.', { stage });
    return [{ companyId, kind: 'OVERDUE', subject: cycle.stage, value: writeMoney(missed), message }];
  });
  await raise(change, exceptions);
  for (const { companyId, message } of exceptions) await notify(change, [companyId], message);
}
