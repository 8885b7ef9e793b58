import { text } from '@chainplan/tables';
import type { Actor } from '../accounts/actor.js';
import { type Cycle, Prisma, type Stage } from '../generated/client.js';
import { badInput } from '../graphql/refusal.js';
import { enterStage } from './advance.js';
import { stepInCycle } from './change-cycle.js';

/** The ways back. Once there is a proposal, there is none. */
const REOPENED_FROM: Partial<Record<Stage, Stage[]>> = {
  DEFINITION: ['LOCAL_PLAN', 'EXCHANGE'],
  LOCAL_PLAN: ['EXCHANGE'],
};

/** Takes back the caller's own signature or approval, and everything that was built on it. */
export function reopenStage(actor: Actor, cycleId: string, stage: Stage): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    const from = REOPENED_FROM[stage];
    if (!from)
      throw badInput({
        path: ['stage'],
        message: text(
          'Only the definition and the local plan can be reopened.',
          'Solo se pueden reabrir la definición y el plan local.',
        ),
      });
    change.requireStage(...from);
    const { tx, me, everyone } = change;
    await tx.publication.deleteMany({ where: { cycleId } });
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
