import type { PlanView } from '@chainplan/cycle';
import type { Plan, PlanKind } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { batchedOne, orThrow } from '../../platform/graphql/batch.js';
import { keptView } from './kept-views.js';

export const planWithId = batchedOne(
  ({ reader }, ids) => reader.plan.findMany({ where: { id: { in: ids } } }),
  ({ id }) => id,
);

export const datasetWithId = batchedOne(
  ({ reader }, ids) => reader.dataset.findMany({ where: { id: { in: ids } } }),
  ({ id }) => id,
);

export const cycleWithId = orThrow(
  batchedOne(
    ({ reader }, ids) => reader.cycle.findMany({ where: { id: { in: ids } }, select: { id: true, revision: true } }),
    ({ id }) => id,
  ),
);

function latestOf(kind: PlanKind): (actor: Actor, cycleId: string) => Promise<Plan | null> {
  return batchedOne(
    ({ reader }, ids) => reader.plan.findMany({ where: { cycleId: { in: ids }, kind }, orderBy: { number: 'desc' } }),
    ({ cycleId }) => cycleId,
  );
}

export const baselineOf = latestOf('BASELINE');
export const proposalOf = latestOf('PROPOSAL');
export const outlookOf = latestOf('OUTLOOK');

/** The few figures of a view, without its many lines. */
export const headlineOf = orThrow(
  batchedOne(
    ({ reader }, ids) =>
      reader.planView.findMany({ where: { planId: { in: ids } }, omit: { view: true, explanation: true } }),
    ({ planId }) => planId,
  ),
);

const viewRowOf = orThrow(
  batchedOne(
    ({ reader }, ids) =>
      reader.planView.findMany({ where: { planId: { in: ids } }, select: { planId: true, view: true } }),
    ({ planId }) => planId,
  ),
);

/** Of a plan whose id this request has from the `Reader`. */
export function viewOf(actor: Actor, planId: string): Promise<PlanView> {
  return keptView(actor.company.id, planId, async () => (await viewRowOf(actor, planId)).view);
}
