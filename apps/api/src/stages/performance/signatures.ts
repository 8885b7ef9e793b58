import { createHash } from 'node:crypto';
import { msg } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import type { Change } from '../../core/cycles/change.js';
import { setDeadline } from '../../core/cycles/set-deadline.js';
import { notify } from '../../core/notifications/notify.js';
import type { Payment } from '../../generated/client.js';

/** Of one company's payments alone, so it tells nothing of what others pay each other. */
export function versionOf(payments: readonly Payment[], companyId: string): string {
  const own = payments
    .filter(({ payerId, payeeId }) => payerId === companyId || payeeId === companyId)
    .map(({ payerId, payeeId, amount }) => [payerId, payeeId, amount.toFixed(2)].join());
  return createHash('sha256').update(own.sort().join(';')).digest('base64url');
}

/** Rewrites a settlement's payments, and voids each signature whose payments that changes. Returns whose those are. */
export async function revisePayments(change: Change, rewrite: () => Promise<void>): Promise<string[]> {
  const { tx, cycle, members } = change;
  const cycleId = cycle.id;
  const before = await tx.payment.findMany({ where: { cycleId } });
  await rewrite();
  const after = await tx.payment.findMany({ where: { cycleId } });
  const voided = members
    .filter(({ companyId, settled }) => settled && versionOf(before, companyId) !== versionOf(after, companyId))
    .map(({ companyId }) => companyId);
  if (voided.length === 0) return voided;
  await change.mark(voided, { settled: false });
  const news = msg(
    'Your payments for cycle {number} have changed since you signed, so your signature is void. Read the settlement, and sign again.',
    { number: cycle.number },
  );
  // Without an actor, because netting also moves the payments of members that may not know whose dispute it is.
  await audit(tx, undefined, { action: 'voidSignature', message: news, cycleId, alsoFor: voided });
  await notify(change, voided, news, { screen: 'benefits' });
  // A member that signed in time must not count as silent.
  if (cycle.stage === 'PERFORMANCE') {
    await change.update({ stageSince: new Date() });
    await setDeadline(change);
  }
  return voided;
}
