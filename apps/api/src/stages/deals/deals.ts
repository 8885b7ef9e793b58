import { type Cents, sumCents } from '@chainplan/planning';
import { msg, type Text } from '@chainplan/tables';
import { centsOf } from '../../core/plans/plans.js';
import type { Cycle, DealPart, SeparateDeal } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';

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

/** Such a cycle's gain first pays back what all members have advanced, so no part of it belongs to a few. */
export async function whyNoDeals(db: Transaction | Reader, cycleId: string): Promise<Text | undefined> {
  return (await (db as Reader).monthlyView.count({ where: { cycleId } })) > 0
    ? msg('A monthly plan is paid for by all members together, so there are no separate deals under one.')
    : undefined;
}
