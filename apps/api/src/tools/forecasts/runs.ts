import { Worker } from 'node:worker_threads';
import { msg } from '@chainplan/tables';
import { changeCycle, findCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { periodsOf } from '../../core/cycles/horizon.js';
import { sizeOfCycle } from '../../core/cycles/size.js';
import { type Run, RunFailure } from '../../core/runs/run.js';
import { type Chain, type Cycle, type ForecastRun, Prisma } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { App } from '../../platform/app/app.js';
import { type Transaction } from '../../platform/database/database.js';
import { enqueue, type Jobs } from '../../platform/queue/queue.js';
import { notNow } from '../../platform/refusals/refusal.js';
import { replyOf } from '../../platform/threads/threads.js';
import { storedEvents } from '../sales/events.js';
import { closedDays } from './closed-days.js';
import { namesIn } from './names.js';
import type { ThreadInput, ThreadOutput } from './thread.js';

const BROKE_DOWN = msg('The forecast broke down on the server. Run it again.');

export async function findRun(actor: Actor, cycleId: string): Promise<ForecastRun | null> {
  await findCycle(actor, cycleId);
  return actor.reader.forecastRun.findFirst({ where: { cycleId } });
}

/** Until the transaction ends, no job saves new figures. */
export async function lockRun({ tx, cycle, me }: Change): Promise<ForecastRun> {
  const where = { cycleId: cycle.id, companyId: me.companyId };
  await tx.$executeRaw`SELECT FROM "ForecastRun" WHERE "cycleId" = ${where.cycleId} AND "companyId" = ${where.companyId} FOR UPDATE`;
  return requireMade(await tx.forecastRun.findFirst({ where }));
}

export function requireMade(run: ForecastRun | null): ForecastRun {
  if (!run?.madeAt) throw notNow(msg('Make a forecast first.'));
  return run;
}

export function requireUnclosed({ cycle }: Change): void {
  if (cycle.stage !== 'CLOSED') return;
  throw notNow(msg('This cycle is closed. Forecast in the current one.'));
}

export function startForecast(actor: Actor, cycleId: string): Promise<ForecastRun> {
  return changeCycle(actor, cycleId, async (change) => {
    requireUnclosed(change);
    const { tx } = change;
    const key = { cycleId, companyId: actor.company.id };
    if (!(await tx.sale.findFirst({ where: { companyId: key.companyId } }))) {
      throw notNow(msg('Import your sales history first.'));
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
    await change.audit('startForecast', msg('Asked for a forecast.'));
    return run;
  });
}

type Claim = ForecastRun & { cycle: Cycle & { chain: Chain } };
type Made = Exclude<ThreadOutput, { failure: unknown }> & { periods: string[]; salesRevision: number };

/** It never saves over the answer to a later request. */
export function forecastRun(app: App, { id, request }: Jobs['forecast']): Run<Claim, Made> {
  const { db } = app;
  const where = { id, request, running: true };
  return {
    async claim() {
      const { count } = await db.forecastRun.updateMany({ where, data: { attempts: { increment: 1 } } });
      const include = { cycle: { include: { chain: true } } };
      return count > 0 ? db.forecastRun.findUniqueOrThrow({ where: { id }, include }) : undefined;
    },
    size: ({ cycleId }) => sizeOfCycle(db, cycleId),
    async compute(run, signal) {
      const periods = periodsOf(run.cycle);
      const { salesRevision } = await db.company.findUniqueOrThrow({ where: { id: run.companyId } });
      const output = await forecastFor(app, run, periods, signal);
      if ('failure' in output) throw new RunFailure(output.failure);
      return { ...output, periods, salesRevision };
    },
    save: (run, { series, ...made }) =>
      db.$transaction(async (tx) => {
        const data = { ...made, madeAt: new Date(), running: false, revision: { increment: 1 } };
        const { count } = await tx.forecastRun.updateMany({ where, data });
        if (count > 0) await saveSeries(tx, run, series);
      }),
    async fail(_, failure) {
      await db.forecastRun.updateMany({ where, data: { failure: failure.text, running: false } });
    },
    putBack: (uncounted) => db.forecastRun.updateMany({ where, data: { attempts: { decrement: uncounted } } }),
    brokeDown: BROKE_DOWN,
  };
}

async function forecastFor(
  { db, settings }: App,
  { companyId, cycle }: Claim,
  periods: string[],
  signal: AbortSignal,
): Promise<ThreadOutput> {
  const [{ sales }] = await db.$queryRaw<[{ sales: string }]>`
    SELECT coalesce(json_agg(json_build_array(item, customer, period, quantity) ORDER BY item, customer), '[]')::text AS sales
    FROM "Sale" WHERE "companyId" = ${companyId}`;
  // The history is the company's across chains, so the names cut it down to this chain's items, once there are any.
  const [events, names] = await Promise.all([storedEvents(db, companyId), namesIn(db, companyId, cycle)]);
  const workerData: ThreadInput = {
    sales,
    periods,
    events,
    names,
    closed: await closedDays(db, companyId, cycle, periods),
  };
  const resourceLimits = { maxOldGenerationSizeMb: settings.threadMegabytes };
  const thread = new Worker(new URL('thread.js', import.meta.url), { workerData, execArgv: [], resourceLimits });
  const end = (): void => void thread.terminate();
  signal.addEventListener('abort', end);
  try {
    signal.throwIfAborted();
    return await replyOf<ThreadOutput>(thread);
  } finally {
    signal.removeEventListener('abort', end);
    await thread.terminate();
  }
}

/** Overrides stay. A series that is new in this cycle starts with those that it had in the one before. */
async function saveSeries(tx: Transaction, run: Claim, series: string): Promise<void> {
  const { id, companyId, cycle } = run;
  const before = await tx.forecastRun.findFirst({
    where: { companyId, cycle: { chainId: cycle.chainId, number: cycle.number - 1 } },
  });
  await tx.$executeRaw`
    WITH made AS (SELECT * FROM jsonb_populate_recordset(NULL::"ForecastSeries", ${series}::jsonb)),
    gone AS (
      DELETE FROM "ForecastSeries" AS old WHERE "runId" = ${id}
      AND NOT EXISTS (SELECT FROM made WHERE (item, customer) = (old.item, old.customer)))
    INSERT INTO "ForecastSeries" ("runId", item, customer, method, notes, history, events, actuals, forecast, low, high, deviation, overrides)
    SELECT ${id}, item, customer, method, notes, history, events, actuals, forecast, low, high, deviation, coalesce(
      (SELECT overrides FROM "ForecastSeries" WHERE ("runId", item, customer) = (${before?.id ?? ''}, made.item, made.customer)), '{}')
    FROM made
    ON CONFLICT ("runId", item, customer) DO UPDATE SET
      method = excluded.method, notes = excluded.notes, history = excluded.history, events = excluded.events, actuals = excluded.actuals,
      forecast = excluded.forecast, low = excluded.low, high = excluded.high, deviation = excluded.deviation`;
}
