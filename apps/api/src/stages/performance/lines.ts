import { chargeFor, type Delivery, payableParts, readMoney } from '@chainplan/cycle';
import { zip } from '@chainplan/lists';
import { type Cents, sumCents } from '@chainplan/planning';
import { msg, type Text } from '@chainplan/tables';
import type { Change, WholeCycle } from '../../core/cycles/change.js';
import { centsOf } from '../../core/plans/plans.js';
import type { SettlementLineKind } from '../../generated/client.js';

/** Something that is settled: what each company receives for it. The amounts sum to zero. */
export interface Item {
  kind: SettlementLineKind;
  key: string;
  label: Text;
  amounts: (readonly [companyId: string, amount: Cents])[];
}

/** That of an item which is settled among one deal's signers. */
export function dealKey({ id }: { id: string }, what: string): string {
  return `deal:${id}:${what}`;
}

/** The id of the deal that an item belongs to, and an empty text for any other item. */
export function dealOfItem(key: string): string {
  return /^deal:([^:]+):/.exec(key)?.[1] ?? '';
}

export function between(payer: string, payee: string, amount: Cents): Item['amounts'] {
  return [
    [payer, -amount],
    [payee, amount],
  ];
}

/** Most items are payable already. An advance is counted in cents, and so is what an earlier release has stored. */
export function payableItem(item: Item, currency: string): Item {
  const parts = payableParts(
    item.amounts.map(([, amount]) => amount),
    currency,
  );
  return { ...item, amounts: zip(item.amounts, parts).map(([[companyId], amount]) => [companyId, amount]) };
}

export function receivedBy(companyId: string, items: readonly Item[], kind: Item['kind']): Cents {
  const amounts = items.flatMap((item) => (item.kind === kind ? item.amounts : []));
  return sumCents(amounts.map(([id, amount]) => (id === companyId ? amount : 0n)));
}

/** Of a plan that is the whole chain's. */
export function compensationItems(
  accounts: readonly { member: string; compensation: Cents; withheld: Cents }[],
): Item[] {
  return [
    {
      ...{ kind: 'COMPENSATION', key: 'compensation', label: msg('Compensation') },
      amounts: accounts.map((each) => [each.member, each.compensation]),
    },
    {
      ...{ kind: 'WITHHELD', key: 'withheld', label: msg('Compensation not earned by a member that fell short') },
      amounts: accounts.map((each) => [each.member, each.withheld]),
    },
  ];
}

/** What one company owes another for failing it. Later steps can correct it. */
export interface Charge {
  key: string;
  payer: string;
  payee: string;
  amount: Cents;
  label: Text;
  /** The label of a correction. */
  correction: Text;
}

export function deliveryCharge(
  delivery: Delivery & { order: { id: string; number: string } },
  cycle: WholeCycle,
): Charge {
  const { order, seller: payer, buyer: payee } = delivery;
  return {
    ...{
      key: `order:${order.id}`,
      payer,
      payee,
      amount: chargeFor(delivery, cycle.shortfallRate, cycle.chain.currency),
    },
    label: msg('Short delivery of order {number}', { number: order.number }),
    correction: msg('Correction to cycle {cycle}: short delivery of order {number}', {
      cycle: cycle.number,
      number: order.number,
    }),
  };
}

export function chargeItem(kind: Item['kind'], { key, label, payer, payee, amount }: Charge): Item {
  return { kind, key, label, amounts: between(payer, payee, amount) };
}

export async function changeItems({ tx, cycle }: Change): Promise<Item[]> {
  const agreed = await tx.changeRequest.findMany({
    where: { cycleId: cycle.id, status: 'AGREED' },
    include: { parts: { select: { companyId: true, amount: true } } },
    orderBy: { id: 'asc' },
  });
  return agreed.map(({ id, authorName: name, createdAt, parts }) => ({
    ...{ kind: 'CHANGE', key: `change:${id}` },
    label: msg('Change that {name} asked for on {day}', { name, day: createdAt.toISOString().slice(0, 10) }),
    amounts: parts.map(({ companyId, amount }) => [companyId, centsOf(amount)]),
  }));
}

/** A pool's payments go into the first settlement after it is solved. */
export async function poolItems({ tx, cycle }: Change): Promise<Item[]> {
  const where = { cycle: { chainId: cycle.chainId }, status: 'DONE', settledIn: null } as const;
  const pools = await tx.pool.findMany({
    where,
    include: { entries: { select: { companyId: true, outcome: true } } },
    orderBy: { id: 'asc' },
  });
  if (pools.length > 0)
    await tx.pool.updateMany({ where: { id: { in: pools.map(({ id }) => id) } }, data: { settledIn: cycle.number } });
  return pools.map(({ id, name, entries }) => ({
    ...{ kind: 'POOL', key: `pool:${id}`, label: msg('Pooled buying: {name}', { name }) },
    amounts: entries.flatMap(({ companyId, outcome }) =>
      outcome ? [[companyId, readMoney(outcome.compensation)] as const] : [],
    ),
  }));
}

/** What was in dispute, and its payer has agreed to since its own settlement was closed. */
export async function releasedItems({ tx, cycle }: Change): Promise<Item[]> {
  const released = await tx.dispute.findMany({
    where: { cycle: { chainId: cycle.chainId }, status: 'RELEASED', settledIn: cycle.number },
    include: { cycle: { select: { number: true } } },
    orderBy: { id: 'asc' },
  });
  return released.map(({ id, item, label: line, cycle: { number }, payerId, payeeId, amount }) => ({
    ...{
      kind: 'RELEASED',
      key: dealOfItem(item) ? dealKey({ id: dealOfItem(item) }, `dispute:${id}`) : `dispute:${id}`,
    },
    label: msg('No longer disputed, from cycle {number}: {line}', { number, line }),
    amounts: between(payerId, payeeId, centsOf(amount)),
  }));
}
