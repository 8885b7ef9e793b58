import { type Cents, sumCents } from '@chainplan/planning';
import { msg, type Text } from '@chainplan/tables';
import { centsOf } from '../../core/plans/plans.js';
import type { Cycle, DealPart, Participant, SeparateDeal } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';

export type WithParts = SeparateDeal & { parts: Omit<DealPart, 'sentence' | 'moves'>[] };

type Figure = 'share' | 'compensation' | 'firmShare' | 'firmCompensation' | 'carried';

/** One company's figure over these deals. It is 0 for one that signs none of them. */
export function sumFor(deals: readonly Pick<WithParts, 'parts'>[], companyId: string, figure: Figure): Cents {
  const own = deals.flatMap(({ parts }) => parts.filter((part) => part.companyId === companyId));
  return sumCents(own.map((part) => centsOf(part[figure])));
}

/** From then on, no signature can be taken back. */
export function isComplete({ signerIds, signedBy }: SeparateDeal): boolean {
  return signerIds.every((id) => signedBy.includes(id));
}

/** Those of one search. Any set of them is feasible together, which deals of two searches need not be. */
export function offeredDeals(tx: Transaction, cycleId: string): Promise<WithParts[]> {
  return tx.separateDeal.findMany({
    where: { cycleId, isSetAside: false },
    include: { parts: { omit: { sentence: true, moves: true } } },
    orderBy: { number: 'asc' },
  });
}

export async function completeDeals(tx: Transaction, cycleId: string): Promise<WithParts[]> {
  return (await offeredDeals(tx, cycleId)).filter(isComplete);
}

/** The deals that a cycle carries out. There are none where all have accepted the proposal. */
export async function standingDeals(tx: Transaction, { id, agreedPlanId }: Cycle): Promise<WithParts[]> {
  const stand = agreedPlanId !== null && (await tx.plan.count({ where: { id: agreedPlanId, kind: 'DEALS' } })) > 0;
  return stand ? completeDeals(tx, id) : [];
}

export function whyNoDeals({ months }: Cycle, members: readonly Participant[]): Text | undefined {
  if (members.some(({ isPrivate }) => isPrivate))
    return msg('Separate deals need the data of every member, and a private member keeps its own.');
  return months === null
    ? undefined
    : msg('There are no separate deals under a monthly plan, since all members agree on it and advance for it together.');
}
