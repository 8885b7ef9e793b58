import { difference, type Movement, type Opening, openingOf, withLateAges, withOpening } from '@chainplan/cycle';
import { Lookup } from '@chainplan/lists';
import { type AnyRow, type CompanyData, type CompanyTableName, companyTables, msg, rowKey } from '@chainplan/tables';
import type { Transaction } from '../../platform/database/database.js';
import { audit } from '../audit/audit.js';
import type { Change, WholeCycle } from '../cycles/change.js';
import { calendarOf } from '../cycles/horizon.js';
import { lockDataset } from '../data/datasets.js';
import { changedValues } from '../tables/changed-values.js';
import { companyStore } from '../tables/store.js';
import { ledgersOf } from './ledger.js';
import { findLaneOrders, ordersIn, sideOf, type WholeOrder } from './orders.js';
import { findSupplierOrders } from './supplier-orders.js';

/** What a company's books say that the period `start` opens with. */
export function openingAt(
  cycle: WholeCycle,
  start: string,
  companyId: string,
  ledger: readonly Movement[],
  orders: readonly WholeOrder[],
): Opening {
  const bought = orders.filter(({ buyerId, predatesLedger }) => buyerId === companyId && !predatesLedger);
  return openingOf(
    ledger,
    bought.map((order) => ({ ...order, side: sideOf(order, companyId) })),
    start,
    calendarOf(cycle),
  );
}

/** The same from the stored books, by company. */
export async function openingsOf(
  tx: Transaction,
  cycle: WholeCycle,
  companyIds: readonly string[],
  start = cycle.startPeriod,
): Promise<Lookup<string, Opening>> {
  return new Lookup([...(await booksOf(tx, cycle, companyIds, start))].map(([id, { opening }]) => [id, opening]));
}

async function booksOf(
  tx: Transaction,
  cycle: WholeCycle,
  companyIds: readonly string[],
  start = cycle.startPeriod,
): Promise<Lookup<string, { ledger: Movement[]; opening: Opening }>> {
  const ledgers = await ledgersOf(tx, cycle.chainId, companyIds, start);
  const bought = {
    ...ordersIn({ ...cycle, startPeriod: start }),
    ...{ buyerId: { in: [...companyIds] }, period: { lt: start } },
  };
  const orders = [...(await findLaneOrders(tx, bought)), ...(await findSupplierOrders(tx, bought))];
  return new Lookup(
    [...ledgers].map(([id, ledger]) => [id, { ledger, opening: openingAt(cycle, start, id, ledger, orders) }]),
  );
}

/**
 * Takes steps that may correct what these companies' present cycle opened with, and writes the difference into their
 * data. So no plan counts on goods that are lost. Once a plan is agreed, its opening stock stays. `corrected` says
 * what the steps' entries of the kind `CORRECTION` stand for, since the ages of stock depend on that.
 */
export async function keepingDataInStep(
  change: Change,
  companyIds: readonly string[],
  steps: () => Promise<void>,
  corrected: readonly Movement[] = [],
): Promise<void> {
  const { tx, cycle, members } = change;
  const hosted = members.flatMap(({ companyId, isPrivate }) =>
    companyIds.includes(companyId) && !isPrivate ? companyId : [],
  );
  if (hosted.length === 0) return steps();
  const before = await booksOf(tx, cycle, hosted);
  await steps();
  for (const [companyId, now] of await booksOf(tx, cycle, hosted)) {
    const { opening: old, ledger } = before.of(companyId);
    const after = cycle.agreedPlanId ? { ...old, underWay: now.opening.underWay } : now.opening;
    const late = cycle.agreedPlanId ? [] : [...corrected, ...difference(ledger, now.ledger)];
    if (JSON.stringify(old) === JSON.stringify(after) && !late.some(({ happened }) => happened < cycle.startPeriod))
      continue;
    await rewriteData(change, companyId, (data) => {
      const rows = withOpening(data, old, after);
      return { ...rows, stocks: withLateAges(data.stocks, rows.stocks, late, cycle.startPeriod, calendarOf(cycle)) };
    });
  }
}

/** What is in stock is a fact, so it goes into every alternative. Only rows that differ are written. */
export async function rewriteData(
  { tx, cycle }: Change,
  companyId: string,
  rewrite: (data: CompanyData) => Partial<CompanyData>,
): Promise<void> {
  for (const { id } of await tx.dataset.findMany({
    where: { chainId: cycle.chainId, companyId },
    orderBy: { id: 'asc' },
  })) {
    const { name } = await lockDataset(tx, id);
    const data = await companyStore.read(tx, id);
    const writes = (Object.entries(rewrite(data)) as [CompanyTableName, AnyRow[]][]).map(([table, all]) => {
      const present = new Set(data[table].map(contentsOf));
      const rows = all.filter((row) => !present.has(contentsOf(row)));
      return { table, rows, removedKeys: rows.map((row) => rowKey(companyTables[table], row)) };
    });
    for (const { table, rows } of writes) await companyStore.write(tx, id, table, rows);
    await tx.dataset.update({ where: { id }, data: { revision: { increment: 1 } } });
    if (writes.every(({ rows }) => rows.length === 0)) continue;
    await audit(tx, undefined, {
      ...{ action: 'openFromBooks', cycleId: cycle.id, alsoFor: [companyId] },
      message: msg('Wrote the opening of "{name}" from your books.', { name }),
      changesFor: () => changedValues<CompanyTableName>(data, writes, companyTables),
    });
  }
}

function contentsOf(row: AnyRow): string {
  return JSON.stringify(
    Object.entries(row)
      .filter(([, value]) => value !== undefined)
      .sort(),
  );
}
