import { counterparts } from '@chainplan/cycle';
import { msg } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import { settlingCycle } from '../../core/books/periods.js';
import { changeChain, findCycle, stepInCycle } from '../../core/cycles/change-cycle.js';
import { notify } from '../../core/notifications/notify.js';
import { centsOf } from '../../core/plans/plans.js';
import type { Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { checked } from '../../platform/refusals/checks.js';
import { found, notNow, Refusal } from '../../platform/refusals/refusal.js';
import { isHeld, namesOf, owedRow, takeOutOfPayments, writePayments } from './payments.js';
import { revisePayments } from './signatures.js';

const PAYMENTS_CHANGED = msg(
  'A line of the settlement is disputed, or no longer is. Your payments may have changed; see Benefits.',
);

/** Takes one of the company's lines out of the payments, until one side gives way. The rest is paid. */
export async function disputeLine(actor: Actor, lineId: string, given: string): Promise<Cycle> {
  const { cycleId, item, label } = found(await actor.reader.settlementLine.findFirst({ where: { id: lineId } }));
  const reason = checked((checks) => checks.prose(given, ['reason']));
  return stepInCycle(actor, cycleId, async (change) => {
    const { tx, me } = change;
    const earlier = await tx.dispute.findMany({ where: { cycleId, item } });
    if (earlier.some(({ raisedById }) => raisedById === me.companyId)) return;
    const isLate = isHeld(me) && change.cycle.stage === 'CLOSED';
    if (!isLate) change.requireStage('PERFORMANCE');
    if (me.settled) throw notNow(msg('Your company has signed this settlement.'));
    // What other members have disputed of the same item is out of the payments already.
    const lines = (await tx.settlementLine.findMany({ where: { cycleId, item } })).map(
      ({ companyId: member, amount }) => ({
        member,
        net: earlier.reduce(
          (net, other) =>
            net + centsOf(other.amount) * (BigInt(other.payerId === member) - BigInt(other.payeeId === member)),
          centsOf(amount),
        ),
      }),
    );
    const parts = counterparts(me.companyId, lines);
    if (parts.length === 0) throw notNow(msg('All of this line has been disputed already.'));
    const nameOf = await namesOf(
      change,
      lines.map(({ member }) => member),
    );
    for (const { payer, payee, amount } of parts) {
      const other = payer === me.companyId ? payee : payer;
      await tx.dispute.create({
        data: { cycleId, item, label, reason, raisedById: me.companyId, ...owedRow({ payer, payee, amount }, nameOf) },
      });
      await change.audit('disputeLine', msg('Disputed a line of the settlement: {label}.', { label }), [other]);
    }
    const voided = await revisePayments(change, async () => {
      if (!isLate) return writePayments(change);
      for (const part of parts) await takeOutOfPayments(change, part, nameOf);
    });
    const concerned = isLate ? parts.flatMap(({ payer, payee }) => [payer, payee]) : change.others;
    await notify(
      change,
      change.others.filter((id) => concerned.includes(id) && !voided.includes(id)),
      PAYMENTS_CHANGED,
      { screen: 'benefits' },
    );
  });
}

/** The payer that gives way pays, in this settlement while it is open and otherwise in the next. The payee waives. */
export async function giveWay(actor: Actor, disputeId: string): Promise<Cycle> {
  const { cycleId } = found(await actor.reader.dispute.findFirst({ where: { id: disputeId } }));
  await changeChain(actor, cycleId, async (change) => {
    const { tx, cycle } = change;
    const { status, payerId, payeeId, label } = await tx.dispute.findUniqueOrThrow({ where: { id: disputeId } });
    const pays = payerId === actor.company.id;
    if (status === (pays ? 'RELEASED' : 'WAIVED')) return;
    if (status !== 'OPEN') throw new Refusal('STALE', msg('This dispute has ended meanwhile.'));
    const isOwnCycle = cycle.id === cycleId;
    await tx.dispute.update({
      where: { id: disputeId },
      data: pays
        ? { status: 'RELEASED', settledIn: isOwnCycle ? cycle.number : settlingCycle(cycle) }
        : { status: 'WAIVED' },
    });
    const other = pays ? payeeId : payerId;
    const news = pays
      ? msg('Agreed to pay a disputed line: {label}.', { label })
      : msg('Waived a disputed line: {label}.', { label });
    await audit(tx, actor, { action: 'giveWay', message: news, cycleId, alsoFor: [other] });
    const changesPayments = isOwnCycle && pays;
    const voided = changesPayments ? await revisePayments(change, () => writePayments(change)) : [];
    await notify(
      change,
      changesPayments ? change.others.filter((id) => !voided.includes(id)) : [other],
      changesPayments ? PAYMENTS_CHANGED : msg('A dispute has ended. See Benefits.'),
      { screen: 'benefits' },
    );
  });
  return findCycle(actor, cycleId);
}
