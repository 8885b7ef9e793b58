import type { Commitment } from '@chainplan/cycle';
import { lookupBy } from '@chainplan/lists';
import type { Order, OrderStep } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';
import type { WholeCycle } from './change.js';

export function companyWith({ participants }: WholeCycle, code: string): string {
  return lookupBy(participants, (member) => member.code).of(code).companyId;
}

/** The orders between the parties of these commitments that may touch their spans, from this cycle and those before. */
export async function ordersUnder(
  db: Transaction | Reader,
  cycle: WholeCycle,
  commitments: readonly Commitment[],
): Promise<(Order & { steps: OrderStep[] })[]> {
  if (commitments.length === 0) return [];
  const OR = commitments.map(({ seller, buyer, first }) => ({
    ...{ sellerId: companyWith(cycle, seller), buyerId: companyWith(cycle, buyer) },
    OR: [{ endedIn: null }, { endedIn: { gte: first } }],
  }));
  return (db as Reader).order.findMany({
    where: { chainId: cycle.chainId, cycleNumber: { lte: cycle.number }, OR },
    include: { steps: { orderBy: { number: 'asc' } } },
  });
}
