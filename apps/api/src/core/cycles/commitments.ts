import type { Commitment } from '@chainplan/cycle';
import type { Order, OrderStep } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';
import type { WholeCycle } from './change.js';

/** The orders between the parties of these commitments that may touch their spans, from this cycle and those before. */
export async function ordersUnder(
  db: Transaction | Reader,
  { chainId, number, participants }: WholeCycle,
  commitments: readonly Commitment[],
): Promise<(Order & { steps: OrderStep[] })[]> {
  if (commitments.length === 0) return [];
  const idOf = (code: string): string => participants.find((member) => member.code === code)?.companyId ?? '';
  const OR = commitments.map(({ seller, buyer, first }) => ({
    ...{ sellerId: idOf(seller), buyerId: idOf(buyer) },
    OR: [{ endedIn: null }, { endedIn: { gte: first } }],
  }));
  return (db as Reader).order.findMany({
    where: { chainId, cycleNumber: { lte: number }, OR },
    include: { steps: { orderBy: { number: 'asc' } } },
  });
}
