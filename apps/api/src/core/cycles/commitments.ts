import type { Commitment } from '@chainplan/cycle';
import { groupBy, lookupBy } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';
import type { Order, OrderStep } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';
import { readAll } from '../../platform/database/rows.js';
import type { WholeCycle } from './change.js';

export function companyWith({ participants }: WholeCycle, code: string): string {
  return lookupBy(participants, (member) => member.code).of(code).companyId;
}

/** With what their sellers have refused in the chain's cycles, up to the one with this number. */
export async function withRefusals(
  db: Transaction | Reader,
  { chainId, number }: Pick<WholeCycle, 'chainId' | 'number'>,
  commitments: readonly Commitment[],
): Promise<Commitment[]> {
  if (commitments.length === 0) return [];
  const where = { cycle: { chainId, number: { lte: number } } };
  const refusals = groupBy(await (db as Reader).commitmentRefusal.findMany({ where }), ({ commitment }) => commitment);
  return commitments.map((each) => ({
    ...each,
    refused: sumOf(refusals.get(each.key) ?? [], ({ period, quantity }) =>
      period >= each.first && period <= each.last ? quantity : 0,
    ),
  }));
}

/** The orders between the parties of these commitments that may touch their spans, from this cycle and those before. */
export async function ordersUnder(
  db: Transaction | Reader,
  cycle: WholeCycle,
  commitments: readonly Commitment[],
): Promise<(Order & { steps: OrderStep[] })[]> {
  if (commitments.length === 0) return [];
  const earliestLast = commitments.toSorted((a, b) => b.first.localeCompare(a.first));
  const ofPairs = lookupBy(earliestLast, ({ seller, buyer }) => keyOf(seller, buyer));
  const OR = [...ofPairs.values()].map(({ seller, buyer, first }) => ({
    ...{ sellerId: companyWith(cycle, seller), buyerId: companyWith(cycle, buyer) },
    OR: [{ endedIn: null }, { endedIn: { gte: first } }],
  }));
  return readAll((batch) =>
    (db as Reader).order.findMany({
      where: { chainId: cycle.chainId, cycleNumber: { lte: cycle.number }, OR },
      include: { steps: { orderBy: { number: 'asc' } } },
      orderBy: [{ period: 'asc' }, { number: 'asc' }],
      ...batch,
    }),
  );
}
