import {
  type AnyRow,
  type CompanyData,
  type CompanyTableName,
  companyTables,
  inEachLanguage,
  keyFields,
  msg,
  rowKey,
  type Table,
  type Text,
} from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import { findDataset, lockDataset, writeData } from '../../core/data/datasets.js';
import type { TableChange, Write } from '../../core/tables/edit.js';
import { companyStore } from '../../core/tables/store.js';
import type { ForecastTake } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { found, notNow } from '../../platform/refusals/refusal.js';
import { asChange, byKey, isSame, type RowDifference, rowOf } from '../files/difference.js';
import { type Kept, putBack } from './put-back.js';
import { findRun } from './runs.js';

export interface Undone {
  rows: number;
  kept: Text[];
}

/** For each dataset, so that what it takes to undo them does not pile up. */
const TAKES_KEPT = 10;

/** A take that changes nothing, such as one that is sent again, must not stand before the one that did. */
export async function recordTake(
  tx: Transaction,
  take: Pick<ForecastTake, 'runId' | 'datasetId' | 'kind'>,
  data: CompanyData,
  writes: readonly Write<CompanyTableName>[],
): Promise<void> {
  const differences = writes.map(({ table, rows }) => {
    const present = byKey(companyTables[table], data[table]);
    const pairs = rows.map((after) => ({ before: present.get(rowKey(companyTables[table], after)), after }));
    return { table, rows: pairs.filter(({ before, after }) => !isSame(before, after)) };
  });
  if (differences.every(({ rows }) => rows.length === 0)) return;
  await tx.forecastTake.create({ data: { ...take, differences }, select: { id: true } });
  const old = await tx.forecastTake.findMany({
    where: { datasetId: take.datasetId },
    orderBy: { id: 'desc' },
    skip: TAKES_KEPT,
    select: { id: true },
  });
  await tx.forecastTake.deleteMany({ where: { id: { in: old.map(({ id }) => id) } } });
}

export async function listTakes(
  actor: Actor,
  cycleId: string,
  datasetId: string,
): Promise<Omit<ForecastTake, 'differences'>[]> {
  const run = await findRun(actor, cycleId);
  await findDataset(actor, datasetId);
  return actor.reader.forecastTake.findMany({
    where: { runId: run?.id ?? '', datasetId, undoneAt: null },
    orderBy: { id: 'desc' },
    omit: { differences: true },
  });
}

/** Scenarios that the take added stay, because they are the whole chain's. */
export async function undoTake(actor: Actor, id: string): Promise<Undone> {
  const { datasetId, runId, differences } = found(await actor.reader.forecastTake.findFirst({ where: { id } }));
  return actor.app.db.$transaction(async (tx) => {
    const dataset = await lockDataset(tx, datasetId);
    const { count } = await tx.forecastTake.updateMany({
      where: { id, undoneAt: null },
      data: { undoneAt: new Date() },
    });
    if (count === 0) throw notNow(msg('This is already undone.'));
    const data = await companyStore.read(tx, datasetId);
    const undone: Undone = { rows: 0, kept: [] };
    const changes = differences.flatMap((difference) => {
      const name = difference.table as CompanyTableName;
      const table: Table = companyTables[name];
      const stored = byKey(table, data[name]);
      const rows = difference.rows.flatMap<RowDifference>((taken) => {
        const after = rowOf(taken);
        const present = stored.get(rowKey(table, after));
        const { row, kept } = putBack(table, { before: taken.before, after }, present);
        undone.kept.push(...kept.map((cell) => describe(table, after, cell)));
        return !present || isSame(row, present) ? [] : { before: present, after: row };
      });
      undone.rows += rows.length;
      return rows.length > 0 ? (asChange({ table: name, rows }, table) as TableChange<CompanyTableName>) : [];
    });
    if (changes.length > 0) await writeData(tx, actor, dataset, changes);
    const message = runId
      ? msg('Undid filling "{name}" from the forecast.', { name: dataset.name })
      : msg('Undid taking proposed figures into "{name}".', { name: dataset.name });
    await audit(tx, actor, { action: 'undoForecastTake', message });
    return undone;
  });
}

function describe(table: Table, row: AnyRow, { field = '', period }: Kept): Text {
  const key = keyFields(table).flatMap((name) => row[name] ?? []);
  return inEachLanguage((language) =>
    [table.label[language], ...key, table.fields[field]?.label[language], period].filter(Boolean).join(', '),
  );
}
