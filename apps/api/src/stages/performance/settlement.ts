import { writeMoney } from '@chainplan/cycle';
import { sumCents } from '@chainplan/planning';
import { msg } from '@chainplan/tables';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import { participantsOf } from '../../core/cycles/loaders.js';
import { notify } from '../../core/notifications/notify.js';
import { centsOf } from '../../core/plans/plans.js';
import type { Cycle, Payment } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { batched, batchedOne } from '../../platform/graphql/batch.js';
import { Refusal } from '../../platform/refusals/refusal.js';
import { isHeld, isKeptOut, isWaiting } from './payments.js';
import { versionOf } from './signatures.js';
import type { PaymentType, Settlement } from './types.js';

const ofCycles = (ids: string[]): { cycleId: { in: string[] } } => ({ cycleId: { in: ids } });
const cycleOf = ({ cycleId }: { cycleId: string }): string => cycleId;

export const resultsOf = batchedOne(
  ({ reader }, ids) => reader.memberResult.findMany({ where: ofCycles(ids) }),
  cycleOf,
);
const paymentsOf = batched(
  ({ reader }, ids) => reader.payment.findMany({ where: ofCycles(ids), orderBy: { amount: 'desc' } }),
  cycleOf,
);
const linesOf = batched(
  ({ reader }, ids) =>
    reader.settlementLine.findMany({ where: ofCycles(ids), orderBy: [{ kind: 'asc' }, { id: 'asc' }] }),
  cycleOf,
);
const disputesOf = batched(
  ({ reader }, ids) => reader.dispute.findMany({ where: ofCycles(ids), orderBy: { id: 'asc' } }),
  cycleOf,
);

const seenBy = ({ company }: Actor, payment: Payment): PaymentType => ({
  ...payment,
  isOutgoing: payment.payerId === company.id,
});

export async function settlementOf(actor: Actor, { id, number, stage }: Cycle): Promise<Settlement | null> {
  const [results, payments, lines, disputes, members] = await Promise.all([
    resultsOf(actor, id),
    paymentsOf(actor, id),
    linesOf(actor, id),
    disputesOf(actor, id),
    participantsOf(actor, id),
  ]);
  if (!results) return null;
  const me = actor.company.id;
  const net = sumCents(lines.map(({ amount }) => centsOf(amount)));
  const keptOut = disputes.filter((dispute) => isKeptOut(dispute, number));
  const signed = (some: typeof disputes): bigint =>
    sumCents(some.map(({ payerId, amount }) => (payerId === me ? -1n : 1n) * centsOf(amount)));
  const waits = (payment: Payment): boolean => isWaiting(payment, members, stage);
  const { actualProfit, carried, unplannedStock, correctedProfit, baselineProfit } = results;
  // A pool's payment only evens out a saving that is in no plan, and a released line was counted in its own cycle.
  // A commitment's shortfall is part of the actual profit, and an advance that is paid back of what is carried.
  const counted = ['POOL', 'RELEASED', 'COMMITMENT', 'ADVANCE'];
  const earned = sumCents(lines.map(({ kind, amount }) => (counted.includes(kind) ? 0n : centsOf(amount))));
  const own = centsOf(actualProfit.plus(carried).plus(unplannedStock).plus(correctedProfit).minus(baselineProfit));
  return {
    ...results,
    version: versionOf(payments, me),
    net: writeMoney(net),
    disputed: writeMoney(signed(keptOut)),
    due: writeMoney(net - signed(keptOut)),
    actualGain: writeMoney(own + earned - signed(disputes.filter(({ status }) => status === 'WAIVED'))),
    lines: lines.map((line) => ({ ...line, isDisputed: disputes.some(({ item }) => item === line.item) })),
    disputes: disputes.map((dispute) => ({
      ...dispute,
      isOutgoing: dispute.payerId === me,
      isMine: dispute.raisedById === me,
    })),
    payments: payments.filter((payment) => !waits(payment)).map((payment) => seenBy(actor, payment)),
    heldPayments: payments.filter(waits).map((payment) => seenBy(actor, payment)),
  };
}

/** What settlements of a chain have for the company since it left. */
export async function paymentsSinceLeaving(actor: Actor, chainId: string): Promise<PaymentType[]> {
  const { reader, app, company } = actor;
  if (!(await reader.chain.count({ where: { id: chainId } }))) return [];
  // It cannot see those cycles, so the server names them.
  const cycles = await app.db.cycle.findMany({
    where: { chainId, stage: 'CLOSED', participants: { none: { companyId: company.id } } },
    select: { id: true },
  });
  const payments = await reader.payment.findMany({
    where: ofCycles(cycles.map(({ id }) => id)),
    orderBy: { cycleId: 'asc' },
  });
  return payments.map((payment) => seenBy(actor, payment));
}

/** A signature that is missing from a closed cycle can still be given, which releases the payments that wait for it. */
export function signSettlement(actor: Actor, cycleId: string, version?: string | null): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    const { me } = change;
    if (me.settled) return;
    const isLate = change.cycle.stage === 'CLOSED';
    if (!isLate) change.requireStage('PERFORMANCE');
    if (version && version !== versionOf(await change.tx.payment.findMany({ where: { cycleId } }), me.companyId))
      throw new Refusal('STALE', msg('Your payments have changed since you read them. Read the settlement again.'));
    await change.mark([me.companyId], { settled: true });
    await change.audit('signSettlement', msg('Signed the settlement.'), change.everyone);
    if (isLate || isHeld(me))
      await notify(
        change,
        change.others,
        msg('{name} has signed the settlement, so its payments are due.', { name: me.name }),
        { screen: 'benefits' },
      );
  });
}
