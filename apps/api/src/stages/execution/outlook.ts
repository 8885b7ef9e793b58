import { type Actual, type Consignment, explanationsOf, restOfHorizon, type Snapshot } from '@chainplan/cycle';
import { isNoPlan, solveChain } from '@chainplan/planning';
import { checkChainCase, msg } from '@chainplan/tables';
import { requirePooledData } from '../../core/agents/rules.js';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import { savePlan } from '../../core/plans/plans.js';
import { activeSolves, startSolve } from '../../core/solves/solves.js';
import { failureOf, type Saving, type Task } from '../../core/solves/task.js';
import type { Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { notNow } from '../../platform/refusals/refusal.js';
import { unrecorded } from './actuals.js';
import { type Execution, executionOf, moved } from './happenings.js';

/** Plans the periods after the firm ones again, from where these are now expected to end. It changes no order and no payment. */
export function planRestAgain(actor: Actor, cycleId: string): Promise<Solve> {
  return changeCycle(actor, cycleId, async (change) => {
    change.requireStage('EXECUTION');
    requirePooledData(change);
    const { tx, cycle, members } = change;
    if (cycle.firmPeriods === cycle.horizon) throw notNow(msg('All periods are firm, so there is no rest to plan.'));
    const [running] = await activeSolves(change, 'OUTLOOK');
    if (running) return running;
    const { snapshot, actuals, consignments, replay } = await executionOf(tx, cycle);
    const expected: Actual[] = [...actuals];
    for (const member of members.filter(({ closed }) => !closed))
      expected.push(...(await unrecorded(change, member, { snapshot, actuals })));
    const { position } = replay({
      actuals: expected,
      consignments: consignments.map((order) => asExpected(change, order)),
    });
    await change.audit('planRestAgain', msg('Asked to plan the rest again.'), change.everyone);
    return startSolve(change, 'OUTLOOK', { snapshot: restOfHorizon(snapshot, position) });
  });
}

/** What is confirmed will leave, unless its seller has closed; and what leaves will arrive when due. */
function asExpected({ members }: Change, order: Execution['consignments'][number]): Consignment {
  const hasClosed = (id: string | null): boolean => members.some(({ companyId, closed }) => companyId === id && closed);
  const dispatched = moved(order, 'DISPATCH');
  const toLeave = hasClosed(order.sellerId) ? 0 : (order.confirmed ?? order.quantity) - dispatched;
  const toArrive = hasClosed(order.buyerId) ? 0 : dispatched + toLeave - moved(order, 'RECEIPT');
  return {
    ...order,
    dispatches: [...order.dispatches, { period: order.period, quantity: toLeave }],
    receipts: [...order.receipts, { period: order.duePeriod, quantity: toArrive }],
  };
}

export async function solveOutlook({
  solve,
  input: { snapshot },
  options,
  report,
}: Task<{ snapshot: Snapshot }>): Promise<Saving> {
  report('PLAN');
  const evaluation = await solveChain(checkChainCase(snapshot.chainCase), options);
  if (isNoPlan(evaluation)) throw failureOf(snapshot, evaluation);
  const explanations = explanationsOf(snapshot, evaluation, { by: 'solveChain' });
  return async (change) => {
    const { plan } = await savePlan(change, {
      kind: 'OUTLOOK',
      solveId: solve.id,
      proven: evaluation.status === 'optimal',
      snapshot,
      evaluation,
      explanations,
    });
    await notify(change, change.everyone, msg('The periods after the firm ones have been planned again.'));
    return { planId: plan.id };
  };
}
