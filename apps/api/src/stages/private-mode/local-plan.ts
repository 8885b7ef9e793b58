import { outlinePlan } from '@chainplan/private';
import { msg } from '@chainplan/tables';
import { requirePrivate } from '../../core/agents/rules.js';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import { termsOf } from '../../core/cycles/terms.js';
import { unexplained } from '../../core/solves/explained.js';
import { savePlan } from '../../core/plans/plans.js';
import type { Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { badInput, requireRevision } from '../../platform/refusals/refusal.js';
import type { LocalInput } from '../local-plan/local-plan.js';

/** Keeps the shared quantities of an agent's local plan as the member's approved plan. */
export function approveAgentPlan(actor: Actor, cycleId: string, revision: number, sent: object): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    const { tx, cycle, me } = change;
    requirePrivate(me);
    change.requireStage('LOCAL_PLAN');
    requireRevision(revision, cycle.revision);
    const outline = outlinePlan(await termsOf(tx, cycle), me.code, sent);
    if (!outline)
      throw badInput({
        path: ['plan'],
        message: msg('It does not fit your lanes and shared markets in the definition.'),
      });
    const { data, snapshot, evaluation } = outline;
    const source = { datasetId: null, datasetName: 'chainplan agent', datasetRevision: null, termsRevision: revision };
    const input: LocalInput = { code: me.code, snapshot, data, source };
    const ownerId = me.companyId;
    const solve = await tx.solve.create({
      data: {
        cycleId,
        companyId: ownerId,
        kind: 'LOCAL',
        status: 'DONE',
        finishedAt: new Date(),
        input: { create: { input: { ...input, version: 2 } } },
      },
    });
    const explanations = unexplained(snapshot);
    const { plan } = await savePlan(change, {
      kind: 'LOCAL',
      solveId: solve.id,
      ownerId,
      proven: true,
      snapshot,
      evaluation,
      explanations,
      ...source,
    });
    await tx.solve.update({ where: { id: solve.id }, data: { planId: plan.id } });
    await change.mark([ownerId], { approvedPlanId: plan.id });
    await change.audit('approvePlan', msg('Approved a local plan.'), change.everyone);
  });
}
