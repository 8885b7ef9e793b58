import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { text } from '@chainplan/tables';
import { changeCycle, findCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { periodsOf } from '../../core/cycles/horizon.js';
import { type Cycle, type ForecastRun, Prisma } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { App } from '../../platform/app/app.js';
import { type Database, toJson, type Transaction } from '../../platform/database/database.js';
import { logFault } from '../../platform/log/log.js';
import { enqueue, type Jobs } from '../../platform/queue/queue.js';
import { notNow } from '../../platform/refusals/refusal.js';
import type { ThreadInput, ThreadOutput } from './thread.js';

const MOST_SERIES = 20_000;
/** A forecast that has taken its worker down this often is not tried again by itself. */
const MOST_ATTEMPTS = 3;
const BROKE_DOWN = text(
  'The forecast broke down on the server. Run it again.',
  'El pronóstico falló en el servidor. Ejecútelo de nuevo.',
);

export async function findRun(actor: Actor, cycleId: string): Promise<ForecastRun | null> {
  await findCycle(actor, cycleId);
  return actor.reader.forecastRun.findFirst({ where: { cycleId } });
}

export function requireUnclosed({ cycle }: Change): void {
  if (cycle.stage !== 'CLOSED') return;
  throw notNow(
    text('This cycle is closed. Forecast in the current one.', 'Este ciclo está cerrado. Pronostique en el actual.'),
  );
}

export function startForecast(actor: Actor, cycleId: string): Promise<ForecastRun> {
  return changeCycle(actor, cycleId, async (change) => {
    requireUnclosed(change);
    const { tx } = change;
    const key = { cycleId, companyId: actor.company.id };
    if (!(await tx.sale.findFirst({ where: { companyId: key.companyId } }))) {
      throw notNow(text('Import your sales history first.', 'Importe primero su historial de ventas.'));
    }
    const run = await tx.forecastRun.upsert({
      where: { cycleId_companyId: key },
      create: { ...key, periods: [] },
      update: { request: { increment: 1 }, attempts: 0, running: true, failure: Prisma.DbNull },
    });
    await enqueue(
      tx,
      'forecast',
      { id: run.id, request: run.request },
      { key: `forecast:${run.id}`, line: `company:${key.companyId}` },
    );
    await change.audit('startForecast', text('Asked for a forecast.', 'Pidió un pronóstico.'));
    return run;
  });
}

/** The job. Run twice, it saves once, and never over the answer to a later request. */
export async function runForecast(
  { db }: App,
  { id, request }: Jobs['forecast'],
  stopping: AbortSignal,
): Promise<void> {
  const open = { id, request, running: true };
  const { count } = await db.forecastRun.updateMany({ where: open, data: { attempts: { increment: 1 } } });
  if (count === 0) return;
  const run = await db.forecastRun.findUniqueOrThrow({
    where: { id },
    include: { cycle: { include: { chain: true } } },
  });
  const periods = periodsOf(run.cycle);
  const { salesRevision } = await db.company.findUniqueOrThrow({ where: { id: run.companyId } });
  let output: ThreadOutput = { failure: BROKE_DOWN };
  try {
    if (run.attempts <= MOST_ATTEMPTS) output = await forecastFor(db, run, periods, stopping);
  } catch (error) {
    // The server is stopping. Failing the job puts it back in the queue.
    if (stopping.aborted) throw error;
    logFault('a forecast', error);
  }
  await db.$transaction(async (tx) => {
    const data =
      'failure' in output
        ? { failure: toJson(output.failure) }
        : { periods, salesRevision, skipped: output.skipped, madeAt: new Date() };
    const { count } = await tx.forecastRun.updateMany({ where: open, data: { ...data, running: false } });
    if (count > 0 && 'series' in output) await saveSeries(tx, run, output.series);
  });
}

async function forecastFor(
  db: Database,
  { companyId, cycle }: ForecastRun & { cycle: Cycle },
  periods: string[],
  signal: AbortSignal,
): Promise<ThreadOutput> {
  // The history is the company's across chains, so it is cut down to this chain's items, once there are any.
  const [{ sales, series }] = await db.$queryRaw<[{ sales: string | null; series: number }]>`
    WITH items AS (
      SELECT item.id FROM "DataItems" AS item JOIN "Dataset" AS dataset ON dataset.id = item."datasetId"
      WHERE dataset."companyId" = ${companyId} AND dataset."chainId" = ${cycle.chainId})
    SELECT json_agg(json_build_array(item, customer, period, quantity))::text AS sales,
      count(DISTINCT (item, customer))::int AS series
    FROM "Sale" WHERE "companyId" = ${companyId} AND (item IN (TABLE items) OR NOT EXISTS (TABLE items))`;
  if (!sales) {
    const failure = text(
      'No item of your sales history is in your Items table for this chain. Use the same codes in both.',
      'Ningún artículo de su historial de ventas está en su tabla Artículos de esta cadena. Use los mismos códigos en ambos.',
    );
    return { failure };
  }
  if (series > MOST_SERIES) {
    const failure = text(
      `Your history has ${series} pairs of item and customer, and the limit is ${MOST_SERIES}. Group small customers.`,
      `Su historial tiene ${series} pares de artículo y cliente, y el límite es ${MOST_SERIES}. Agrupe los clientes pequeños.`,
    );
    return { failure };
  }
  const workerData: ThreadInput = { sales, periods };
  const thread = new Worker(new URL('thread.js', import.meta.url), { workerData, execArgv: [] });
  try {
    return (await once(thread, 'message', { signal }))[0] as ThreadOutput;
  } finally {
    await thread.terminate();
  }
}

/** Overrides stay. A series that is new in this cycle starts with those that it had in the one before. */
async function saveSeries(tx: Transaction, run: ForecastRun & { cycle: Cycle }, series: string): Promise<void> {
  const { id, companyId, cycle } = run;
  const before = await tx.forecastRun.findFirst({
    where: { companyId, cycle: { chainId: cycle.chainId, number: cycle.number - 1 } },
  });
  await tx.$executeRaw`
    WITH made AS (SELECT * FROM jsonb_populate_recordset(NULL::"ForecastSeries", ${series}::jsonb)),
    gone AS (
      DELETE FROM "ForecastSeries" AS old WHERE "runId" = ${id}
      AND NOT EXISTS (SELECT FROM made WHERE (item, customer) = (old.item, old.customer)))
    INSERT INTO "ForecastSeries" ("runId", item, customer, method, notes, history, actuals, forecast, low, high, deviation, overrides)
    SELECT ${id}, item, customer, method, notes, history, actuals, forecast, low, high, deviation, coalesce(
      (SELECT overrides FROM "ForecastSeries" WHERE ("runId", item, customer) = (${before?.id ?? ''}, made.item, made.customer)), '{}')
    FROM made
    ON CONFLICT ("runId", item, customer) DO UPDATE SET
      method = excluded.method, notes = excluded.notes, history = excluded.history, actuals = excluded.actuals,
      forecast = excluded.forecast, low = excluded.low, high = excluded.high, deviation = excluded.deviation`;
}
