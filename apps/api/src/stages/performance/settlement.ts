import { msg } from '@chainplan/tables';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import type { Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { batched, batchedOne } from '../../platform/graphql/batch.js';
import type { Settlement } from './types.js';

export const resultsOf = batchedOne(
  ({ reader }, ids) => reader.memberResult.findMany({ where: { cycleId: { in: ids } } }),
  ({ cycleId }) => cycleId,
);
const paymentsOf = batched(
  ({ reader }, ids) => reader.payment.findMany({ where: { cycleId: { in: ids } }, orderBy: { amount: 'desc' } }),
  ({ cycleId }) => cycleId,
);

export async function settlementOf(actor: Actor, cycleId: string): Promise<Settlement | null> {
  const [results, payments] = await Promise.all([resultsOf(actor, cycleId), paymentsOf(actor, cycleId)]);
  if (!results) return null;
  const net = results.compensation.plus(results.withheld).plus(results.shortfall);
  return {
    ...results,
    net,
    actualGain: results.actualProfit.plus(results.carried).plus(net).minus(results.baselineProfit),
    payments: payments.map((payment) => ({ ...payment, isOutgoing: payment.payerId === actor.company.id })),
  };
}

export function signSettlement(actor: Actor, cycleId: string): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    change.requireStage('PERFORMANCE');
    if (change.me.settled) return;
    await change.mark([actor.company.id], { settled: true });
    await change.audit('signSettlement', msg('Signed the settlement.'), change.everyone);
  });
}
