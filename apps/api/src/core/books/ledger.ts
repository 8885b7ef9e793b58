import { type Movement, type Slot, withoutNoise } from '@chainplan/cycle';
import { Lookup } from '@chainplan/lists';
import type { Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';
import { insertRows, nextId } from '../../platform/database/rows.js';

/** A movement with the company whose ledger takes it. */
export interface Entry extends Movement {
  companyId: string;
  orderNumber?: string | null;
  isReversal?: boolean;
}

export function entriesOf(companyId: string, movements: readonly Movement[]): Entry[] {
  return movements.map((movement) => ({ ...movement, companyId }));
}

/** The one way into the ledger. */
export async function post(tx: Transaction, chainId: string, entries: readonly Entry[]): Promise<void> {
  const common = { chainId, at: new Date(), orderNumber: null, isReversal: false };
  await insertRows(
    tx,
    'Movement',
    entries.map((entry) => ({ ...common, ...entry, id: nextId() })),
  );
}

/** What each slot of these companies' books holds from the periods before one. */
export async function balancesBefore(
  db: Transaction | Reader,
  chainId: string,
  companyIds: readonly string[],
  period: string,
): Promise<(Slot & { companyId: string; quantity: number })[]> {
  const sums = await (db as Transaction).movement.groupBy({
    by: ['companyId', 'book', 'place', 'item'],
    where: { chainId, companyId: { in: [...companyIds] }, period: { lt: period } },
    _sum: { quantity: true },
    _min: { quantity: true },
    _max: { quantity: true, itemName: true, unit: true },
    orderBy: [{ book: 'asc' }, { place: 'asc' }, { item: 'asc' }],
  });
  return sums.map(({ _sum, _min, _max, ...slot }) => ({
    ...slot,
    itemName: _max.itemName ?? slot.item,
    unit: _max.unit,
    quantity: withoutNoise(_sum.quantity ?? 0, Math.max(-(_min.quantity ?? 0), _max.quantity ?? 0)),
  }));
}

/** By company: its movements from a period on. What the earlier ones left comes first, as `OPENING`. */
export async function ledgersOf(
  tx: Transaction,
  chainId: string,
  companyIds: readonly string[],
  start: string,
): Promise<Lookup<string, Movement[]>> {
  const ledgers = new Lookup(companyIds.map((id): [string, Movement[]] => [id, []]));
  for (const { companyId, ...balance } of await balancesBefore(tx, chainId, companyIds, start))
    ledgers.of(companyId).push({ ...balance, kind: 'OPENING', period: start, happened: '' });
  const rows = await tx.movement.findMany({
    where: { chainId, companyId: { in: [...companyIds] }, period: { gte: start } },
    omit: { id: true, chainId: true, at: true, orderNumber: true, isReversal: true },
  });
  for (const { companyId, ...movement } of rows) ledgers.of(companyId).push(movement);
  return ledgers;
}
