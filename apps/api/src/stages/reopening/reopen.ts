import { msg } from '@chainplan/tables';
import { enterStage } from '../../core/cycles/advance.js';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { uncounteredProposal } from '../../core/plans/plans.js';
import { forgetSearches } from '../../core/solves/kept-search.js';
import { cancelSolves } from '../../core/solves/solves.js';
import { type Cycle, Prisma, type Stage } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { badInput, notNow } from '../../platform/refusals/refusal.js';
import { isNoticeGiven, UNDER_NOTICE } from '../deals/conclusion.js';
import { setDealsAside } from '../deals/set-aside.js';

/** The ways back. From the negotiation there is one only while it is not about the deal that was signed for. */
const REOPENED_FROM: Partial<Record<Stage, Stage[]>> = {
  DEFINITION: ['LOCAL_PLAN', 'EXCHANGE'],
  LOCAL_PLAN: ['EXCHANGE'],
};

const BEFORE_PROPOSAL: Stage[] = ['DEFINITION', 'LOCAL_PLAN', 'EXCHANGE'];
const TOO_LATE = msg(
  'A stage can be reopened until there is a proposal. In the negotiation, it can only if the proposal shares no gain, or shares it by another rule than the agreed one. The next cycle starts with the definition again.',
);

/** Takes back the caller's own signature or approval, and everything that was built on it. */
export function reopenStage(actor: Actor, cycleId: string, stage: Stage): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    const from = REOPENED_FROM[stage];
    if (!from)
      throw badInput({
        path: ['stage'],
        message: msg('Only the definition and the local plan can be reopened.'),
      });
    if (await isFallback(change)) await setProposalsAside(change);
    else if (!BEFORE_PROPOSAL.includes(change.cycle.stage)) throw notNow(TOO_LATE);
    else change.requireStage(...from);
    const { tx, me, everyone } = change;
    await forgetSearches(change);
    await tx.publication.deleteMany({ where: { cycleId } });
    await tx.carrierAnswer.updateMany({ where: { cycleId }, data: { plan: Prisma.DbNull } });
    await tx.exception.deleteMany({ where: { cycleId, kind: 'FORECAST' } });
    await tx.sharedMarket.updateMany({
      where: { cycleId },
      data: { forecasts: [], consensus: Prisma.DbNull, revision: 0, agreedBy: [] },
    });
    await change.mark(everyone, { published: false, agentFailed: false });
    await change.mark(stage === 'DEFINITION' ? everyone : [me.companyId], { approvedPlanId: null });
    if (stage === 'DEFINITION') await change.mark([me.companyId], { signed: false });
    await enterStage(change, stage);
  });
}

/** Whether the members are negotiating over a joint solve's proposal that shares no gain, or shares it by another rule than theirs. */
async function isFallback({ tx, cycle, isOverdue }: Change): Promise<boolean> {
  if (cycle.stage !== 'NEGOTIATION' || isOverdue) return false;
  const { withheld, sharing } = await uncounteredProposal(tx, cycle.id);
  return withheld || sharing?.rule !== cycle.sharingRule;
}

/** Plans go with the solves that made them, and so do the answers to questions about them. */
async function setProposalsAside(change: Change): Promise<void> {
  const { tx, everyone } = change;
  const cycleId = change.cycle.id;
  if (isNoticeGiven(change.members)) throw notNow(UNDER_NOTICE);
  await cancelSolves(change);
  await setDealsAside(change);
  const plans = await tx.plan.findMany({ where: { cycleId, ownerId: null }, select: { id: true } });
  await tx.solve.deleteMany({
    where: {
      cycleId,
      OR: [{ kind: { in: ['JOINT', 'TRIAL', 'COUNTER'] } }, { planId: { in: plans.map(({ id }) => id) } }],
    },
  });
  await tx.exception.deleteMany({ where: { cycleId, kind: { in: ['VERSION', 'BAND'] } } });
  await change.mark(everyone, { accepted: false });
  const news = msg('Set the baseline and the proposals aside, for a new joint solve.');
  await change.audit('setProposalsAside', news, everyone);
}
