import { type Business, demandRows, type SafetyStock, safetyStocksOf, type Taker, takersOf } from '@chainplan/business';
import { BAND_SCENARIOS } from '@chainplan/forecasting';
import {
  checkCompanyData,
  type CompanyData,
  type CompanyTableName,
  companyTables,
  msg,
  type Text,
} from '@chainplan/tables';
import { changeCycle, findCycle } from '../../core/cycles/change-cycle.js';
import { type Change, participantOf, WHOLE_CYCLE, type WholeCycle } from '../../core/cycles/change.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import { termsOf } from '../../core/cycles/terms.js';
import { findDataset, lockDataset } from '../../core/data/datasets.js';
import { describeWrites, planEdit } from '../../core/tables/edit.js';
import { companyStore, definitionStore } from '../../core/tables/store.js';
import type { ForecastTakeKind } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';
import { checked } from '../../platform/refusals/checks.js';
import { found, notNow, Refusal, requireRevision } from '../../platform/refusals/refusal.js';
import { reviseDefinition } from '../../stages/definition/revise.js';
import { rowChanges } from '../../stages/definition/term-changes.js';
import { lockRun, requireMade, requireUnclosed } from './runs.js';
import { asSeries } from './series.js';
import type { TakeArgs } from './types.js';
import { recordTake } from './undo.js';

export interface Taken {
  rows: number;
  /** The series that no market or lane takes. */
  leftOut: string[];
  mismatches: Text[];
}

interface Request extends TakeArgs {
  splitUnmatched?: boolean;
}

interface Placed {
  business: Business;
  takers: Taker[];
  leftOut: string[];
  mismatches: Text[];
}

/** Puts the forecast into the Demand table, and into the forecasts of sales to partners. */
export function takeForecast(actor: Actor, args: Request, withScenarios: boolean): Promise<Taken> {
  return take(actor, args, 'DEMAND', withScenarios, ({ business, takers }) =>
    demandRows(business, takers, withScenarios),
  );
}

export function takeSafetyStocks(actor: Actor, args: TakeArgs, serviceLevel: number): Promise<Taken> {
  return take(actor, args, 'SAFETY_STOCKS', false, (placed) => ({
    stocks: suggest(placed, serviceLevel).map(({ row }) => row),
  }));
}

export async function suggestSafetyStocks(
  actor: Actor,
  cycleId: string,
  datasetId: string,
  serviceLevel: number,
): Promise<SafetyStock[]> {
  return suggest(await preview(actor, cycleId, datasetId), serviceLevel);
}

export async function findMismatches(
  actor: Actor,
  cycleId: string,
  datasetId: string,
  splitUnmatched: boolean,
): Promise<Text[]> {
  return (await preview(actor, cycleId, datasetId, splitUnmatched)).mismatches;
}

async function preview(actor: Actor, cycleId: string, datasetId: string, splitUnmatched?: boolean): Promise<Placed> {
  const cycle = found(await actor.reader.cycle.findFirst({ where: { id: cycleId }, include: WHOLE_CYCLE }));
  await requireDataset(actor, cycle, datasetId);
  return place(actor.reader, cycle, actor, datasetId, splitUnmatched);
}

function suggest({ business, takers }: Placed, serviceLevel: number): SafetyStock[] {
  checked((checks) => checks.between(serviceLevel, 0.5, 0.999, ['serviceLevel']));
  return safetyStocksOf(business, takers, serviceLevel);
}

async function requireDataset(actor: Actor, { chainId }: { chainId: string }, id: string): Promise<void> {
  found((await findDataset(actor, id)).chainId === chainId || null);
}

async function place(
  db: Transaction | Reader,
  cycle: WholeCycle,
  { company }: Actor,
  datasetId: string,
  splitUnmatched?: boolean,
): Promise<Placed> {
  const terms = await termsOf(db, cycle);
  const where = { cycleId: cycle.id, companyId: company.id };
  const run = requireMade(await (db as Reader).forecastRun.findFirst({ where }));
  if (run.periods.join() !== terms.periods.join()) {
    throw notNow(msg('The horizon has changed since this forecast was made. Forecast again.'));
  }
  const stored = await (db as Reader).forecastSeries.findMany({
    where: { runId: run.id },
    omit: { history: true },
    orderBy: [{ item: 'asc' }, { customer: 'asc' }],
  });
  const { code } = participantOf(cycle, company.id);
  const business = { terms, code, data: await companyStore.read(db, datasetId) };
  const { takers, leftOut, mismatches } = takersOf(
    business,
    stored.map((row) => asSeries(row, run)),
    splitUnmatched,
  );
  return {
    business,
    takers,
    mismatches,
    leftOut: leftOut.map(({ item, customer }) => (customer ? `${item}, ${customer}` : item)),
  };
}

const NO_TAKER: Text = msg(
  'Your data has no outlet, demand or sale to a partner for what is forecast. Add those first.',
);
const NO_MATCH: Text = msg('No forecast matches a market or a partner of your data, so nothing was taken.');

/** One transaction, so that the definition gets its scenarios only if the data gets its rows. */
async function take(
  actor: Actor,
  { cycleId, datasetId, revision, forecastRevision, splitUnmatched }: Request,
  kind: ForecastTakeKind,
  needsScenarios: boolean,
  rowsFrom: (placed: Placed) => Partial<CompanyData>,
): Promise<Taken> {
  await requireDataset(actor, await findCycle(actor, cycleId), datasetId);
  return changeCycle(actor, cycleId, async (change) => {
    requireUnclosed(change);
    const { tx } = change;
    const run = await lockRun(change);
    if ((forecastRevision ?? run.revision) !== run.revision)
      throw new Refusal('STALE', msg('The forecast has changed since you read it, so nothing was taken.'));
    const dataset = await lockDataset(tx, datasetId);
    requireRevision(revision, dataset.revision);
    if (needsScenarios) await provideScenarios(change);
    const placed = await place(tx, change.cycle, actor, datasetId, splitUnmatched);
    const changes = Object.entries(rowsFrom(placed))
      .filter(([, upsert]) => upsert.length > 0)
      .map(([table, upsert]) => ({ table: table as CompanyTableName, upsert, remove: [], replace: false }));
    if (changes.length === 0) throw notNow(splitUnmatched === false ? NO_MATCH : NO_TAKER);
    const writes = planEdit<CompanyTableName>(placed.business.data, changes, {
      tables: companyTables,
      check: (data) => checkCompanyData(data, calendarOf(change.cycle)),
    });
    for (const { table, rows } of writes) await companyStore.write(tx, datasetId, table, rows);
    await tx.dataset.update({ where: { id: datasetId }, data: { revision: { increment: 1 } } });
    await recordTake(tx, { runId: run.id, datasetId, kind }, placed.business.data, writes);
    const action = kind === 'DEMAND' ? 'takeForecast' : 'takeSafetyStocks';
    const rows = describeWrites<CompanyTableName>(writes, companyTables);
    await change.audit(action, msg('Filled "{name}" from the forecast: {rows}.', { name: dataset.name, rows }));
    return { rows: writes.flatMap(({ rows }) => rows).length, leftOut: placed.leftOut, mismatches: placed.mismatches };
  });
}

/** Scenarios are the whole chain's, so adding them is a change of the definition like any other. */
async function provideScenarios(change: Change): Promise<void> {
  const { tx, cycle } = change;
  if (await tx.termScenarios.count({ where: { cycleId: cycle.id } })) return;
  if (cycle.stage !== 'DEFINITION') {
    throw notNow(msg('The signed definition has no scenarios. Reopen it, or add them in the next cycle.'));
  }
  const rows = BAND_SCENARIOS.map((scenario) => ({ ...scenario, seenBy: [] }));
  const changesFor = rowChanges(cycle, await definitionStore.read(tx, cycle.id), [
    { table: 'scenarios', rows, removedKeys: [] },
  ]);
  await definitionStore.write(tx, cycle.id, 'scenarios', rows);
  await reviseDefinition(change, 'editDefinition', msg('Added demand scenarios to the definition.'), { changesFor });
}
