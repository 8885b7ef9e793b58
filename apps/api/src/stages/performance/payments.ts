import { netPayments, writeMoney } from '@chainplan/cycle';
import { groupBy, lookupBy } from '@chainplan/lists';
import { type Cents, sumCents } from '@chainplan/planning';
import type { Change } from '../../core/cycles/change.js';
import { centsOf } from '../../core/plans/plans.js';
import type { Dispute, Participant, Payment, Stage } from '../../generated/client.js';
import { between, dealOfItem, type Item } from './lines.js';

interface Owed {
  payer: string;
  payee: string;
  amount: Cents;
}

/** Whether a dispute keeps its amount out of the settlement that it is about. */
export function isKeptOut({ status, settledIn }: Pick<Dispute, 'status' | 'settledIn'>, cycleNumber: number): boolean {
  return status !== 'RELEASED' || settledIn !== cycleNumber;
}

const wasSilent = ({ silentIn }: Participant): boolean =>
  silentIn.includes('EXECUTION') || silentIn.includes('PERFORMANCE');

/** A member that the others have gone on without. Its payments are held until it signs. */
export function isHeld(member: Participant): boolean {
  return !member.settled && wasSilent(member);
}

/** A held member's dispute after the close voids the signature at a payment's other end, so it waits for that too. */
export function isWaiting({ payerId, payeeId }: Payment, members: readonly Participant[], stage: Stage): boolean {
  const ends = members.filter(({ companyId }) => companyId === payerId || companyId === payeeId);
  return stage === 'CLOSED' ? ends.some(wasSilent) && ends.some(({ settled }) => !settled) : ends.some(isHeld);
}

/** The names under which companies pay and are paid. One may have left the chain since. */
export async function namesOf({ tx, members }: Change, companyIds: readonly string[]): Promise<(id: string) => string> {
  const former = companyIds.filter((id) => !members.some(({ companyId }) => companyId === id));
  const companies = former.length > 0 ? await tx.company.findMany({ where: { id: { in: former } } }) : [];
  const names = lookupBy(
    [...companies.map(({ id, name }) => ({ companyId: id, name })), ...members],
    ({ companyId }) => companyId,
  );
  return (id) => names.of(id).name;
}

/** The columns that a payment and a dispute share. */
export function owedRow(
  { payer, payee, amount }: Owed,
  nameOf: (id: string) => string,
): Record<'payerId' | 'payerName' | 'payeeId' | 'payeeName' | 'amount', string> {
  return {
    payerId: payer,
    payerName: nameOf(payer),
    payeeId: payee,
    payeeName: nameOf(payee),
    amount: writeMoney(amount),
  };
}

/**
 * Nets a settlement's lines, less what is in dispute, into payments. They follow every dispute until the cycle closes.
 * Each separate deal is netted by itself, so that its money passes only between its signers.
 */
export async function writePayments(change: Change): Promise<void> {
  const { tx, cycle, everyone } = change;
  const cycleId = cycle.id;
  const select = { companyId: true, item: true, amount: true };
  const lines = await tx.settlementLine.findMany({ where: { cycleId }, select });
  const disputes = (await tx.dispute.findMany({ where: { cycleId } })).filter((dispute) =>
    isKeptOut(dispute, cycle.number),
  );
  const items = [
    ...lines.map(({ item, companyId, amount }) => ({ item, amounts: [[companyId, centsOf(amount)] as const] })),
    ...disputes.map(({ item, payerId, payeeId, amount }) => ({
      item,
      amounts: between(payeeId, payerId, centsOf(amount)),
    })),
  ];
  const owed = [...groupBy(items, ({ item }) => dealOfItem(item)).values()].flatMap((own) =>
    // Ties between equal amounts go by the order of joining.
    netted([...everyone.map((companyId) => [companyId, 0n] as const), ...own.flatMap(({ amounts }) => amounts)]),
  );
  const payments = [...groupBy(owed, ({ payer, payee }) => [payer, payee].sort().join()).values()].flatMap((ofPair) =>
    netted(ofPair.flatMap(({ payer, payee, amount }) => between(payer, payee, amount))),
  );
  const nameOf = await namesOf(
    change,
    payments.flatMap(({ payer, payee }) => [payer, payee]),
  );
  await tx.payment.deleteMany({ where: { cycleId } });
  await tx.payment.createMany({ data: payments.map((payment) => ({ cycleId, ...owedRow(payment, nameOf) })) });
}

function netted(amounts: Item['amounts']): Owed[] {
  return netPayments(
    [...groupBy(amounts, ([companyId]) => companyId)].map(([member, own]) => ({
      member,
      net: sumCents(own.map(([, amount]) => amount)),
    })),
  );
}

/** After the close, when the others' payments may be made already: only what these two owe each other changes. */
export async function takeOutOfPayments(
  { tx, cycle: { id: cycleId } }: Change,
  disputed: Owed,
  nameOf: (id: string) => string,
): Promise<void> {
  const both = [disputed.payer, disputed.payee];
  const where = { cycleId, payerId: { in: both }, payeeId: { in: both } };
  const owed = (await tx.payment.findMany({ where })).map(
    ({ payerId, amount }) => (payerId === disputed.payer ? 1n : -1n) * centsOf(amount),
  );
  const rest = sumCents(owed) - disputed.amount;
  await tx.payment.deleteMany({ where });
  if (rest === 0n) return;
  const { payer, payee } = disputed;
  const left = rest > 0n ? { payer, payee, amount: rest } : { payer: payee, payee: payer, amount: -rest };
  await tx.payment.create({ data: { cycleId, ...owedRow(left, nameOf) } });
}
